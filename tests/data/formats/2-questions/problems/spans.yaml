title: Two spans
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: EI}]
  supports: {A: pin, B: roller, C: roller}
  loads: [{type: distributed, from: A, to: B, down: q}]
parameters: {L: 4 m, q: 12 kN/m, EI: 8000 kN*m^2}
statement: Span $AB$ carries {{ q }}.
parts:
  M_B: B.moment
