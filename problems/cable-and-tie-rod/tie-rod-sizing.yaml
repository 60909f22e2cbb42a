title: Sizing the tie rod of a cantilever
difficulty: 3
mirror: true
structure:
  points: {A: 0, B: L, C: [L, H]}
  beams: [{through: [A, B], EI: E*b*h^3/12, section: {shape: rectangle, b: b, h: h}}]
  supports: {A: fixed, C: pin}
  links:
    rod: {type: rod, ends: [B, C], EA: E*pi*d^2/4, A: pi*d^2/4}
  loads: [{type: force, at: B, down: P}]
design:
  d:
    least_such_that: [rod.stress <= sigma_a, stress.largest <= sigma_a, -B.v <= delta_a]
parameters:
  P: {si: 16 to 90 kN by 1, us: 4 to 20 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 0.9 to 2 m by 0.1, us: 3 to 6.5 ft by 0.5, symbolic: [L, 2*L]}
  H: {si: 1 to 2.5 m by 0.25, us: 3 to 8 ft by 1, symbolic: [H, 2*H, L]}
  b: {si: 50 to 100 mm by 5, us: 2 to 4 in by 0.5}
  h: {si: 100 to 160 mm by 10, us: 4 to 6.5 in by 0.5}
  E: {si: 200 GPa, us: 29000 ksi}
  sigma_a: {si: 110 to 160 MPa by 5, us: 16 to 24 ksi by 1}
  delta_a: {si: 0.8 to 2 mm by 0.1, us: 0.03 to 0.08 in by 0.005}
  d: {si: 8 to 40 mm, us: 0.3 to 1.6 in}
assume: [sigma_a*b*h^3*H < 4*P*L^3, delta_a*E*b*h^3 < 4*P*L^3]
require: [T > P/2]
statement: |
  Cantilever $AB$ is {{ L }} long and has a rectangular section of width {{ b }} and depth {{ h }}.
  Its end $B$ carries a force {{ P }} and hangs from a round tie rod $BC$, of length {{ H }} and
  diameter $d$, which is straight but free of force before loading. Both have the modulus of
  elasticity {{ E }}. {% if numeric %}Neither the rod's stress nor the beam's bending stress may
  exceed{% else %}The rod's stress may not exceed{% endif %} {{ sigma_a }}, and $B$ may deflect by at
  most {{ delta_a }}.{% if symbolic %} A very thin rod would break both limits.{% endif %}
parts:
  d: {quantity: d, ask: The least diameter of the rod that keeps within all three limits}
  T:
    quantity: rod.N
    ask: The force in {% if numeric %}a rod of that diameter{% else %}the rod{% endif %}
  delta_B: {quantity: B.v, positive: down}
  d_s:
    quantity: d
    such_that: rod.stress = sigma_a
    forms: [symbolic]
    ask: The least diameter that keeps the rod's stress within its limit
  d_v:
    quantity: d
    such_that: -B.v = delta_a
    forms: [symbolic]
    ask: The least diameter that keeps the deflection of $B$ within its limit
