title: Reactions from a measured deflection curve
difficulty: 2
method: load-equation
curve: {v: c_3*x^3 - c_2*x^2, length: a, EI: EI}
parameters:
  c_2: {si: 0.3e-3 to 3e-3 1/m by 0.05e-3, us: 8e-6 to 80e-6 1/in by 1e-6, symbolic: [c_2, 2*c_2, 3*c_2, 4*c_2]}
  c_3: {si: 0.1e-3 to 1.2e-3 1/m^2 by 0.02e-3, us: 0.06e-6 to 0.8e-6 1/in^2 by 0.01e-6, symbolic: [c_3, 2*c_3, 3*c_3, 5*c_3]}
  a: {si: 0.5 to 2 m by 0.1, us: 20 to 80 in by 2}
  EI: {si: 400 to 9000 kN*m^2 by 100, us: 130e6 to 3000e6 lb*in^2 by 10e6}
require: [c_2 < 5*c_3*a, 2*c_3*a < c_2]
statement: |
  The left end $A$ of a beam is built into a wall; the beam's loads and its other support are out of
  sight. Gauges along the unloaded stretch $AB$ next to the wall, of length {{ a }}, show that it
  deflects as $v = {{ c_3.symbol }} x^3 - {{ c_2.symbol }} x^2$, with $v$ positive upward and $x$
  measured from $A$. The beam's flexural rigidity is {{ EI }}.
parts:
  R_A: {quantity: A.Fy, positive: up, ask: The vertical reaction of the wall at $A$}
  M_A: {quantity: A.moment, positive: sagging}
  M_B: {quantity: B.moment, positive: sagging}
