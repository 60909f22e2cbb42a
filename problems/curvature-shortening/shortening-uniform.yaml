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
  E: {si: 200 GPa, us: 29000 ksi}
  section:
    table: steel-beam
    gives: {I: I, h: depth}
    symbolic: {I: [I, 2*I, 3*I], h: [h, 2*h, 3*h]}
require: [8*h < L, sigma_b > E/3500]
statement: |
  Simple beam $AB$ spans {{ L }} and carries a uniform load of intensity {{ q }}. Its doubly
  symmetric section{% if numeric %}, the steel shape {{ section }},{% endif %} has depth {{ h }} and
  moment of inertia {{ I }}, and its modulus of elasticity is {{ E }}. As the beam bends, the roller
  at $B$ moves toward $A$. In finding what happens when that movement is prevented, assume that the
  axial force leaves the deflection curve unchanged.
parts:
  lambda: {quantity: shortening}
  sigma_b: {quantity: stress.largest}
  sigma_t:
    quantity: shortening.stress
    ask: The axial stress in the beam if the roller at $B$ is replaced by an immovable pin
  theta: {quantity: A-B.slope, forms: [symbolic]}
