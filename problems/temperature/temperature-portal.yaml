title: Portal frame with a heated beam
difficulty: 2
method: superposition
redundants: [D.Fx]
structure:
  points: {A: [0, 0], B: [0, H], C: [L, H], D: [L, 0]}
  beams:
    - {through: [A, B], EI: E*I}
    - {through: [B, C], EI: E*I}
    - {through: [D, C], EI: E*I}
  supports: {A: pin, D: pin}
  loads: [{type: temperature, from: B, to: C, alpha: alpha, change: T}]
parameters:
  T: {si: 25 to 70 degC by 1, us: 45 to 125 degF by 1, symbolic: [T, 2*T, 3*T]}
  alpha: {si: 12e-6 1/degC, us: 6.5e-6 1/degF}
  L: {si: 6 to 12 m by 0.25, us: 20 to 40 ft by 1, symbolic: [L, 2*L]}
  H: {si: 2.6 to 4.4 m by 0.2, us: 9 to 14 ft by 0.5, symbolic: [L/2, L/3, 2*L/3, 3*L/4, L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
statement: |
  A portal frame of span {{ L }} and height {{ H }} is pinned at both feet, $A$ and $D$, and has
  rigid joints at $B$ and $C$. It is free of stress until the beam $BC$ alone is heated evenly by
  {{ T }}. The coefficient of thermal expansion is {{ alpha }}.
  {% if numeric %}All members are the steel shape {{ section }}, with {{ E }} and {{ I }}.{% else %}All
  members have flexural rigidity $EI$.{% endif %} Neglect the changes of length that axial forces cause.
parts:
  H_D: {quantity: D.Fx, positive: left, weight: 2}
  M_B: {quantity: B.moment.C, positive: hogging, ask: The bending moment in the beam at $B$}
  theta_A: {quantity: A.slope, positive: ccw}
