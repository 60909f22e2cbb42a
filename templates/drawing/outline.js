// The line that a stretch is drawn as. Its knots are [t, height], with t from 0 to 1.

const STEPS = 16;
const LEAST_BULGE = 0.1;

const sampled = ([t0], [t1], height) =>
  Array.from({ length: STEPS + 1 }, (_, n) => [t0 + (t1 - t0) * n / STEPS, height(n / STEPS)]);

// A parabola that bulges as far as it can without making a peak.
function bulging(a, b, side) {
  const bulge = side * Math.max(Math.abs(b[1] - a[1]) / 4.5, LEAST_BULGE * (b[0] - a[0]));
  return sampled(a, b, (u) => a[1] + (b[1] - a[1]) * u + 4 * bulge * u * (1 - u));
}

// Through three knots or more, and level at each peak.
function smooth(knots, chords) {
  const slopes = knots.map(([t, , isPeak], n) => {
    if (isPeak || !n || n === chords.length) return 0;
    const before = t - knots[n - 1][0], after = knots[n + 1][0] - t;
    const slope = (chords[n - 1] * after + chords[n] * before) / (before + after);
    return Math.sign(slope) * Math.min(Math.abs(slope), 3 * Math.abs(chords[n - 1]), 3 * Math.abs(chords[n]));
  });
  for (const [end, inner, chord] of [[0, 1, chords[0]], [chords.length, chords.length - 1, chords.at(-1)]]) {
    slopes[end] = chord * Math.max(2 - slopes[inner] / (chord || 1), 0);
  }
  return chords.flatMap((chord, n) => sampled(knots[n], knots[n + 1], (u) => {
    const bend = (1 - u) * (slopes[n] - chord) - u * (slopes[n + 1] - chord);
    return knots[n][1] + (knots[n + 1][0] - knots[n][0]) * u * (chord + (1 - u) * bend);
  }));
}

function outlineOf(shape, first, last, peaks, zeros) {
  const side = { [POSITIVE]: 1, [NEGATIVE]: -1, [CURVED]: 0 }[shape];
  const inner = [...peaks.map((peak) => [...peak, true]), ...(side === undefined ? [] : zeros.map((t) => [t, 0]))]
    .filter(([t]) => t > 0.01 && t < 0.99).sort((a, b) => a[0] - b[0])
    .filter(([t], n, all) => !n || t - all[n - 1][0] > 0.01);
  const knots = [[0, first], ...inner, [1, last]];
  if (side === undefined) return knots;
  const chords = knots.slice(1).map(([t, height], n) => (height - knots[n][1]) / (t - knots[n][0]));
  // Knots that bend against the chosen shape give cusps, which show the student the conflict.
  const agrees = chords.slice(1).some((chord, n) => side * (chord - chords[n]) <= 0);
  if (agrees) return smooth(knots, chords);
  return side ? chords.flatMap((_, n) => bulging(knots[n], knots[n + 1], side)) : knots;
}
