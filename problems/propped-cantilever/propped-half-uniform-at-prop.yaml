title: Propped cantilever loaded on the half next to the prop
difficulty: 2
method: superposition
redundants: [A.Fy]
mirror: true
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: roller, B: fixed}
  loads: [{type: distributed, from: A, to: C, down: w}]
parameters:
  w: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [w, 2*w, 3*w, 4*w, 5*w]}
  L: {si: 4 to 11 m by 0.2, us: 13 to 36 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I, S: S}}
require: [sigma_max > E/3500]
statement: |
  A uniform load of intensity {{ w }} lies on beam $AB$ from the roller at $A$ to the midpoint $C$;
  the other half is unloaded. End $B$ is fixed, and the span is {{ L }}. {% if numeric %}The beam is
  the steel shape {{ section }}, whose own weight may be neglected. It{% else %}The beam{% endif %}
  has modulus of elasticity {{ E }}, moment of inertia {{ I }} and section modulus {{ S }}.
parts:
  R_A: {quantity: A.Fy, positive: up}
  R_B: {quantity: B.Fy, positive: up}
  M_B: {quantity: B.M, positive: ccw}
  M_pos: {quantity: M.max}
  sigma_max: {quantity: stress.largest}
  delta_A0: {quantity: A.v, released: [A.Fy], positive: down}
  V_diagram: {quantity: V.diagram}
