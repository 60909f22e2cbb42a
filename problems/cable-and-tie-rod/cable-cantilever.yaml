title: Cantilever held up by a cable
difficulty: 2
method: superposition
redundants: [cable.N]
mirror: true
structure:
  points: {B: 0, C: L, A: [0, H]}
  beams: [{through: [B, C], EI: E*I}]
  supports: {C: fixed, A: pin}
  links:
    cable: {type: cable, ends: [B, A], EA: E*A_c}
  loads: [{type: distributed, from: B, to: C, down: w}]
parameters:
  w: {si: 6 to 30 kN/m by 0.2, us: 0.4 to 2 kip/ft by 0.02, symbolic: [w, 2*w, 3*w, 4*w]}
  L: {si: 3 to 7 m by 0.2, us: 10 to 24 ft by 0.5, symbolic: [L, 2*L]}
  H: {si: 2 to 6 m by 0.25, us: 6 to 20 ft by 1, symbolic: [H, 2*H, L/2, 3*L/4, L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
  A_c: {si: 80 to 400 mm^2 by 10, us: 0.12 to 0.62 in^2 by 0.02}
require: [w*L/6 < T < 0.36*w*L, T > E*A_c/3000]
statement: |
  The beam $BC$ of a canopy is fixed to a wall at $C$ and has length {{ L }}. Its outer end $B$ is
  tied to a fixed point $A$ by a vertical cable of length {{ H }} and cross-sectional area
  {{ A_c }}. The cable is just taut, with no force in it, before a uniform load of intensity {{ w }}
  is put on the beam. Cable and beam have the same modulus of elasticity {{ E }}, and the
  beam{% if numeric %}, of steel shape {{ section }},{% endif %} has moment of inertia {{ I }}.
  Neglect the weight of the members.
parts:
  T: {quantity: cable.N, positive: tension}
  R_C: {quantity: C.Fy, positive: up}
  M_C: {quantity: C.M, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  delta_B0: {quantity: B.v, released: [cable.N], positive: down}
