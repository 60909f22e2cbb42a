// The figure with a plot lined up under or over it, and the grips that a pointer drags.

const DRAG = 7;

function makeStage(root) {
  const figure = root.querySelector(".drawing-figure"), picture = figure.querySelector("svg");
  const [left, top, wide, tall] = picture.getAttribute("viewBox").split(" ").map(Number);
  const plot = svg("svg", { role: "img", class: "drawing-plot" }), grips = html("div", { "aria-hidden": true });
  const surface = html("div", { class: "drawing-surface" }, plot, grips);
  const stage = { surface, figure, top, tall, handles: [] };

  // The largest scale at which the figure fits, with `margin` pixels each side of every x.
  stage.fit = (xs, margin) => {
    const width = surface.clientWidth;
    const span = (scale) => [
      Math.min(left * scale, Math.min(...xs) * scale - margin),
      Math.max((left + wide) * scale, Math.max(...xs) * scale + margin),
    ];
    let scale = 1;
    while (scale > 0.2 && span(scale)[1] - span(scale)[0] > width) scale -= 0.01;
    const shift = (width - span(scale)[0] - span(scale)[1]) / 2;
    Object.assign(picture.style, { width: `${wide * scale}px`, marginLeft: `${shift + left * scale}px` });
    return { width, scale, shift };
  };

  // A grip that is being dragged must stay in the page, so grips are moved rather than replaced.
  stage.show = (height, words, shapes, handles) => {
    plot.setAttribute("aria-label", words);
    plot.style.height = `${height}px`;
    plot.replaceChildren(...shapes.flat(Infinity).filter(Boolean));
    stage.handles = handles;
    while (grips.children.length > handles.length) grips.lastChild.remove();
    handles.forEach(({ at, name, isSet, isChosen }, n) => {
      const grip = grips.children[n] ?? grips.appendChild(html("span"));
      grip.className = `grip${isSet ? " set" : ""}${isChosen ? " chosen" : ""}`;
      grip.title = name;
      Object.assign(grip.style, { left: `${at[0]}px`, top: `${at[1]}px` });
    });
  };

  // Only a touch on a grip drags. Anywhere else it scrolls the page, or is a tap.
  stage.watch = ({ canDrag, drag, drop, tap }) => {
    let held = null, wasDragged = false;
    const placeOf = ({ clientX, clientY }) => {
      const { x, y } = plot.getBoundingClientRect();
      return [clientX - x, clientY - y];
    };
    // Grips may overlap on a phone, so the nearest is meant, whichever lies on top.
    const nearest = (place) => least(stage.handles, ({ at, isChosen }) => apart(at, place) - (isChosen ? 2 : 0));
    grips.addEventListener("pointerdown", (event) => {
      if (event.button || !event.isPrimary || !canDrag()) return;
      held = { handle: nearest(placeOf(event)), start: placeOf(event) };
      event.target.setPointerCapture(event.pointerId);
    });
    surface.addEventListener("pointerdown", () => { wasDragged = false; }, true);
    grips.addEventListener("pointermove", (event) => {
      if (!held || !event.isPrimary) return;
      const step = moved(placeOf(event), held.start, -1);
      wasDragged ||= Math.hypot(...step) > DRAG;
      if (wasDragged) drag(held.handle, step);
    });
    for (const type of ["pointerup", "pointercancel"]) {
      grips.addEventListener(type, (event) => {
        if (!held || !event.isPrimary) return;
        if (wasDragged) drop(held.handle, type === "pointerup" ? moved(placeOf(event), held.start, -1) : null);
        held = null;
      });
    }
    // Otherwise the press would take the focus from the field that the drag leads to.
    surface.addEventListener("mousedown", (event) => event.preventDefault());
    surface.addEventListener("click", (event) => {
      const place = placeOf(event);
      if (!wasDragged) tap(grips.contains(event.target) ? nearest(place) : null, place, event.pointerType === "touch");
    });
  };
  return stage;
}
