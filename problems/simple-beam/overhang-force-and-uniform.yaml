title: Beam with a loaded span and a force on its overhang
difficulty: 2
method: superposition
mirror: true
structure:
  points: {A: 0, B: a, D: a + L/2, C: a + L}
  beams: [{through: [A, B, D, C], EI: E*I}]
  supports: {B: pin, C: roller}
  loads:
    - {type: force, at: A, down: P}
    - {type: distributed, from: B, to: C, down: w}
parameters:
  w: {si: 6 to 48 kN/m by 0.5, us: 0.4 to 3.6 kip/ft by 0.05, symbolic: [w, 2*w, 3*w, 4*w]}
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L]}
  a: {si: 1 to 3.6 m by 0.2, us: 3 to 12 ft by 0.5, symbolic: [L/2, L/3, L/4]}
  P: {si: 8 to 60 kN by 1, us: 2 to 14 kip by 0.2, symbolic: [w*L/5, w*L/10, w*L/8]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [L/5 <= a <= L/2, w*L^2/50 <= P*a <= 0.105*w*L^2, delta_D > L/1000]
statement: |
  Beam $ABC$ has a pin at $B$ and a roller at $C$. The span $BC$, of length {{ L }}, carries a
  uniform load of intensity {{ w }}. The overhang $AB$, of length {{ a }}, carries only a downward
  force {{ P }} at its tip $A$. Point $D$ is midway between the supports. {% if numeric %}The beam
  is the rolled steel shape {{ section }}, with {{ E }} and {{ I }}; neglect its own
  weight.{% else %}The flexural rigidity $EI$ is constant.{% endif %}
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  delta_D: {quantity: D.v, positive: down}
  theta_B: {quantity: B.slope, positive: ccw}
  M: {quantity: M.ordinates, forms: [numeric]}
  M_diagram: {quantity: M.diagram, forms: [symbolic]}
