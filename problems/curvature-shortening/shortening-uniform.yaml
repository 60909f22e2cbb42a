title: Curvature shortening of a simple beam under a uniform load
difficulty: 3
method: moment-equation
structure:
  points: {A: 0, B: L}
  beams: [{through: [A, B], EI: E*I, section: {I: I, depth: h}}]
  supports: {A: pin, B: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters:
  q: {si: 6 to 60 kN/m by 0.5, us: 0.4 to 4 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 2.4 to 8 m by 0.2, us: 8 to 26 ft by 0.5, symbolic: [L, 2*L, 3*L]}
  h: {si: 200 to 450 mm by 10, us: 8 to 18 in by 1, symbolic: [h, 2*h, 3*h]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 16e6 to 400e6 mm^4 by 2e6, us: 40 to 1000 in^4 by 5, symbolic: [I, 2*I, 3*I]}
require: [h^4/240 < I < h^4/60, 8*h < L]
statement: |
  Simple beam $AB$ spans {{ L }} and carries a uniform load of intensity {{ q }}. Its doubly
  symmetric section has depth {{ h }} and moment of inertia {{ I }}, and its modulus of elasticity
  is {{ E }}. As the beam bends, the roller at $B$ moves toward $A$. In finding what happens when
  that movement is prevented, assume that the axial force leaves the deflection curve unchanged.
parts:
  lambda: {quantity: shortening}
  sigma_b: {quantity: stress.largest}
  sigma_t:
    quantity: shortening.stress
    ask: The axial stress in the beam if the roller at $B$ is replaced by an immovable pin
