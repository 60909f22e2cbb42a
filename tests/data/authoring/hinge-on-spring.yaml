title: Hinged beam on a spring
mirror: true
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: EI}]
  hinges: [B]
  supports: {A: fixed, B: {type: spring, k: k}, C: roller}
  loads: [{type: distributed, from: A, to: C, down: w}]
statement: The compound beam has a hinge at $B$, under which is a spring of stiffness {{ k }}. It carries {{ w }} throughout.
parts:
  F_s: {quantity: B.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_B: {quantity: B.v, positive: down}
  F_inf: {quantity: B.Fy, limit: {k: infinity}}
  M_inf: {quantity: A.M, positive: ccw, limit: {k: infinity}}
  F_k: {quantity: B.Fy, when: {k: EI/L^3}}
  theta_C: {quantity: C.slope, positive: ccw}
  k_0: {quantity: k, such_that: B.Fy = w*L/2, ask: The stiffness for which the spring carries a quarter of the whole load}
  phi: {quantity: B.slope.C - B.slope.A, positive: ccw, ask: "The kink at the hinge, the rotation of $BC$ relative to $BA$"}
