// Builds a formula from nested lists of plain text. See grader/publishing/pdf/math_nodes.py.

#let build(node) = {
  let (kind, ..rest) = node
  if kind == "symbol" { return [#symbol(rest.first())] }
  if kind in ("text", "number") { return math.class("normal", math.upright(text(rest.first()))) }
  if kind == "big" { return math.lr([#symbol(rest.first())], size: 1.8em) }
  if kind == "space" { return h(rest.first() * 1em) }
  if kind == "accent" { return math.accent(build(rest.first()), rest.last()) }
  if kind == "table" {
    return math.mat(delim: none, align: left, ..rest.map(row => row.map(build)))
  }
  let parts = rest.map(build)
  let (first, second, third) = range(3).map(index => parts.at(index, default: []))
  if kind == "fenced" { math.lr(parts.join()) }
  else if kind == "mfrac" { math.frac(first, second) }
  else if kind == "msqrt" { math.sqrt(first) }
  else if kind == "mroot" { math.root(second, first) }
  else if kind == "msub" { math.attach(first, b: second) }
  else if kind == "msup" { math.attach(first, tr: second) }
  else if kind == "msubsup" { math.attach(first, b: second, t: third) }
  else if kind == "mover" { math.attach(math.limits(first), t: second) }
  else if kind == "munder" { math.attach(math.limits(first), b: second) }
  else if kind == "munderover" { math.attach(math.limits(first), b: second, t: third) }
  else if kind == "overline" { math.overline(first) }
  else if kind == "mphantom" { hide(first) }
  else { parts.sum(default: []) }
}

#let formula(node) = {
  let body = build(node.body)
  // An empty operand keeps a sign that starts a piece of a longer equation binary.
  if node.continues { body = math.class("normal", []) + body }
  set text(top-edge: "bounds", bottom-edge: "bounds") if node.display or node.tall
  if not node.display {
    // A given such as "I = 80 × 10⁶ mm⁴" stays on one line.
    let inline = math.equation(alt: node.alt, body)
    return if node.alt.len() < 45 { box(inline) } else { inline }
  }
  math.equation(alt: node.alt, math.display(body))
}
