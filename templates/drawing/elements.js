// Building elements. Text goes in only as text nodes, so nothing that is typed becomes markup.

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const icon = (d) => svg("svg", { viewBox: "0 0 24 24", class: "icon", "aria-hidden": true }, svg("path", { d }));

// Vectors on the page, whose y runs down.
const moved = ([x, y], [dx, dy], by = 1) => [x + dx * by, y + dy * by];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const toward = (a, b) => moved([0, 0], moved(b, a, -1), 1 / (apart(a, b) || 1));
const leftOf = ([x, y]) => [y, -x];
const between = (a, b, share) => moved(a, moved(b, a, -1), share);
const clamped = (value, low, high) => Math.min(Math.max(value, low), high);
const least = (items, size) => items.reduce((best, item) => (size(item) < size(best) ? item : best));

const pathThrough = (places, kind) =>
  svg("path", { class: kind, d: `M${places.map((place) => place.map((n) => n.toFixed(1))).join("L")}` });

// An arrow through the places, with its head at the last.
function arrow(places, kind, head) {
  const tip = places.at(-1), back = toward(tip, places.at(-2)), base = moved(tip, back, head);
  const corners = [moved(base, leftOf(back), head / 2.6), tip, moved(base, leftOf(back), -head / 2.6)];
  return svg("g", { class: kind }, pathThrough([...places.slice(0, -1), base]), pathThrough(corners, "head"));
}
