version: 1
marks:
  - {student: "001", problem: symbols, part: M_A, score: 1.5, comment: Right method.}
accept:
  - {problem: symbols, part: R_A, answer: five eighths qL, read_as: 5qL/8}
extensions:
  "003": 2099-01-01
