# Every mapping and every list of choices of an assignment.
<<: &settings
  form: numeric
  units: us
  method: integration
  diagrams: off
  plot_sagging: tension-side
  credit: {sign: 50%}
title: Many keys
reveal: answers
attempts: best
due: 2027-03-14 23:59
time_zone: Europe/London
lms_lateness: ignore
late: {penalty: 10%, per: hour}
web: {feedback: after-due, practice: off}
problems:
  - {<<: *settings, id: propped-uniform, parts: {R_B: {weight: 2, credit: {sign: off}}}}
  - {family: continuous, difficulty: 2}
  - {<<: *settings, pick: 1, from: [fixed-uniform, {<<: *settings, id: fixed-sine}]}
