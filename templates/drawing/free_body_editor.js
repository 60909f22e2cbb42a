// Editing a free body, whose text grader/answers/diagrams/free_body_key.py reads.

const WAYS = new Map([
  ["up", { axis: "y", words: "Up", way: [0, -1], d: "M12 21V3M6 9L12 3L18 9" }],
  ["down", { axis: "y", words: "Down", way: [0, 1], d: "M12 3V21M6 15L12 21L18 15" }],
  ["left", { axis: "x", words: "Left", way: [-1, 0], d: "M21 12H3M9 6L3 12L9 18" }],
  ["right", { axis: "x", words: "Right", way: [1, 0], d: "M3 12H21M15 6L21 12L15 18" }],
  ["ccw", { axis: "turn", words: "Counterclockwise", d: "M5 16A8 8 0 1 0 5 8M4 3V9H10" }],
  ["cw", { axis: "turn", words: "Clockwise", d: "M19 16A8 8 0 1 1 19 8M20 3V9H14" }],
  ["along", { axis: "along", words: "Along a link or roller", d: "M4 20L20 4M11 4H20V13" }],
]);
const OTHER_WORDS = new Map(Object.entries(GRAMMAR.ways));
const ARROW = 34;

const isOnAxisOf = (way) => (other) => WAYS.get(other).axis === WAYS.get(way).axis;

// The ways at each point, or null unless the drawing can hold all that the text says.
function readFreeBody(text, points) {
  const body = points.map(() => []);
  let own = null, isOpen = false;
  for (const word of text.replaceAll("-", "").match(/\w+|[^\s;,:=.]/g) ?? []) {
    const way = OTHER_WORDS.get(word.toLowerCase()) ?? word.toLowerCase();
    // A point with nothing after it may be sharing what follows the next, as in "A, B: up".
    if (points.includes(word) && !isOpen) [own, isOpen] = [body[points.indexOf(word)], true];
    else if (own && WAYS.has(way) && !own.some(isOnAxisOf(way))) {
      own.push(way);
      isOpen = false;
    } else if (way !== "and") return null;
  }
  return body;
}

function freeBodyEditor(settings, stage, editor) {
  const { points, links } = settings;
  const write = (body) => body.flatMap((ways, n) => (ways.length ? [`${points[n]}: ${ways.join(", ")}`] : [])).join("; ");
  const withWay = (ways, way) => [...ways.filter((other) => !isOnAxisOf(way)(other)), way];
  const wayOf = (step) => least(["up", "down", "left", "right"], (way) => -dot(step, WAYS.get(way).way));
  let dragged = null;
  // The names are lettered again at full size, and clear of the student's arrows.
  for (const name of points) {
    const own = [...stage.figure.querySelectorAll("text")].filter(({ textContent }) => textContent === name);
    if (own.length === 1) own[0].remove();
  }

  function controls(ways, n) {
    const toggle = (way) => editor.change((body) => {
      body[n] = ways.includes(way) ? ways.filter((other) => other !== way) : withWay(ways, way);
    });
    const offered = [...WAYS].filter(([way]) => way !== "along" || links.some(Boolean) || ways.includes(way));
    return html("div", { class: "drawing-row shapes" }, offered.map(([way, { words, d }]) =>
      editor.button(way, [icon(d), words], () => toggle(way), ways.includes(way))));
  }

  const places = (body) => body.map((ways, n) => ({
    id: `${n}`, name: points[n], title: `Point ${points[n]}`, row: 0, isDone: ways.length > 0,
    state: ways.map((way) => WAYS.get(way).words.toLowerCase()).join(", ") || "nothing",
    controls: () => controls(ways, n),
  }));

  // A force stands on whichever side of its point is clearer of members, and below if both are.
  function reaction(way, at, n) {
    if (WAYS.get(way).axis === "turn") {
      const arc = Array.from({ length: 12 }, (_, k) => (k * 21 - 115) * Math.PI / 180)
        .map((angle) => moved(at, [Math.sin(angle) * (way === "cw" ? 1 : -1), -Math.cos(angle)], 21));
      return arc;
    }
    const acts = WAYS.get(way).way ?? links[n] ?? toward([0, 0], [1, -1]);
    const crowding = (side) => settings.arms[n].filter((arm) => dot(arm, side) > 0.9).length - dot(side, [-0.1, 0.2]);
    const side = way === "along" ? acts : least([acts, moved([0, 0], acts, -1)], crowding);
    const aside = settings.arms[n].some((arm) => dot(arm, side) > 0.9) ? moved(at, leftOf(side), 13) : at;
    const ends = [moved(aside, side, 6), moved(aside, side, 6 + ARROW)];
    return dot(side, acts) > 0 ? ends : ends.reverse();
  }

  function plot(body, chosen) {
    const margin = ARROW + 8, { scale, shift } = stage.fit(settings.at.map(([x]) => x), margin);
    const ys = settings.at.map(([, y]) => (y - stage.top) * scale), top = Math.max(margin - Math.min(...ys), 0);
    const at = settings.at.map(([x], n) => [shift + x * scale, top + ys[n]]);
    const shown = body.map((ways, n) => (dragged?.n === n ? withWay(ways, dragged.way) : ways));
    stage.figure.style.top = `${top}px`;
    const height = top + Math.max(stage.tall * scale, Math.max(...ys) + margin) + 6;
    const lines = shown.flatMap((ways, n) => ways.map((way) => reaction(way, at[n], n)));
    const arms = settings.arms.flatMap((own, n) => own.map((arm) => [at[n], moved(at[n], arm, 40)]));
    const label = labeller(stage.surface.clientWidth, height, [...lines, ...arms]);
    const corner = stage.surface.getBoundingClientRect();
    for (const text of stage.figure.querySelectorAll("text")) {
      const box = text.getBoundingClientRect();
      label.avoid([box.x + box.width / 2 - corner.x, box.y + box.height / 2 - corner.y], box.width / 2, box.height / 2);
    }
    stage.show(
      height,
      `Your free body: ${write(body) || "nothing is drawn yet"}`,
      [lines.map((line) => arrow(line, "reaction", 10)), points.map((name, n) => label(name, at[n], toward([0, 0], [1, 1]), "name"))],
      points.map((name, n) => ({ place: `${n}`, n, name: `Point ${name}`, at: at[n], isChosen: chosen === `${n}` })),
    );
    return [];
  }

  function drag({ n }, step) {
    dragged = { n, way: wayOf(step) };
    editor.plot();
  }

  function drop({ n, place }, step) {
    dragged = null;
    if (!step || Math.hypot(...step) < 2 * DRAG) return editor.plot();
    editor.choose(place);
    editor.change((body) => { body[n] = withWay(body[n], wayOf(step)); });
    editor.say(`A force acts ${wayOf(step)} at ${points[n]}.`);
  }

  const tap = (handle, place, isTouch) =>
    editor.choose((handle ?? least(stage.handles, ({ at }) => apart(at, place))).place, isTouch ? undefined : "");
  const help = "Choose a point, and then each force or couple that acts there. Dragging from a point also gives a force.";
  return { help, read: (text) => readFreeBody(text, points), write, places, plot, drag, drop, tap };
}
