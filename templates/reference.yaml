# The beams of the reference sheet, whose formulas the solver finds. Each runs from A at 0 to B at
# L, with a point at `C` if that is given. Supports and loads are written as in a structure file.
Cantilevers:
  supports: {A: fixed}
  beams:
    Uniform load:
      load: {type: distributed, from: A, to: B, down: q}
    Uniform load next to the wall:
      C: a
      load: {type: distributed, from: A, to: C, down: q}
    Force at the free end:
      load: {type: force, at: B, down: P}
    Force at any point:
      C: a
      load: {type: force, at: C, down: P}
    Couple at the free end:
      load: {type: moment, at: B, cw: M_0}
    Couple at any point:
      C: a
      load: {type: moment, at: C, cw: M_0}
    Triangular load, greatest at the wall:
      load: {type: distributed, from: A, to: B, down: [q_0, 0]}
    Triangular load, greatest at the free end:
      load: {type: distributed, from: A, to: B, down: [0, q_0]}
Simple beams:
  supports: {A: pin, B: roller}
  beams:
    Uniform load:
      load: {type: distributed, from: A, to: B, down: q}
    Uniform load next to one end:
      C: a
      load: {type: distributed, from: A, to: C, down: q}
    Force at midspan:
      C: L/2
      load: {type: force, at: C, down: P}
    Force at any point:
      C: a
      load: {type: force, at: C, down: P}
    Couple at one end:
      load: {type: moment, at: A, cw: M_0}
    Couple at any point:
      C: a
      load: {type: moment, at: C, ccw: M_0}
    Triangular load:
      load: {type: distributed, from: A, to: B, down: [0, q_0]}
    Sine load:
      load: {type: distributed, from: A, to: B, down: q_0*sin(pi*x/L)}
