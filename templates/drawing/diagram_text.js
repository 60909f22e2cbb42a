// A diagram's line of text, as grader/answers/diagrams/text.py reads it, or else not at all.
//
// A diagram is a list of members. Each has `points`, with the `values` at each (two at a jump),
// and the `stretches` between them. Every value stays the text that was typed.

const UNKNOWN = "?";
const [CONSTANT, STRAIGHT, CURVED] = ["constant", "straight", "curved"];
const [POSITIVE, NEGATIVE] = ["bulging positive", "bulging negative"];
const [SEPARATOR, JUMP, AND] = [GRAMMAR.separator, GRAMMAR.jump, GRAMMAR.and].map((text) => new RegExp(text));
const whole = (pattern) => new RegExp(`^(?:${pattern})$`, "i");
const [PEAK, PEAK_BY_PLACE, ZERO] = [GRAMMAR.peak, GRAMMAR.peak_by_place, GRAMMAR.zero].map(whole);
const SHAPE_WORDS = Object.entries(GRAMMAR.shapes).map(([shape, words]) => [shape, whole(words)]);

const blankStretch = () => ({ shape: "", peaks: [], zeros: [] });
const isBlank = ({ shape, peaks, zeros }) => !shape && !peaks.length && !zeros.length;
const tidied = (text) => text.replace(/\s+/g, " ").replace(/^ |[ .]+$/g, "");

const blankDiagram = (members) => members.map((names) => ({
  points: names.map((name) => ({ name, values: [UNKNOWN] })),
  stretches: names.slice(1).map(blankStretch),
}));

const stretchItems = ({ shape, peaks, zeros }) => [
  shape || UNKNOWN,
  ...zeros.map(({ x }) => `zero at ${x}`),
  ...peaks.map(({ value, x }) => `peak ${value} at ${x}`),
];

// An untouched diagram is no answer, and so has no text.
function diagramText(diagram) {
  const isTouched = ({ points, stretches }) =>
    points.some(({ values }) => `${values}` !== UNKNOWN) || !stretches.every(isBlank);
  const items = ({ points, stretches }) => points.flatMap(({ name, values }, n) =>
    [`${name}: ${values.join(" to ")}`, ...(stretches[n] ? stretchItems(stretches[n]) : [])]);
  return diagram.some(isTouched) ? diagram.map((member) => items(member).join("; ")).join(" | ") : "";
}

// Gives whether the item could be read into the stretch.
function addItem(stretch, item, isTurnedOver) {
  const zero = item.match(ZERO), placed = item.match(PEAK_BY_PLACE), peak = item.match(PEAK);
  if (zero) return stretch.zeros.push(...zero[1].split(AND).map((x) => ({ x })));
  if (placed) return stretch.peaks.push({ value: placed[2], x: placed[1] });
  if (peak) return stretch.peaks.push({ value: peak[1] || UNKNOWN, x: peak[2] || UNKNOWN });
  let [shape] = SHAPE_WORDS.find(([, words]) => words.test(item)) ?? [];
  if (shape === undefined || stretch.shape) return false;
  if (shape === "hill" || shape === "valley") shape = (shape === "hill") === isTurnedOver ? NEGATIVE : POSITIVE;
  stretch.shape = shape;
  return true;
}

// The points in the order written, each with what follows it.
function writtenPoints(text, names, isTurnedOver) {
  const point = new RegExp(`^(?:[Aa]t )?(?:[VMN]_?[{(]?)??(${names.map(escaped).join("|")})[})]?(?:$| ?[:=] ?| )(.*)$`);
  const gap = new RegExp(GRAMMAR.gap.replace("POINTS", names.map(escaped).join("|")), "g");
  const found = [];
  let isNewMember = true;
  for (const piece of tidied(text).replace(gap, ";").split(SEPARATOR).map(tidied)) {
    isNewMember ||= piece.startsWith("|");
    const item = piece.replace(/^[| ]+/, ""), at = item.match(point);
    if (at) {
      const values = at[2].split(JUMP).map((side) => side.trim() || UNKNOWN);
      found.push({ name: at[1], values, isNewMember, next: blankStretch() });
      isNewMember = false;
    } else if (item && (isNewMember || !addItem(found.at(-1).next, item, isTurnedOver))) return null;
  }
  return found.length && found.every(({ values }) => values.length < 3) ? found : null;
}

// Null unless the drawing can hold all that the text says, so that rewriting it loses nothing.
function readDiagram(text, members, isTurnedOver) {
  const diagram = blankDiagram(members);
  if (!text.trim()) return diagram;
  const written = writtenPoints(text, members.flat(), isTurnedOver);
  if (!written) return null;
  // For each point, what is written on the side before it and on the side after it.
  const sides = members.map((names) => names.map(() => [])), used = new Set();
  for (const [index, from] of written.entries()) {
    const to = written[index + 1];
    const isJoined = to && !to.isNewMember && to.name !== from.name;
    const m = isJoined ? members.findIndex((own) => own.includes(from.name) && own.includes(to.name)) : -1;
    if (m < 0 && !isBlank(from.next)) return null;
    if (m < 0) continue;
    const ends = [[from, from.values.at(-1)], [to, to.values[0]]]
      .map(([point, value]) => ({ n: members[m].indexOf(point.name), value, isJump: point.values.length > 1 }))
      .sort((a, b) => a.n - b.n);
    // One line through a skipped point says more than two stretches with no value between them.
    if (ends[1].n - ends[0].n > 1 || sides[m][ends[0].n][1]) return null;
    diagram[m].stretches[ends[0].n] = from.next;
    [sides[m][ends[0].n][1], sides[m][ends[1].n][0]] = ends;
    used.add(from).add(to);
  }
  if (used.size < written.length) return null;
  diagram.forEach(({ points }, m) => points.forEach((point, n) => {
    const own = [0, 1].filter((side) => points[n + 2 * side - 1]).map((side) => sides[m][n][side]);
    const values = own.map((side) => side?.value ?? UNKNOWN);
    point.values = own.some((side) => side?.isJump) ? values : [...new Set(values)];
  }));
  return diagram;
}
