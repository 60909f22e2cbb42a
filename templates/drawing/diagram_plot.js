// The picture of a student's diagram. Its scale comes from their own values alone.

const REACH = { beam: 66, frame: 42 };
const SKETCHED = 0.6;
const BORDER = 30;
const SIGNS = new Map([["+", 1], ["-", -1]]);

// Each member's points in pixels. Members that are joined share a row, and the rest are stacked.
function placedMembers(settings, stage) {
  const { members, axes, bodies, on_tension_side: isTurnedOver } = settings;
  const isLevel = (axis) => axis.every(([, y]) => Math.abs(y - axis[0][1]) < 1);
  const reach = axes.every(isLevel) ? REACH.beam : REACH.frame;
  const { width, scale, shift } = stage.fit(axes.flat().map(([x]) => x), axes.every(isLevel) ? 24 : reach + BORDER);
  const placed = [];
  let height = 0;
  for (const body of [...new Set(bodies)].sort((a, b) => a - b)) {
    const own = [...members.keys()].filter((m) => bodies[m] === body);
    const ys = own.flatMap((m) => axes[m].map(([, y]) => y * scale));
    // A post needs no room beyond its end, as its ordinates stand sideways.
    const room = (y) => BORDER + (own.some((m) => axes[m].some((place, n, axis) =>
      place[1] * scale === y && Math.abs(toward(axis[0], axis.at(-1))[0]) > 0.1)) ? reach : 0);
    const top = height + room(Math.min(...ys)) - Math.min(...ys);
    height = top + Math.max(...ys) + room(Math.max(...ys));
    for (const m of own) {
      const at = axes[m].map(([x, y]) => [shift + x * scale, top + y * scale]), along = toward(at[0], at.at(-1));
      placed[m] = { at, along, positive: moved([0, 0], leftOf(along), isTurnedOver ? -1 : 1) };
    }
  }
  return { width, height, reach, placed };
}

// `sketched` has the height to which each grip was dragged, from -1 to 1.
function plotDiagram(settings, stage, diagram, chosen, sketched, dragged) {
  const { width, height, reach, placed } = placedMembers(settings, stage);
  const size = (text) => sizeOf(text, settings, settings.unit_size);
  const texts = diagram.flatMap(({ points, stretches }) =>
    [...points.flatMap(({ values }) => values), ...stretches.flatMap(({ peaks }) => peaks.map(({ value }) => value))]);
  const largest = Math.max(...texts.map((text) => Math.abs(size(text)) || 0)) || 1;
  const doubts = new Set(), shapes = [], handles = [], lettering = [], spare = [], lines = [], strips = [];

  function heightOf(text, key) {
    if (dragged?.key === key) return dragged.height;
    if (SIGNS.has(text)) return SIGNS.get(text) * Math.abs(sketched.get(key) || SKETCHED);
    if (text !== UNKNOWN && Number.isNaN(size(text))) doubts.add(`“${text}” is kept as typed, but cannot be plotted.`);
    return size(text) / largest || 0;
  }

  diagram.forEach(({ points, stretches }, m) => {
    const { at, along, positive } = placed[m], xs = settings.xs[m];
    const raised = (foot, by) => moved(foot, positive, by * reach);
    const outward = (by) => moved([0, 0], positive, by < 0 ? -1 : 1);

    function addHandle(place, field, name, text, foot, nudge = 0) {
      const key = `${place} ${field}`, by = heightOf(text, key), top = raised(foot, by);
      const isSet = !Number.isNaN(size(text)), grip = moved(top, along, isSet && by ? nudge / 4 : nudge);
      handles.push({ place, field, key, name, at: grip, height: by, positive, reach, isSet, isChosen: place === chosen });
      const shown = SIGNS.has(text) ? `${text}?` : text;
      const side = nudge ? toward([0, 0], moved(outward(by), along, Math.sign(nudge))) : outward(by);
      if (text !== UNKNOWN && dragged?.key !== key) lettering.push([shown, grip, side, "value"]);
      if (by) shapes.push(pathThrough([foot, top], "ordinate"));
      return by;
    }

    // Where x lies: in whichever stretch of the member holds it, as it does for marking.
    function located(text, n) {
      const x = sizeOf(text, settings, settings.length_size);
      const home = [n, ...stretches.keys()].find((k) => x >= xs[k] - 1e-9 && x <= xs[k + 1] + 1e-9);
      if (home !== undefined) return { n: home, t: (x - xs[home]) / (xs[home + 1] - xs[home]), isKnown: true };
      if (text !== UNKNOWN) doubts.add(`x = ${text} cannot be plotted on ${settings.members[m].join("")}.`);
      return { n, t: 0.5, isKnown: false };
    }

    const heights = points.map(({ name, values }, n) => values.map((text, side) => {
      // The grips of a jump, or of members at a joint, would otherwise start one on the other.
      const isJoint = settings.members.filter((names) => names.includes(name)).length > 1;
      const inward = isJoint ? 13 * ((n === 0) - (n === stretches.length)) : 0;
      const nudge = values.length > 1 ? 14 * side - 7 : inward;
      return addHandle(`point ${m} ${n}`, `value ${side}`, valueName(settings, m, n, values, side), text, at[n], nudge);
    }));
    const footOf = ({ n, t }) => between(at[n], at[n + 1], t);
    function addPlace(x, spot, by) {
      const isSpare = chosen !== `stretch ${m} ${spot.n}`;
      (isSpare ? spare : lettering).push([`x = ${x}`, footOf(spot), outward(-by), "place", isSpare]);
    }
    const peaks = stretches.flatMap((stretch, n) => stretch.peaks.map(({ value, x }, k) => {
      const spot = located(x, n);
      const by = addHandle(`stretch ${m} ${n}`, `peak ${k}`, `Peak ${k + 1} in ${stretchName(settings, m, n)}`, value, footOf(spot));
      if (spot.isKnown) addPlace(x, spot, by);
      return { ...spot, by, isSketched: by !== 0 };
    }));
    const zeros = stretches.flatMap((stretch, n) => stretch.zeros.map(({ x }) => ({ ...located(x, n), x })));

    stretches.forEach(({ shape }, n) => {
      const first = heights[n].at(-1), last = heights[n + 1][0];
      const ends = [points[n].values.at(-1), points[n + 1].values[0]].map(size);
      const isUneven = shape === CONSTANT && Math.abs(ends[0] - ends[1]) > 1e-3 * largest;
      if (isUneven) doubts.add(`${stretchName(settings, m, n)} is constant, but its ends differ.`);
      const line = outlineOf(
        shape, first, last,
        peaks.filter((peak) => peak.n === n && peak.isSketched).map(({ t, by }) => [t, by]),
        zeros.filter((zero) => zero.n === n && zero.isKnown).map(({ t }) => t),
      ).map(([t, by]) => raised(footOf({ n, t }), by));
      const place = `stretch ${m} ${n}`;
      shapes.unshift(shape && pathThrough([at[n], ...line, at[n + 1]], "area"));
      if (place === chosen) shapes.unshift(pathThrough([at[n], at[n + 1]], "chosen"));
      shapes.push(pathThrough(line, shape && !isUneven ? "curve" : "curve undecided"));
      lines.push(line, [at[n], at[n + 1]]);
      strips.push({ place, ends: [at[n], at[n + 1]] });
    });
    shapes.push(pathThrough(at, "axis"));
    points.forEach(({ name }, n) => {
      shapes.push(pathThrough([moved(at[n], positive, 4), moved(at[n], positive, -4)], "axis"));
      const isNamed = settings.members.slice(0, m).flat().includes(name);
      if (!isNamed) lettering.push([name, at[n], outward(-heights[n][0] || -1), "name"]);
    });
    for (const zero of zeros) {
      shapes.push(svg("circle", { class: "crossing", cx: footOf(zero)[0], cy: footOf(zero)[1], r: 4 }));
      addPlace(zero.x, zero, heights[zero.n].at(-1));
    }

    // Beyond the largest ordinate: which side is positive, and which way x runs.
    const middle = raised(between(at[0], at.at(-1), 0.5), 1 + 16 / reach);
    const tail = moved(middle, along, -2), head = moved(middle, along, 22);
    shapes.push(arrow([tail, head], "guide", 7));
    lettering.unshift(
      [`+${settings.component}`, tail, moved([0, 0], along, -1), "name sense"],
      ["x", moved(head, along, -6), along, "name sense"],
    );
    lines.push([tail, head]);
  });

  const label = labeller(width, height, lines);
  handles.forEach(({ at }) => label.avoid(at, 7));
  const words = `Your diagram: ${diagramText(diagram) || "nothing is drawn yet"}`;
  stage.show(height, words, [shapes, [...lettering, ...spare].map((item) => label(...item))], handles);
  return { doubts: [...doubts], strips };
}
