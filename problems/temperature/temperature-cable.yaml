title: Beam pulled down by a cooling cable
difficulty: 2
method: superposition
redundants: [cable.N]
structure:
  points: {A: 0, C: L/2, B: L, D: [L/2, -H]}
  beams: [{through: [A, C, B], EI: E*I}]
  supports: {A: pin, B: roller, D: pin}
  links:
    cable: {type: cable, ends: [C, D], EA: E*A, A: A}
  loads: [{type: temperature, link: cable, alpha: alpha, change: -DeltaT}]
parameters:
  DeltaT: {si: 20 to 70 degC by 1, us: 36 to 126 degF by 2, symbolic: [DeltaT, 2*DeltaT, 3*DeltaT]}
  L: {si: 3 to 7 m by 0.2, us: 10 to 24 ft by 0.5, symbolic: [L, 2*L, 3*L]}
  H: {si: 1.5 to 5 m by 0.25, us: 5 to 16 ft by 0.5, symbolic: [H, 2*H, L/2, L/3]}
  metal: {table: material, gives: {E: E, alpha: alpha}, among: [structural steel]}
  section: {table: steel-beam, gives: {I: I}}
  wire: {table: rod, gives: {A: A}}
require: [0.15*alpha*DeltaT*H < delta_C < 0.8*alpha*DeltaT*H]
statement: |
  The midpoint $C$ of simple beam $AB$, which spans {{ L }}, is tied to an anchor $D$ directly below
  it by a cable of length {{ H }} and cross-sectional area {{ A }}. At first the cable is just taut,
  with no force in it. Its temperature then drops by {{ DeltaT }}, while that of the beam stays the
  same. The cable's coefficient of thermal expansion is {{ alpha }}. Cable and beam have the same
  modulus of elasticity {{ E }}, and the beam{% if numeric %}, of steel shape
  {{ section }},{% endif %} has moment of inertia {{ I }}. Neglect their weight.
parts:
  T: {quantity: cable.N, positive: tension}
  R_A: {quantity: A.Fy, positive: up}
  delta_C: {quantity: C.v, positive: down}
  sigma: {quantity: cable.stress, positive: tension}
