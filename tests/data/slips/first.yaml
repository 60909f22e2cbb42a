# Wrong solutions to problems outside the bank. The labels are model-labelled.
#
# `working` is a hand solution, step by step, in newtons and metres. Each of `wrong` has its causes,
# how it is handed in, and the steps that it replaces. It is handed in as `symbols`, or to 3 or 4
# figures; `alone` gives only its first wrong answer, and `rounded` rounds every step on the way.
hung-cantilever:
  define: {A: pi*d^2/4}
  structure:
    points: {A: 0, C: a, B: L, D: [L, H]}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: fixed, D: pin}
    links: {rod: {type: rod, ends: [B, D], EA: E*A}}
    loads: [{type: force, at: C, down: P}]
  values: {P: 26 kN, a: 2.2 m, L: 3.4 m, H: 2.5 m, d: 10 mm, E: 200 GPa, I: 42e6 mm^4}
  parts: {T: rod.N, R_A: A.Fy, M_A: A.M, delta_B: {quantity: B.v, positive: down}}
  working:
    {load: P*a^2*(3*L - a)/(6*E*I), flex: L^3/(3*E*I), rod: H/(E*A), T: load/(flex + rod),
     R_A: P - T, M_A: P*a - T*L, delta_B: T*rod}
  wrong:
    - [wrong-length, 3, {rod: L/(E*A)}]
    - [wrong-length, symbols, {rod: L/(E*A)}]
    - [term-sign, 3 alone, {T: load/(flex - rod)}]
    - [wrong-point, 3, {load: P*a^3/(3*E*I)}]
    - [diameter-for-radius, 4, {rod: H/(E*pi*d^2)}]
    - [table-case wrong-length, symbols, {load: P*L^3/(3*E*I)}]
    - [wrong-length, 3 rounded, {flex: a^3/(3*E*I)}]
    - [treated-as-rigid, 3, {T: load/flex}]

spring-and-two-loads:
  structure:
    points: {A: 0, C: L/2, B: L}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: fixed, B: {type: spring, k: k}}
    loads: [{type: distributed, from: A, to: B, down: q}, {type: force, at: C, down: P}]
  values: {q: 0.8 kip/ft, P: 5 kip, L: 14 ft, k: 18 kip/in, E: 29000 ksi, I: 210 in^4}
  parts: {R_B: B.Fy, R_A: A.Fy, M_A: A.M}
  working:
    {spread: q*L^4/(8*E*I), point: 5*P*L^3/(48*E*I), flex: L^3/(3*E*I), give: 1/k,
     R_B: (spread + point)/(flex + give), R_A: q*L + P - R_B, M_A: q*L^2/2 + P*L/2 - R_B*L}
  wrong:
    - [term-sign, 3, {give: -1/k}]
    - [term-omitted, 3, {point: 0}]
    - [wrong-point, symbols, {point: P*L^3/(24*E*I)}]
    - [table-case, 3 alone, {spread: q*L^4/(6*E*I)}]
    - [unconverted, 3, {spread: 12*q*L^4/(8*E*I)}]
    - [table-case, 4, {point: P*L^3/(48*E*I)}]
    - [lever-arm, 3, {M_A: q*L^2 + P*L/2 - R_B*L}]
    - [later-omitted, symbols, {R_A: q*L - R_B}]

overhang:
  structure:
    points: {A: 0, B: L, C: L + c}
    beams: [{through: [A, B, C], EI: E*I}]
    supports: {A: fixed, B: roller}
    loads: [{type: distributed, from: A, to: B, down: q}, {type: force, at: C, down: P}]
  values: {q: 11 kN/m, P: 17 kN, L: 5.2 m, c: 1.3 m, E: 200 GPa, I: 95e6 mm^4}
  parts: {R_B: B.Fy, R_A: A.Fy, M_A: A.M}
  working:
    {spread: q*L^4/8, shear: P*L^3/3, couple: P*c*L^2/2, flex: L^3/3,
     R_B: (spread + shear + couple)/flex, R_A: q*L + P - R_B, M_A: q*L^2/2 + P*(L + c) - R_B*L}
  wrong:
    - [overhang-couple, 3, {couple: 0}]
    - [overhang-couple, symbols, {couple: -P*c*L^2/2}]
    - [wrong-point, 3, {shear: P*(L + c)^3/3, couple: 0}]
    - [wrong-length, 4, {flex: (L + c)^3/3}]
    - [wrong-length, symbols, {spread: q*(L + c)^4/8}]
    - [table-case, 3, {couple: P*c*L^2}]
    - [term-omitted load-omitted, 3 alone, {spread: 0}]

two-spans-settling:
  structure:
    points: {A: 0, B: L, C: 2*L}
    beams: [{through: [A, B, C], EI: E*I}]
    supports: {A: pin, B: {type: roller, settlement: s}, C: roller}
    loads: [{type: distributed, from: A, to: C, down: q}]
  values: {q: 14 kN/m, L: 4.5 m, s: 6 mm, E: 200 GPa, I: 66e6 mm^4}
  parts: {R_B: B.Fy, R_A: A.Fy, M_B: B.moment}
  working:
    {load: 5*q*(2*L)^4/(384*E*I), flex: (2*L)^3/(48*E*I), drop: s, R_B: (load - drop)/flex,
     R_A: q*L - R_B/2, M_B: R_A*L - q*L^2/2}
  wrong:
    - [term-sign, 3, {drop: -s}]
    - [term-sign, symbols alone, {drop: -s}]
    - [wrong-length, 3, {load: 5*q*L^4/(384*E*I), flex: L^3/(48*E*I)}]
    - [wrong-length, symbols, {flex: L^3/(48*E*I)}]
    - [table-case, 3, {load: q*(2*L)^4/(384*E*I)}]
    - [settlement-ignored, 3, {drop: 0}]
    - [unconverted, 3, {drop: 1000*s}]

stepped:
  structure:
    points: {A: 0, C: L/2, B: L}
    beams: [{through: [A, C, B], EI: [3*E*I, E*I]}]
    supports: {A: fixed, B: roller}
    loads: [{type: force, at: C, down: P}]
  values: {P: 38 kN, L: 6.4 m, E: 200 GPa, I: 55e6 mm^4}
  parts: {R_B: B.Fy, M_A: A.M}
  working:
    {load: 5*P*L^3/(144*E*I), flex: L^3/(24*E*I) + 7*L^3/(72*E*I), R_B: load/flex,
     M_A: P*L/2 - R_B*L}
  wrong:
    - [step-ignored, 3, {load: 5*P*L^3/(48*E*I), flex: L^3/(3*E*I)}]
    - [step-ignored, symbols, {flex: L^3/(9*E*I)}]
    - [step-ignored, 3, {flex: L^3/(3*E*I)}]
    - [wrong-point, symbols, {load: P*L^3/(72*E*I)}]

timber:
  define: {I: b*h^3/12}
  structure:
    points: {A: 0, B: L}
    beams: [{through: [A, B], EI: E*I, section: {shape: rectangle, b: b, h: h}}]
    supports: {A: fixed, B: {type: roller, gap: g}}
    loads: [{type: distributed, from: A, to: B, down: q}]
  values: {q: 4.2 kN/m, L: 3.1 m, g: 8 mm, E: 11 GPa, b: 140 mm, h: 240 mm}
  parts: {R_B: B.Fy, M_A: A.M, sigma: stress.largest}
  working:
    {J: b*h^3/12, c: h/2, load: q*L^4/(8*E*J), gap: g, flex: L^3/(3*E*J), R_B: (load - gap)/flex,
     M_A: q*L^2/2 - R_B*L, sigma: M_A*c/J}
  forms: [numeric]
  wrong:
    - [term-sign, 3, {gap: -g}]
    - [wrong-axis, 3, {J: h*b^3/12, c: b/2}]
    - [fibre-distance, 3, {c: h}]
    - [wrong-moment, 3, {sigma: R_B^2/(2*q)*c/J}]
    - [wrong-axis, 4, {sigma: 6*M_A/(h*b^2)}]
    - [gap-ignored, 3 alone, {gap: 0}]
    - [fibre-distance, 3 alone, {c: h}]

cooled-rod:
  structure:
    points: {A: 0, B: L, C: 2*L, D: [L, H]}
    beams: [{through: [A, B, C], EI: E*I}]
    supports: {A: pin, C: roller, D: pin}
    links: {rod: {type: rod, ends: [B, D], EA: E_r*A}}
    loads:
      - {type: distributed, from: A, to: C, down: q}
      - {type: temperature, link: rod, alpha: alpha, change: -t}
  values:
    {q: 450 lb/ft, L: 9 ft, H: 12 ft, E: 1600 ksi, I: 415 in^4, E_r: 29000 ksi, A: 0.11 in^2,
     alpha: 6.5e-6 1/degF, t: 70 degF}
  parts: {T: rod.N, R_A: A.Fy}
  working:
    {load: 5*q*(2*L)^4/(384*E*I), flex: (2*L)^3/(48*E*I), rod: H/(E_r*A), heat: alpha*t*H,
     T: (load + heat)/(flex + rod), R_A: q*L - T/2}
  wrong:
    - [term-sign, 3, {heat: -alpha*t*H}]
    - [term-omitted, symbols, {heat: 0}]
    - [unconverted, 3, {rod: H/(12*E_r*A), heat: alpha*t*H/12}]
    - [wrong-stiffness, 3, {rod: H/(E*A)}]
    - [wrong-length, 4, {rod: 2*L/(E_r*A), heat: 2*alpha*t*L}]
    - [table-case, 3 rounded, {flex: (2*L)^3/(3*E*I)}]
    - [term-sign, symbols, {rod: -H/(E_r*A)}]

fixed-ends:
  structure:
    points: {A: 0, C: L/3, B: L}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: fixed, B: fixed}
    loads: [{type: force, at: C, down: P}, {type: distributed, from: A, to: B, down: q}]
  values: {P: 44 kN, q: 7 kN/m, L: 7.2 m, E: 200 GPa, I: 120e6 mm^4}
  parts: {R_B: B.Fy, M_B: B.M, R_A: A.Fy, M_A: A.M}
  working:
    {drop: 4*P*L^3/81 + q*L^4/8, turn: P*L^2/18 + q*L^3/6, ff: L^3/3, fm: L^2/2, mm: L,
     R_B: (drop*mm - turn*fm)/(ff*mm - fm^2), M_B: (turn*ff - drop*fm)/(ff*mm - fm^2),
     R_A: P + q*L - R_B, M_A: P*L/3 + q*L^2/2 - R_B*L - M_B}
  wrong:
    - [wrong-point, 3, {drop: P*L^3/81 + q*L^4/8}]
    - [table-case, symbols, {turn: P*L^2/18 + q*L^3/8}]
    - [term-omitted, 4, {drop: q*L^4/8, turn: q*L^3/6}]
    - [term-omitted, 3, {turn: q*L^3/6}]
    - [term-sign, symbols, {fm: -L^2/2}]
    - [later-omitted, 3, {M_A: P*L/3 + q*L^2/2 - R_B*L}]

unequal-spans:
  structure:
    points: {A: 0, B: a, D: a + b/2, C: a + b}
    beams: [{through: [A, B, D, C], EI: E*I}]
    supports: {A: pin, B: roller, C: roller}
    loads: [{type: distributed, from: A, to: B, down: q}, {type: force, at: D, down: P}]
  values: {q: 1.3 kip/ft, P: 12 kip, a: 17 ft, b: 22 ft, E: 29000 ksi, I: 340 in^4}
  parts: {M_B: {quantity: B.moment, positive: hogging}, R_A: A.Fy, R_C: C.Fy}
  working:
    {left: q*a^3/24, right: P*b^2/16, flex: (a + b)/3, M_B: (left + right)/flex,
     R_A: q*a/2 - M_B/a, R_C: P/2 - M_B/b}
  wrong:
    - [table-case, 3, {flex: (a + b)/6}]
    - [table-case, symbols, {right: P*b^2/8}]
    - [wrong-length, 3, {left: q*b^3/24}]
    - [term-omitted, symbols, {flex: a/3}]
    - [term-sign load-reversed, 3, {left: -q*a^3/24}]
    - [wrong-length, 4 alone, {left: q*b^3/24, right: P*a^2/16}]

beam-on-beam:
  structure:
    points: {A: 0, B: a, C: a - b/2, M: a, D: a + b/2}
    beams: [{through: [A, B], EI: E*I_1}, {through: [C, M, D], EI: E*I_2}]
    supports: {A: fixed, C: pin, D: roller}
    links: {seat: {type: contact, ends: [B, M]}}
    loads: [{type: distributed, from: A, to: B, down: q}]
  values: {q: 9 kN/m, a: 2.8 m, b: 5.5 m, E: 200 GPa, I_1: 31e6 mm^4, I_2: 20e6 mm^4}
  parts: {F: {quantity: seat.N, positive: compression}, M_A: A.M}
  working:
    {load: q*a^4/(8*E*I_1), upper: a^3/(3*E*I_1), lower: b^3/(48*E*I_2), F: load/(upper + lower),
     M_A: q*a^2/2 - F*a}
  wrong:
    - [term-sign, 3, {lower: -b^3/(48*E*I_2)}]
    - [wrong-stiffness, symbols, {lower: b^3/(48*E*I_1)}]
    - [wrong-length, 3, {lower: (b/2)^3/(48*E*I_2)}]
    - [table-case, 3, {lower: b^3/(192*E*I_2)}]
    - [wrong-length, symbols, {lower: a^3/(48*E*I_2)}]

bent-frame:
  structure:
    points: {A: [0, 0], B: [0, h], C: [L, h]}
    beams: [{through: [A, B], EI: E*I}, {through: [B, C], EI: E*I}]
    supports: {A: fixed, C: roller}
    loads: [{type: distributed, from: B, to: C, down: q}]
  values: {q: 8.5 kN/m, L: 4.6 m, h: 3.2 m, E: 200 GPa, I: 140e6 mm^4}
  parts: {R_C: C.Fy, R_A: A.Fy, M_A: A.M}
  working:
    {load: q*L^4/8 + q*L^3*h/2, flex: L^3/3 + L^2*h, R_C: load/flex, R_A: q*L - R_C,
     M_A: q*L^2/2 - R_C*L}
  wrong:
    - [term-omitted, 3, {load: q*L^4/8, flex: L^3/3}]
    - [term-omitted, symbols, {flex: L^3/3}]
    - [wrong-length, 4, {load: q*L^4/8 + q*L^4/2, flex: L^3/3 + L^3}]
    - [table-case, 3, {load: q*L^4/6 + q*L^3*h/2}]

ramp-and-heat:
  structure:
    points: {A: 0, B: L}
    beams: [{through: [A, B], EI: E*I}]
    supports: {A: fixed, B: roller}
    loads:
      - {type: distributed, from: A, to: B, down: [w, 0]}
      - {type: gradient, from: A, to: B, alpha: alpha, depth: h, top: t, bottom: 0}
  values: {w: 24 kN/m, L: 5.6 m, h: 310 mm, alpha: 12e-6 1/degC, t: 18 degC, E: 200 GPa, I: 85e6 mm^4}
  parts: {R_B: B.Fy, M_A: A.M}
  working:
    {load: w*L^4/(30*E*I), heat: alpha*t*L^2/(2*h), flex: L^3/(3*E*I), R_B: (load + heat)/flex,
     M_A: w*L^2/6 - R_B*L}
  wrong:
    - [term-sign, 3, {heat: -alpha*t*L^2/(2*h)}]
    - [table-case ramp-reversed, symbols, {load: 11*w*L^4/(120*E*I)}]
    - [table-case, 3, {load: w*L^4/(8*E*I)}]
    - [unconverted, 4, {heat: alpha*t*L^2/(2000*h)}]
    - [table-case, 3 alone, {heat: alpha*t*L^2/(8*h)}]
    - [lever-arm, symbols, {M_A: w*L^2/3 - R_B*L}]

round-cantilever:
  define: {I: pi*d^4/64}
  structure:
    points: {A: 0, C: a, B: L}
    beams: [{through: [A, C, B], EI: E*I, section: {shape: circle, d: d}}]
    supports: {A: fixed}
    loads: [{type: force, at: C, down: P}, {type: distributed, from: A, to: B, down: q}]
  values: {P: 350 lb, q: 60 lb/ft, a: 2 ft, L: 3.5 ft, d: 2.25 in, E: 30e6 psi}
  parts: {delta_B: {quantity: B.v, positive: down}, sigma: stress.largest}
  working:
    {J: pi*d^4/64, point: P*a^2*(3*L - a)/(6*E*J), spread: q*L^4/(8*E*J), delta_B: point + spread,
     sigma: (P*a + q*L^2/2)*d/(2*J)}
  wrong:
    - [wrong-point, 3, {point: P*a^3/(3*E*J)}]
    - [diameter-for-radius, 3, {J: pi*d^4/4, sigma: (P*a + q*L^2/2)*d/J}]
    - [unconverted, 3, {spread: 12*q*L^4/(8*E*J)}]
    - [fibre-distance, symbols, {sigma: (P*a + q*L^2/2)*d/J}]
    - [table-case, symbols, {spread: q*L^4/(6*E*J)}]
