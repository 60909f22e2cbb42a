# Wrong solutions in the format of first.yaml. The labels are model-labelled.
#
# They were written and labelled without sight of the code that finds slips, before any was marked.
sunken-wall:
  structure:
    points: {A: 0, C: a, B: L}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: fixed, B: {type: fixed, settlement: s}}
    loads: [{type: force, at: C, down: P}]
  values: {P: 85 kN, a: 4.1 m, L: 6.6 m, s: 4 mm, E: 200 GPa, I: 118e6 mm^4}
  parts: {R_B: B.Fy, M_B: B.M, R_A: A.Fy, M_A: A.M}
  working:
    {drop: P*a^2*(3*L - a)/(6*E*I), turn: P*a^2/(2*E*I), net: drop - s,
     R_B: 12*E*I*net/L^3 - 6*E*I*turn/L^2, M_B: 4*E*I*turn/L - 6*E*I*net/L^2,
     R_A: P - R_B, M_A: P*a - R_B*L - M_B}
  wrong:
    - [term-sign, 3, {net: drop + s}]
    - [settlement-ignored term-omitted, symbols, {net: drop}]
    - [wrong-point table-case wrong-length, 4, {drop: P*a^3/(3*E*I)}]
    - [wrong-length wrong-point table-case, 3, {turn: P*L^2/(2*E*I)}]
    - [unconverted, 3 alone, {net: drop - 1000*s}]
    - [table-case, 4, {turn: P*a^2/(E*I)}]
balcony-girder:
  structure:
    points: {A: 0, B: L, C: L + c}
    beams: [{through: [A, B, C], EI: E*I, section: {I: I, depth: h}}]
    supports: {A: fixed, B: roller}
    loads: [{type: distributed, from: A, to: B, down: w}, {type: force, at: C, down: P}]
  values: {w: 1.8 kip/ft, P: 5.5 kip, L: 17 ft, c: 4.5 ft, E: 29000 ksi, I: 385 in^4, h: 14.1 in}
  parts: {R_B: B.Fy, R_A: A.Fy, M_A: A.M, sigma: {quantity: stress.largest, forms: [numeric]}}
  working:
    {spread: w*L^4/(8*E*I), force: P*L^3/(3*E*I), couple: P*c*L^2/(2*E*I), flex: L^3/(3*E*I),
     R_B: (spread + force + couple)/flex, R_A: w*L + P - R_B, M_A: w*L^2/2 + P*(L + c) - R_B*L,
     sigma: M_A*h/(2*I)}
  wrong:
    - [overhang-couple, 3, {couple: 0}]
    - [overhang-couple, symbols, {couple: -P*c*L^2/(2*E*I)}]
    - [wrong-point table-case, 3 rounded, {force: P*(L + c)^3/(3*E*I), couple: 0}]
    - [fibre-distance, 3, {sigma: M_A*h/I}]
    - [wrong-moment, 3, {sigma: P*c*h/(2*I)}]
    - [lever-arm wrong-length, 4, {M_A: w*L^2/2 + P*L - R_B*L}]
    - [table-case, 3, {spread: w*L^4/(6*E*I)}]
cooled-hanger:
  define: {A: pi*d^2/4}
  structure:
    points: {A: 0, C: L, B: 2*L, D: [L, H]}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: pin, B: roller, D: pin}
    links: {rod: {type: rod, ends: [C, D], EA: E*A}}
    loads:
      - {type: distributed, from: A, to: B, down: q}
      - {type: temperature, link: rod, alpha: alpha, change: -t}
  values:
    {q: 7.5 kN/m, L: 3.1 m, H: 4.4 m, d: 16 mm, t: 35 K, alpha: 12e-6 1/K, E: 200 GPa,
     I: 49e6 mm^4}
  parts: {T: rod.N, R_A: A.Fy, M_C: C.moment}
  working:
    {sag: 5*q*(2*L)^4/(384*E*I), cool: alpha*t*H, flex: (2*L)^3/(48*E*I), rod: H/(E*A),
     T: (sag + cool)/(flex + rod), R_A: q*L - T/2, M_C: R_A*L - q*L^2/2}
  wrong:
    - [term-sign load-reversed, 3, {cool: -alpha*t*H}]
    - [term-omitted load-omitted, 3 alone, {cool: 0}]
    - [wrong-length, 4, {cool: alpha*t*L}]
    - [diameter-for-radius, 3, {rod: H/(E*pi*d^2)}]
    - [wrong-length, 3, {sag: 5*q*L^4/(384*E*I), flex: L^3/(48*E*I)}]
    - [wrong-length table-case, symbols, {flex: L^3/(48*E*I)}]
    - [term-sign, 3 rounded, {T: (sag + cool)/(flex - rod)}]
diving-board:
  structure:
    points: {A: 0, B: a, C: L}
    beams: [{through: [A, B, C], EI: E*I}]
    supports: {A: fixed, B: {type: spring, k: k}}
    loads: [{type: force, at: C, down: P}]
  values: {P: 3.2 kip, a: 7 ft, L: 11.5 ft, k: 14 kip/in, E: 29000 ksi, I: 82.8 in^4}
  parts: {R_B: B.Fy, M_A: A.M, delta_C: {quantity: C.v, positive: down}}
  working:
    {drop: P*a^2*(3*L - a)/(6*E*I), flex: a^3/(3*E*I), give: 1/k, R_B: drop/(flex + give),
     M_A: P*L - R_B*a, delta_C: P*L^3/(3*E*I) - R_B*a^2*(3*L - a)/(6*E*I)}
  wrong:
    - [term-sign, symbols, {give: -1/k}]
    - [unconverted, 3, {give: 12/k}]
    - [wrong-point table-case, 3, {drop: P*L^3/(3*E*I)}]
    - [wrong-length wrong-point, 3 alone, {flex: L^3/(3*E*I)}]
    - [treated-as-rigid term-omitted, 3, {give: 0}]
    - [wrong-point table-case later-omitted, 4, {delta_C: P*L^3/(3*E*I) - R_B*a^3/(3*E*I)}]
short-post:
  structure:
    points: {A: 0, D: a, C: L, B: 2*L}
    beams: [{through: [A, D, C, B], EI: E*I}]
    supports: {A: pin, C: {type: roller, gap: g}, B: roller}
    loads: [{type: force, at: D, down: P}, {type: distributed, from: A, to: B, down: q}]
  values: {P: 38 kN, q: 6 kN/m, a: 2.3 m, L: 4.2 m, g: 9 mm, E: 200 GPa, I: 71e6 mm^4}
  parts: {R_C: C.Fy, R_B: B.Fy, R_A: A.Fy}
  working:
    {force: P*a*(3*(2*L)^2 - 4*a^2)/(48*E*I), spread: 5*q*(2*L)^4/(384*E*I), play: g,
     flex: (2*L)^3/(48*E*I), R_C: (force + spread - play)/flex,
     R_B: P*a/(2*L) + q*L - R_C/2, R_A: P + 2*q*L - R_B - R_C}
  wrong:
    - [term-sign, 3, {play: -g}]
    - [wrong-point table-case, 4, {force: P*a^2*(2*L - a)^2/(6*L*E*I)}]
    - [table-case wrong-point, 3, {force: P*(2*L)^3/(48*E*I)}]
    - [table-case, 3 rounded, {spread: q*(2*L)^4/(384*E*I)}]
    - [term-omitted load-omitted, 3, {spread: 0}]
    - [gap-ignored term-omitted, symbols, {play: 0}]
plated-root:
  structure:
    points: {A: 0, C: a, B: a + b}
    beams: [{through: [A, C, B], EI: [E*I_1, E*I_2]}]
    supports: {A: fixed, B: roller}
    loads: [{type: distributed, from: A, to: B, down: q}]
  values: {q: 21 kN/m, a: 2.4 m, b: 4.3 m, E: 200 GPa, I_1: 210e6 mm^4, I_2: 86e6 mm^4}
  parts: {R_B: B.Fy, R_A: A.Fy, M_A: A.M}
  working:
    {root: E*I_1, tip: E*I_2, span: a + b, drop: q*(span^4 - b^4)/(8*root) + q*b^4/(8*tip),
     flex: (span^3 - b^3)/(3*root) + b^3/(3*tip), R_B: drop/flex, R_A: q*span - R_B,
     M_A: q*span^2/2 - R_B*span}
  wrong:
    - [step-ignored, 3, {tip: E*I_1}]
    - [step-ignored, symbols, {root: E*I_2}]
    - [step-ignored wrong-stiffness, 4, {flex: span^3/(3*root)}]
    - [step-ignored wrong-stiffness, 3, {drop: q*span^4/(8*tip)}]
    - [term-omitted, 3, {drop: q*(span^4 - b^4)/(8*root)}]
timber-joist:
  define: {I: b*h^3/12}
  structure:
    points: {A: 0, B: L, C: 2*L}
    beams: [{through: [A, B, C], EI: E*I, section: {shape: rectangle, b: b, h: h}}]
    supports: {A: pin, B: {type: roller, settlement: s}, C: roller}
    loads: [{type: distributed, from: A, to: C, down: w}]
  values: {w: 340 lb/ft, L: 11 ft, s: 0.2 in, b: 3.5 in, h: 9.25 in, E: 1600 ksi}
  parts: {R_B: B.Fy, R_A: A.Fy, M_B: B.moment, sigma: stress.largest}
  working:
    {inertia: b*h^3/12, load: w, sag: 5*load*(2*L)^4/(384*E*inertia), sink: s,
     flex: (2*L)^3/(48*E*inertia), R_B: (sag - sink)/flex, R_A: load*L - R_B/2,
     M_B: R_A*L - load*L^2/2, sigma: -6*M_B/(b*h^2)}
  wrong:
    - [wrong-axis, 4, {inertia: h*b^3/12}]
    - [wrong-axis, 3, {sigma: -6*M_B/(h*b^2)}]
    - [wrong-moment, 3, {sigma: 6*R_A^2/(2*w*b*h^2)}]
    - [unconverted, 3, {sink: 12*s}]
    - [term-sign, 4 alone, {sink: -s}]
    - [unconverted, 3, {load: 12*w}]
round-bar-ramp:
  define: {I: pi*d^4/64}
  structure:
    points: {A: 0, B: L}
    beams: [{through: [A, B], EI: E*I, section: {shape: circle, d: d}}]
    supports: {A: fixed, B: {type: spring, k: k}}
    loads: [{type: distributed, from: A, to: B, down: [q, 0]}]
  values: {q: 5.2 kN/m, L: 1.7 m, d: 60 mm, k: 190 kN/m, E: 200 GPa}
  parts: {R_B: B.Fy, M_A: A.M, sigma: stress.largest}
  working:
    {inertia: pi*d^4/64, drop: q*L^4/(30*E*inertia), flex: L^3/(3*E*inertia), give: 1/k,
     R_B: drop/(flex + give), M_A: q*L^2/6 - R_B*L, sigma: 32*M_A/(pi*d^3)}
  wrong:
    - [ramp-reversed table-case, 3, {drop: 11*q*L^4/(120*E*inertia)}]
    - [table-case, symbols, {drop: q*L^4/(24*E*inertia)}]
    - [diameter-for-radius, 3, {inertia: pi*d^4/4}]
    - [diameter-for-radius, 3, {sigma: 4*M_A/(pi*d^3)}]
    - [fibre-distance diameter-for-radius, 4, {sigma: M_A*d/inertia}]
    - [unconverted, 3, {give: 1000/k}]
two-brackets:
  structure:
    points: {A: 0, B: a, C: a, D: a + b}
    beams: [{through: [A, B], EI: E*I_1}, {through: [C, D], EI: E*I_2}]
    supports: {A: fixed, D: fixed}
    links: {seat: {type: contact, ends: [B, C]}}
    loads: [{type: distributed, from: A, to: B, down: w}]
  values: {w: 0.9 kip/ft, a: 10 ft, b: 6.5 ft, E: 29000 ksi, I_1: 118 in^4, I_2: 48 in^4}
  parts: {R_D: D.Fy, R_A: A.Fy, M_A: A.M}
  working:
    {drop: w*a^4/(8*E*I_1), upper: a^3/(3*E*I_1), lower: b^3/(3*E*I_2),
     R_D: drop/(upper + lower), R_A: w*a - R_D, M_A: w*a^2/2 - R_D*a}
  wrong:
    - [wrong-length, 3, {lower: a^3/(3*E*I_2)}]
    - [wrong-stiffness, 3 rounded, {lower: b^3/(3*E*I_1)}]
    - [term-sign, 4, {lower: -b^3/(3*E*I_2)}]
    - [table-case, 3 alone, {lower: b^3/(48*E*I_2)}]
    - [later-sign, 3, {M_A: w*a^2/2 + R_D*a}]
warm-soffit:
  structure:
    points: {A: 0, C: a, B: L}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: fixed, B: roller}
    loads:
      - {type: gradient, from: A, to: B, alpha: alpha, depth: h, top: 0, bottom: t}
      - {type: moment, at: C, cw: M_0}
  values:
    {M_0: 64 kN*m, a: 3.2 m, L: 5.4 m, h: 310 mm, t: 18 K, alpha: 12e-6 1/K, E: 200 GPa,
     I: 99e6 mm^4}
  parts: {R_B: B.Fy, M_A: A.M}
  working:
    {couple: M_0*a*(2*L - a)/(2*E*I), curl: alpha*t*L^2/(2*h), flex: L^3/(3*E*I),
     R_B: (couple - curl)/flex, M_A: M_0 - R_B*L}
  wrong:
    - [term-sign load-reversed, 3, {curl: -alpha*t*L^2/(2*h)}]
    - [wrong-point table-case wrong-length, 3, {couple: M_0*a^2/(2*E*I)}]
    - [table-case wrong-length wrong-point, symbols, {couple: M_0*L^2/(2*E*I)}]
    - [unconverted, 4, {curl: alpha*t*L^2/(2000*h)}]
    - [table-case, 3, {curl: alpha*t*L^2/h}]
    - [later-omitted, 3, {M_A: -R_B*L}]
