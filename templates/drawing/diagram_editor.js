// Editing a shear, moment or axial-force diagram: the controls of each point and stretch.

const SNAP = 9;

const stretchName = ({ members }, m, n) => `${members[m][n]}–${members[m][n + 1]}`;

function pointName({ members }, m, n) {
  const name = members[m][n], isJoint = members.filter((names) => names.includes(name)).length > 1;
  return isJoint ? `${name} of ${members[m][0]}${members[m].at(-1)}` : name;
}

const valueName = (settings, m, n, values, side) =>
  `${settings.component} ${values.length > 1 ? ["just before", "just after"][side] : "at"} ${pointName(settings, m, n)}`;

function diagramEditor(settings, stage, editor) {
  const { members, on_tension_side: isTurnedOver } = settings;
  const sketched = new Map(), inUnit = (unit) => (unit ? ` (${unit})` : "");
  const read = (text) => readDiagram(text, members, isTurnedOver);
  let dragged = null, strips = [];

  // The object and the property that hold a field's text.
  function slotOf(diagram, place, field) {
    const [, m, n] = place.split(" "), [kind, k] = field.split(" ");
    if (kind === "value") return [diagram[m].points[n].values, k];
    return [diagram[m].stretches[n][kind === "zero" ? "zeros" : "peaks"][k], kind === "peak" ? "value" : "x"];
  }

  function valueField(diagram, place, field, words) {
    const [holder, property] = slotOf(diagram, place, field);
    return editor.field(field, words, holder[property] === UNKNOWN ? "" : holder[property], (input) => {
      // A drag leaves its sign in the field, and the student may well type the sign again.
      const unsigned = input.value.replace(/^(?:\+(?=.)|-(?=[-−+]))/, "");
      if (unsigned !== input.value) input.value = unsigned;
      return editor.change((changed) => {
        const [own, name] = slotOf(changed, place, field);
        own[name] = tidied(input.value).replace(/^−$/, "-") || UNKNOWN;
      }, { typedIn: `${place} ${field}` });
    });
  }

  function pointControls(diagram, place, m, n) {
    const { values } = diagram[m].points[n], isInner = n > 0 && n < members[m].length - 1;
    const toggle = (changed) => {
      changed[m].points[n].values = values.length > 1 ? [values[0]] : [values[0], UNKNOWN];
    };
    return html("div", { class: "drawing-row" },
      values.map((_, side) =>
        valueField(diagram, place, `value ${side}`, valueName(settings, m, n, values, side) + inUnit(settings.unit))),
      isInner && editor.button("jump", [icon("M2 6H12V18H22"), "Jump here"], () => editor.change(toggle), values.length > 1));
  }

  function shapeButtons(stretch, m, n) {
    const curves = ["M2 19Q12 -8 22 19", "M2 5Q12 32 22 5"];
    const choices = [
      [CONSTANT, "M2 12H22"], [STRAIGHT, "M2 19L22 5"],
      [POSITIVE, curves[+isTurnedOver]], [NEGATIVE, curves[+!isTurnedOver]],
      ...(stretch.shape === CURVED ? [[CURVED, "M2 12Q7 -2 12 12T22 12"]] : []),
    ];
    const choose = (shape) => editor.change((changed) => {
      const { points, stretches } = changed[m];
      stretches[n].shape = stretch.shape === shape ? "" : shape;
      if (stretches[n].shape === CONSTANT && points[n + 1].values[0] === UNKNOWN) {
        points[n + 1].values[0] = points[n].values.at(-1);
      }
    });
    return html("div", { class: "drawing-row shapes", role: "group", "aria-label": `Shape of ${stretchName(settings, m, n)}` },
      choices.map(([shape, d]) => editor.button(
        shape, [icon(d), shape[0].toUpperCase() + shape.slice(1)], () => choose(shape), stretch.shape === shape)));
  }

  function stretchControls(diagram, place, m, n) {
    const stretch = diagram[m].stretches[n], from = `x from ${settings.origins[m]}${inUnit(settings.length_unit)}`;
    const edit = (change, focus) => () => editor.change((changed) => change(changed[m].stretches[n]), { focus });
    const remover = (list, k, words) =>
      filled(editor.button(`remove ${list} ${k}`, "Remove", edit((own) => own[list].splice(k, 1), `add ${list}`)),
        { "aria-label": `Remove ${words} ${k + 1}` }, []);
    return [
      shapeButtons(stretch, m, n),
      stretch.peaks.map((_, k) => html("div", { class: "drawing-row" },
        valueField(diagram, place, `peak ${k}`, `Peak ${k + 1}${inUnit(settings.unit)}`),
        valueField(diagram, place, `place ${k}`, `Peak ${k + 1}: ${from}`), remover("peaks", k, "peak"))),
      stretch.zeros.map((_, k) => html("div", { class: "drawing-row" },
        valueField(diagram, place, `zero ${k}`, `Zero ${k + 1}: ${from}`), remover("zeros", k, "zero"))),
      html("div", { class: "drawing-row" },
        editor.button("add peaks", "Add a peak",
          edit((own) => own.peaks.push({ value: UNKNOWN, x: UNKNOWN }), `peak ${stretch.peaks.length}`)),
        editor.button("add zeros", "Add a zero crossing",
          edit((own) => own.zeros.push({ x: UNKNOWN }), `zero ${stretch.zeros.length}`))),
    ];
  }

  const places = (diagram) => diagram.flatMap(({ points, stretches }, m) => points.flatMap(({ name, values }, n) => {
    const spoken = (items) => items.map((item) => (item === UNKNOWN ? "not set" : item));
    const point = {
      id: `point ${m} ${n}`, name, title: `Point ${pointName(settings, m, n)}`, row: m,
      state: spoken(values).join(" to "), isDone: values.every((text) => text !== UNKNOWN && !SIGNS.has(text)),
      controls: () => pointControls(diagram, point.id, m, n),
    };
    const stretch = stretches[n] && {
      id: `stretch ${m} ${n}`, name: stretchName(settings, m, n), title: `Stretch ${stretchName(settings, m, n)}`, row: m,
      state: spoken(stretchItems(stretches[n])).join(", "), isDone: Boolean(stretches[n].shape),
      controls: () => stretchControls(diagram, stretch.id, m, n),
    };
    return stretch ? [point, stretch] : [point];
  }));

  const heightAfter = (handle, step) => clamped(handle.height + dot(step, handle.positive) / handle.reach, -1.1, 1.1);

  function drag(handle, step) {
    dragged = { key: handle.key, height: heightAfter(handle, step) };
    editor.plot();
  }

  // A drag says only which side of the axis, since a value read off pixels would be marked wrong.
  function drop(handle, step) {
    dragged = null;
    if (!step) return editor.plot();
    const height = heightAfter(handle, step), isZero = Math.abs(height) * handle.reach < SNAP;
    sketched.set(handle.key, height);
    editor.choose(handle.place);
    editor.change((changed) => {
      const [holder, property] = slotOf(changed, handle.place, handle.field);
      const keepsItsSide = !isZero && sizeOf(holder[property], settings, settings.unit_size) * height > 0;
      if (!keepsItsSide) holder[property] = isZero ? "0" : height > 0 ? "+" : "-";
    }, { focus: isZero ? undefined : handle.field });
    editor.say(isZero ? `${handle.name} is 0.` : `Now type the value: ${handle.name}.`);
  }

  function tap(handle, place, isTouch) {
    const distance = ({ ends: [a, b] }) =>
      apart(place, moved(a, toward(a, b), clamped(dot(moved(place, a, -1), toward(a, b)), 0, apart(a, b))));
    editor.choose((handle ?? least(strips, distance)).place, isTouch ? undefined : handle?.field ?? "");
  }

  function plot(diagram, chosen) {
    const drawn = plotDiagram(settings, stage, diagram, chosen, sketched, dragged);
    strips = drawn.strips;
    return drawn.doubts;
  }

  const help = "Drag each point off the axis and type its value, then give each stretch its shape. " +
    "The buttons under the plot do the same.";
  return { help, read, write: diagramText, places, plot, drag, drop, tap };
}
