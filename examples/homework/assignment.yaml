# Make the sheets, then mark the key as a trial:
#   beamgrader generate homework/assignment.yaml --roster class.csv --out out/homework
#   beamgrader grade out/homework out/homework/instructor/key.csv --out out/homework-marks
title: Homework 3
due: 2099-03-14 23:59
time_zone: America/New_York
late: {penalty: 10%, per: day}
closes: 2099-03-21
reveal: solutions      # Shown to each student once the assignment has closed for them.
credit: {sign: 50%}    # Half marks for the right size with the wrong sign.
problems:
  # The working is marked too, for whichever redundant the student chooses.
  - {id: propped-uniform, steps: true, points: 15}
  # Students also draw the shear and moment diagrams.
  - {id: continuous-two-equal, units: us, diagrams: draw}
  # The answers are formulas.
  - {id: fixed-midspan-force, form: symbolic, points: 5}
