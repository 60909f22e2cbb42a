title: Fixed portal under a side force
method: slope-deflection
structure:
  points: {A: [0, 0], B: [0, h], C: [L, h], D: [L, 0]}
  beams: [{through: [A, B], EI: EI}, {through: [B, C], EI: EI}, {through: [C, D], EI: EI}]
  supports: {A: fixed, D: fixed}
  loads: [{type: force, at: B, right: P}]
statement: The portal carries {{ P }} at $B$.
parts:
  M: M.ordinates
  V: V.ordinates
  u: {quantity: B.u, positive: right}
  u_r: {quantity: B.u, limit: {L: 0}, positive: right}
