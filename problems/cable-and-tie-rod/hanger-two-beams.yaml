title: Timber beam hung from a steel cantilever
difficulty: 3
method: superposition
redundants: [hanger.N]
mirror: true
structure:
  points: {A: [L_3/2, L_2], B: [L_3/2 + L_1, L_2], D: 0, C: L_3/2, E: L_3}
  beams:
    - {through: [A, B], EI: E_1*I_1}
    - {through: [D, C, E], EI: E_3*I_3}
  supports: {B: fixed, D: pin, E: roller}
  links:
    hanger: {type: rod, ends: [A, C], EA: E_1*pi*d^2/4}
  loads: [{type: distributed, from: D, to: E, down: q}]
parameters:
  q: {si: 3 to 10 kN/m by 0.1, us: 200 to 700 lb/ft by 10, symbolic: [q, 2*q, 3*q, 4*q]}
  L_1: {si: 1.2 to 2.6 m by 0.1, us: 4 to 8.5 ft by 0.5, symbolic: [L_1, 2*L_1]}
  L_2: {si: 1.5 to 3.5 m by 0.25, us: 5 to 12 ft by 1, symbolic: [L_2, 2*L_2]}
  L_3: {si: 4.4 to 8 m by 0.2, us: 14 to 26 ft by 1, symbolic: [L_3, 3*L_1, 4*L_1]}
  E_1: {si: 200 GPa, us: 29000 ksi}
  shape:
    table: steel-beam
    gives: {I_1: I}
    among:
      si: [S130×15, S150×18.6, S200×27.4, W150×29.8, W200×22.5, W200×31.3, W200×46.1]
      us: [S5×10, S6×12.5, S8×18.4, W6×20, W8×15, W8×21, W8×31]
  rod: {table: rod, gives: {d: d}}
  wood: {table: material, gives: {E_3: E}, among: [Douglas fir, southern pine, white oak]}
  size: {table: timber, gives: {I_3: I}}
require:
  - q*L_3/5 < T
  - T > E_1*d^2/5000
  - M_max < E_3*sqrt(I_3*sqrt(I_3))/1200  # Keeps the timber's strain below about 0.001.
statement: |
  A timber beam $DE$ is simply supported over a span {{ L_3 }}. At its midpoint $C$, a vertical
  steel hanger of length {{ L_2 }} and diameter {{ d }} joins it to the free end $A$ of a steel
  cantilever $AB$, which has length {{ L_1 }} and is fixed at $B$. The hanger fits without slack or
  force until a uniform load of intensity {{ q }} is put on $DE$.

  The steel of both hanger and cantilever has modulus of elasticity {{ E_1 }}. The
  cantilever{% if numeric %}, of shape {{ shape }},{% endif %} has moment of inertia {{ I_1 }}. The
  timber beam{% if numeric %}, of {{ wood }} in size {{ size }},{% endif %} has modulus {{ E_3 }}
  and moment of inertia {{ I_3 }}. Neglect the weight of the members.
parts:
  T: {quantity: hanger.N, positive: tension, ask: The force in the hanger}
  M_B: {quantity: B.M, positive: ccw}
  R_D: {quantity: D.Fy, positive: up}
  delta_C: {quantity: C.v, positive: down}
  M_max: {quantity: D-E.M.largest, forms: [numeric]}
