title: Cantilever held up by a tie rod
difficulty: 2
mirror: true
define: {A: pi*d^2/4}
structure:
  points: {A: 0, B: L, C: [L, H]}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, C: pin}
  links:
    rod: {type: rod, ends: [B, C], EA: E*A}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 2 to 24 kN/m by 0.2, us: 150 to 1600 lb/ft by 10, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 1.5 to 4.5 m by 0.1, us: 5 to 15 ft by 0.5, symbolic: [L, 2*L, 3*L, 3*L/2]}
  H: {si: 1 to 4 m by 0.25, us: 3 to 12 ft by 1, symbolic: [H, 2*H, L, L/2, 2*L/3, 3*L/4]}
  d: {si: 6 or 8 or 10 or 12 or 16 mm, us: 0.25 or 0.3125 or 0.375 or 0.5 or 0.625 in}
  E: {si: 200 GPa, us: 30e6 psi}
  I: {si: 6e6 to 90e6 mm^4 by 2e6, us: 15 to 220 in^4 by 5}
require: [q*L/8 < T < 0.35*q*L]
statement: |
  Cantilever $AB$, of length {{ L }}, is fixed at $A$. Its end $B$ hangs from a vertical tie rod
  $BC$ of length {{ H }} and {% if numeric %}diameter {{ d }}{% else %}cross-sectional area
  {{ A }}{% endif %}. The rod is straight but free of force until a uniform load of intensity
  {{ q }} is put on the beam. Beam and rod have the same modulus of elasticity {{ E }}, and the
  beam's moment of inertia is {{ I }}.
parts:
  T: {quantity: rod.N, positive: tension}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
