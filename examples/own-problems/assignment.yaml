# The problems are in problems/, beside this file. Check them, then make the sheets:
#   beamgrader verify two-spans spring-prop joist-depth --problems own-problems/problems --seeds 1
#   beamgrader generate own-problems/assignment.yaml --roster class.csv --out out/own
title: Homework 4
problems:
  - {id: two-spans, form: symbolic}
  - spring-prop
  - joist-depth
