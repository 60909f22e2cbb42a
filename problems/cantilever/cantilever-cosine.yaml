title: Cantilever under a cosine load
difficulty: 3
method: load-equation
mirror: true
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: fixed}
  loads: [{type: distributed, from: A, to: B, down: q_0*cos(pi*x/(2*L))}]
parameters:
  q_0:
    si: 10 to 72 kN/m by 0.5
    us: 0.7 to 5 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 1.6 to 4.8 m by 0.1, us: 5 to 16 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_B > L/800]
statement: |
  Cantilever $AB$ is fixed at $A$ and has length {{ L }}. Its downward load follows a quarter of a
  cosine wave, from intensity {{ q_0 }} at $A$ to zero at the free end $B$: with $x$ measured from
  {% if mirrored %}$B$, the intensity is
  ${{ q_0.symbol }}\sin\left(\frac{\pi}{2}\cdot\frac{x}{ {{ L.symbol }} }\right)$.{% else %}$A$, the
  intensity is
  ${{ q_0.symbol }}\cos\left(\frac{\pi}{2}\cdot\frac{x}{ {{ L.symbol }} }\right)$.{% endif %} The
  beam is prismatic, with flexural rigidity $EI$.
parts:
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  theta_B: {quantity: B.slope, positive: ccw}
  v: {quantity: A-B.v, forms: [symbolic]}
