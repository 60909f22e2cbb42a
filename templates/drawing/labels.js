// Lettering on a plot, each label put where it covers least.

const LINE = 16;
const LONGEST = 26;

// `lines` are the paths that are drawn already.
function labeller(width, height, lines) {
  const obstacles = lines.flatMap((line) => line.slice(1).flatMap((end, n) => {
    const count = Math.ceil(apart(line[n], end) / 5);
    return Array.from({ length: count }, (_, k) => between(line[n], end, k / count));
  }));
  const taken = [];
  const shared = (a, b, axis) =>
    Math.max(Math.min(a[axis + 2], b[axis + 2]) - Math.max(a[axis], b[axis]), 0);
  const covered = (box) => taken.reduce((sum, other) => sum + shared(box, other, 0) * shared(box, other, 1), 0);
  const cost = (box) => covered(box) +
    12 * obstacles.filter(([x, y]) => x > box[0] && x < box[2] && y > box[1] && y < box[3]).length;

  // Beside `place`, and toward `side` if there is room. A spare label is left out if there is none.
  function label(words, place, side, kind, isSpare) {
    const text = words.length > LONGEST ? `${words.slice(0, LONGEST - 1)}…` : words;
    const half = [3.7 * text.length + 2, LINE / 2];
    const spots = [10, 24].flatMap((gap) => [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => {
      const turn = eighths * Math.PI / 4;
      const way = moved(moved([0, 0], side, Math.cos(turn)), leftOf(side), Math.sin(turn));
      const [x, y] = [0, 1].map((axis) => clamped(
        place[axis] + way[axis] * gap + Math.round(way[axis]) * half[axis],
        half[axis], [width, height][axis] - half[axis],
      ));
      const box = [x - half[0], y - half[1], x + half[0], y + half[1]];
      return { x, y, box, cost: cost(box) + 3 * Math.abs(eighths) + gap };
    }));
    const { x, y, box } = least(spots, (spot) => spot.cost);
    if (isSpare && cost(box) > 40) return null;
    taken.push(box);
    return svg("text", { x: x.toFixed(1), y: (y + 5).toFixed(1), class: kind }, text.replaceAll("-", "−"));
  }
  label.avoid = ([x, y], across, down = across) => taken.push([x - across, y - down, x + across, y + down]);
  return label;
}
