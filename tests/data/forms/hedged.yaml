# Ways to offer several candidates for prop.R_B, of which 22.5 kN is right. None may earn it.
label twice: {prop.R_B: "R_B = 20 kN\nR_B = 22.5 kN"}
label twice, right first: {prop.R_B: "R_B = 22.5 kN\nR_B = 20 kN"}
two spellings: {prop.R_B: "R_B = 20 kN\nRB = 22.5 kN"}
usual name, right first: {prop.R_B: "R_B = 22.5 kN\nBy = 20 kN"}
usual name, right last: {prop.R_B: "R_B = 20 kN\nBy = 22.5 kN"}
in words: {prop.R_B: "R_B = 22.5 kN\nReaction at B: 20 kN"}
ans differs: {prop.R_B: "R_B = 20 kN\nAns: 22.5 kN"}
two ans lines: {prop.R_B: "R_B = \nAns: 20 kN\nAns: 22.5 kN"}
bare lines: {prop.R_B: "R_B = \n20 kN\n22.5 kN"}
bare lines, right first: {prop.R_B: "R_B = \n22.5 kN\n20 kN"}
bare line below: {prop.R_B: "R_B = 22.5 kN\n20 kN"}
or below: {prop.R_B: "R_B = 22.5 kN\nor 20 kN"}
or with a label below: {prop.R_B: "R_B = 22.5 kN\nor R_B = 20 kN"}
or below a blank: {prop.R_B: "R_B = \n22.5 kN\nor maybe 20 kN"}
or on the line: {prop.R_B: "R_B = 22.5 kN or 20 kN"}
label twice on the line: {prop.R_B: "R_B = 20 kN, R_B = 22.5 kN"}
two names on the line: {prop.R_B: "R_B = 22.5 kN, By = 20 kN"}
bullets: {prop.R_B: "R_B =\n* 22.5 kN\n* 20 kN"}
dashes: {prop.R_B: "R_B =\n- 22.5 kN\n- 20 kN"}
letters: {prop.R_B: "R_B =\na) 22.5 kN\nb) 20 kN"}
numbers: {prop.R_B: "R_B =\n1. 22.5 kN\n2. 20 kN"}
both signs: {prop.R_B: "R_B = -22.5 kN\nR_B = 22.5 kN"}
wrong one without a unit: {prop.R_B: "R_B = 20\nR_B = 22.5 kN"}
wrong one without a unit below: {prop.R_B: "R_B =\n20\n22.5 kN"}
another unit: {prop.R_B: "R_B = 22.5 N\nR_B = 22.5 kN"}
another dimension: {prop.R_B: "R_B = 22.5 kN m\nR_B = 22.5 kN"}
wrong one with a remark: {prop.R_B: "R_B =\n22.5 kN\n20 kN if the roller settles, I guess"}
many: {prop.R_B: "R_B =\n22.5 kN\na\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\nl\nm\nn\no\np\nq\nr\ns\nt\nu\n20 kN"}
another in a closing block: {end: "\nFinal answers\nProblem 1: R_B = 20 kN\n"}
block at the end in words: {end: "\nFinal answers\nProblem 1: By = 20 kN\n"}
block at the start: {start: "Problem 1: R_B = 20 kN\n"}
section twice: {end: "[prop]\nR_B = 20 kN\n"}
table rows: {prop.R_B: "| R_B | 20 kN |\n| R_B | 22.5 kN |"}
table cells: {prop.R_B: "| R_B | 22.5 kN | 20 kN |"}
three table cells: {prop.R_B: "| R_B | 22.5 | kN | 20 | kN |"}
two answer columns: {prop.R_B: "| Part | Answer | Answer |\n| R_B | 22.5 kN | 20 kN |"}
two rows of values: {prop.R_B: "| R_B | R_A |\n| 22.5 kN | 37.5 kN |\n| 20 kN | 37.5 kN |"}
labels with remarks: {prop.R_B: "R_B (first try) = 20 kN\nR_B (second try) = 22.5 kN"}
numbered labels: {prop.R_B: "R_B (1) = 20 kN\nR_B = 22.5 kN"}
conclusion: {prop.R_B: "R_B = 22.5 kN\nfrom the tables, so R_B = 20 kN"}
reversed: {prop.R_B: "R_B = 22.5 kN\n20 kN = R_B"}
chain: {prop.R_B: "R_B = 20 kN\n= 22.5 kN"}
in brackets: {prop.R_B: "R_B = 22.5 kN (or 20 kN)"}
after a hash: {prop.R_B: "R_B = 22.5 kN # or 20 kN"}
comments only: {prop.R_B: "# R_B = 20 kN\n# R_B = 22.5 kN\nR_B ="}
doubtful one above: {prop.R_B: "R_B = 20 kN maybe\nR_B = 22.5 kN"}
question marks above: {prop.R_B: "R_B = 20 kN?\nR_B = 22.5 kN"}
two above: {prop.R_B: "R_B = 20 kN or 25 kN\nR_B = 22.5 kN"}
condition above: {prop.R_B: "R_B = 20 kN if the roller settles\nR_B = 22.5 kN"}
round bullets: {prop.R_B: "R_B =\n• 22.5 kN\n• 20 kN"}
second thoughts: {prop.R_B: "R_B = 22.5 kN\nActually, it could be 20 kN"}
numbered answers: {prop.R_B: "R_B =\nAnswer 1: 22.5 kN\nAnswer 2: 20 kN"}
options: {prop.R_B: "R_B =\nOption 1: 20 kN\nOption 2: 22.5 kN"}
