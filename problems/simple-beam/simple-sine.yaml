title: Simple beam under a sine load
difficulty: 2
method: load-equation
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q_0*sin(pi*x/L)}]
parameters:
  q_0:
    si: 6 to 48 kN/m by 0.5
    us: 0.4 to 3.6 kip/ft by 0.05
    symbolic: [q_0, 2*q_0, 3*q_0, 4*q_0, 5*q_0]
  L: {si: 3 to 9 m by 0.2, us: 10 to 30 ft by 0.5, symbolic: [L, 2*L, 3*L, 4*L]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 30e6 to 360e6 mm^4 by 5e6, us: 70 to 860 in^4 by 10}
require: [delta_max > L/800]
statement: |
  Simple beam $AB$ spans {{ L }}. At a distance $x$ from $A$ its load has intensity
  ${{ q_0.symbol }}\sin\frac{\pi x}{ {{ L.symbol }} }$, which reaches {{ q_0 }} at midspan. The beam
  is prismatic, with flexural rigidity $EI$.
parts:
  R_A: {quantity: A.Fy, positive: up}
  theta_A: {quantity: A.slope, positive: cw}
  delta_max: {quantity: v.largest}
  v: {quantity: A-B.v, forms: [symbolic]}
