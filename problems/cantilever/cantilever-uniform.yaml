title: Cantilever under a uniform load
difficulty: 1
method: moment-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: fixed}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 1.5 to 9 kN/m by 0.1, us: 100 to 600 lb/ft by 5, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 1.2 to 3 m by 0.1, us: 4 to 10 ft by 0.25, symbolic: [L, 2*L, 3*L, 4*L]}
  wood: {table: material, gives: {E: E}, among: [Douglas fir, southern pine, white oak]}
  section: {table: timber, gives: {I: I, S: S}}
require: [sigma_max > E/3000]
limits: {strain: 0.001}
statement: |
  A deck beam $AB$ is built in at $A$ and projects a distance {{ L }} to its free end $B$. It
  carries a uniform load of intensity {{ q }}. {% if numeric %}The beam is sawn from {{ wood }} to
  size {{ section }}, and the load includes its own weight. {% endif %}The modulus of elasticity is
  {{ E }}, the moment of inertia {{ I }} and the section modulus {{ S }}.
parts:
  delta_B: {quantity: B.v, positive: down}
  theta_B: {quantity: B.slope, positive: ccw}
  sigma_max: {quantity: stress.largest}
  v: {quantity: A-B.v, forms: [symbolic]}
  M_diagram: {quantity: M.diagram}
