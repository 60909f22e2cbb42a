title: Two spans, solved for the moment over the support
mirror: true
structure:
  points: {A: 0, B: a, D: a + b/2, C: a + b}
  beams: [{through: [A, B, D, C], EI: E*I}]
  supports: {A: pin, B: roller, C: roller}
  loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: force, at: D, down: P}
parameters:
  q: {si: 8 to 30 kN/m by 1, us: 0.6 to 2 kip/ft by 0.1, symbolic: [q, 2*q, 3*q]}
  P: {si: 20 to 70 kN by 2, us: 5 to 16 kip by 0.5, symbolic: [P, 2*P, 4*P]}
  a: {si: 4 to 7 m by 0.5, us: 12 to 22 ft by 1, symbolic: [a, 2*a]}
  b: {si: 4 to 8 m by 0.5, us: 12 to 26 ft by 1, symbolic: [b, a, 3*a/2]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 80e6 to 240e6 mm^4 by 20e6, us: 200 to 600 in^4 by 50}
statement: |
  Beam $AC$ is continuous over a roller at $B$. Span $AB$ is {{ a }} long and carries a uniform load
  {{ q }}. Span $BC$ is {{ b }} long and carries a force {{ P }} at its middle $D$. Take the bending
  moment at $B$ as the redundant.
parts:
  released:
    ask: What remains when the bending moment at $B$ is released?
    options:
      - text: Two simply supported spans, which meet at a hinge over $B$
        right: true
        feedback: The support stays, and only the moment is taken away.
      - text: One simply supported span from $A$ to $C$
        feedback: That is what releasing the reaction at $B$ leaves.
      - text: Two spans that are each fixed at $B$
        feedback: A release takes a restraint away, and never adds one.
      - text: A mechanism
        feedback: Count the supports of each span once it can turn freely at $B$.
  theta_BA: {quantity: B.slope.A, positive: ccw, in_terms_of: [M_B]}
  theta_BC: {quantity: B.slope.D, positive: ccw, in_terms_of: [M_B]}
  M_B: {quantity: B.moment, positive: sagging}
  R_A: {quantity: A.Fy, positive: up}
  R_B: {quantity: B.Fy, positive: up}
