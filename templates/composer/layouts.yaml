# The composed problems of each family and difficulty.
#
# A layout lists joints and the bays between them, parted by dashes. Each word is a piece from
# pieces.yaml or a group of them. Of the words with a question mark,
# as many are used as the number says.
# Joints are named A, B, C from the left, and the points within bays take the next letters.
# A composition that an earlier layout gives, either way round, is not repeated.
# The redundants are the first parts. All sets of one difficulty have equally many parts.
#
# short   use the ranges for short beams
# thirds  a point within the bay may lie at a third of it, and not only midway

groups:
  spread: [udl, rise, fall, udl1, udl2]
  whole: [udl, rise, fall]
  uniform: [udl, udl1, udl2]
  point: [force, couple]
  load: [udl, rise, fall, udl1, udl2, force, couple]
  # These all pull on a tie in the middle of a simple beam.
  weight: [udl, rise, fall, udl1, udl2, force]
  common: [udl, rise, fall, force]
  ramp: [rise1, fall1, rise2, fall2]
  symmetric: [forces, patch, peak, valley]
  curved: [sine, arch]
  gradient: [heat, heat1, heat2]
  partial: [heat1, heat2]

# In each of these, a part happens to be zero.
omitted: [fix-step_couple-roller, fix-step_udl1-fix, fix-heat1_couple-fix]

families:
  propped-cantilever:
    - difficulty: 1
      kind: Propped cantilever
      parts: [R_B, R_A, M_A]
      thirds: true
      layouts:
        fix - load? - roller couple?: 1
        fix - - roller - whole? - free point?: 1
    - difficulty: 2
      kind: Propped cantilever
      parts: [R_B, R_A, M_A, theta_B]
      layouts:
        fix - spread? point? - roller couple?: 2
        fix - load? - roller - whole? - free point?: 2
    - difficulty: 3
      kind: Propped cantilever
      parts: [R_B, R_A, M_A, theta_B, delta_C]
      layouts:
        fix - spread point - roller couple: 0
        fix - spread? point? - roller - udl? - free point?: 3
        fix - spread? point? - roller sinks couple?: 2
        fix - load? - roller sinks - udl? - free point?: 2
        fix - spread? point? - spring: 2
        fix - load? - spring - udl? - free point?: 2
        fix - step load? - roller couple?: 1

  fixed-fixed:
    - difficulty: 1
      kind: Fixed-fixed beam
      parts: [R_B, M_B, R_A, M_A]
      thirds: true
      layouts:
        fix - load? ramp? symmetric? curved? - fix sinks?: 1
    - difficulty: 2
      kind: Fixed-fixed beam
      parts: [R_B, M_B, R_A, M_A, delta_C]
      layouts:
        fix - spread? ramp? peak? valley? curved? point - fix: 1
        fix - whole forces - fix: 0
        fix - load? ramp? symmetric? curved? - fix sinks: 1
    - difficulty: 3
      kind: Fixed-fixed beam
      parts: [R_B, M_B, R_A, M_A, delta_C, theta_C]
      layouts:
        fix - spread? ramp? peak? valley? point - fix sinks: 1
        fix - step load? - fix sinks?: 1

  continuous:
    - difficulty: 1
      kind: Two-span beam
      parts: [R_B, R_A, R_C]
      layouts:
        pin couple? - load? symmetric? - roller sinks? - - roller sinks?: 1
    - difficulty: 2
      kind: Two-span beam
      parts: [R_B, R_A, R_C, M_B]
      layouts:
        pin couple? - load? - roller sinks? - load? - roller: 2
        pin - spread point - roller - - roller: 0
        pin - load? - roller - load? - roller - udl - free: 1
        pin - load? - roller - load? - roller - - free force: 1
    - difficulty: 3
      kind: Two-span beam, fixed at one end,
      parts: [R_B, R_C, R_A, M_A, M_B]
      layouts:
        fix - load? - roller sinks? - load? - roller: 2
    - difficulty: 3
      kind: Three-span beam
      parts: [R_B, R_C, R_A, R_D, M_B]
      layouts:
        pin - common? - roller - common? - roller - common? - roller: 2

  cable-and-tie-rod:
    - difficulty: 1
      kind: Cantilever on a tie rod,
      parts: [T, R_A, M_A]
      short: true
      layouts:
        fix - load? symmetric? - rod point?: 1
    - difficulty: 2
      kind: Cantilever on a tie rod,
      parts: [T, R_A, M_A, delta_B]
      short: true
      layouts:
        fix - spread? point? - rod point?: 2
        fix - - rod - whole? - free point?: 1
    - difficulty: 2
      kind: Cable-stayed cantilever
      parts: [T, R_A, M_A, delta_B]
      short: true
      layouts:
        fix - load? - cable point?: 1
    - difficulty: 2
      kind: Simple beam on a tie rod,
      parts: [T, R_A, R_C, delta_B]
      short: true
      layouts:
        pin - weight? - rod force? - - roller: 1
    - difficulty: 3
      kind: Cantilever on a tie rod,
      parts: [T, R_A, M_A, delta_B, sigma]
      short: true
      layouts:
        fix - load? - rod - whole? - free point?: 2
    - difficulty: 3
      kind: Cable-stayed cantilever
      parts: [T, R_A, M_A, delta_B, sigma]
      short: true
      layouts:
        fix - spread? point? - cable point?: 2
        fix - - cable - whole? - free point?: 1
    - difficulty: 3
      kind: Simple beam on a tie rod,
      parts: [T, R_A, R_C, delta_B, sigma]
      short: true
      layouts:
        pin - weight? - rod force? - weight? - roller: 2

  temperature:
    - difficulty: 1
      kind: Propped cantilever
      parts: [R_B, R_A, M_A]
      layouts:
        fix - gradient - roller: 0
        fix - gradient - spring: 0
    - difficulty: 1
      kind: Two-span beam
      parts: [R_B, R_A, R_C]
      layouts:
        pin - gradient - roller - - roller: 0
        pin - heat - roller - heat - roller: 0
    - difficulty: 1
      kind: Cantilever on a tie rod,
      parts: [T, R_A, M_A]
      short: true
      layouts:
        fix - gradient? - rod cools?: 1
    - difficulty: 1
      kind: Simple beam on a tie rod,
      parts: [T, R_A, R_C]
      short: true
      layouts:
        pin - - rod cools - - roller: 0
    - difficulty: 2
      kind: Propped cantilever
      parts: [R_B, R_A, M_A, theta_B]
      layouts:
        fix - gradient load? - roller couple?: 1
        fix - heat - roller - udl? - free point?: 1
    - difficulty: 2
      kind: Two-span beam
      parts: [R_B, R_A, R_C, M_B]
      layouts:
        pin - heat load? - roller - load? - roller: 1
    - difficulty: 2
      kind: Cantilever on a tie rod,
      parts: [T, R_A, M_A, delta_B]
      short: true
      layouts:
        fix - load - rod cools: 0
        fix - heat load - rod: 0
    - difficulty: 3
      kind: Fixed-fixed beam
      parts: [R_B, M_B, R_A, M_A, delta_C]
      layouts:
        fix - partial load? - fix sinks?: 1
    - difficulty: 3
      kind: Two-span beam, fixed at one end,
      parts: [R_B, R_C, R_A, M_A, M_B]
      layouts:
        fix - heat common? - roller - common? - roller: 1
        fix - common? - roller - heat common? - roller: 1
        fix - heat common? - roller - heat common? - roller: 1

  curvature-shortening:
    - difficulty: 1
      kind: Shortening of a cantilever
      parts: [theta_B, lambda]
      method: moment-equation
      short: true
      layouts:
        fix - whole? udl1? point? - free point?: 1
    - difficulty: 1
      kind: Shortening of a simple beam
      parts: [theta_A, lambda]
      method: moment-equation
      layouts:
        pin couple? - whole? force? sine? - roller: 1
    - difficulty: 2
      kind: Shortening of a cantilever
      parts: [theta_B, delta_B, lambda]
      method: moment-equation
      short: true
      layouts:
        fix - whole - free point: 0
        fix - udl2? fall1? - free: 1
    - difficulty: 2
      kind: Shortening of a simple beam
      parts: [theta_A, lambda, sigma_t]
      method: moment-equation
      layouts:
        pin - couple? udl1? forces? peak? arch? - roller: 1
        pin couple - whole - roller: 0
    - difficulty: 3
      kind: Shortening of a cantilever
      parts: [theta_B, delta_B, lambda, sigma_t]
      method: moment-equation
      short: true
      layouts:
        fix - uniform? point? - free point?: 2
    - difficulty: 3
      kind: Shortening of a simple beam
      parts: [theta_A, theta_B, lambda, sigma_t]
      method: moment-equation
      layouts:
        pin couple? - uniform? point? - roller: 2
