title: Gable frame under snow
difficulty: 3
method: superposition
redundants: [F.Fx]
structure:
  points: {A: [0, 0], B: [0, H], C: [L/2, H + 3*L/8], D: [L, H], F: [L, 0]}
  beams:
    - {through: [A, B], EI: E*I}
    - {through: [B, C], EI: E*I}
    - {through: [C, D], EI: E*I}
    - {through: [F, D], EI: E*I}
  supports: {A: pin, F: pin}
  loads: [{type: distributed, from: B, to: D, down: q, per: projection}]
parameters:
  q: {si: 4 to 20 kN/m by 0.2, us: 0.3 to 1.4 kip/ft by 0.02, symbolic: [q, 2*q, 3*q, 4*q]}
  L: {si: 6.4 to 12 m by 0.8, us: 20 to 40 ft by 4, symbolic: [L, 2*L]}
  H: {si: 3 to 5 m by 0.2, us: 10 to 16 ft by 1, symbolic: [L/2, L/4, 3*L/8, 3*L/4]}
  E: {si: 200 GPa, us: 29000 ksi}
  section: {table: steel-beam, gives: {I: I}}
statement: |
  A gable frame of span {{ L }} is pinned at both feet, $A$ and $F$. Its columns have height
  {{ H }}, and its rafters rise 3 in 4 to the ridge $C$. All joints are rigid. Snow lies on both
  rafters, and weighs {{ q }} per horizontal length.
  {% if numeric %}All members are the steel shape {{ section }}, with {{ E }} and {{ I }}. Neglect
  their weight and their axial deformation.{% else %}All members have flexural rigidity $EI$.
  Neglect their axial deformation.{% endif %}
parts:
  H_F: {quantity: F.Fx, positive: left, weight: 2}
  R_A: {quantity: A.Fy, positive: up, weight: 0.5}
  M_B: {quantity: B.moment.C, positive: hogging, ask: The bending moment in the rafter at the eave $B$}
  M_C: {quantity: C.moment, positive: sagging, ask: The bending moment at the ridge $C$}
