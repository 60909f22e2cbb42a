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
