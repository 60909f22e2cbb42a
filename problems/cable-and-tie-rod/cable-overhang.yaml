title: Overhanging beam with a cable at its tip
difficulty: 3
method: superposition
redundants: [cable.N]
mirror: true
structure:
  points: {A: 0, B: L, C: 2*L, D: [2*L, h]}
  beams: [{through: [A, B, C], EI: E_b*I_b}]
  supports: {A: pin, B: roller, D: pin}
  links:
    cable: {type: cable, ends: [C, D], EA: E_c*A_c}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 6 to 36 kN/m by 0.5, us: 0.4 to 2.4 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 2.4 to 6 m by 0.2, us: 8 to 20 ft by 0.5, symbolic: [L, 2*L]}
  h: {si: 2 to 6 m by 0.25, us: 6 to 20 ft by 1, symbolic: [h, 2*h, L/2, L]}
  E_b: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I_b: I}}
  E_c: {si: 100 to 160 GPa by 10, us: 14000 to 23000 ksi by 1000}
  A_c: {si: 80 to 400 mm^2 by 10, us: 0.12 to 0.62 in^2 by 0.02}
require: [q*L/6 < T < 0.35*q*L, T > E_c*A_c/2000]
statement: |
  Beam $ABC$ has a pin at $A$ and a roller at $B$; the span $AB$ and the overhang $BC$ each have
  length {{ L }}. The tip $C$ hangs from a vertical cable $CD$ of length {{ h }}, which is taut but
  free of force until a uniform load of intensity {{ q }} is put on the whole beam. The
  beam{% if numeric %}, of steel shape {{ section }},{% endif %} has modulus of elasticity {{ E_b }}
  and moment of inertia {{ I_b }}. The cable has effective modulus {{ E_c }} and cross-sectional
  area {{ A_c }}. Neglect the weight of both.
parts:
  T: {quantity: cable.N, positive: tension}
  R_A: {quantity: A.Fy, positive: up}
  R_B: {quantity: B.Fy, positive: up}
  delta_C: {quantity: C.v, positive: down}
  delta_C0: {quantity: C.v, released: [cable.N], positive: down, forms: [symbolic]}
  V: {quantity: V.ordinates, forms: [numeric]}
