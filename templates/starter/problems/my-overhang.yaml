# Describe the structure; the key, the figure and the likely mistakes are derived from it.
# Try it with:  beamgrader show my-overhang --seed 1
title: Propped cantilever with a loaded overhang
structure:
  points: {A: 0, B: L, C: L + a}
  beams: [{through: [A, B, C], EI: E*I}]
  supports: {A: fixed, B: roller}
  loads: [{type: force, at: C, down: P}]
parameters:
  P: {si: 5 to 60 kN by 1, us: 1 to 14 kip by 0.25}
  L: {si: 3 to 8 m by 0.2, us: 10 to 26 ft by 1}
  a: {si: 0.8 to 2.4 m by 0.1, us: 3 to 8 ft by 0.5, symbolic: [a, L/3, L/4, L/5]}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 60e6 to 300e6 mm^4 by 20e6, us: 150 to 700 in^4 by 50}
statement: |
  Beam $ABC$ is fixed at $A$ and passes over a roller at $B$, {{ L }} from the wall. It overhangs
  the roller by {{ a }} and carries a downward force {{ P }} at its free end $C$.
parts:
  R_B: {quantity: B.Fy, positive: up}
  M_A: {quantity: A.M, positive: ccw}
  delta_C: {quantity: C.v, positive: down}
