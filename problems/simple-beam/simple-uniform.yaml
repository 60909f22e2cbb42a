title: Simple beam under a uniform load
difficulty: 1
method: moment-equation
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: E*I, section: {I: I, S: S}}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 2 to 12 kN/m by 0.1, us: 140 to 840 lb/ft by 10, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 2.4 to 6 m by 0.1, us: 8 to 20 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  wood: {table: material, gives: {E: E}, among: [Douglas fir, southern pine, white oak]}
  section: {table: timber, gives: {I: I, S: S}}
require: [sigma_max > E/3000]
limits: {strain: 0.001}
statement: |
  A floor beam $AB$ is simply supported over a span {{ L }} and carries a uniform load of intensity
  {{ q }}. Point $C$ is at midspan. {% if numeric %}The beam is sawn from {{ wood }} to size
  {{ section }}, and the load includes its own weight. {% endif %}The modulus of elasticity is
  {{ E }}, the moment of inertia {{ I }} and the section modulus {{ S }}.
parts:
  delta_C: {quantity: C.v, positive: down}
  theta_A: {quantity: A.slope, positive: cw}
  sigma_max: {quantity: stress.largest}
  v_AC: {quantity: A-C.v, forms: [symbolic]}
  C_1: {quantity: A-C.slope.constant}
  M_diagram: {quantity: M.diagram}
