title: Simple beam loaded on half its span
difficulty: 2
method: moment-equation
mirror: true
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [delta_C > L/1000]
statement: |
  Simple beam $AB$ spans {{ L }}. Stored material puts a uniform load of intensity {{ q }} on the
  half from $A$ to the midpoint $C$, and the other half is empty. {% if numeric %}The section is
  {{ section }} in steel, with {{ E }} and {{ I }}, and the beam's own weight may be
  neglected.{% else %}The beam is prismatic, with flexural rigidity $EI$.{% endif %}
parts:
  theta_A: {quantity: A.slope, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  delta_C: {quantity: C.v, positive: down}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  v_CB: {quantity: C-B.v, forms: [symbolic]}
  V_diagram: {quantity: V.diagram}
