# Typical values, as in the appendices of mechanics of materials textbooks: A36 steel, 304 stainless,
# 6061-T6 aluminium, and clear, dry wood along the grain. They are for exercises, not for design.
si:
  units: {E: GPa, alpha: 1/degC}
  rows:
    structural steel: {E: 200, alpha: 12e-6}
    stainless steel: {E: 193, alpha: 17e-6}
    aluminium alloy: {E: 69, alpha: 23e-6}
    brass: {E: 104, alpha: 20e-6}
    Douglas fir: {E: 13, alpha: 4e-6}
    southern pine: {E: 12, alpha: 4e-6}
    white oak: {E: 12.4, alpha: 4e-6}
us:
  units: {E: ksi, alpha: 1/degF}
  rows:
    structural steel: {E: 29000, alpha: 6.5e-6}
    stainless steel: {E: 28000, alpha: 9.6e-6}
    aluminium alloy: {E: 10000, alpha: 13e-6}
    brass: {E: 15000, alpha: 11e-6}
    Douglas fir: {E: 1900, alpha: 2.2e-6}
    southern pine: {E: 1750, alpha: 2.2e-6}
    white oak: {E: 1800, alpha: 2.2e-6}
