"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const settings = byId("hand-in").dataset;
  const formText = byId("answer-form");
  const boxes = [...document.querySelectorAll(".answer")];
  const problems = [...document.querySelectorAll("section.problem")];
  const boxesOf = (problem) => [...problem.querySelectorAll(".answer")];
  const oneLine = (text) => text.replace(/[\s\x00-\x1f\x7f-\x9f]+/g, " ").trim();
  const field = (text, name) =>
    oneLine((text.match(new RegExp(`^\\s*${name} ID\\s*:(.*)`, "im")) || ["", ""])[1]);
  const student = field(formText.textContent, "Student");
  let isStored = true;
  let isSaved = true;

  function answerIn(box) {
    const input = box.querySelector("[type=text], :checked");
    return input ? oneLine(input.value) : "";
  }

  // Gives whether the box took the text: a choice takes only its letters.
  function put(box, text) {
    const inputs = [...box.querySelectorAll("input")];
    const choice = inputs.find((input) => input.value === text.toUpperCase());
    if (inputs[0].type === "text") inputs[0].value = text;
    else if (choice) choice.checked = true;
    inputs[0].dispatchEvent(new Event("restored")); // For the editor of a drawing.
    return inputs[0].type === "text" || Boolean(choice);
  }

  // Each line of a form, with the box that it answers and its answer, if it has them.
  function linesOf(text) {
    let problem = "";
    return text.split(/\r\n?|\n/).map((line) => {
      problem = (line.match(/^\s*\[([^\]]+)\]\s*$/) || ["", problem])[1];
      const [, part, answer] = line.match(/^\s*([^\s=]+)\s*=([^]*)/) || [];
      const box = boxes.find(({ dataset }) => dataset.problem === problem && dataset.part === part);
      return { line, box, answer: oneLine(answer || "") };
    });
  }

  // The answers go into the markup too, so that a saved or printed page holds them.
  function showForm() {
    formText.textContent = linesOf(formText.textContent)
      .map(({ line, box }) => (box ? `${box.dataset.part} = ${answerIn(box)}` : line))
      .join("\n");
    for (const box of boxes) {
      if (answerIn(box)) box.dataset.typed = answerIn(box);
      else delete box.dataset.typed;
    }
    document.documentElement.classList.toggle("answered", boxes.some(answerIn));
  }

  function say(message, isWarning) {
    byId("outcome").textContent = message;
    byId("outcome").classList.toggle("warning", Boolean(isWarning));
  }

  function warnIn(parent, message) {
    const warning = Object.assign(document.createElement("p"), { className: "warning" });
    warning.textContent = message;
    parent.querySelector("h2").after(warning);
  }

  function withStorage(use) {
    try {
      use(localStorage);
    } catch {
      const message = "This browser does not keep what you type. Save your answers before you " +
        "close the page, and load them to go on.";
      if (isStored) warnIn(document.querySelector("aside"), message);
      byId("storage").textContent = message;
      isStored = false;
    }
  }

  const keyOf = (problem) =>
    JSON.stringify(["beamgrader", settings.release, student, boxesOf(problem)[0].dataset.problem]);

  // It is stored with the answers, to tell whether a later sheet asks something else.
  function questionOf(problem) {
    const copy = problem.cloneNode(true);
    copy.querySelectorAll("h2, .answer, .drawing, .points, .warning").forEach((node) => node.remove());
    return oneLine(copy.textContent);
  }

  function store(problem) {
    const answers = boxesOf(problem).filter(answerIn).map((box) => [box.dataset.part, answerIn(box)]);
    withStorage((storage) => {
      if (!answers.length) return storage.removeItem(keyOf(problem));
      storage.setItem(keyOf(problem), JSON.stringify({ question: questionOf(problem), answers }));
    });
  }

  function restore(problem, json) {
    problem.querySelectorAll(".warning").forEach((node) => node.remove());
    const stored = JSON.parse(json) || {};
    const answers = new Map(stored.answers);
    for (const box of boxesOf(problem)) put(box, answers.get(box.dataset.part) || "");
    if (answers.size && stored.question !== questionOf(problem)) {
      warnIn(problem, "This problem has changed since you typed these answers. Check each of them.");
    }
  }

  function changed(edited) {
    isSaved = false;
    edited.forEach(store);
    showForm();
    say("");
  }

  function report(done) {
    const blanks = problems.flatMap((problem, index) => {
      const parts = boxesOf(problem).filter((box) => !answerIn(box)).map((box) => box.dataset.part);
      return parts.length ? [`problem ${index + 1} (${parts.join(", ")})`] : [];
    });
    const state = blanks.length ? `Still blank: ${blanks.join(", ")}.` : "Every part has an answer.";
    const checks = problems.flatMap((problem, index) =>
      problem.querySelector(".warning") ? [`Problem ${index + 1} has changed, so check it.`] : []);
    isSaved = true;
    say([state, ...checks, done].join(" "), blanks.length || checks.length);
  }

  function save() {
    const link = Object.assign(document.createElement("a"), { download: settings.file });
    const text = `${formText.textContent}\n\n${settings.notes}\n`;
    link.href = URL.createObjectURL(new Blob([text], { type: "text/plain;charset=utf-8" }));
    link.click();
    report(`Look for ${settings.file} in your downloads, and hand in the newest copy. ` +
      "If no file appeared, use Copy as text.");
  }

  async function copy() {
    try {
      await navigator.clipboard.writeText(formText.textContent);
    } catch {
      getSelection().selectAllChildren(formText);
      if (!document.execCommand("copy")) return say("Copy the selected text below yourself.", true);
    }
    report("The answers are copied. Paste all of the text where you hand in.");
  }

  function load(text) {
    const release = field(text, "Release");
    if (field(text, "Student") !== student || !release.startsWith(settings.release)) {
      return say("Nothing was loaded: that file does not have this sheet's student and release ids.", true);
    }
    const lines = linesOf(text);
    const entries = lines.filter(({ box, answer }) => box && answer);
    const differs = ({ box, answer }) => answerIn(box) && answerIn(box) !== answer;
    if (entries.some(differs) && !confirm("Replace answers on this page with those in the file?")) return;
    const refused = entries.filter(({ box, answer }) => !put(box, answer));
    const isAnswerless = /^\s*($|#|\[[^\]]+\]\s*$|(student|release) ID\s*:)/i;
    const unread = [...refused, ...lines.filter(({ line, box }) => !box && !isAnswerless.test(line))];
    const warnings = unread.map(({ line }) => `Not loaded: "${oneLine(line).slice(0, 60)}".`).slice(0, 10);
    if (release !== field(formText.textContent, "Release")) {
      warnings.push("The file is from another edition of this sheet, so check each answer.");
    }
    changed(problems);
    say([`Answers loaded: ${entries.length - refused.length}.`, ...warnings].join(" "), warnings.length);
  }

  function clear() {
    if (!confirm("Clear all your answers from this page and from this browser?")) return;
    boxes.forEach((box) => put(box, ""));
    changed(problems);
    say("The answers are cleared.");
  }

  // A page that was saved with its answers has them in its form, and perhaps old messages too.
  document.querySelectorAll("section.problem .warning, aside .warning").forEach((node) => node.remove());
  say("");
  for (const { box, answer } of linesOf(formText.textContent)) if (box) put(box, answer);
  withStorage((storage) => {
    for (const problem of problems) {
      const json = storage.getItem(keyOf(problem));
      if (json) restore(problem, json);
    }
    storage.setItem("beamgrader", "");
    storage.removeItem("beamgrader");
  });
  showForm();

  // A screen reader that goes from box to box then reads each question.
  boxes.forEach((box, index) => {
    const question = box.parentNode.querySelector(".question");
    const hint = box.querySelector(".note") || {};
    [question.id, hint.id] = [`question-${index}`, `hint-${index}`];
    box.querySelector("fieldset, input").setAttribute("aria-describedby", `${question.id} ${hint.id}`);
  });
  for (const problem of problems) problem.addEventListener("input", () => changed([problem]));
  addEventListener("storage", ({ key, newValue }) => {
    problems.filter((problem) => keyOf(problem) === key).forEach((problem) => restore(problem, newValue));
    showForm();
  });
  addEventListener("beforeunload", (event) => {
    if (!isStored && !isSaved && boxes.some(answerIn)) event.preventDefault();
  });
  byId("save").addEventListener("click", save);
  byId("copy").addEventListener("click", copy);
  byId("clear").addEventListener("click", clear);
  byId("load").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", async ({ target }) => {
    if (target.files.length) load(await target.files[0].text().catch(() => ""));
    target.value = "";
  });
  document.documentElement.classList.add("scripted");
})();
