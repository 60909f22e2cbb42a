title: Overhanging beam on a prop that settles
difficulty: 3
method: superposition
redundants: [B.Fy]
mirror: true
structure:
  points: {A: 0, D: a, B: L, C: L + c}
  beams: [{through: [A, D, B, C], EI: EI}]
  supports: {A: fixed, B: {type: roller, settlement: Delta}}
  loads:
    - {type: distributed, from: A, to: D, down: q}
    - {type: force, at: C, down: P}
parameters:
  q: {si: 4 to 18 kN/m by 0.2, us: 280 to 1200 lb/ft by 10, symbolic: [q, 2*q, 3*q]}
  P: {si: 2 to 14 kN by 0.2, us: 500 to 3000 lb by 50, symbolic: [P, 2*P]}
  Delta: {si: 3 to 12 mm by 1, us: 0.1 to 0.5 in by 0.05}
  L: {si: 3 to 6 m by 0.2, us: 10 to 20 ft by 1}
  a: {si: 1.6 to 4.8 m by 0.2, us: 5 to 16 ft by 1, symbolic: [3*L/4, L/2, 2*L/3]}
  c: {si: 0.8 to 2 m by 0.1, us: 2.5 to 6.5 ft by 0.5, symbolic: [L/4, L/3, L/2]}
  EI: {si: 3 to 9 MN*m^2 by 0.5, us: 1e9 to 3e9 lb*in^2 by 0.2e9}
require: [L/2 <= a <= 4*L/5, c <= L/2, R_B > P, R_A > q*a/4, abs(M_A) > q*a^2/12]
statement: |
  Beam $ABC$ is fixed at $A$ and has a roller support at $B$, a distance {{ L }} from $A$. Beyond
  $B$ it overhangs by {{ c }}. A uniform load of intensity {{ q }} covers the length {{ a }} from
  $A$ to $D$, and a downward force {{ P }} acts at the tip $C$. Under these loads the support at $B$
  settles by {{ Delta }}, and the beam stays in contact with it. The flexural rigidity is {{ EI }}
  throughout.
parts:
  R_B: {quantity: B.Fy, positive: up}
  R_A: {quantity: A.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_B0: {quantity: B.v, released: [B.Fy], positive: down}
