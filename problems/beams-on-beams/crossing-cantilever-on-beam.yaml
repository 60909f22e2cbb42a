title: Cantilever resting on a cross beam
difficulty: 3
method: superposition
redundants: [seat.N]
mirror: true
crossing: true
structure:
  points: {A: 0, D: a, B: a + b, C: a - L_2/2, F: a, E: a + L_2/2}
  beams:
    - {through: [A, D, B], EI: EI_1}
    - {through: [C, F, E], EI: EI_2}
  supports: {A: fixed, C: pin, E: roller}
  links:
    seat: {type: contact, ends: [D, F]}
  loads: [{type: force, at: B, down: P}]
parameters:
  P: {si: 15 to 80 kN by 0.5, us: 3 to 18 kip by 0.2, symbolic: [P, 2*P, 3*P, 4*P]}
  a: {si: 2.4 to 5 m by 0.2, us: 8 to 16 ft by 0.5}
  b: {si: 1 to 2.4 m by 0.1, us: 3 to 8 ft by 0.5, symbolic: [b, a/2, a/3]}
  L_2: {si: 4 to 8 m by 0.2, us: 13 to 26 ft by 1, symbolic: [L_2, a, 2*a, 3*a/2]}
  EI_1: {si: 20000 to 60000 kN*m^2 by 2000, us: 7e6 to 21e6 kip*in^2 by 0.5e6}
  EI_2: {si: 8000 to 30000 kN*m^2 by 1000, us: 3e6 to 10e6 kip*in^2 by 0.5e6}
require: [Q > P/3, delta_B > a/300]
statement: |
  Cantilever $AB$ is fixed at $A$. At $D$, a distance {{ a }} from $A$, it passes at right angles
  over the midpoint $F$ of a simple beam $CE$ of span {{ L_2 }}, and it extends a further {{ b }} to
  its free end $B$. The beams just touch before a downward force {{ P }} is applied at $B$. The
  flexural rigidity is {{ EI_1 }} for the cantilever and {{ EI_2 }} for the simple beam.
parts:
  Q: {quantity: seat.N, positive: compression, ask: The force between the two beams}
  R_C: {quantity: C.Fy, positive: up}
  delta_D: {quantity: D.v, positive: down}
  delta_B: {quantity: B.v, positive: down}
