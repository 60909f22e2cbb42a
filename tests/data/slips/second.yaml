# More wrong solutions, written once those of first.yaml had been run. The labels are model-labelled.
propped-inside:
  structure:
    points: {A: 0, B: a, C: L}
    beams: [{through: [A, B, C], EI: E*I}]
    supports: {A: fixed, B: {type: roller, settlement: s}}
    loads: [{type: distributed, from: A, to: C, down: w}]
  values: {w: 1.15 kip/ft, a: 13 ft, L: 18 ft, s: 0.15 in, E: 29000 ksi, I: 285 in^4}
  parts: {R_B: B.Fy, R_A: A.Fy, M_A: A.M}
  working:
    {load: w*a^2*(6*L^2 - 4*L*a + a^2)/(24*E*I), flex: a^3/(3*E*I), drop: s,
     R_B: (load - drop)/flex, R_A: w*L - R_B, M_A: w*L^2/2 - R_B*a}
  wrong:
    - [wrong-point wrong-length table-case, 3, {load: w*L^4/(8*E*I)}]
    - [term-omitted load-omitted wrong-length, 3 alone, {load: w*a^4/(8*E*I)}]
    - [overhang-couple, 3, {load: w*a^4/(8*E*I) + w*(L - a)*a^3/(3*E*I)}]
    - [term-sign, 3 rounded, {drop: -s}]
    - [unconverted, 3, {drop: 12*s}]
    - [wrong-length, symbols, {flex: L^3/(3*E*I)}]

span-on-a-spring:
  structure:
    points: {A: 0, D: L/4, B: L/2, C: L}
    beams: [{through: [A, D, B, C], EI: E*I}]
    supports: {A: pin, B: {type: spring, k: k}, C: roller}
    loads: [{type: force, at: D, down: P}]
  values: {P: 63 kN, L: 8.4 m, k: 2900 kN/m, E: 200 GPa, I: 74e6 mm^4}
  parts: {R_B: B.Fy, R_A: A.Fy, R_C: C.Fy, delta_B: {quantity: B.v, positive: down}}
  working:
    {load: 11*P*L^3/(768*E*I), flex: L^3/(48*E*I), give: 1/k, R_B: load/(flex + give),
     R_A: 3*P/4 - R_B/2, R_C: P/4 - R_B/2, delta_B: R_B/k}
  wrong:
    - [wrong-point, 3, {load: 3*P*L^3/(256*E*I)}]
    - [table-case, 3 alone, {load: P*L^3/(48*E*I)}]
    - [term-sign, symbols, {give: -1/k}]
    - [unconverted, 4, {give: 1000/k}]
    - [wrong-length, 3, {flex: (L/2)^3/(48*E*I)}]

couple-and-cable:
  define: {A: pi*d^2/4}
  structure:
    points: {A: 0, B: 2*L, C: 3*L, D: [3*L, h]}
    beams: [{through: [A, B, C], EI: E*I}]
    supports: {A: pin, B: roller, D: pin}
    links: {cable: {type: cable, ends: [C, D], EA: E_c*A}}
    loads: [{type: distributed, from: B, to: C, down: q}]
  values: {q: 19 kN/m, L: 1.7 m, h: 4.3 m, d: 9 mm, E: 200 GPa, E_c: 130 GPa, I: 28e6 mm^4}
  parts: {T: cable.N, R_A: A.Fy, R_B: B.Fy}
  working:
    {bend: q*L^4/(8*E*I), turn: q*L^4/(3*E*I), own: L^3/(3*E*I), span: 2*L^3/(3*E*I),
     wire: h/(E_c*A), T: (bend + turn)/(own + span + wire), R_A: (T*L - q*L^2/2)/(2*L),
     R_B: q*L - T - R_A}
  wrong:
    - [overhang-couple term-omitted, 3, {turn: 0}]
    - [term-omitted, symbols, {turn: 0, span: 0}]
    - [wrong-length, 3, {turn: q*L^4/(6*E*I), span: L^3/(3*E*I)}]
    - [wrong-stiffness, 3, {wire: h/(E*A)}]
    - [diameter-for-radius, 3 alone, {wire: h/(E_c*pi*d^2)}]
    - [wrong-length, 4, {wire: 3*L/(E_c*A)}]

gap-at-midspan:
  structure:
    points: {A: 0, B: L, C: 2*L}
    beams: [{through: [A, B, C], EI: E*I, section: {I: I, depth: h}}]
    supports: {A: pin, B: {type: roller, gap: g}, C: roller}
    loads: [{type: distributed, from: A, to: B, down: q}]
  values: {q: 37 kN/m, L: 3.8 m, g: 7 mm, E: 200 GPa, I: 84.9e6 mm^4, h: 310 mm}
  parts: {R_B: B.Fy, R_A: A.Fy, sigma: stress.largest}
  forms: [numeric]
  working:
    {load: 5*q*(2*L)^4/(768*E*I), flex: (2*L)^3/(48*E*I), gap: g, R_B: (load - gap)/flex,
     R_A: 3*q*L/4 - R_B/2, M: R_A^2/(2*q), c: h/2, sigma: M*c/I}
  wrong:
    - [table-case, 3, {load: 5*q*(2*L)^4/(384*E*I)}]
    - [term-sign, 3, {gap: -g}]
    - [fibre-distance, 3, {c: h}]
    - [wrong-moment, 3, {M: abs(R_A*L - q*L^2/2)}]
    - [wrong-length, 4 alone, {load: 5*q*L^4/(768*E*I)}]

three-spans:
  structure:
    points: {A: 0, B: a, C: a + b, D: 2*a + b}
    beams: [{through: [A, B, C, D], EI: E*I}]
    supports: {A: pin, B: roller, C: roller, D: roller}
    loads: [{type: distributed, from: A, to: D, down: q}]
  values: {q: 16.5 kN/m, a: 3.9 m, b: 5.7 m, E: 200 GPa, I: 110e6 mm^4}
  parts: {M_B: {quantity: B.moment, positive: hogging}, R_A: A.Fy, R_B: B.Fy}
  working:
    {outer: q*a^3/24, inner: q*b^3/24, near: (a + b)/3, far: b/6, M_B: (outer + inner)/(near + far),
     R_A: q*a/2 - M_B/a, R_B: q*(a + b/2) - R_A}
  wrong:
    - [term-omitted, 3, {far: 0}]
    - [table-case, symbols, {far: b/3}]
    - [table-case, 3, {outer: q*a^3/12, inner: q*b^3/12}]
    - [term-omitted load-omitted, 4, {outer: 0}]
    - [wrong-length, 3, {inner: q*a^3/24}]

reinforced-root:
  structure:
    points: {A: 0, C: a, B: L}
    beams: [{through: [A, C, B], EI: [E*I_1, E*I_2]}]
    supports: {A: fixed, B: {type: spring, k: k}}
    loads: [{type: distributed, from: A, to: B, down: q}]
  values: {q: 640 lb/ft, a: 4.5 ft, L: 12 ft, E: 30e6 psi, I_1: 170 in^4, I_2: 68 in^4, k: 9000 lb/in}
  parts: {R_B: B.Fy, M_A: A.M}
  working:
    {J: I_1, K: I_2, load: q*(L^4 - (L - a)^4)/(8*E*J) + q*(L - a)^4/(8*E*K),
     flex: (L^3 - (L - a)^3)/(3*E*J) + (L - a)^3/(3*E*K), give: 1/k, R_B: load/(flex + give),
     M_A: q*L^2/2 - R_B*L}
  wrong:
    - [step-ignored, 3, {J: I_2}]
    - [step-ignored, symbols, {K: I_1}]
    - [step-ignored wrong-stiffness, 4, {J: I_2, K: I_1}]
    - [unconverted, 3, {give: 12/k}]
    - [treated-as-rigid, 3 alone, {give: 0}]

warmed-strut:
  define: {A: pi*d^2/4}
  structure:
    points: {A: 0, B: L, C: [L, -H]}
    beams: [{through: [A, B], EI: E*I}]
    supports: {A: fixed, C: pin}
    links: {post: {type: rod, ends: [B, C], EA: E_p*A}}
    loads:
      - {type: moment, at: B, cw: M_0}
      - {type: temperature, link: post, alpha: alpha, change: t}
  values:
    {M_0: 14 kN*m, L: 2.3 m, H: 1.6 m, d: 16 mm, E: 200 GPa, E_p: 70 GPa, I: 36e6 mm^4,
     alpha: 23e-6 1/degC, t: 45 degC}
  parts: {F: {quantity: post.N, positive: compression}, M_A: A.M}
  working:
    {load: M_0*L^2/(2*E*I), heat: alpha*t*H, flex: L^3/(3*E*I), post: H/(E_p*A),
     F: (load + heat)/(flex + post), M_A: M_0 - F*L}
  wrong:
    - [term-sign, 3, {heat: -alpha*t*H}]
    - [wrong-length, 3, {heat: alpha*t*L}]
    - [table-case, symbols, {load: M_0*L^2/(E*I)}]
    - [term-omitted, 3 alone, {heat: 0}]
    - [term-sign, 3 rounded, {post: -H/(E_p*A)}]
    - [term-sign load-reversed, symbols alone, {load: -M_0*L^2/(2*E*I)}]

two-cantilevers:
  structure:
    points: {A: 0, B: a, C: [a, -H], D: [a + b, -H]}
    beams: [{through: [A, B], EI: E*I}, {through: [C, D], EI: 2*E*I}]
    supports: {A: fixed, D: fixed}
    links: {rod: {type: rod, ends: [B, C], EA: E*A}}
    loads: [{type: distributed, from: C, to: D, down: [0, w]}]
  values: {w: 33 kN/m, a: 1.9 m, b: 3.3 m, H: 2.6 m, A: 95 mm^2, E: 200 GPa, I: 17e6 mm^4}
  parts: {T: rod.N, R_D: D.Fy}
  working:
    {load: w*b^4/(60*E*I), upper: a^3/(3*E*I), lower: b^3/(6*E*I), rod: H/(E*A),
     T: load/(upper + lower + rod), R_D: w*b/2 - T}
  wrong:
    - [table-case ramp-reversed, 3, {load: 11*w*b^4/(240*E*I)}]
    - [term-omitted treated-as-rigid, 3, {upper: 0}]
    - [wrong-stiffness, symbols, {load: w*b^4/(30*E*I), lower: b^3/(3*E*I)}]
    - [wrong-length, 3, {upper: b^3/(3*E*I)}]
    - [term-sign, 4, {upper: -a^3/(3*E*I)}]

plank:
  structure:
    points: {A: 0, C: a, B: a + b}
    beams: [{through: [A, C, B], EI: E*w*t^3/12, section: {shape: rectangle, b: w, h: t}}]
    supports: {A: fixed, B: roller}
    loads: [{type: force, at: C, down: P}]
  values: {P: 1250 lb, a: 6.5 ft, b: 3.5 ft, w: 3.5 in, t: 9.25 in, E: 1700 ksi}
  parts: {R_B: B.Fy, M_A: A.M, delta_C: {quantity: C.v, positive: down}, sigma: stress.largest}
  forms: [numeric]
  working:
    {L: a + b, J: w*t^3/12, load: P*a^2*(3*L - a)/6, flex: L^3/3, R_B: load/flex, M_A: P*a - R_B*L,
     own: P*a^3/(3*E*J), back: R_B*a^2*(3*L - a)/(6*E*J), delta_C: own - back,
     M: (M_A + R_B*b + abs(M_A - R_B*b))/2, sigma: M*t/(2*J)}
  wrong:
    - [wrong-length lengths-swapped, 3, {load: P*b^2*(3*L - b)/6}]
    - [wrong-axis, 3, {J: t*w^3/12, sigma: 6*M/(t*w^2)}]
    - [later-omitted redundant-ignored, 3, {back: 0}]
    - [wrong-moment, 3, {M: (M_A + R_B*b - abs(M_A - R_B*b))/2}]
    - [unconverted unit-factor, 3, {sigma: M*t/(24*J)}]
    - [table-case, 3 alone, {load: P*a^2*(3*L - a)/3}]

portal:
  structure:
    points: {A: [0, 0], B: [0, h], E: [L/2, h], C: [L, h], D: [L, 0]}
    beams: [{through: [A, B], EI: K}, {through: [B, E, C], EI: K}, {through: [D, C], EI: K}]
    supports: {A: pin, D: pin}
    loads: [{type: force, at: E, down: P}]
  values: {P: 57 kN, L: 6.2 m, h: 3.7 m, K: 26000 kN*m^2}
  parts: {H_A: A.Fx, R_A: A.Fy}
  working: {load: P*L^2*h/8, legs: 2*h^3/3, top: h^2*L, H_A: load/(legs + top), R_A: P/2}
  wrong:
    - [term-omitted, 3, {legs: h^3/3}]
    - [term-omitted, symbols, {legs: 0}]
    - [table-case, 3, {load: P*L^2*h/16}]
    - [wrong-length, 4, {load: P*h^2*L/8, legs: 2*L^3/3, top: L^2*h}]

overhung-spans:
  structure:
    points: {A: 0, B: L, C: 2*L, D: 2*L + c}
    beams: [{through: [A, B, C, D], EI: E*I}]
    supports: {A: pin, B: roller, C: roller}
    loads: [{type: distributed, from: A, to: C, down: q}, {type: force, at: D, down: P}]
  values: {q: 0.95 kip/ft, P: 6.5 kip, L: 15 ft, c: 4 ft, E: 29000 ksi, I: 245 in^4}
  parts: {R_B: B.Fy, R_A: A.Fy, R_C: C.Fy}
  working:
    {spread: 5*q*(2*L)^4/384, lift: P*c*(2*L)^2/16, flex: (2*L)^3/48, R_B: (spread - lift)/flex,
     R_A: q*L - R_B/2 - P*c/(2*L), R_C: 2*q*L + P - R_A - R_B}
  wrong:
    - [overhang-couple term-omitted, 3, {lift: 0}]
    - [overhang-couple term-sign, symbols, {lift: -P*c*(2*L)^2/16}]
    - [wrong-length, 3, {lift: P*c*L^2/16}]
    - [table-case, 3, {lift: P*c*(2*L)^2/8}]

shaft:
  structure:
    points: {A: 0, C: L/2, B: L}
    beams: [{through: [A, C, B], EI: E*pi*d^4/64, section: {shape: circle, d: d}}]
    supports: {A: pin, B: roller}
    loads: [{type: force, at: C, down: P}, {type: moment, at: B, ccw: M_0}]
  values: {P: 2.4 kN, M_0: 0.35 kN*m, L: 1.3 m, d: 45 mm, E: 200 GPa}
  parts: {delta_C: {quantity: C.v, positive: down}, sigma: stress.largest}
  forms: [numeric]
  working:
    {J: pi*d^4/64, point: P*L^3/(48*E*J), end: M_0*L^2/(16*E*J), delta_C: point + end,
     sigma: (P*L/4 + M_0/2)*d/(2*J)}
  wrong:
    - [later-sign load-reversed, 3, {end: -M_0*L^2/(16*E*J)}]
    - [table-case, 3 alone, {point: P*L^3/(3*E*J)}]
    - [diameter-for-radius, 3, {J: pi*(d/2)^4/64, sigma: (P*L/4 + M_0/2)*d/(4*J)}]
