// Undo and redo, as the texts that the box has held.

function makeHistory(first) {
  let texts = [first], at = 0, lastSource;
  return {
    // A run of typing in one `source` is one step.
    add(text, source) {
      if (text === texts[at]) return;
      if (!source || source !== lastSource) at += 1;
      texts = [...texts.slice(0, at), text];
      lastSource = source;
    },
    endRun() { lastSource = undefined; },
    can: (step) => texts[at + step] !== undefined,
    go(step) {
      lastSource = undefined;
      return texts[(at += step)];
    },
  };
}
