title: Format 2
secret: format-2
due: 2026-03-01 23:59
closes: 2026-03-08 23:59
time_zone: Europe/Berlin
late: {penalty: 10%, per: once}
reveal: answers
credit: {sign: 50%}
web: {max_attempts: 3, practice: answers}
problems:
  - {id: beam, points: 8}
  - {id: beam, name: symbols, form: symbolic, points: 8, follow_through_cap: "off"}
  - {family: continuous, difficulty: 1, points: 4}
  - {pick: 1, from: [tie-rod-cantilever, temperature-propped], units: us, form: choice, points: 4}
