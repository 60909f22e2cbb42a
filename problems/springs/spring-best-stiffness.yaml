title: The best stiffness for a spring at midspan
difficulty: 3
structure:
  points: {A: 0, C: L, B: 2*L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, C: {type: spring, k: k}, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
design:
  k: {minimise: M.largest}
parameters:
  q: {si: 6 to 60 kN/m by 1, us: 0.4 to 4 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 2.4 to 8 m by 0.2, us: 8 to 26 ft by 0.5, symbolic: [L, 2*L, 3*L, L/2]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 15e6 to 200e6 mm^4 by 5e6, us: 40 to 480 in^4 by 10}
  k: {si: 500 to 60000 kN/m, us: 3 to 350 kip/in}
statement: |
  A simple beam $AB$ carries a uniform load of intensity {{ q }}. A spring is put under its midpoint
  $C$, {{ L }} from each end, and just touches the unloaded beam. The spring's stiffness $k$ is to be
  chosen so that the largest bending moment in the beam, sagging or hogging, is as small as it can
  be. The flexural rigidity $EI$ is constant.
parts:
  k: {quantity: k, ask: The best stiffness}
  R_C: {quantity: C.Fy, positive: up, ask: The force of that spring on the beam}
  R_A: {quantity: A.Fy, positive: up}
  M_max: {quantity: M.largest}
