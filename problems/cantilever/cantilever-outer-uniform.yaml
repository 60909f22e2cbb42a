title: Cantilever loaded next to its free end
difficulty: 2
method: moment-equation
mirror: true
define: {b: L - a}
structure:
  points: {A: 0, C: a, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: distributed, from: C, to: B, down: q}]
parameters:
  q: {si: 4 to 36 kN/m by 0.5, us: 0.3 to 2.5 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L]}
  a: {si: 0.6 to 3.6 m by 0.1, us: 2 to 12 ft by 0.5, symbolic: [a, L/2, L/3, 2*L/3, L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [L/4 <= a <= 3*L/4, delta_B > L/600]
statement: |
  Only the outer part $CB$ of a cantilever is loaded, with uniform intensity {{ q }} over a length
  {{ b }}. The beam is fixed at $A$, its whole length is {{ L }}, and the load begins a distance
  {{ a }} from $A$. {% if numeric %}The beam is the rolled steel shape {{ section }}, with {{ E }}
  and {{ I }}; neglect its own weight.{% else %}The flexural rigidity $EI$ is constant.{% endif %}
parts:
  theta_B: {quantity: B.slope, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  delta_C: {quantity: C.v, positive: down}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  v_CB: {quantity: C-B.v, forms: [symbolic]}
  V_diagram: {quantity: V.diagram}
