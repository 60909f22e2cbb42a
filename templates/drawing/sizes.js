// The size of a typed number or formula, only to plot it. The text itself is what is marked.

// NaN if it is more than arithmetic on the `names`, each of which has a size.
function arithmetic(text, names) {
  const known = new Map(Object.entries({ pi: Math.PI, π: Math.PI, ...names }));
  const longestFirst = [...known.keys()].sort((a, b) => b.length - a.length).map(escaped);
  const token = `(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?|sqrt|${longestFirst.join("|")}|\\S`;
  const tokens = text.match(new RegExp(token, "g")) ?? [];
  const take = (...signs) => signs.includes(tokens[0]) && tokens.shift();
  const isNumber = (word) => /^\.?\d/.test(word ?? "");

  function atom() {
    if (take("sqrt", "√")) return Math.sqrt(atom());
    if (take("(")) return sum() * (take(")") ? 1 : NaN);
    const word = tokens.shift();
    return isNumber(word) ? Number(word) : known.get(word) ?? NaN;
  }
  function power() {
    if (take("-")) return -power();
    const base = atom();
    return take("^") ? base ** power() : base;
  }
  const isFactorNext = () => known.has(tokens[0]) || ["(", "sqrt", "√"].includes(tokens[0]);
  function product() {
    let isPlain = isNumber(tokens.find((word) => word !== "-")), value = power();
    for (;;) {
      if (take("*") || isFactorNext()) {
        isPlain = false;
        value *= power();
      } else if (take("/")) {
        value /= power();
        // The L of Pb/2L divides, but the letters of 3/8 qL multiply.
        while (!isPlain && isFactorNext()) value /= power();
      } else return value;
    }
  }
  function sum() {
    take("+");
    let value = product();
    for (let sign; (sign = take("+", "-")); ) value += (sign === "+" ? 1 : -1) * product();
    return value;
  }
  const value = sum();
  return tokens.length || !Number.isFinite(value) ? NaN : value;
}

const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

// In the part's own unit, whose size is `unit`, or at the values to which the figure is drawn.
function sizeOf(typed, { symbols, units }, unit) {
  const text = typed.replace(/^x ?= ?/, "").replace(/[−–]/g, "-").replace(/[×·⋅]/g, "*")
    .replace(/\*\*/g, "^").replace(/²/g, "^2").replace(/³/g, "^3");
  if (symbols) return arithmetic(text.replace(/[_{}]/g, ""), symbols);
  const plain = arithmetic(text, {});
  return Number.isNaN(plain) ? arithmetic(text.replace(/([a-zN])[-.](?=[a-z])/g, "$1*"), units) / unit : plain;
}
