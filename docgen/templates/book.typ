// The look of a PDF. yacasdoc defines `options` before this file, and calls its functions after it.
// A book's own book.typ is read after this one, and replaces the functions that it defines.

#let accent = rgb("#0b4f96")
#let muted = luma(85)
#let wide = options.columns == 1
#let text-size = if wide { 11pt } else { 9.5pt }
#let colours = (
  prompt: muted, comment: muted, call: rgb("#5b2f9e"), string: rgb("#1b6e3c"), number: rgb("#9c4a00"),
  keyword: rgb("#a02552"), type: rgb("#0a6a78"),
)

#let code(body) = text(font: options.code-font, size: 0.8em, hyphenate: false, ligatures: false, body)
#let word(body) = math.upright(text(body))
#let gap(ems) = h(ems * 1em)
#let tinted(colour, body) = text(fill: rgb(colour), body)
#let boxed(body) = box(stroke: 0.5pt, inset: 0.3em, math.equation(body))

// The chapter, and the first section or entry that starts on the page or else the one that goes on.
#let running-head() = context {
  let number = here().page()
  let is-here(mark) = mark.location().page() == number
  let marks = selector(<running>)
  let (earlier, later) = (query(marks.before(here())), query(marks.after(here())))
  let first = later.at(0, default: none)
  let mark = if first != none and is-here(first) { first } else { earlier.at(-1, default: none) }
  if mark == none or mark.value.opens and is-here(mark) { return }
  set text(size: 0.85em, fill: muted)
  set par(justify: false)
  let chapter = query(selector(<chapter>).before(here())).at(-1, default: (value: none)).value
  block(width: 100%, inset: (bottom: 0.45em), stroke: (bottom: 0.4pt + luma(170)),
    grid(columns: (auto, 1fr), column-gutter: 2em, align: (left + bottom, right + bottom),
      emph(chapter), mark.value.title))
}
#let running(title, opens: false) = [#metadata((title: title, opens: opens))<running>]

#let book(body) = {
  set document(title: options.title, author: options.authors, date: none)
  set page(paper: options.paper, margin: (x: if wide { 3.1cm } else { 1.8cm }, y: 2.8cm),
    header: running-head())
  set columns(gutter: 0.8cm)
  set text(font: options.text-font, lang: options.language, size: text-size)
  set par(justify: true, leading: 0.58em, spacing: 0.95em)
  set list(indent: 0.6em, spacing: 0.75em)
  set enum(indent: 0.6em, spacing: 0.75em)
  show link: set text(fill: accent)
  show heading: set par(justify: false, leading: 0.45em)
  show heading: set text(hyphenate: false)
  body
}

#let front(title, blurb, contents) = {
  page(header: none, {
    set par(justify: false, leading: 0.5em)
    set text(hyphenate: false)
    v(24%)
    text(size: 30pt, weight: "bold", title)
    v(4pt)
    line(length: 100%, stroke: 1pt + accent)
    v(4pt)
    text(size: 13pt, blurb)
  })
  context if query(heading.where(outlined: true)).len() > 1 {
    set page(numbering: "i")
    set par(justify: false)
    show link: set text(fill: black)
    show outline.entry.where(level: 1): it => {
      block(above: 1.3em, sticky: true, strong(link(it.element.location(),
        it.indented(it.prefix(), it.body() + h(1fr) + it.page()))))
    }
    show outline.entry: it => if it.element.supplement != [draft] { it } else {
      text(fill: muted, it.indented(it.prefix(), it.body()))
    }
    set outline.entry(fill: repeat(gap: 0.35em, text(fill: muted)[.]))
    block(below: 1.8em, text(size: 2em, weight: "bold", contents))
    outline(title: none, depth: options.contents-depth)
  }
}

#let main(body) = {
  set page(numbering: "1", columns: options.columns)
  counter(page).update(1)
  body
}

#let numbered(number) = if number != none { (..) => number }

#let hanging(number, title) = if number == none { title } else {
  grid(columns: 2, column-gutter: 0.7em, text(fill: accent, number), title)
}

#let chapter(number, title, targets) = {
  pagebreak(weak: true)
  [#metadata(title)<chapter>]
  running(none, opens: true)
  show heading: it => text(size: 2.03 * text-size, hanging(number, it.body))
  let head = block(width: 100%, inset: (top: 2em, bottom: 1.2em), {
    targets
    heading(depth: 1, numbering: numbered(number), title)
  })
  if wide and number != none { head } else { place(top, float: true, scope: "parent", clearance: 0.8em, head) }
}

#let titled(above, body) = block(above: above, below: 0.85em, sticky: true, breakable: false, body)

#let book-part(title) = page(header: none, columns: 1, {
  v(30%)
  show heading: it => align(center, text(size: 26pt, it.body))
  heading(depth: 1, title)
})

// It has a line in the contents, and no page.
#let draft(number, title) = place(hide(
  heading(depth: 1, numbering: numbered(number), supplement: [draft], bookmarked: false, title),
))

// A chapter inside another.
#let subchapter(number, title, targets) = titled(2.4em, {
  running(if number == none { title } else { number + h(0.7em) + title })
  targets
  show heading: it => text(size: 1.5 * text-size, hanging(number, it.body))
  heading(depth: 1, numbering: numbered(number), title)
})

// `make` is given the marks of the notes, which show only in the heading itself.
#let with-notes(notes, make) = {
  show <marks>: notes
  make([#box()<marks>])
}

#let section(number, title, targets) = titled(2em, {
  running(number + h(0.7em) + title)
  targets
  show heading: it => text(size: 1.26 * text-size, hanging(number, it.body))
  heading(depth: 2, numbering: numbered(number), title)
})

#let plain-section(title, targets) = titled(1.8em, {
  targets
  show heading: it => text(size: 1.2 * text-size, it.body)
  heading(depth: 2, outlined: false, bookmarked: true, title)
})

#let subsection(title, targets) = titled(1.6em, {
  targets
  show heading: it => text(size: 1.1 * text-size, it.body)
  heading(depth: 3, outlined: false, bookmarked: true, title)
})

#let minor(title, targets) = titled(1.3em, targets + par(justify: false, strong(title)))
#let least(title, targets) = titled(1.1em, targets + par(justify: false, emph(title)))

#let entry(..groups) = titled(2em, {
  line(length: 100%, stroke: 0.4pt + luma(150))
  set par(justify: false, spacing: 0.6em)
  for (names, summary) in groups.pos() {
    running(code(names.first()))
    place(hide(heading(depth: 2, outlined: false, bookmarked: true, names.join(", "))))
    par(text(size: 1.25em, weight: "bold", names.map(code).join(", ")) + h(0.9em) + summary)
  }
})

#let availability(kind) = block(above: 0.6em, sticky: true, text(size: 0.9em, fill: muted, emph(kind)))
#let topic(title) = block(above: 1.1em, below: 0.65em, sticky: true, text(size: 0.92em, strong(title)))
#let see-also(title, links) = par(justify: false, text(size: 0.92em, strong(title)) + h(0.8em) + links)
#let intro(body) = par(text(fill: luma(50), emph(body)))
#let lead-in(body) = block(sticky: true, above: 0.95em, below: 0.95em, par(body))
#let chunk(name) = block(sticky: true, below: 0.5em)[$chevron.l$#emph(name)$chevron.r equiv$]
#let with-note(code, note) = {
  block(sticky: true, above: 0.8em, code)
  block(above: 0.6em, par(justify: false, text(size: 0.8em, fill: luma(90), note)))
}
#let quotation(body) = block(inset: (left: 1em, y: 0.2em), stroke: (left: 1.5pt + luma(190)), body)
#let rule() = block(above: 1.3em, below: 1.3em, line(length: 100%, stroke: 0.4pt + luma(150)))
#let term(body) = block(sticky: true, below: 0.6em, strong(body))
#let meaning(body) = block(above: 0.6em, inset: (left: 1.5em), body)
#let element-title(body) = block(sticky: true, strong(body))
#let checkbox(is-done) = box(width: 0.7em, height: 0.7em, stroke: 0.5pt,
  if is-done { align(center + horizon, text(size: 0.8em, $checkmark$)) })

#let alert(kind, title, body) = {
  let hues = (Tip: colours.string, Important: colours.call, Warning: colours.number, Caution: colours.keyword)
  let hue = hues.at(kind, default: accent)
  block(width: 100%, inset: (left: 1em, y: 0.3em), stroke: (left: 2pt + hue), {
    block(sticky: true, below: 0.7em, text(fill: hue, strong(title)))
    body
  })
}

// Each line is a list of classes with their text. A book of wide code gets smaller type, and a line
// that is still too long wraps with an indent.
#let listing(..lines) = block(
  width: 100%, fill: luma(246), radius: 2pt, inset: 0.6em, above: 0.8em, below: 0.95em,
  breakable: lines.pos().len() > 8 or lines.pos().flatten().join(default: "").len() > 1000,
  code(layout(room => {
    let ratio = room.width / ((options.code-width + 0.5) * measure("0").width)
    set text(size: 1em * calc.clamp(ratio, 0.76, 1))
    set par(justify: false, hanging-indent: 2.4em, leading: 0.55em, spacing: 0.55em)
    for line in lines.pos() {
      par(sym.zws + line.map(((class, piece)) => {
        if class == "" { piece } else { text(fill: colours.at(class), piece) }
      }).join())
    }
  })),
)

// Shrinks what is wider than its column.
#let fitted(body, otherwise: none) = layout(room => {
  let ratio = room.width / calc.max(measure(body).width, 1pt)
  if ratio >= 1 { body } else if ratio < 0.75 and otherwise != none { otherwise } else {
    scale(ratio * 100%, reflow: true, box(width: room.width / ratio, body))
  }
})

// A formula that would become too small is broken into lines.
#let displayed(formula) = block(width: 100%, above: 0.9em, below: 0.9em, align(center, fitted(
  math.equation(block: true, formula.body),
  otherwise: par(justify: false, leading: 1em, formula),
)))

#let unbroken(formula, tag, targets) = block(width: 100%, above: 0.9em, below: 0.9em, breakable: false, {
  targets
  grid(columns: (1fr, auto), column-gutter: if tag == "" { 0pt } else { 1em }, align: center + horizon,
    fitted(math.equation(block: true, formula.body)), tag)
})

// It keeps its distance from the lines above and below.
#let tall(formula) = text(top-edge: "bounds", bottom-edge: "bounds", formula)

#let array-grid = grid.with(inset: (x: 0.45em, y: 0.42em))

// An array that may go on over several pages, in type that is small enough for its width.
#let arrayed(..cells) = block(width: 100%, above: 0.9em, below: 0.9em, layout(room => {
  let ratio = 0.99 * room.width / calc.max(measure(array-grid(..cells)).width, 1pt)
  set grid.cell(breakable: false)
  set text(size: 1em * calc.min(ratio, 1))
  align(center, block(breakable: cells.pos().len() > 8 * cells.at("columns"), array-grid(..cells)))
}))

// Shrinks what is higher than a page, too.
#let picture(body) = box(fitted(context {
  let ratio = 20cm / calc.max(measure(body).height, 1pt)
  if ratio >= 1 { body } else { scale(ratio * 100%, reflow: true, body) }
}))
#let plot(svg) = picture(image(bytes(svg.replace("<svg ", "<svg font-family='Libertinus Serif' ")), width: 360pt))

#let captioned(name, number, body, caption) = block(width: 100%, breakable: false, above: 1.3em, below: 1.3em, {
  set align(center)
  set par(justify: false)
  block(body)
  par(text(size: 0.92em, strong(name + " " + number) + h(0.8em) + caption))
})

// A narrow column gets the width that it needs, and the others share the rest. If that leaves them
// too little, the type is made smaller.
#let tabular(shares, ..cells) = layout(room => {
  let (count, cells) = (shares.len(), cells.pos())
  let (head, body) = (cells.slice(0, count).map(strong), cells.slice(count))
  let (rows, gutter) = ((head + body).chunks(count), 0.9 * text.size)
  let needs = range(count).map(x => calc.max(..rows.map(row => measure(row.at(x)).width)) + gutter + 1pt)
  let narrow = room.width / 4
  let ratio = calc.min(1, room.width / needs.map(need => calc.min(need, narrow)).sum())
  let widths = if needs.sum() <= room.width { needs } else {
    needs.zip(shares).map(((need, share)) => if need <= narrow { need * ratio } else { share })
  }
  set par(justify: false)
  set text(size: 1em * ratio)
  table(columns: widths, stroke: none, inset: (left: 0pt, right: 0.9em, y: 0.4em),
    table.hline(stroke: 0.7pt), table.header(..head, table.hline(stroke: 0.4pt)),
    ..body, table.hline(stroke: 0.7pt))
})

// Each cell says where it lies.
#let spanned(widths, ..cells) = {
  set par(justify: false)
  table(columns: widths, stroke: 0.4pt + luma(150), inset: 0.4em, ..cells)
}

#let table-caption(name, number, caption) = block(sticky: true, above: 1.3em, below: 0.7em,
  text(size: 0.92em, strong(name + " " + number) + h(0.8em) + caption))

// Each line is a depth, an initial letter, a title and the names of places.
#let index(title, lines) = {
  set page(columns: 2)
  chapter(none, title, none)
  set text(size: 9.5pt)
  set par(justify: false, spacing: 0.5em, leading: 0.45em)
  let letter = ""
  for (depth, initial, title, places) in lines {
    if initial != letter {
      block(above: 1.3em, below: 0.7em, sticky: true, text(size: 1.2em, strong(initial)))
      letter = initial
    }
    let pages = context {
      let found = places.map(name => locate(label(name))).dedup(key: place => place.page())
      for place in found [, #link(place, str(counter(page).at(place).first()))]
    }
    block(inset: (left: depth * 1em), spacing: 0.5em, sticky: places == (),
      par(hanging-indent: 2em, title + pages))
  }
}
