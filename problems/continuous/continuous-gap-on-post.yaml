title: Beam that closes a gap above an elastic post
difficulty: 3
method: superposition
redundants: [post.N]
structure:
  points: {A: 0, B: L, C: 2*L, D: [L, -H]}
  beams: [{through: [A, B, C], EI: E*I}]
  supports: {A: pin, C: roller, D: pin}
  links:
    post: {type: contact, ends: [B, D], gap: Delta, k: E*pi*d^2/(4*H)}
  loads: [{type: distributed, from: A, to: C, down: q}]
parameters:
  q: {si: 12 to 48 kN/m by 0.5, us: 0.8 to 3.2 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 3 to 7 m by 0.2, us: 10 to 24 ft by 0.5, symbolic: [L, 2*L]}
  H: {si: 0.6 to 1.2 m by 0.1, us: 2 to 4 ft by 0.5, symbolic: [H, 2*H]}
  d: {si: 40 to 70 mm by 5, us: 1.5 to 2.75 in by 0.25}
  Delta: {si: 2 to 20 mm by 1, us: 0.1 to 0.8 in by 0.05, symbolic: [Delta, 2*Delta]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
require: [q*L/3 < F < 1.15*q*L, E/8000 < 4*F/(pi*d^2) < E/1200]
statement: |
  Beam $ABC$ is simply supported at $A$ and $C$, and its midpoint $B$ is a distance {{ L }} from
  each. Under $B$ a solid round post, of height {{ H }} and diameter {{ d }}, stands on a rigid base
  at $D$. Before loading there is a gap {{ Delta }} between the beam and the post. A uniform load of
  intensity {{ q }} is then put on the whole beam. It closes the gap, and the post shortens
  elastically without buckling. Beam and post have the same modulus of elasticity {{ E }}, and the
  beam{% if numeric %}, of steel shape {{ section }},{% endif %} has moment of inertia {{ I }}.
  Neglect the weight of the members.
parts:
  F: {quantity: post.N, positive: compression, ask: The force in the post}
  R_A: {quantity: A.Fy, positive: up}
  R_C: {quantity: C.Fy, positive: up}
  delta_B: {quantity: B.v, positive: down}
