// Live previews and drafts. The forms work without any of this.
"use strict";

const root = document.body.dataset.root;
// Keeps the personal link out of the address bar, and so out of screenshots and reloads.
if (location.pathname.startsWith(`${root}/s/`)) history.replaceState(null, "", `${root}/${location.hash}`);
document.getElementById("outcome")?.focus();

// A frame that may not have cookies may not have storage either. The server still keeps drafts.
function inTab(use) {
  try { return use(sessionStorage); } catch { return null; }
}

function after(delay, work) {
  let timer;
  const now = () => { if (timer) { later.cancel(); work(); } };
  const later = () => { clearTimeout(timer); timer = setTimeout(now, delay); };
  later.cancel = () => { clearTimeout(timer); timer = undefined; };
  later.now = now;
  return later;
}

function watchPreview(form, box) {
  const reading = document.getElementById(`${box.id}-read`);
  const show = after(350, async () => {
    const text = box.value;
    const body = new URLSearchParams({
      csrf: form.elements.csrf.value, problem: form.dataset.problem ?? "", part: box.dataset.part, text,
    });
    // A step is read beside the others: the redundants decide its unit, for one.
    for (const step of "step" in box.dataset ? form.querySelectorAll("[data-step]") : []) {
      body.set(step.name, step.value);
    }
    let found = { maths: "", message: "No preview just now. You can still submit.", readable: true };
    try {
      const response = await fetch(form.dataset.preview ?? `${root}/preview`, { method: "POST", body });
      if (response.ok) found = await response.json();
    } catch { /* Offline: the message above is shown. */ }
    if (text !== box.value) return;
    // The server builds this MathML from its own tree; what was typed arrives only as `message`.
    reading.innerHTML = found.maths && `Read as ${found.maths} `;
    reading.append(found.message);
    reading.classList.toggle("unreadable", !found.readable);
  });
  box.addEventListener("input", show);
  return show;
}

function draftName(form) {
  return `${form.elements.csrf.value.slice(0, 12)} ${form.dataset.draw} ${form.dataset.problem}`;
}

const DRAFT_FAULTS = {
  403: "this page is out of date. Copy your answers, and open your link again.",
  413: "an answer is far too long.",
  429: "there were too many requests. Keep this tab open.",
  503: "the server cannot store it. Keep this tab open, and tell your instructor if this lasts.",
};

// The server keeps drafts. This tab also keeps what was typed too lately to have got there.
function watchDraft(form, previews) {
  const name = draftName(form);
  const typed = () => new URLSearchParams(new FormData(form));
  // Without its stamp a box counts as edited, even if it is back to the text that it came with.
  const touch = (field) => form.elements[field.replace("answer.", "was.")]?.remove();
  const edits = () => new URLSearchParams([...typed()].filter(
    ([field]) => field.startsWith("answer.") && !form.elements[field.replace("answer.", "was.")],
  ));
  const warning = form.querySelector("[data-unsaved]");
  const again = after(10000, () => save());
  const save = after(2000, async () => {
    again.cancel();
    const body = typed();
    const address = `${root}/draft/${encodeURIComponent(form.dataset.problem)}?quietly`;
    let status = 0;
    try {
      ({ status } = await fetch(address, { method: "POST", body, keepalive: true }));
    } catch { /* Offline: the tab still has it. */ }
    const isSaved = status === 204;
    if (isSaved && `${body}` === `${typed()}`) inTab((tab) => tab.removeItem(name));
    const cause = status ? DRAFT_FAULTS[status] : "the server cannot be reached. Keep this tab open.";
    const message = isSaved ? "" : `Your draft is not saved: ${cause ?? DRAFT_FAULTS[503]}`;
    // The same words again would be read out again.
    if (warning.textContent !== message) warning.textContent = message;
    if (!isSaved && status !== 403 && status !== 413) again();
  });
  for (const [field, text] of new URLSearchParams(inTab((tab) => tab.getItem(name)) ?? "")) {
    const box = form.elements[field];
    if (box && !box.readOnly && box.value !== text) {
      box.value = text;
      touch(field);
      previews.get(box)?.();
      save();
    }
  }
  form.addEventListener("input", (event) => {
    touch(event.target.name);
    // Under the box in use, as the rest of the form may be off the screen.
    const holder = event.target.closest("li > div");
    if (holder && warning.parentNode !== holder) holder.append(warning);
    inTab((tab) => tab.setItem(name, edits()));
    save();
  });
  form.addEventListener("submit", () => { save.cancel(); again.cancel(); });
  // Closing the tab would take its own copy along.
  document.addEventListener("visibilitychange", save.now);
  addEventListener("pagehide", save.now);
}

// Enter submits the part that is being typed. The other boxes are kept as drafts.
function watchEnter(form) {
  form.addEventListener("keydown", (event) => {
    const field = event.target.name ?? "";
    if (event.key !== "Enter" || event.isComposing || !field.startsWith("answer.")) return;
    event.preventDefault();
    if (event.target.readOnly || event.repeat) return;
    const only = Object.assign(document.createElement("button"), {
      name: "only", value: field.replace("answer.", ""), hidden: true,
    });
    form.append(only);
    form.requestSubmit(only);
    only.remove();
  });
}

for (const note of document.querySelectorAll("[data-with-script]")) note.hidden = false;
const outcome = new URLSearchParams(location.search).get("problem");
for (const form of document.querySelectorAll("form")) {
  const boxes = [...form.querySelectorAll("input[data-part]")];
  const previews = new Map(boxes.map((box) => [box, watchPreview(form, box)]));
  if (!form.dataset.problem) continue;
  // The server has answered for this problem, so it now holds everything that was typed.
  if (outcome === form.dataset.problem && performance.getEntriesByType("navigation")[0]?.type === "navigate") {
    inTab((tab) => tab.removeItem(draftName(form)));
  }
  watchDraft(form, previews);
  watchEnter(form);
}
