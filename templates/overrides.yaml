# Your decisions. `beamgrader grade` applies them on every run. Remove a # to use an example.
version: 2

# One student's mark for a part, or their total; a comment; or both.
marks:
#  - {student: "0001", problem: propped-uniform, part: R_B, score: 1.5, comment: Right method.}
#  - {student: "0001", comment: Please see me.}

# One answer, for everyone who typed it: with a share of the mark, or judged as another text.
accept:
#  - {problem: propped-uniform, part: R_B, answer: three eighths qL, read_as: 3qL/8}
#  - {problem: propped-uniform, part: M_A, answer: qL^2/8 anticlockwise-ish, credit: 50%}

# A part, whose points go to the problem's other parts; or a whole problem.
drop:
#  - propped-uniform.delta_max

# After a correction: a part or a problem whose earlier key still counts for work on its sheet.
earlier_keys:
#  - propped-uniform.M_A

# Parts or problems, or `lost_markup: all`: accept answers such as 27×103 that are right once the
# superscripts that a quiz report lost are put back. review.csv lists them.
lost_markup:
#  - propped-uniform.R_B

# More attempts on the web: at a part, at each part of a problem, or at every part.
extra_attempts:
#  - {student: "0001", problem: propped-uniform, part: R_B, count: 2}
#  - {student: "0002"}

# A student's own due date, in the policy's time zone. If they have had their key, `grade` warns,
# and `beamgrader generate --fresh ID` gives them a fresh variant.
extensions:
#  "0001": 2027-03-16 23:59
