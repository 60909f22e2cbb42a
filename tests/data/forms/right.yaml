# Ways to give the right answers. tests/handins/forms/filling.py explains the keys.
as asked: {}
ans lines: {each: "<id> = \nAns: <value>"}
answer lines: {each: "<id> = \nAnswer = <value>"}
on the next line: {each: "<id> = \n<value>"}
label deleted: {each: "<value>"}
about: {each: "<id> ≈ <value>"}
spelled labels:
  prop.theta_B: theta B = <value>
  prop.M_pos: '$M_{\text{pos}} = 16.875\,\text{kN m}$'
  prop.R_B: By = <value>
  prop.R_A: Ay = <value>
  prop.M_A: '$M_{\text{A}} = 30\,\text{kN m}$'
labels in words:
  prop.R_B: "Reaction at B: <value>"
  prop.M_A: Moment at A = <value>
  prop.theta_B: slope at B = <value>
  prop.M_pos: Max sagging moment = <value>
after the prompt: {prop.R_B: "R_B = ", swap: {'\A((?s:.*?)at B, positive upward\.)': '\1 22.5 kN'}}
restated in brackets: {spans.R_A: R_A = 3qL/8 (0.375qL), spans.M_B: M_B = -qL^2/8 (-0.125qL^2)}
remarks after: {prop.R_B: "R_B = 22.5 kN  # from the tables", prop.M_A: M_A = 30 kN*m (from equilibrium)}
working before: {prop.R_B: R_B = 3qL/8 = 3(15)(4)/8 = 22.5 kN, prop.M_A: "M_A = qL^2/8\n    = 30 kN*m"}
working with the label repeated: {prop.R_B: "R_B = 3qL/8\nR_B = 3(15)(4)/8\nR_B = 22.5 kN"}
working then ans: {prop.R_B: "R_B = \nqL^4/8EI = R_B L^3/3EI\n3*15*4/8\nAns: 22.5 kN"}
equilibrium above: {prop.R_A: "sum Fy = 0\nR_A + R_B = 60\nR_A = 60 - 22.5\nR_A = 37.5 kN"}
one line each:
  text: |
    [prop]
    R_B = 22.5 kN, R_A = 37.5 kN; M_A = 30 kN m and M_pos = 16.875 kN m  theta_B = 0.001667 rad
    [spans]
    R_B = 5qL/4 R_A = 3qL/8 M_B = -qL^2/8
bold: {each: "**<id>** = **<value>**"}
code: {each: "- `<id> = <value>`"}
markdown:
  text: |
    ## Problem 1: Propped cantilever
    | Quantity | Value | Unit |
    |---|---|---|
    | R_B | 22.5 | kN |
    | R_A | 37.5 | kN |
    | M_A | 30 | kN·m |
    | M_pos | 16.875 | kN·m |
    | θ_B | 0.001667 | rad |

    ## Problem 2
    $$R_B = \frac{5qL}{4}$$
    > R\_A = 3qL/8
    * *M_B* = -qL^2/8
block at the end:
  each: "<id> = "
  end: |

    FINAL ANSWERS
    Problem 1: R_B = 22.5 kN, R_A = 37.5 kN, M_A = 30 kN m, M_pos = 16.875 kN m, theta_B = 0.001667
    Problem 2: R_B = 5qL/4, R_A = 3qL/8, M_B = -qL^2/8
block at the end in order:
  each: "<id> = "
  end: |

    Answers:
    R_B = 22.5 kN
    R_A = 37.5 kN
    M_A = 30 kN m
    M_pos = 16.875 kN m
    theta_B = 0.001667
    R_B = 5qL/4
    R_A = 3qL/8
    M_B = -qL^2/8
summary that repeats:
  end: |

    Summary
    1) R_B = 22.5 kN, R_A = 37.5 kN, M_A = 30 kN m, M_pos = 16.9 kN m, theta_B = 0.00167
    2) R_B = 1.25qL, R_A = 3qL/8, M_B = -qL^2/8
name after the id: {swap: {'^Student ID: \d+': '\g<0> (Student One)'}}
name before the id: {swap: {'^Student ID: ': 'Student ID: Student One - '}}
struck out: {prop.R_B: R_B = ~~20 kN~~ 22.5 kN}
lettered values:
  text: |
    Problem 1
    a) 22.5 kN
    b) 37.5 kN
    c) 30 kN m
    d) 16.875 kN m
    e) 0.001667 rad
    Problem 2
    a) 5qL/4
    b) 3qL/8
    c) -qL^2/8
sentences:
  prop.R_B: The reaction at B is 22.5 kN upward.
  prop.R_A: The vertical reaction at A is 37.5 kN.
  prop.M_A: The moment at the wall A is 30 kN·m counterclockwise.
arrows after a blank: {each: "<id> = \n--> <value>"}
angle brackets: {each: "<id> = <<value>>"}
underscores as a blank line: {each: "<id> = ___<value>___"}
A colon: {each: "<id> = \nA: <value>"}
tick and ans: {each: "<id> = <value>   <-- ANS"}
doubled label: {each: "<id> = <id> = <value>"}
semicolons as in matlab: {each: "<id> = <value>;  % checked"}
latex align:
  text: |
    \section*{Problem 1}
    \begin{align*}
    R_B &= 22.5~\mathrm{kN} \\
    R_A &= 37.5~\mathrm{kN} \\
    M_A &= 30~\mathrm{kN\cdot m} \\
    M_{\mathrm{pos}} &= 16.875~\mathrm{kN\cdot m} \\
    \theta_B &= 1.667\times10^{-3}~\mathrm{rad}
    \end{align*}
    \section*{Problem 2}
    \begin{align*}
    R_B &= \tfrac{5}{4}qL & R_A &= \tfrac{3}{8}qL \\
    M_B &= -\tfrac{1}{8}qL^2
    \end{align*}
boxed value in prose: {each: "Solving gives $<id> = \\boxed{<value>}$."}
question numbers with letters:
  text: |
    Q1(a) RB = 22.5kN
    Q1(b) RA = 37.5kN
    Q1(c) MA = 30kNm
    Q1(d) Mpos = 16.88kNm
    Q1(e) thetaB = 0.0955 deg
    Q2(a) RB = 1.25qL
    Q2(b) RA = 0.375qL
    Q2(c) MB = -0.125qL^2
underlined headings:
  text: |
    PROBLEM ONE
    ===========
    Rb = 22.5 kN
    Ra = 37.5 kN
    Ma = 30 kNm
    Mmax = 16.875 kNm
    θb = 0.001667 rad

    PROBLEM TWO
    ===========
    Rb = 5qL/4
    Ra = 3qL/8
    Mb = -qL²/8
an email:
  text: |
    Dear Professor,

    Here are my answers. For problem 1 I got R_B = 22.5 kN, R_A = 37.5 kN, M_A = 30 kN m, M_pos = 16.875 kN m and theta_B = 0.001667 rad.
    For problem 2, R_B = 5qL/4, R_A = 3qL/8 and M_B = -qL^2/8.

    Best regards,
    Student One
dot leaders: {each: "<id> ........ <value>"}
unit on the next line: {prop.R_B: "R_B = 22.5\nkN", prop.M_A: "M_A = 30\n  kN*m"}
givens and checks:
  swap: {'^# Problem 1.*': '\g<0>\nGiven: q = 15 kN/m, L = 4 m\nEI = 12000 kN m^2'}
  prop.R_A: "R_A = 37.5 kN\nCheck: R_A + R_B = 60 kN = qL, OK"
steps then therefore:
  prop.R_B: "R_B =\nStep 1: remove the roller\nStep 2: delta = qL^4/8EI = 0.04 m\nStep 3: f = L^3/3EI\nTherefore the answer is 22.5 kN"
json:
  text: |
    [prop]
    {
      "R_B": "22.5 kN",
      "R_A": "37.5 kN",
      "M_A": "30 kN*m",
      "M_pos": "16.875 kN*m",
      "theta_B": "0.001667 rad"
    }
    [spans]
    {"R_B": "5qL/4", "R_A": "3qL/8", "M_B": "-qL^2/8"}
id with name on its own line and a section:
  swap: {'^Student ID: \d+': 'Name: Student One\n\g<0>, Student One, Section B'}
answers above the prompt's label: {each: "<value>\n<id> = "}
V for vertical reactions: {prop.R_B: V_B = 22.5 kN ↑, prop.R_A: V_A = 37.5 kN ↑, spans.R_B: B_y = 5qL/4, spans.R_A: "R_{A,y} = 3qL/8"}
table with both problems:
  text: |
    | Problem | Part | Answer |
    |:-:|:--|--:|
    | 1 | R_B | 22.5 kN |
    |   | R_A | 37.5 kN |
    |   | M_A | 30 kN m |
    |   | M_pos | 16.875 kN m |
    |   | theta_B | 0.001667 rad |
    | 2 | R_B | 5qL/4 |
    |   | R_A | 3qL/8 |
    |   | M_B | -qL^2/8 |
see below:
  each: "<id> = see below"
  end: |

    My answers
    [prop]
    R_B = 22.5 kN
    R_A = 37.5 kN
    M_A = 30 kN m
    M_pos = 16.875 kN m
    theta_B = 0.001667 rad
    [spans]
    R_B = 5qL/4
    R_A = 3qL/8
    M_B = -qL^2/8
working under comment marks: {each: "# working: moments about A, 15*4*2 = 120\n<id> = <value>"}
quoted reply: {each: "<id> = \n<value>", swap: {'^(#|\[|\w+ = |\w+ ID)': '> \1'}}
final answer in bold: {each: "<id> = \n\n**Final Answer:** $<value>$"}
slashes between answers:
  text: |
    1. R_B=22.5kN / R_A=37.5kN / M_A=30kNm / M_pos=16.875kNm / theta_B=0.001667rad
    2. R_B=5qL/4 / R_A=3qL/8 / M_B=-qL^2/8
ans with a full stop: {each: "<id> = \nAns. <value>"}
ans after the sign: {each: "<id> = Ans: <value>"}
solution and answer: {each: "<id> = \nSolution: see my notes\nFinal answer - <value>"}
ans with the label: {each: "<id> = \nAns: <id> = <value>"}
greek and subscripts: {prop.theta_B: "θ B = 1.667e-3 rad", prop.R_A: "Rₐ = 37.5 kN", prop.M_A: "M(A) = 30 kN m", prop.M_pos: "M+ = 16.875 kNm", prop.R_B: "R-B = 22.5 kN"}
inline latex: {each: '\(<id>\) = \(<value>\)'}
unit in the label: {prop.R_B: "R_B [kN] = 22.5", prop.R_A: "R_A (kN): 37.5", prop.M_A: "M_A in kNm = 30", prop.theta_B: "theta_B (deg) ≈ 0.0955"}
checklist: {each: "- [x] <id>: <value>"}
headings for parts: {each: "### <id>\n\n<value>"}
bold label with colon inside: {each: "**<id>:** <value>"}
tabs: {each: "<id>\t<value>"}
commas like csv:
  text: |
    [prop]
    R_B,22.5,kN
    R_A,37.5,kN
    M_A,30,kN m
    M_pos,16.875,kN m
    theta_B,0.001667,rad
    [spans]
    R_B, 5qL/4
    R_A, 3qL/8
    M_B, -qL^2/8
all on the first label:
  each: "<id> = "
  prop.R_B: R_B = 22.5 kN; R_A = 37.5 kN; M_A = 30 kN m; M_pos = 16.875 kN m; theta_B = 0.001667
  spans.R_B: R_B = 5qL/4 and R_A = 3qL/8 and M_B = -qL^2/8
closing block by name and out of order:
  each: "<id> = "
  end: |

    ---------- ANSWERS ----------
    spans: M_B = -qL^2/8, R_A = 3qL/8, R_B = 5qL/4
    prop: M_A = 30 kN m, R_A = 37.5 kN, R_B = 22.5 kN
    prop: theta_B = 0.001667, M_pos = 16.875 kN m
closing block before the notes:
  each: "<id> = "
  spans.M_B: |
    M_B =

    Final answers:
    P1
    By = 22.5 kN
    Ay = 37.5 kN
    MA = 30 kN m
    Mpos = 16.875 kN m
    theta B = 0.001667
    P2
    By = 5qL/4
    Ay = 3qL/8
    MB = -qL^2/8
question marks left: {each: "<id> = ?\n<id> = <value>"}
item numbers that touch their labels:
  prop.R_B: 1)R_B = 22.5 kN
  prop.R_A: 10.R_A = 37.5 kN
problem and part numbers:
  text: |
    1.1 R_B = 22.5 kN
    1.2 R_A = 37.5 kN
    1.3 M_A = 30 kN m
    1.4 M_pos = 16.875 kN m
    1.5 theta_B = 0.001667
    2.1 R_B = 5qL/4
    2.2 R_A = 3qL/8
    2.3 M_B = -qL^2/8
heading in a banner:
  text: |
    === Problem 2 ===
    M_B = -qL^2/8
    R_B = 5qL/4
    R_A = 3qL/8
    ----- Problem 1 (propped cantilever) -----
    R_A = 37.5 kN
    R_B = 22.5 kN
    M_A = 30 kN m
    M_pos = 16.875 kN m
    theta_B = 0.001667
prompts as labels:
  text: |
    Problem 1
    The vertical reaction at B, positive upward: 22.5 kN
    The vertical reaction at A, positive upward: 37.5 kN
    The reaction moment at A, positive counterclockwise: 30 kN m
    The largest sagging moment in the beam: 16.875 kN m
    The angle of rotation at B = 0.001667 rad
    Problem 2
    Vertical reaction at B (R_B): 5qL/4
    Vertical reaction at A (R_A): 3qL/8
    Bending moment at B (M_B): -qL^2/8
other words: {prop.R_B: "Roller reaction = 22.5 kN", prop.R_A: "Wall reaction = 37.5 kN", prop.M_A: "Fixed end moment = 30 kN m", prop.M_pos: "Max positive moment = 16.875 kN m", prop.theta_B: "Rotation at the roller = 0.001667"}
value in two units: {prop.R_B: "R_B = 22500 N = 22.5 kN", prop.theta_B: "theta_B = 0.001667 rad\n(= 0.0955°)", prop.M_A: "M_A = 30 kN m\n(counterclockwise)"}
rounded at the end: {prop.M_pos: "M_pos = 9qL^2/128\n      = 16.875 kN m\n      ≈ 16.9 kN m", prop.theta_B: "theta_B = 1/600 rad\ntheta_B ≈ 0.00167 rad"}
derivation with implies: {spans.R_B: "R_B = \n5q(2L)^4/384EI = R_B (2L)^3/48EI\n=> R_B = 5qL/4", spans.R_A: "2R_A + R_B = 2qL  =>  R_A = 3qL/8", spans.M_B: "M_B = R_A*L - qL^2/2\nM_B = 3qL^2/8 - qL^2/2\nM_B = -qL^2/8"}
emoji and arrows: {each: "👉 <id> = <value> ✅"}
name and address after the id: {swap: {'^Student ID: \d+': '\g<0> - One, Student <one@example.edu>'}}
windows console: {each: ">> <id> =\n\n    <value>\n"}
bracketed answer: {each: "<id> = [ <value> ]"}
references and doubts:
  prop.R_B: R_B = 22.5 kN   // see page 2 of my notes
  prop.R_A: R_A = 37.5 kN (not sure about this one)
  spans.R_B: R_B = 5qL/4 (from table 9.2)
