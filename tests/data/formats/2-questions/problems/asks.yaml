title: A beam on a spring
picture: {file: site.svg, alt: A level beam}
structure:
  points: {A: 0, C: L/2, B: L}
  beams: [{through: [A, C, B], EI: EI}]
  supports: {A: fixed, B: {type: spring, k: k}}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {L: 4 m, q: 12 kN/m, EI: 16000 kN*m^2, k: 2250 kN/m}
statement: The beam carries {{ q }}.
parts:
  v_B: {quantity: B.v, positive: down, in_terms_of: [R_B]}
  R_B: B.Fy
  R_stiff: {quantity: B.Fy, limit: {k: infinity}}
  M: A-B.M
  share: {quantity: B.Fy/(q*L), ask: The spring's share of the load}
  released:
    ask: What remains without the spring?
    options:
      - {text: A cantilever, right: true}
      - {text: A mechanism, feedback: The wall holds it.}
