# No symbol has a range, so this problem is set in symbols only.
title: Two equal spans, one of them loaded
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: EI}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
statement: |
  Beam $ABC$ has two spans of length {{ L }}. Span $AB$ carries a uniform load {{ q }}.
  Take the bending moment at $B$ as the redundant.
parts:
  # Your own multiple choice.
  condition:
    ask: Which condition gives the redundant?
    options:
      - {text: The two spans have the same slope at $B$, right: true}
      - {text: The slope at $B$ is zero, feedback: That needs a symmetric load.}
      - The deflection at $B$ is zero
  # An answer in terms of the redundant M_B.
  theta_BA: {quantity: B.slope.A, positive: ccw, in_terms_of: [M_B]}
  M_B: {quantity: B.moment, positive: sagging}
  # A formula in results.
  R_ends: {quantity: A.Fy + C.Fy, positive: up, ask: The sum of the two end reactions}
