title: Shaft with a middle bearing on a cross beam
difficulty: 3
method: superposition
redundants: [bearing.N]
mirror: true
crossing: true
structure:
  points: {A: 0, D: a, B: L/2, C: L, F: 0, G: L/2, H: L}
  beams:
    - {through: [A, D, B, C], EI: E*pi*d^4/64, section: {shape: circle, d: d}}
    - {through: [F, G, H], EI: E*I}
  supports: {A: pin, C: roller, F: pin, H: roller}
  links:
    bearing: {type: contact, ends: [B, G]}
  loads: [{type: force, at: D, down: P}]
parameters:
  P: {si: 1200 to 8000 N by 50, us: 270 to 1800 lb by 10, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 2 to 4 m by 0.2, us: 6 to 13 ft by 0.5}
  a: {si: 0.4 to 1.4 m by 0.05, us: 1.25 to 4.5 ft by 0.25, symbolic: [a, L/4, L/3, L/5, L/6]}
  d: {si: 30 to 60 mm by 5, us: 1.25 to 2.5 in by 0.125}
  E: {si: 200 GPa, us: 29000 ksi}
  section:
    table: steel-beam
    gives: {I: I}
    among:
      si: [S75×8.5, S100×11.5, S130×15, S150×18.6]
      us: [S3×5.7, S4×7.7, S5×10, S6×12.5]
require: [L/6 <= a <= 0.35*L, abs(R_C) > P/30, delta_D > L/2500]
limits: {strain: 0.0008}
statement: |
  A solid shaft $ABC$, of diameter {{ d }} and length {{ L }}, runs in three bearings that let it
  tilt freely. Those at $A$ and $C$ cannot move up or down. The one at the midpoint $B$ sits on the
  midpoint $G$ of a simple beam $FH$, which crosses under the shaft at right angles and also spans
  {{ L }}. The bearings are in line and free of force until a pulley at $D$, a distance {{ a }} from
  $A$, pulls down with a force {{ P }}. Shaft and beam have the same modulus of elasticity {{ E }},
  and the beam{% if numeric %}, of steel shape {{ section }},{% endif %} has moment of inertia
  {{ I }}. Neglect the weight of the members.
parts:
  R_B:
    quantity: bearing.N
    positive: compression
    ask: The force between the middle bearing and the beam
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  delta_D: {quantity: D.v, positive: down}
  M: {quantity: A-C.M.ordinates, forms: [numeric]}
