title: Beam on three springs
difficulty: 3
method: superposition
redundants: [B.Fy]
mirror: true
define: {kappa: k*L^3/EI}
structure:
  points: {A: 0, D: L/4, B: L/2, C: L}
  beams: [{through: [A, D, B, C], EI: EI}]
  supports: {A: {type: spring, k: k}, B: {type: spring, k: k}, C: {type: spring, k: k}}
  loads: [{type: force, at: D, down: P}]
parameters:
  P: {si: 20 to 90 kN by 1, us: 4000 to 20000 lb by 200, symbolic: [P, 2*P, 3*P, 4*P, 5*P]}
  L: {si: 4 to 8 m by 0.4, us: 12 to 26 ft by 1}
  k: {si: 2000 to 14000 kN/m by 250, us: 12500 to 80000 lb/in by 2500, symbolic: [k, 2*k, 3*k]}
  EI: {si: 6 to 30 MN*m^2 by 1, us: 2e9 to 10e9 lb*in^2 by 0.25e9}
require: [abs(R_C) > P/40]
statement: |
  Beam $ABC$ has length {{ L }} and flexural rigidity {{ EI }}. It is carried by three identical
  springs, one at each end and one at the midpoint $B$. Each has stiffness {{ k }}, can pull as well
  as push, and is free of force before loading. A downward force {{ P }} is applied at $D$, halfway
  between $A$ and $B$.{% if symbolic %} Your answers may use the ratio {{ kappa }}.{% endif %}
parts:
  R_B: {quantity: B.Fy, positive: up, ask: The force of the spring on the beam at $B$}
  R_A: {quantity: A.Fy, positive: up, ask: The force of the spring on the beam at $A$}
  R_C: {quantity: C.Fy, positive: up, ask: The force of the spring on the beam at $C$}
  delta_D: {quantity: D.v, positive: down}
  M: {quantity: M.ordinates}
