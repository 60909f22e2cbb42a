# Make the papers, and print out/exam/instructor/print.pdf on both sides:
#   beamgrader generate exam/exam.yaml --roster class.csv --out out/exam --format pdf --layout exam --solutions none
# To mark them, type the answers into a table laid out like out/exam/instructor/key.csv.
title: Midterm exam
instructions: You have 50 minutes. Show your working.
problems:
  - {id: fixed-uniform, points: 20}
  # The paper names the method, and a worked solution would follow it.
  - {id: continuous-two-equal, method: slope-deflection, points: 30}
