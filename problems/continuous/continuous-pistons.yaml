title: Beam on three hydraulic pistons
difficulty: 3
structure:
  points: {A: 0, B: L, C: 2*L}
  beams: [{through: [A, B, C], EI: E*I}]
  supports:
    A: {type: pin, piston: d_1}
    B: {type: roller, settlement: delta, piston: d_2}
    C: {type: roller, piston: d_1}
  loads: [{type: distributed, from: A, to: C, down: q}]
design:
  delta:
    minimise: M.largest
    because: >
      A smaller piston at $B$ pushes less and lets $B$ sink further. So first find the best drop
      $\delta$, as if $B$ had settled by that much, and then the piston that gives it.
  d_2:
    such_that: B.Fy*d_1^2 = A.Fy*d_2^2
    because: >
      Each reaction is the oil pressure times the area of its piston: $\pi d_1^2/4$ at $A$ and
      $\pi d_2^2/4$ at $B$. The pressure is the same under both, so the reactions are in the ratio
      of the squares of the diameters.
parameters:
  q: {si: 8 to 80 kN/m by 1, us: 0.5 to 5.5 kip/ft by 0.05, symbolic: [q, 2*q, 3*q, 4*q, 5*q]}
  L: {si: 2.4 to 8 m by 0.2, us: 8 to 26 ft by 0.5, symbolic: [L, 2*L, 3*L]}
  d_1: {si: 50 to 160 mm by 2, us: 2 to 6.5 in by 0.125}
  E: {si: 200 GPa, us: 29000 ksi}
  I: {si: 20e6 to 240e6 mm^4 by 10e6, us: 50 to 600 in^4 by 25}
  delta: {si: 1 to 60 mm, us: 0.04 to 2.5 in}
  d_2: {si: 10 to 500 mm, us: 0.5 to 20 in}
statement: |
  Beam $ABC$ has two spans of {{ L }} each and carries a uniform load of intensity {{ q }}. Its three
  supports are pistons, fed from one oil line so that the pressure under all of them is the same.
  Those at $A$ and $C$ have diameter {{ d_1 }}. The diameter $d_2$ of the piston at $B$ is to be
  chosen so that the largest bending moment in the beam, sagging or hogging, is as small as it can
  be. Point $B$ then comes to rest a distance $\delta$ below $A$ and $C$. The flexural rigidity $EI$
  is constant.
parts:
  delta: {quantity: delta, ask: The drop of $B$ below the two ends}
  r: {quantity: d_2/d_1, ask: The ratio $d_2/d_1$ of the diameters, forms: [symbolic]}
  d_2: {quantity: d_2, ask: The diameter of the middle piston, forms: [numeric]}
  M_max: {quantity: M.largest}
