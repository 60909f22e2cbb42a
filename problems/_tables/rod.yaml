# Solid round rods, named by diameter. A is pi*d^2/4 to four figures.
si:
  units: {d: mm, A: mm^2}
  rows:
    6 mm: {d: 6, A: 28.27}
    8 mm: {d: 8, A: 50.27}
    10 mm: {d: 10, A: 78.54}
    12 mm: {d: 12, A: 113.1}
    14 mm: {d: 14, A: 153.9}
    16 mm: {d: 16, A: 201.1}
    18 mm: {d: 18, A: 254.5}
    20 mm: {d: 20, A: 314.2}
us:
  units: {d: in, A: in^2}
  rows:
    1/4 in: {d: 0.25, A: 0.04909}
    5/16 in: {d: 0.3125, A: 0.0767}
    3/8 in: {d: 0.375, A: 0.1104}
    7/16 in: {d: 0.4375, A: 0.1503}
    1/2 in: {d: 0.5, A: 0.1963}
    9/16 in: {d: 0.5625, A: 0.2485}
    5/8 in: {d: 0.625, A: 0.3068}
    3/4 in: {d: 0.75, A: 0.4418}
