// Sets the body of an HTML page, which arrives as JSON. Its text is only ever shown, never evaluated.
#import "maths.typ": formula

#let data = json(bytes(sys.inputs.page))
#let soft = rgb("#565e68")
#let rule = 0.5pt + rgb("#b9c0c8")
#let green = rgb("#17663a")
#let pixel = 0.68pt

#set document(title: data.title, date: none)
#set text(font: ("Libertinus Serif", ..json(bytes(sys.inputs.fonts))), size: 11pt, lang: "en")
#set par(leading: 0.6em, spacing: 0.8em)
#show math.equation: set text(font: ("STIX Two Math", "New Computer Modern Math"), size: 0.96em)
#show heading.where(level: 1): set text(size: 19pt)
#show heading.where(level: 2): set text(size: 12.5pt)
#show heading.where(level: 3): set text(size: 11pt)
#show heading: set block(above: 1.2em, below: 0.7em)

#let has(node, name) = type(node) == dictionary and name in node.at("class", default: ())
#let elements(node) = node.children.filter(child => type(child) == dictionary)
#let picture(node, width) = image(bytes(node.source), format: "svg", alt: node.alt, width: width)

// Shrinks what is wider than the line.
#let fitted(body, room) = {
  let width = measure(body).width
  if width <= room { box(body) } else {
    box(text(size: 1em * (room / width) * 0.97, body))
  }
}

#let equation(node, show-node) = layout(size => {
  set par(hanging-indent: 1.25em, leading: 0.9em)
  let room = size.width - 1.5em.to-absolute()
  par(for side in node.children {
    let terms = side.children.map(show-node)
    let whole = terms.map(box).join()
    if measure(whole).width < room { box(whole) } else {
      terms.map(term => fitted(term, room)).join()
    }
  })
})

#let stack-of(node) = layout(size => {
  let width = calc.min(node.style.width * pixel * (1em.to-absolute() / 11pt), size.width)
  block(width: width, for row in elements(node) {
    block(
      spacing: 0pt,
      width: 100%,
      align(left, pad(
        left: width * row.style.margin-left / 100,
        picture(row.children.first(), width * row.style.width / 100),
      )),
    )
  })
})

#let part(item, show-node, ruled, indent) = {
  let (name, body, ..points) = elements(item)
  let inline(child) = type(child) == str or child.tag in ("math", "span", "code")
  let prompt = body.children.filter(inline).map(show-node).join()
  let below = body.children.filter(child => not inline(child))
  let label = box(width: indent, show-node(name))
  block(
    breakable: false,
    width: 100%,
    spacing: if ruled { 0.6em } else { 0.75em },
    stroke: if ruled { (top: rule) },
    inset: if ruled { (top: 0.6em) } else { 0pt },
    grid(
      columns: (1fr, auto),
      column-gutter: 1em,
      {
        par(hanging-indent: indent, label + prompt)
        if below != () { pad(left: indent, below.map(show-node).join()) }
      },
      points.map(show-node).join(),
    ),
  )
}

#let options(node, show-node) = layout(size => {
  let sketches = has(node, "sketches")
  let items = elements(node).map(item => {
    let (letter, body) = elements(item)
    let cells = (show-node(letter), show-node(body))
    (
      width: measure(cells.first()).width + 1.3em.to-absolute() + if sketches {
        body.children.first().width * pixel
      } else { measure(body.children.map(show-node).join()).width + 1.8em.to-absolute() },
      body: block(
        inset: 0.35em,
        radius: 2pt,
        stroke: if has(item, "chosen") { 0.7pt + green },
        grid(
          columns: (auto, if sketches { auto } else { 1fr }),
          gutter: 0.4em,
          align: if sketches or has(node, "worded") { top } else { horizon },
          ..cells,
        ),
      ),
    )
  })
  let widest = calc.max(..items.map(item => item.width))
  let most = if has(node, "worded") { 1 } else { items.len() }
  let count = calc.clamp(calc.floor(size.width / widest), 1, most)
  let columns = calc.ceil(items.len() / calc.ceil(items.len() / count))
  grid(columns: (1fr,) * columns, column-gutter: 0.2em, align: horizon, ..items.map(item => item.body))
})

// Each figure stands beside its equations.
#let reference(node, show-node) = {
  pagebreak(weak: true)
  set text(size: 8.5pt)
  let items = elements(node)
  for (index, item) in items.enumerate() {
    let is-pair(at) = (
      items.at(at).tag == "figure" and has(items.at(at + 1, default: none), "equations")
    )
    if is-pair(index) {
      block(breakable: false, spacing: 0.3em, inset: (top: 0.3em), stroke: (top: rule), grid(
        columns: (44mm, 1fr),
        align: horizon,
        show-node(item), show-node(items.at(index + 1)),
      ))
    } else if index == 0 or not is-pair(index - 1) { show-node(item) }
  }
}

// The rest of the page; or of the next, if little is left.
#let working(label) = {
  let frame = block.with(width: 100%, breakable: false, inset: 0.5em)
  frame(height: 100mm, above: 1em, below: 0pt, stroke: (x: rule, top: rule), label)
  frame(height: 1fr, above: 0pt, stroke: (x: rule, bottom: rule))
}

#let is-figure(node) = type(node) == dictionary and node.tag == "figure"

// Whether a paragraph that comes before this node introduces it, and so stays on its page.
#let is-introduced(node) = (
  type(node) == dictionary and (node.tag in ("figure", "ol") or has(node, "equations"))
)

#let show-node(node, leads: false) = {
  if type(node) == str { return node }
  let tag = node.tag
  if tag == "math" { return formula(node) }
  if tag == "svg" { return layout(size => picture(node, calc.min(node.width * pixel, size.width))) }
  if has(node, "equation") {
    return block(width: 100%, breakable: false, spacing: 0.85em, equation(node, show-node))
  }
  if has(node, "reference") { return reference(node, show-node) }
  if has(node, "box") {
    let width = if has(node, "letter") { 16mm } else if has(node, "short") { 62mm } else { 100% }
    return block(
      width: width,
      height: if has(node, "long") { 15mm } else { 10mm },
      above: 0.55em,
      inset: 0.5em,
      stroke: 0.6pt,
      align(right + horizon, node.children.map(show-node).join()),
    )
  }
  if has(node, "working") { return working(node.children.map(show-node).join()) }
  if tag == "section" and node.children.any(child => has(child, "working")) {
    pagebreak(weak: true)
    for child in node.children { show-node(child) }
    return
  }
  if has(node, "stack") { return stack-of(node) }
  if has(node, "options") { return options(node, show-node) }
  if has(node, "parts") {
    return context {
      let widths = elements(node).map(item => measure(show-node(elements(item).first())).width + 7pt)
      let indent = calc.max(3.4em.to-absolute(), ..widths)
      elements(node).map(item => part(item, show-node, has(node, "ruled"), indent)).join()
    }
  }
  if has(node, "equations") {
    let (lines, label) = elements(node).map(show-node)
    return block(width: 100%, spacing: 1em, inset: (left: 2em), grid(
      columns: (1fr, auto),
      column-gutter: 1em,
      align: horizon,
      lines, label,
    ))
  }
  if tag == "h2" and node.children.len() > 1 and has(node.children.last(), "points") {
    let (name, aside) = elements(node).map(show-node)
    return heading(level: 2, name + h(1fr) + box(aside))
  }
  let body = for (index, child) in node.children.enumerate() {
    // Every paragraph of a statement stays with its figure.
    let is-stated = has(node, "problem") and node.children.slice(index).any(is-figure)
    show-node(child, leads: is-stated or is-introduced(node.children.at(index + 1, default: none)))
  }
  if body == none { return [] }
  if tag in ("h1", "h2", "h3") {
    heading(level: int(tag.last()), body)
  } else if tag == "header" {
    block(width: 100%, stroke: (bottom: 1.2pt), inset: (bottom: 0.7em), below: 1.1em, body)
  } else if tag == "aside" {
    set text(size: 9.5pt)
    show heading.where(level: 2): set text(size: 10pt)
    show heading: set block(above: 0.9em, below: 0.5em)
    block(width: 100%, stroke: rule, inset: 0.8em, radius: 3pt, body)
  } else if has(node, "whole") {
    // A problem stays on one page if it fits on one.
    layout(size => {
      let long = measure(block(width: size.width, body)).height > 225mm
      block(width: 100%, breakable: long, inset: (top: 0.9em), body)
    })
  } else if tag == "section" {
    v(2.2em, weak: true)
    body
  } else if tag == "figure" {
    block(width: 100%, breakable: false, spacing: 1em, align(center, body))
  } else if tag == "figcaption" {
    block(above: 0.5em, text(size: 0.87em, fill: soft, body))
  } else if tag == "p" {
    block(width: 100%, spacing: 0.8em, sticky: leads, par(body))
  } else if has(node, "points") or has(node, "note") {
    text(size: 9.5pt, fill: soft, weight: "regular", body)
  } else if tag in ("b", "strong") {
    strong(body)
  } else if tag == "code" {
    text(font: "DejaVu Sans Mono", size: 0.82em, body)
  } else if tag == "bdi" {
    box(body)
  } else {
    body
  }
}

#set page(
  paper: (a4: "a4", letter: "us-letter").at(sys.inputs.paper),
  margin: (x: 20mm, top: 22mm, bottom: 18mm),
  header: context {
    set text(size: 9pt, fill: soft)
    grid(
      columns: (1fr, auto),
      gutter: 1em,
      show-node(data.byline),
      [Page #counter(page).display() of #counter(page).final().first()],
    )
  },
)
#show-node(data.body)
