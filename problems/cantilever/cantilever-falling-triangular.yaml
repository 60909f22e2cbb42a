title: Cantilever with a triangular load that peaks at the support
difficulty: 1
method: load-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: distributed, from: A, to: B, down: [q_0, 0]}]
parameters:
  q_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [delta_B > L/800]
statement: |
  Gravel heaped against a wall loads the cantilever $AB$ that is built into it. The intensity is
  {{ q_0 }} at the wall $A$ and falls linearly to zero at the free end $B$, a distance {{ L }} away.
  {% if numeric %}The section is {{ section }} in steel, with {{ E }} and {{ I }}, and the beam's
  own weight may be neglected.{% else %}The beam is prismatic, with flexural rigidity
  $EI$.{% endif %}
parts:
  delta_B: {quantity: B.v, positive: down}
  theta_B: {quantity: B.slope, positive: ccw}
  v: {quantity: A-B.v, forms: [symbolic]}
  V_diagram: {quantity: V.diagram}
