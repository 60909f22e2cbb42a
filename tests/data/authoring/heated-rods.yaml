title: Rigid bar on a steel and a bronze rod
define: {A_s: pi*d_s^2/4, A_b: pi*d_b^2/4}
structure:
  points: {A: 0, B: a, C: 2*a, D: 3*a, F: [a, L_s], G: [2*a, -L_b]}
  beams: [{through: [A, B, C, D], rigid: true}]
  supports: {A: pin, F: pin, G: pin}
  links:
    steel: {type: rod, ends: [B, F], EA: E_s*A_s, A: A_s}
    bronze: {type: rod, ends: [C, G], EA: E_b*A_b, A: A_b}
  loads:
    - {type: force, at: D, down: P}
    - {type: temperature, link: steel, alpha: alpha_s, change: T}
    - {type: temperature, link: bronze, alpha: alpha_b, change: T}
parameters:
  a: 20 to 30 in by 2
  L_s: 30 to 40 in by 2
  L_b: 16 to 24 in by 2
  d_s: 0.75 or 0.875 in
  d_b: 1.25 or 1.5 in
  E_s: 30e6 psi
  E_b: 15e6 psi
  alpha_s: 6.5e-6 /degF
  alpha_b: 10e-6 /degF
  T: 40 to 90 degF by 10
  P: 3 to 8 kip by 0.5
statement: |
  Rigid bar $ABCD$ is pinned at $A$, hangs from a steel rod $BF$ of diameter {{ d_s }} and rests on a bronze post $CG$ of diameter {{ d_b }}.
  The load {{ P }} is applied and both are heated by {{ T }}.
parts:
  F_s: {quantity: steel.N, positive: tension}
  F_b: {quantity: bronze.N, positive: compression}
  sigma_s: steel.stress
  sigma_b: {quantity: bronze.stress, positive: compression}
  delta_D: {quantity: D.v, positive: down}
  T_0: {quantity: T, such_that: D.v = 0, ask: The rise of temperature at which the bar is level}
assume: [2*E_b*A_b*alpha_b > E_s*A_s*alpha_s]
