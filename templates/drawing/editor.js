// Joins an editor to its part's text box. The box holds the answer, and the drawing only shows it.

const UNREAD = "The drawing cannot show the text below, which is kept as you typed it and is still your answer.";
const WAY_BACK = "To go on drawing, write every point in order, or press Undo or Clear.";
const NOT_ONE_VALUE = "That is not one value, so the drawing has not taken it.";

function mountEditor(root) {
  const box = document.getElementById(root.dataset.box), settings = JSON.parse(root.dataset.settings);
  const id = `${box.id}-drawing`, stage = makeStage(root);
  const tabs = html("div", { role: "tablist", class: "drawing-tabs", "aria-label": "Places on the drawing", keydown: onTabKey });
  const panel = html("div", { role: "tabpanel", class: "drawing-panel", id: `${id}-panel` });
  const status = html("p", { role: "status", class: "drawing-status" });
  const editor = { button, field, change, choose, plot, say };
  const kind = (settings.members ? diagramEditor : freeBodyEditor)(settings, stage, editor);
  let history = makeHistory(box.value), text, model, isRead, chosen = kind.places(kind.read(""))[0].id, doubts = [];
  const canEdit = () => isRead && !box.readOnly;
  const control = (key) => [...panel.querySelectorAll("[data-key]")].find(({ dataset }) => dataset.key === key);

  function button(key, content, click, isPressed) {
    const disabled = canEdit() ? undefined : "";
    return html("button", { type: "button", class: "quiet", "data-key": key, "aria-pressed": isPressed, disabled, click }, content);
  }

  // `take` gives whether the drawing took what was typed.
  function field(key, words, value, take) {
    const input = html("input", {
      type: "text", value, "data-key": key, maxlength: 200, readonly: canEdit() ? undefined : "", enterkeyhint: "next",
      autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: false,
      input: () => input.setAttribute("aria-invalid", !take(input)), blur: () => history.endRun(),
      change: () => { plot(); say(input.getAttribute("aria-invalid") === "true" ? NOT_ONE_VALUE : ""); },
    });
    return html("label", {}, words, input);
  }

  function say(words) {
    const all = (isRead ? [words, ...doubts] : [UNREAD, !box.readOnly && WAY_BACK]).filter(Boolean).join(" ");
    // The same words again would be read out again.
    if (status.textContent !== all) status.textContent = all;
  }

  function plot() {
    if (stage.surface.clientWidth) doubts = kind.plot(model, box.readOnly ? "" : chosen);
  }

  function showTabs(places) {
    if (!tabs.children.length) {
      tabs.append(...[...new Set(places.map(({ row }) => row))].map((row) => html("div", { role: "none" },
        places.filter((place) => place.row === row).map(({ id: place, name }) => html("button", {
          type: "button", role: "tab", class: "quiet", "aria-controls": panel.id, click: () => choose(place),
        }, name)))));
    }
    tabs.querySelectorAll("button").forEach((tab, n) => {
      const { id: place, title, state, isDone } = places[n];
      filled(tab, { "aria-label": `${title}: ${state}`, "aria-selected": place === chosen, tabindex: place === chosen ? 0 : -1 }, []);
      tab.classList.toggle("done", isDone);
    });
  }

  // The controls are left alone while one of them is being typed in.
  function show(keepsControls) {
    const places = kind.places(model), place = places.find((own) => own.id === chosen);
    root.classList.toggle("locked", box.readOnly);
    root.classList.toggle("unread", !isRead);
    showTabs(places);
    if (!keepsControls) {
      const focused = panel.contains(document.activeElement) && document.activeElement.dataset.key;
      panel.replaceChildren();
      filled(panel, { "aria-label": place.title }, [html("b", {}, place.title), place.controls()]);
      if (focused) (control(focused) ?? tabs.querySelector("[aria-selected=true]")).focus();
    }
    [history.can(-1), history.can(1), box.value].forEach((can, n) => actions[n].setAttribute("aria-disabled", !can));
    plot();
    // Half a formula cannot be plotted, which is not worth saying until the typing is done.
    if (keepsControls) doubts = [];
    say("");
  }

  function focusOn(key) {
    const target = control(key) ?? panel.querySelector("[aria-pressed=true]:not([data-key=jump]), [data-key]");
    target.focus();
    // A value is typed over, but the sign that a drag left is typed after.
    if (target.select) target.setSelectionRange(SIGNS.has(target.value) ? 1 : 0, target.value.length);
  }

  // With a `focus` of "", the first control takes the focus.
  function choose(place, focus) {
    chosen = place;
    show();
    if (focus !== undefined && canEdit()) focusOn(focus);
  }

  function readBox(keepsControls) {
    const found = kind.read((text = box.value));
    isRead = Boolean(found);
    model = found ?? model ?? kind.read("");
    show(keepsControls);
  }

  function put(line, keepsControls) {
    box.value = line;
    readBox(keepsControls);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function follow() {
    if (box.value === text) return;
    history.add(box.value, box);
    readBox();
  }

  function change(edit, { typedIn, focus } = {}) {
    if (box.value !== text || !canEdit()) return follow();
    const changed = structuredClone(model);
    edit(changed);
    const line = kind.write(changed);
    // A value such as "3; B: 5" would turn into other items of the line.
    if (JSON.stringify(kind.read(line)) !== JSON.stringify(changed)) return say(NOT_ONE_VALUE);
    history.add(line, typedIn);
    if (line === text) show(Boolean(typedIn));
    else put(line, Boolean(typedIn));
    if (focus !== undefined) focusOn(focus);
    return true;
  }

  function travel(step) {
    if (box.readOnly || !history.can(step)) return;
    put(history.go(step));
    say(`${step < 0 ? "Undone" : "Redone"}. ${text ? `The drawing is now ${text}` : "The drawing is blank."}`);
  }

  function clear() {
    if (box.readOnly || !box.value) return;
    history.add("");
    put("");
    say("The drawing is cleared. Undo brings it back.");
  }

  function onTabKey(event) {
    const ids = kind.places(model).map((place) => place.id), at = ids.indexOf(chosen);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    choose(ids.at(to % ids.length));
    tabs.querySelector("[aria-selected=true]").focus();
  }

  function next() {
    const ids = kind.places(model).map((place) => place.id), following = ids[ids.indexOf(chosen) + 1];
    if (following) choose(following, "");
    else say("That was the last point.");
  }

  function onKey(event) {
    const letter = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    if (letter === "z" || letter === "y") {
      event.preventDefault();
      travel(letter === "y" || event.shiftKey ? 1 : -1);
    } else if (event.key === "Enter" && event.target.matches("input") && !event.isComposing) {
      // Enter goes on, and never submits the form.
      event.preventDefault();
      const fields = [...panel.querySelectorAll("input")], following = fields[fields.indexOf(event.target) + 1];
      if (event.repeat || event.target.getAttribute("aria-invalid") === "true") return;
      if (following) focusOn(following.dataset.key);
      else next();
    }
  }

  const [onward, ...actions] = [["Next", next], ["Undo", () => travel(-1)], ["Redo", () => travel(1)], ["Clear", clear]]
    .map(([words, click]) => html("button", { type: "button", class: "quiet", click }, words));
  if (!settings.members) stage.surface.prepend(stage.figure);
  root.classList.toggle("free-body", !settings.members);
  // A page that was saved from the browser has the old controls in it.
  root.replaceChildren();
  filled(root, { keydown: onKey, input: (event) => event.stopPropagation() }, [
    !box.readOnly && html("p", { class: "note" }, kind.help),
    settings.members && stage.figure, stage.surface, tabs, panel,
    !box.readOnly && html("div", { class: "drawing-row" }, onward, actions),
    status, html("p", { class: "note" }, "The same drawing as a line of text, which is your answer:"),
  ]);
  root.hidden = false;
  stage.watch({ ...kind, canDrag: canEdit });
  box.addEventListener("input", follow);
  box.addEventListener("blur", () => history.endRun());
  // Answers that are loaded or cleared as a whole are a new start, which Undo does not go behind.
  box.addEventListener("restored", () => {
    if (box.value === text) return;
    history = makeHistory(box.value);
    readBox();
  });
  addEventListener("pageshow", follow);
  let width;
  new ResizeObserver(() => {
    if (width !== (width = root.clientWidth)) requestAnimationFrame(() => { plot(); say(""); });
  }).observe(root);
  readBox();
}

document.querySelectorAll(".drawing").forEach(mountEditor);
