title: Propped cantilever with a triangular load that peaks at the prop
difficulty: 2
method: moment-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: roller, B: fixed}
  loads: [{type: distributed, from: A, to: B, down: [w_0, 0]}]
parameters:
  w_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [w_0, 2*w_0, 3*w_0, 4*w_0, 5*w_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [abs(theta_A) > 0.002]
statement: |
  Beam $AB$ has a roller at $A$ and is built in at $B$, a distance {{ L }} away. Its load has
  intensity {{ w_0 }} over the roller and decreases linearly to zero at the wall.
  {% if numeric %}The beam is the rolled steel shape {{ section }}, with {{ E }} and {{ I }};
  neglect its own weight.{% else %}The flexural rigidity $EI$ is constant.{% endif %}
parts:
  R_A: {quantity: A.Fy, positive: up}
  R_B: {quantity: B.Fy, positive: up}
  M_B: {quantity: B.M, positive: ccw}
  theta_A: {quantity: A.slope, positive: ccw}
  V_diagram: {quantity: V.diagram}
