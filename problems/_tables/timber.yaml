# Sawn timber on edge, at the dressed sizes of the American Softwood Lumber Standard (PS 20).
# US names are nominal inches and SI names actual millimetres. I, S and A are a rectangle's.
si:
  units: {I: mm^4, S: mm^3, A: mm^2, width: mm, depth: mm}
  rows:
    64×184: {I: 33.22e6, S: 361.1e3, A: 11776, width: 64, depth: 184}
    64×235: {I: 69.22e6, S: 589.1e3, A: 15040, width: 64, depth: 235}
    64×286: {I: 124.8e6, S: 872.5e3, A: 18304, width: 64, depth: 286}
    89×184: {I: 46.2e6, S: 502.2e3, A: 16376, width: 89, depth: 184}
    89×235: {I: 96.25e6, S: 819.2e3, A: 20915, width: 89, depth: 235}
    89×286: {I: 173.5e6, S: 1213e3, A: 25454, width: 89, depth: 286}
    140×191: {I: 81.29e6, S: 851.2e3, A: 26740, width: 140, depth: 191}
    140×241: {I: 163.3e6, S: 1355e3, A: 33740, width: 140, depth: 241}
    140×292: {I: 290.5e6, S: 1989e3, A: 40880, width: 140, depth: 292}
    140×343: {I: 470.8e6, S: 2745e3, A: 48020, width: 140, depth: 343}
    191×241: {I: 222.8e6, S: 1849e3, A: 46031, width: 191, depth: 241}
    191×292: {I: 396.3e6, S: 2714e3, A: 55772, width: 191, depth: 292}
    191×343: {I: 642.3e6, S: 3745e3, A: 65513, width: 191, depth: 343}
us:
  units: {I: in^4, S: in^3, A: in^2, width: in, depth: in}
  rows:
    3×8: {I: 79.39, S: 21.9, A: 18.12, width: 2.5, depth: 7.25}
    3×10: {I: 164.9, S: 35.65, A: 23.12, width: 2.5, depth: 9.25}
    3×12: {I: 296.6, S: 52.73, A: 28.12, width: 2.5, depth: 11.25}
    4×8: {I: 111.1, S: 30.66, A: 25.38, width: 3.5, depth: 7.25}
    4×10: {I: 230.8, S: 49.91, A: 32.38, width: 3.5, depth: 9.25}
    4×12: {I: 415.3, S: 73.83, A: 39.38, width: 3.5, depth: 11.25}
    6×8: {I: 193.4, S: 51.56, A: 41.25, width: 5.5, depth: 7.5}
    6×10: {I: 393, S: 82.73, A: 52.25, width: 5.5, depth: 9.5}
    6×12: {I: 697.1, S: 121.2, A: 63.25, width: 5.5, depth: 11.5}
    6×14: {I: 1128, S: 167.1, A: 74.25, width: 5.5, depth: 13.5}
    8×10: {I: 535.9, S: 112.8, A: 71.25, width: 7.5, depth: 9.5}
    8×12: {I: 950.5, S: 165.3, A: 86.25, width: 7.5, depth: 11.5}
    8×14: {I: 1538, S: 227.8, A: 101.2, width: 7.5, depth: 13.5}
