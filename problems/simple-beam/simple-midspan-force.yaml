title: Simple beam with a force at midspan
difficulty: 1
method: moment-equation
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: pin, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 4 to 28 kN by 0.2, us: 900 to 6300 lb by 50, symbolic: [P, 2*P, 3*P, 4*P, 5*P]}
  L: {si: 2.4 to 6 m by 0.1, us: 8 to 20 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  wood: {table: material, gives: {E: E}, among: [Douglas fir, southern pine, white oak]}
  section: {table: timber, gives: {I: I, S: S}}
require: [sigma_max > E/3000]
limits: {strain: 0.001}
statement: |
  A chain hoist pulls down with a force {{ P }} at the midpoint $C$ of beam $AB$. The beam is simply
  supported and spans {{ L }}. {% if numeric %}The beam is sawn from {{ wood }} to size
  {{ section }}, and its own weight may be neglected. {% endif %}The modulus of elasticity is
  {{ E }}, the moment of inertia {{ I }} and the section modulus {{ S }}.
parts:
  delta_C: {quantity: C.v, positive: down}
  theta_A: {quantity: A.slope, positive: cw}
  sigma_max: {quantity: stress.largest}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  C_1: {quantity: A-C.slope.constant}
  V_diagram: {quantity: V.diagram}
