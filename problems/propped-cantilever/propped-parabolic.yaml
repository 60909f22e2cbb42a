title: Propped cantilever under a parabolic load
difficulty: 3
method: load-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q_0*(1 - x^2/L^2)}]
parameters:
  q_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [abs(theta_B) > 0.001]
statement: |
  Beam $AB$ spans {{ L }} from a fixed support at $A$ to a roller at $B$. Its load is greatest at
  $A$, where the intensity is {{ q_0 }}, and falls along a parabola to zero at $B$: with $x$
  measured from {% if mirrored %}$B$, the intensity is
  ${{ q_0.symbol }}\left[1 - \left(1 - \frac{x}{ {{ L.symbol }} }\right)^2\right]$.{% else %}$A$,
  the intensity is
  ${{ q_0.symbol }}\left[1 - \left(\frac{x}{ {{ L.symbol }} }\right)^2\right]$.{% endif %} The beam
  has the same flexural rigidity $EI$ throughout.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  theta_B: {quantity: B.slope, positive: ccw}
  V_x: {quantity: A-B.V, forms: [symbolic]}
  v: {quantity: A-B.v, forms: [symbolic]}
