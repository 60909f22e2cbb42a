"""Exact arithmetic on formulas, as ratios of sparse polynomials. Start at `ratio`."""
