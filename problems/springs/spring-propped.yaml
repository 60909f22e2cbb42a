title: Cantilever propped by a spring
difficulty: 2
method: superposition
redundants: [B.Fy]
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: {type: spring, k: k}}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 2 to 6 m by 0.1, us: 6.5 to 20 ft by 0.5, symbolic: [L, 2*L]}
  k:
    si: 400 to 4000 kN/m by 50
    us: 2 to 24 kip/in by 0.5
    symbolic: [k, 2*k, 3*k, 6*E*I/L^3, 9*E*I/L^3, 12*E*I/L^3]
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [q*L/10 < R_B < q*L/3, delta_B > L/800]
statement: |
  The end $B$ of cantilever $AB$ rests on a spring of stiffness {{ k }}, which is free of force
  while the beam is straight. The beam is fixed at $A$, has length {{ L }}, and is given a uniform
  load of intensity {{ q }}. {% if numeric %}The section is {{ section }} in steel, with {{ E }} and
  {{ I }}, and the beam's own weight may be neglected.{% else %}The beam is prismatic, with flexural
  rigidity $EI$.{% endif %}
parts:
  R_B: {quantity: B.Fy, positive: up, ask: The force of the spring on the beam}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  delta_B0: {quantity: B.v, released: [B.Fy], positive: down}
