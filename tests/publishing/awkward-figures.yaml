# Structures that are hard to draw well. They need not be stable.

- id: every-support
  structure:
    points: {A: 0, B: L, C: 2*L, D: 3*L, E: 4*L, F: 5*L}
    beams: [{through: [A, B, C, D, E, F], EI: E*I}]
    supports:
      A: {type: pin, k_rotation: k_r}
      B: {type: spring, k: k}
      C: fixed
      D: {type: roller, gap: Delta}
      E: guided
      F: {type: fixed, settlement: delta_F}
    loads: [{type: distributed, from: F, to: A, down: [q, 2*q]}]

- id: overlapping-loads
  structure:
    points: {A: 0, C: L/4, D: L/2, E: 2*L/3, B: L}
    beams: [{through: [A, C, D, E, B], EI: E*I}]
    supports: {A: fixed, B: {type: roller, k_rotation: k_r}}
    loads:
    - {type: distributed, from: C, to: E, down: [0, 2*q]}
    - {type: distributed, from: A, to: B, down: q}
    - {type: distributed, from: C, to: D, up: w}
    - {type: force, at: D, down: P}
    - {type: force, at: D, down: Q}
    - {type: moment, at: E, cw: M_0}

- id: forces-every-way
  structure:
    points: {A: 0, C: a, D: L/2, B: L, E: L + a}
    beams: [{through: [A, C, D, B, E], EI: E*I}]
    supports: {A: pin, B: roller}
    hinges: [D]
    loads:
    - {type: force, at: C, down: -P}
    - {type: force, at: D, right: 2*P}
    - {type: force, at: B, up: Q}
    - {type: force, at: E, left: P}
    - {type: moment, at: E, ccw: -M_0}
    - {type: moment, at: B, ccw: M_0}

- id: loads-that-lift
  structure:
    points: {A: 0, B: L, C: 2*L, D: 3*L}
    beams: [{through: [A, B, C, D], EI: [3*E*I, 2*E*I, E*I]}]
    supports: {A: guided, B: {type: roller, settlement: -Delta}, C: {type: roller, k_rotation: k_r}, D: roller}
    loads:
    - {type: distributed, from: A, to: B, down: -q}
    - {type: distributed, from: B, to: D, down: [q, -q]}

- id: ten-spans
  structure:
    points: {A: 0, B: L, C: 2*L, D: 3*L, E: 3*L + a, F: 4*L, G: 5*L, H: 6*L, J: 7*L, K: 8*L, M: 9*L, N: 10*L}
    beams: [{through: [A, B, C, D, E, F, G, H, J, K, M, N], EI: E*I}]
    supports: {A: fixed, B: roller, C: roller, D: roller, F: {type: spring, k: k}, G: {type: spring, k: k}, H: roller, J: {type: roller, settlement: Delta}, K: roller, M: roller, N: roller}
    loads:
    - {type: distributed, from: A, to: C, down: q}
    - {type: distributed, from: C, to: D, down: w}
    - {type: distributed, from: G, to: N, down: q}
    - {type: force, at: E, down: P}
    - {type: force, at: F, down: 2*P}
    - {type: moment, at: K, cw: M_0}

- id: portal
  structure:
    points: {A: [0, 0], B: [0, H], E: [L/3, H], C: [L, H], D: [L, 0]}
    beams:
    - {through: [A, B], EI: E*I}
    - {through: [B, E, C], EI: 2*E*I}
    - {through: [C, D], EI: E*I}
    supports: {A: fixed, D: pin}
    loads:
    - {type: distributed, from: A, to: B, right: [w, 0]}
    - {type: distributed, from: B, to: C, down: q}
    - {type: force, at: E, down: P}
    - {type: force, at: C, left: Q}

- id: gable
  structure:
    points: {A: [0, 0], B: [0, H], F: [L/4, H + h/2], C: [L/2, H + h], D: [L, H], E: [L, 0]}
    beams:
    - {through: [A, B], EI: E*I}
    - {through: [B, F, C], EI: E*I}
    - {through: [C, D], EI: E*I}
    - {through: [D, E], EI: E*I}
    supports: {A: pin, E: fixed}
    hinges: [C]
    loads:
    - {type: distributed, from: C, to: D, down: q}
    - {type: force, at: F, down: P}
    - {type: moment, at: B, cw: M_0}

- id: leaning-frame
  structure:
    points: {A: [0, 0], B: [3*L/4, L], C: [2*L, L], D: [2*L, 3*L/2]}
    beams:
    - {through: [A, B], EI: E*I}
    - {through: [B, C], EI: E*I}
    - {through: [C, D], EI: E*I}
    supports: {A: fixed, C: roller, D: fixed}
    loads:
    - {type: distributed, from: B, to: C, right: w}
    - {type: gradient, from: A, to: B, alpha: alpha, depth: h, top: T_1, bottom: T_2}

- id: column
  structure:
    points: {A: [0, 0], C: [0, L/2], B: [0, L], D: [a, L]}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: fixed, C: pin, D: pin}
    links: {brace: {type: spring, ends: [B, D], k: k}}
    loads: [{type: distributed, from: A, to: B, left: q}, {type: force, at: B, down: P}]

- id: stayed
  structure:
    points: {A: 0, C: L/2, B: L, D: [0, H], F: [L/2, -H]}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: fixed, D: pin, F: pin}
    links:
      stay: {type: cable, ends: [B, D], EA: E*A}
      strut: {type: rod, ends: [C, F], EA: E*A}
    loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: force, at: B, down: P}
    - {type: temperature, link: strut, alpha: alpha, change: DeltaT}

- id: stacked-with-gap
  structure:
    points: {A: 0, B: L, C: 0, F: L, D: 2*L}
    beams: [{through: [A, B], EI: E*I}, {through: [C, F, D], EI: 2*E*I}]
    supports: {A: fixed, C: pin, D: roller}
    links: {seat: {type: contact, ends: [B, F], gap: Delta}}
    loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: distributed, from: C, to: D, down: w}

- id: cantilevers-on-a-spring
  structure:
    points: {A: 0, B: L, C: L, D: 2*L}
    beams: [{through: [A, B], EI: E*I}, {through: [C, D], EI: E*I}]
    supports: {A: fixed, D: fixed}
    links: {coil: {type: spring, ends: [B, C], k: k}}
    loads: [{type: force, at: B, down: P}]

- id: warm-and-loaded
  structure:
    points: {A: 0, C: a, B: L}
    beams: [{through: [A, C, B], EI: E*I}]
    supports: {A: fixed, B: {type: spring, k: k, gap: Delta}}
    loads:
    - {type: distributed, from: A, to: B, down: q}
    - {type: gradient, from: C, to: B, alpha: alpha, depth: h, top: T_1, bottom: T_2}

- id: crossing-two-bearers
  structure:
    points: {A: 0, B: L, C: 2*L, D: 3*L, E: 0, F: L, G: 2*L, H: 0, J: L, K: 2*L}
    beams:
    - {through: [A, B, C, D], EI: E*I}
    - {through: [E, F, G], EI: E*I}
    - {through: [H, J, K], EI: E*I}
    supports: {A: fixed, E: pin, G: roller, H: fixed, K: fixed}
    links: {one: {type: contact, ends: [B, F]}, two: {type: contact, ends: [C, J]}}
    loads: [{type: force, at: D, down: P}]

- id: crossing-both-loaded
  structure:
    points: {A: 0, F: L/2, B: L, C: 0, G: L/2, D: L}
    beams: [{through: [A, F, B], EI: E*I}, {through: [C, G, D], EI: E*I}]
    supports: {A: pin, B: roller, C: pin, D: roller}
    links: {seat: {type: contact, ends: [F, G], gap: Delta}}
    loads: [{type: force, at: F, down: P}, {type: distributed, from: C, to: D, down: q}]

- id: points-that-coincide
  structure:
    points: {A: 0, C: L/2, D: L/2, B: L}
    beams: [{through: [A, C, D, B], EI: E*I}]
    supports: {A: fixed, B: roller}
    loads:
    - {type: distributed, from: C, to: D, down: [0, q]}
    - {type: distributed, from: D, to: B, down: [q_1, q_2]}
    - {type: force, at: C, down: P}

- id: long-names
  structure:
    points: {wall: 0, P_1: a, "B'": L, tip: L + b, Ω: [L + b, H]}
    beams: [{through: [wall, P_1, "B'", tip], EI: E*I}]
    supports: {wall: fixed, "B'": {type: roller, gap: Delta}, Ω: {type: pin, settlement: delta}}
    links: {coil: {type: spring, ends: [tip, Ω], k: 3*E*I/L^3}}
    loads: [{type: distributed, from: wall, to: "B'", down: q*sqrt(1 - x/L)}]
