title: Fixed-fixed beam with a force at midspan
difficulty: 1
method: moment-equation
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: fixed, B: fixed}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 20 to 160 kN by 1, us: 5 to 40 kip by 0.25, symbolic: [P, 2*P, 3*P, 4*P, 5*P]}
  L: {si: 4 to 11 m by 0.2, us: 13 to 36 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [delta_C > L/1500]
statement: |
  Girder $AB$ spans {{ L }} between rigid columns, to which its ends are fixed. A floor beam
  delivers a downward force {{ P }} to its midpoint $C$. {% if numeric %}The girder is the steel
  shape {{ section }}, with {{ E }} and {{ I }}; neglect its own weight.{% else %}The girder's
  flexural rigidity $EI$ is constant.{% endif %}
parts:
  M_A: {quantity: A.M, positive: ccw}
  M_B: {quantity: B.M, positive: ccw}
  R_A: {quantity: A.Fy, positive: up, weight: 0.5}
  delta_C: {quantity: C.v, positive: down}
  x_1: {quantity: inflection.1, weight: 0.5}
  x_2: {quantity: inflection.2, weight: 0.5}
  theta_AC: {quantity: A-C.slope, forms: [symbolic]}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  shape: {quantity: v.diagram, forms: [numeric]}
