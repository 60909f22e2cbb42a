title: "Sample homework: statically indeterminate beams"
# A fixed secret makes every run of the demo alike. Leave it out of a real assignment.
secret: demo
reveal: solutions
credit: {sign: 50%}
problems:
  - {id: propped-uniform, steps: true}
  - {id: fixed-offset-force, form: symbolic}
  - {id: continuous-two-unequal, diagrams: draw}
  - {id: tie-rod-cantilever, units: us}
  - {id: temperature-propped, form: symbolic}
  - shortening-uniform
