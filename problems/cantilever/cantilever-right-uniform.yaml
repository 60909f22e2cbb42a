title: Uniformly loaded cantilever, measured from its free end
difficulty: 1
method: moment-equation
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {B: fixed}
  loads: [{type: distributed, from: A, to: B, down: w}]
parameters:
  w: {si: 4 to 36 kN/m by 0.5, us: 0.3 to 2.5 kip/ft by 0.05, symbolic: [w, 2*w, 3*w, 4*w, 5*w]}
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [delta_A > L/600]
statement: |
  A balcony beam $AB$ projects a distance {{ L }} from a wall at its right end $B$, where it is
  fixed. It carries a uniform load of intensity {{ w }} out to its free end $A$. {% if numeric %}The
  load includes the weight of the beam, which is the steel shape {{ section }} with {{ E }} and
  {{ I }}.{% else %}The flexural rigidity $EI$ is constant.{% endif %}
parts:
  delta_A: {quantity: A.v, positive: down}
  theta_A: {quantity: A.slope, positive: ccw}
  v: {quantity: A-B.v, forms: [symbolic]}
  C_1: {quantity: A-B.slope.constant}
  C_2: {quantity: A-B.v.constant}
