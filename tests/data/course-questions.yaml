# Questions of the kinds that the problems of courses.yaml ask, for the same structures and values.
# `keys` are in the units of the sheet, and are the published results or were worked by hand.

delft-two-span:
  parts:
    theta_1: {quantity: B.slope.D, positive: ccw, in_terms_of: [M_B]}
    theta_2: {quantity: B.slope.E, positive: ccw, in_terms_of: [M_B]}
    M_B: B.moment
  keys: {theta_1: 0.0125 + 0.00025*M_B, theta_2: -0.000375*M_B, M_B: -20 kN*m}
  formulas: {theta_1: q*a^3/(24*EI) + M_B*a/(3*EI), theta_2: -M_B*b/(3*EI)}

delft-stepped-propped:
  parts:
    n: degree
    release:
      ask: Which of these leaves a structure that is determinate and stable?
      options:
        - {text: A hinge at $C$, right: true}
        - {text: Hinges at $A$ and at $C$, feedback: That is one release too many.}
        - A second roller at $C$
    w_B: {quantity: B.v, positive: down, in_terms_of: [B_v]}
    kink:
      quantity: C.slope.B - C.slope.A
      in_terms_of: {M_C: C.moment}
      positive: ccw
      ask: The kink that opens if a hinge is put at $C$
    B_v: B.Fy
  # By unit loads: 5Pa^3/(12EI) - 3Ba^3/(2EI), and with the hinge 5Pa^2/(12EI) - 3Ma/(2EI).
  keys: {n: '1', w_B: 0.675 - 0.045*B_v, kink: 0.225 - 0.005*M_C, B_v: 15 kN}
  formulas: {w_B: 5*P*a^3/(12*EI) - 3*B_v*a^3/(2*EI)}

delft-knee-couple:
  parts:
    theta_CA: {quantity: C.slope.A, positive: cw, in_terms_of: [M]}
    theta_CB: {quantity: C.slope.B, positive: cw, in_terms_of: [M]}
    M: {quantity: C.moment.A, positive: hogging}
  # AC takes the end moment M, and BC the rest of the 30 kN m; each turns by ML/(3EI).
  keys: {theta_CA: 0.001*M, theta_CB: 0.015 - 0.0005*M, M: 10 kN*m}

delft-triangle-frame:
  parts:
    theta_BC: {quantity: B.slope.E, positive: cw, in_terms_of: [M_D, M_BD, M_BC]}
    M_D: D.moment.B
    M_BD: B.moment.D
    M_BC: B.moment.E
  # BC is a simple beam 6 m long: 11*6^3/24 = 99 and 6/3 = 2, each over EI.
  keys: {theta_BC: 0.297 + 0.006*M_BC, M_D: 5 kN*m, M_BD: -17.5 kN*m, M_BC: -29.5 kN*m}

delft-linked-columns:
  parts:
    u_C: {quantity: C.u, in_terms_of: [N]}
    u_D: {quantity: D.u, in_terms_of: [N]}
    N: CD.N
  # Cantilevers 5 m and 10 m high: (45 + N)*125/(3*500000) and (45 - N)*1000/(3*500000).
  keys: {u_C: 0.00375 + 0.00008333*N, u_D: 0.03 - 0.0006667*N, N: 26.25 kN}

delft-stiffness-ratio:
  parts:
    M_B: B.moment
    M_soft: {quantity: B.moment, limit: {n: 0}}
    M_stiff: {quantity: B.moment, limit: {n: infinity}}
    M_D: {quantity: D.moment, limit: {n: 0}}
  keys: {M_B: -4 kN*m, M_soft: 0 kN*m, M_stiff: -6 kN*m, M_D: 8 kN*m}
  formulas: {M_soft: '0', M_stiff: -3*P*L/16, M_D: P*L/4}

delft-rigid-span:
  parts:
    M_B: B.moment
    M_any: {quantity: B.moment, limit: {EI: 0}}
  keys: {M_B: -6 kN*m, M_any: -6 kN*m}

carleton-centre-spring:
  parts:
    R_B: B.Fy
    R_soft: {quantity: B.Fy, limit: {k: 0}}
    R_stiff: {quantity: B.Fy, limit: {k: infinity}}
    v_soft: {quantity: B.v, positive: down, limit: {k: 0}}
  keys: {R_B: 5 kN, R_soft: 0 kN, R_stiff: 10 kN, v_soft: 13.33 mm}
  formulas: {R_stiff: P, v_soft: P*L^3/(48*EI)}

carleton-wall-roller:
  parts:
    v_E: E.v
    kink: {quantity: C.slope.D - C.slope.B, positive: ccw, ask: The rotation of $CD$ relative to $CB$}
  keys: {v_E: 1.074 mm}

carleton-wall-spring:
  parts:
    v_E: E.v
    share: {quantity: spring.N/(2*P), ask: The spring's force as a share of the load at $C$}
  keys: {v_E: 3.32 mm, share: '0.75'}

vt-simple-uniform:
  parts: {v: A-B.v, v_C: C.v}
  keys: {v: -w*x*(L^3 - 2*L*x^2 + x^3)/(24*E*I), v_C: -37.2 mm}

vt-cantilever-ramp:
  parts: {v: A-B.v, v_A: A.v}
  keys: {v: -w_0*(x^5 - 5*L^4*x + 4*L^5)/(120*E*I*L), v_A: -0.651 in}

vt-partial-uniform:
  parts: {M: B-C.M, v: A-B.v, v_D: D.v}
  # The reactions are 80 and 40 kN.
  keys: {M: 360 - 40*x, v: (80*x^3/6 - 20*x^4/24 - 480*x)/(E*I), v_D: -15.9 mm}

vt-timber-design:
  parameters: {b: 5 to 16 in, sigma: 900 psi, tau: 180 psi}
  design:
    b:
      least_such_that: [stress.largest <= sigma, V.largest/b^2 <= tau, v.largest <= L/240]
      round_up: 1 in
  parts:
    b_min: {quantity: b, before_rounding: true, ask: The least width}
    b: {quantity: b, ask: The width to order}
    h: {quantity: 1.5*b, ask: The depth that goes with it}
    sigma_b: stress.largest
  keys: {b_min: 9.865 in, b: 10 in, h: 15 in, sigma_b: 864 psi}

brown-longest-span:
  parameters: {b: 0.2 to 1 m, c: 2 mm}
  assume: [b < a]
  design: {b: {such_that: v.largest = c}}
  parts:
    b_max: {quantity: b, ask: The largest $b$}
    y: {quantity: A-C.v, positive: down}
    x_m: v.largest.x
  keys: {b_max: 0.625 m, y: 2*F*b*x*(a^2 + 2*a*b - x^2)/(E*t*h^3*(a + b)), x_m: 0.866 m}
