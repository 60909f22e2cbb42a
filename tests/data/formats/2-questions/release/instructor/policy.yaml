# How this release is marked. Edit it and run `beamgrader grade` again; no variant changes.
#
# These can be set here, under a problem, or under one of a problem's `parts`:
#   tolerance: 2%                  of the key, edge included
#   absolute_tolerance: [0.05 mm]  also accepted, for answers of that dimension
#   significant_figures: 3         judged apart from the value
#   decimal_comma: true            7,110 is then 7.110, not 7110
#   credit: {sign: 50%}            the share of the mark for a diagnosis, or `off`
# These can be set here or under a problem:
#   round_points: true             each part gets whole or half points, as on an exam
#   follow_through_cap: 25%        the largest share of a problem's points for what rests on an
#                                  unexplained value or a determinate structure; `off` is no cap
# A problem also has `points`, and a part a `weight`: parts: {R_B: {weight: 2}}.
# `reveal` is what feedback adds to marks and diagnoses: nothing, answers or solutions.
#
# For the whole assignment only:
#   due: 2027-03-14 23:59
#   time_zone: America/New_York
#   late: {penalty: 10%, per: day, grace_minutes: 15, most: 50%}
#   closes: 2027-03-21 23:59       nothing later is marked
#   lms_time_zone: Europe/London   of the LMS's times, if it is not time_zone
#   lms_lateness: ignore           charge by these dates even where the LMS disagrees
#   attempts: best                 or last
#   web: {max_attempts: 5, feedback: after-due, practice: answers, steps_cost: 20%, hints: off}
#
# Diagnoses:
#   redundant-ignored, fixed-as-pinned, continuity-ignored, treated-as-rigid,
#   stretching-ignored, rigid-taken-to-bend, slope-ignored, components-swapped,
#   component-ignored, projection-ignored, heating-ignored, gap-ignored, settlement-ignored,
#   load-lumped, ramp-reversed, lengths-swapped, midspan-for-maximum, not-rounded,
#   rounded-down, oversized, limit-broken, no-limit, other-limit, chosen-option, term-sign,
#   term-omitted, load-omitted, load-reversed, overhang-couple, table-case, wrong-length,
#   wrong-point, step-ignored, wrong-stiffness, diameter-for-radius, wrong-axis, unconverted,
#   fibre-distance, wrong-moment, later-omitted, later-sign, lever-arm, sign, parts-swapped,
#   unit-factor, wrong-dimension, early-rounding, missing-bracket, mechanism,
#   too-many-redundants, too-few-redundants, identity, equilibrium, repeated-equation,
#   ends-exchanged, span-formula, near-and-far, pinned-end, sway-ignored, middle-term,
#   equation-sign, equation-omitted, equation-term, no-unknown, not-this-equation,
#   false-condition, too-few-conditions, general-form, invented-working, follow-through,
#   significant-figures

version: 2
tolerance: 1%
follow_through_cap: 25%
reveal: nothing
credit:
  follow-through: 100%
  significant-figures: 50%
problems:
  asks:
    points: 6
  timber:
    points: 2
  steel:
    points: 1
  rotations:
    points: 4
  moments:
    points: 4
