# How this release is marked. Edit it and run `beamgrader grade` again; no variant changes.
#
# These can be set here, under a problem, or under one of a problem's `parts`:
#   tolerance: 2%                  of the key, edge included
#   absolute_tolerance: [0.05 mm]  also accepted, for answers of that dimension
#   significant_figures: 3         judged apart from the value
#   decimal_comma: true            7,110 is then 7.110, not 7110
#   credit: {sign: 50%}            the share of the mark for a diagnosis, or `off`
# This can be set here or under a problem:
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
#   redundant-ignored, fixed-as-pinned, continuity-ignored, treated-as-rigid, gap-ignored,
#   settlement-ignored, load-lumped, ramp-reversed, lengths-swapped, midspan-for-maximum,
#   term-sign, term-omitted, load-omitted, load-reversed, overhang-couple, table-case,
#   wrong-length, wrong-point, step-ignored, wrong-stiffness, diameter-for-radius, wrong-axis,
#   unconverted, fibre-distance, wrong-moment, later-omitted, later-sign, lever-arm, sign,
#   parts-swapped, unit-factor, wrong-dimension, early-rounding, missing-bracket, mechanism,
#   too-many-redundants, too-few-redundants, identity, equilibrium, repeated-equation,
#   false-condition, too-few-conditions, follow-through, significant-figures

version: 2
tolerance: 1%
follow_through_cap: 25%
reveal: nothing
due: 2026-12-01 12:00
time_zone: UTC
late:
  penalty: 10%
  per: once
credit:
  follow-through: 100%
  significant-figures: 50%
problems:
  beam:
    points: 10
