title: Steel beam crossing a timber beam
difficulty: 2
method: superposition
redundants: [seat.N]
crossing: true
structure:
  points: {A: -L_1/2, D: 0, B: L_1/2, C: -L_2/2, F: 0, E: L_2/2}
  beams:
    - {through: [A, D, B], EI: E_1*I_1}
    - {through: [C, F, E], EI: E_2*I_2}
  supports: {A: pin, B: roller, C: pin, E: roller}
  links:
    seat: {type: contact, ends: [D, F]}
  loads: [{type: force, at: D, down: P}]
parameters:
  P: {si: 20 to 90 kN by 1, us: 4 to 20 kip by 0.2, symbolic: [P, 2*P, 3*P, 4*P]}
  L_1: {si: 5 to 10 m by 0.2, us: 16 to 32 ft by 1}
  L_2:
    si: 3 to 6.4 m by 0.2
    us: 10 to 21 ft by 1
    symbolic: [L_2, L_1/2, 2*L_1/3, 3*L_1/4, 3*L_1/5]
  E_1: {si: 200 GPa, us: 29000 ksi}
  shape:
    table: steel-beam
    gives: {I_1: I}
    among:
      si: [S250×37.8, W200×31.3, W200×46.1, W250×32.7, W250×44.8, W310×38.7, W310×52]
      us: [S10×25.4, W8×21, W8×31, W10×22, W10×30, W12×26, W12×35]
  wood: {table: material, gives: {E_2: E}, among: [Douglas fir, southern pine, white oak]}
  size: {table: timber, gives: {I_2: I}}
require:
  - P/7 < Q < 0.7*P
  - delta_D > L_1/1000
  - Q*L_2/4 < E_2*sqrt(I_2*sqrt(I_2))/1200  # Keeps the timber's strain below about 0.001.
statement: |
  A steel beam $AB$ of span {{ L_1 }} passes at right angles over a timber beam $CE$ of span
  {{ L_2 }}. Both are simply supported, and before loading their midpoints $D$ and $F$ just touch. A
  downward force {{ P }} is then applied to the steel beam at $D$.

  The steel beam{% if numeric %}, of shape {{ shape }},{% endif %} has modulus of elasticity
  {{ E_1 }} and moment of inertia {{ I_1 }}. The timber beam{% if numeric %}, of {{ wood }} in size
  {{ size }},{% endif %} has modulus {{ E_2 }} and moment of inertia {{ I_2 }}. Neglect the weight
  of the beams.
parts:
  Q: {quantity: seat.N, positive: compression, ask: The force between the two beams}
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  delta_D: {quantity: D.v, positive: down}
