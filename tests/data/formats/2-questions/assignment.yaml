title: Format 2, with further parts and methods
secret: format-2
problems:
  - {id: asks, points: 6}
  - {id: timber, points: 2}
  - {id: steel, points: 1}
  - {id: spans, name: rotations, steps: true, method: slope-deflection, points: 4}
  - {id: spans, name: moments, steps: true, method: three-moment, form: symbolic, points: 4}
