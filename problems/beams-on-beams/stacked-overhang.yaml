title: Cantilever resting on a simple beam
difficulty: 3
method: superposition
redundants: [seat.N]
mirror: true
structure:
  points: {A: 0, B: L, C: L + a, D: L - L_2/2, K: L, E: L + L_2/2}
  beams:
    - {through: [A, B, C], EI: E*I}
    - {through: [D, K, E], EI: E*I}
  supports: {A: fixed, D: pin, E: roller}
  links:
    seat: {type: contact, ends: [B, K]}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 6 to 48 kN by 0.5, us: 1500 to 11000 lb by 100, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 2.4 to 5 m by 0.2, us: 8 to 16 ft by 1}
  a: {si: 1 to 2.6 m by 0.1, us: 3 to 8.5 ft by 0.5, symbolic: [L/2, L/3, 2*L/3]}
  L_2: {si: 2 to 5 m by 0.2, us: 6 to 16 ft by 1, symbolic: [L, 2*L/3, L/2]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [L/2 <= L_2 <= 1.2*L, L/3 <= a <= 2*L/3, abs(M_A) > P*a/8, delta_C > L/500]
statement: |
  Beam $ABC$ is fixed at $A$. At $B$, a distance {{ L }} from $A$, it rests on the midpoint $K$ of a
  simple beam $DE$ of span {{ L_2 }}, and it goes on a further {{ a }} to its free end $C$. The
  beams touch only at that one point, and with no force between them before loading. A downward
  force {{ P }} is then applied at $C$. {% if numeric %}Both beams are the steel shape
  {{ section }}, with {{ E }} and {{ I }}; neglect their weight.{% else %}Both beams have flexural
  rigidity $EI$.{% endif %}
parts:
  F: {quantity: seat.N, positive: compression, ask: The force between the two beams}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_C: {quantity: C.v, positive: down}
