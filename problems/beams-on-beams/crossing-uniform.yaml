title: Crossing beams with a uniform load on the upper one
difficulty: 2
method: superposition
redundants: [seat.N]
crossing: true
structure:
  points: {A: 0, K: L/2, B: L, C: 0, G: L/2, D: L}
  beams:
    - {through: [A, K, B], EI: E*I}
    - {through: [C, G, D], EI: E*I}
  supports: {A: pin, B: roller, C: pin, D: roller}
  links:
    seat: {type: contact, ends: [K, G]}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [delta_F > L/1000]
statement: |
  Two identical simple beams, each of span {{ L }}, cross at right angles in plan. The midpoint $K$
  of the upper beam $AB$ just touches the midpoint $G$ of the lower beam $CD$. A uniform load of
  intensity {{ q }} is then put on the upper beam alone. {% if numeric %}Both are the steel shape
  {{ section }}, with {{ E }} and {{ I }}; neglect their weight.{% else %}Each beam has flexural
  rigidity $EI$.{% endif %}
parts:
  F: {quantity: seat.N, positive: compression, ask: The force between the two beams}
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  M_upper: {quantity: A-B.M.largest}
  M_lower: {quantity: C-D.M.largest}
  delta_F: {quantity: K.v, positive: down}
