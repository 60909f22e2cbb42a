title: Axial force from an assumed deflected shape
difficulty: 2
method: moment-equation
curve:
  v: -delta*sin(pi*x/L)
  length: L
  EI: E*b*h^3/12
  section: {shape: rectangle, b: b, h: h}
parameters:
  delta: {si: 3 to 24 mm by 0.5, us: 0.1 to 1 in by 0.02, symbolic: [delta, 2*delta, 3*delta, 5*delta]}
  L: {si: 1.5 to 6 m by 0.1, us: 60 to 240 in by 4, symbolic: [L, 2*L, 3*L, 4*L]}
  b: {si: 20 to 80 mm by 5, us: 0.75 to 3 in by 0.25}
  h: {si: 30 to 120 mm by 5, us: 1.25 to 5 in by 0.25}
  E: {si: 70 or 200 GPa, us: 10e6 or 29e6 psi}
require: [L/800 < delta < L/150, b <= h]
statement: |
  A bar of length {{ L }} is pinned at both ends, $A$ and $B$, to supports that cannot move. Its
  section is a rectangle of width {{ b }} and depth {{ h }}, and its modulus of elasticity is
  {{ E }}. A transverse load bends it into half a sine wave, whose sag at the middle is {{ delta }}.
  Assume that the bar keeps exactly this shape, and that its slopes are small.
parts:
  lambda:
    quantity: shortening
    ask: The curvature shortening, by which the curve is longer than the straight line $AB$
  H: {quantity: shortening.force, ask: The horizontal force at the supports}
  sigma_t: {quantity: shortening.stress, ask: The axial stress that this force causes}
