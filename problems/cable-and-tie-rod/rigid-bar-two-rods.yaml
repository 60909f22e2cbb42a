title: Rigid bar hung from two rods
difficulty: 1
method: superposition
redundants: [outer.N]
mirror: true
structure:
  points: {A: 0, B: a, C: b, D: L, F: [a, H], G: [b, H]}
  beams: [{through: [A, B, C, D], rigid: true}]
  supports: {A: pin, F: pin, G: pin}
  links:
    inner: {type: rod, ends: [B, F], EA: E*pi*d^2/4}
    outer: {type: rod, ends: [C, G], EA: E*pi*d^2/4}
  loads: [{type: force, at: D, down: P}]
parameters:
  P: {si: 4 to 24 kN by 0.2, us: 1 to 5 kip by 0.05, symbolic: [P, 2*P, 3*P, 4*P]}
  L: {si: 3 to 5 m by 0.1, us: 10 to 16 ft by 0.5}
  a: {si: 0.8 to 2 m by 0.1, us: 3 to 7 ft by 0.5, symbolic: [L/4, L/3, L/5]}
  b: {si: 2 to 4 m by 0.1, us: 7 to 13 ft by 0.5, symbolic: [L/2, 2*L/3, 3*L/4, 4*L/5]}
  H: {si: 1 to 2.4 m by 0.1, us: 3 to 8 ft by 0.5}
  d: {si: 12 to 20 mm by 1, us: 0.5 to 0.75 in by 0.125}
  E: {si: 200 GPa, us: 29000 ksi}
require: [1.4*a < b < 0.86*L]
statement: |
  A rigid bar $AD$ of length {{ L }} is pinned at $A$, and hangs from two vertical steel rods. They
  hold it at $B$ and $C$, at distances {{ a }} and {{ b }} from $A$. Each has length {{ H }},
  diameter {{ d }} and modulus {{ E }}. A force {{ P }} acts downward at $D$. Neglect the bar's weight.
parts:
  T_C: {quantity: outer.N, positive: tension}
  T_B: {quantity: inner.N, positive: tension}
  R_A: {quantity: A.Fy, positive: down}
  delta_D: {quantity: D.v, positive: down}
