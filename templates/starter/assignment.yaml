# Make the sheets with:  beamgrader generate assignment.yaml --roster roster.csv --out release
title: "Homework: statically indeterminate beams"
instructions: Work on paper first, then fill in your answer form.
tolerance: 1%
problems:
  # `beamgrader list` shows every id. Forms: numeric or symbolic. Units: si or us.
  - {id: propped-uniform, steps: true}  # The working is marked too.
  - {id: fixed-offset-force, form: symbolic}
  - {id: tie-rod-cantilever, units: us, points: 15}
  # Your own, from the folder problems/. Students also draw its shear and moment diagrams.
  - {id: my-overhang, diagrams: draw}
