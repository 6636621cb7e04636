// The layout of every PDF. Its content is the JSON that render.py passes in.
#let data = json(bytes(sys.inputs.document))
#let primary = rgb("#0017c1")
#let soft = rgb("#4d4d4d")
#let rule = 0.5pt + rgb("#cccccc")
#let ground = rgb("#f2f2f2")
#let tones = (
  assumption: (rgb("#6e5600"), rgb("#fbf5e0")),
  warning: (rgb("#ac3e00"), rgb("#ffeee2")),
)

#set document(title: data.title, description: data.subtitle)
#set text(font: "Noto Sans CJK JP", lang: data.language, size: if data.compact { 8.5pt } else { 9.5pt }, fill: rgb("#1a1a1a"))
#set text(cjk-latin-spacing: none) // so that 令和8年 can be searched for and copied as it is
#set par(leading: 0.7em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: if data.compact { 14mm } else { 20mm }, bottom: 20mm),
  footer: context {
    set text(size: 7.5pt, fill: soft)
    grid(columns: (1fr, auto), gutter: 2em, data.footer, counter(page).display("1 / 1", both: true))
  },
)
#set heading(numbering: if data.compact { none } else { "1." })
#show heading: it => block(
  width: 100%, sticky: true, above: if data.compact { 1.1em } else { 1.7em }, below: 0.7em,
  inset: (bottom: 0.4em), stroke: (bottom: 0.8pt + primary), text(size: 0.9em, it),
)
#set table(stroke: (y: rule, x: none), inset: (x: 0.55em, y: if data.compact { 0.4em } else { 0.5em }))
// A checksum or an address has no place to break, and would run off the page.
#show regex("[A-Za-z0-9_./-]{28,}"): it => it.text.clusters().map(box).join()

#let caption(title) = if title != "" { block(sticky: true, above: 1.1em, below: 0.6em, strong(title)) }

#let step(it) = block(breakable: false, spacing: 0pt, width: 100%, inset: (y: 0.55em), stroke: (bottom: rule), grid(
  columns: (30%, 1fr),
  gutter: 1em,
  { it.label; if it.source != "" { linebreak(); text(size: 0.8em, fill: soft, it.source) } },
  {
    let lines = (it.symbols, it.numbers).filter(line => line != "") + (strong(it.result),)
    lines.join(linebreak() + text(fill: soft, "→ "))
    if it.passes != none {
      let colour = if it.passes { rgb("#197a4b") } else { rgb("#ce0000") }
      h(0.8em)
      box(stroke: 0.6pt + colour, radius: 2pt, inset: (x: 0.4em), outset: (y: 0.25em), text(size: 0.85em, fill: colour, it.outcome))
    }
  },
))

#let note(it) = if it.tone == "plain" { block(above: 0.9em, inset: (bottom: 0.5em), it.text) } else {
  let (ink, tint) = tones.at(it.tone)
  block(width: 100%, spacing: 0.6em, inset: 0.6em, fill: tint, stroke: (left: 2pt + ink), it.text)
}

#let data-table(it) = if it.widths.len() > 0 { block(breakable: it.long, above: 1.1em, inset: (bottom: 0.4em), {
  caption(it.title)
  set text(size: if it.widths.len() > 6 { 0.8em } else { 0.95em })
  table(
    columns: it.widths.map(width => width * 1fr),
    align: it.numeric.map(numeric => horizon + if numeric { right } else { left }),
    ..if it.headings.len() > 0 { (table.header(..it.headings.map(cell => table.cell(fill: ground, strong(cell)))),) },
    ..it.rows.flatten(),
  )
}) }

#let chart(it) = block(breakable: false, width: 100%, above: 1.1em, {
  caption(it.title)
  align(center, image(bytes(it.svg), format: "svg", alt: it.title, width: if data.compact { 65% } else { 78% }))
})

#let draw = (step: step, note: note, table: data-table, chart: chart)

#align(right, data.date)
#v(0.4em)
#align(center, {
  block(text(size: 1.9em, weight: "bold", data.title))
  if data.subtitle != "" { block(above: 1.2em, text(size: 1.3em, data.subtitle)) }
})
#v(0.6em)

#if data.meta.len() > 0 {
  table(
    columns: (26%, 1fr),
    fill: (x, _) => if x == 0 { ground },
    ..data.meta.flatten(),
  )
}

#if data.signatures.len() > 0 {
  table(
    columns: data.signatures.map(_ => 1fr),
    rows: (auto, 14mm),
    stroke: 0.5pt + soft,
    ..data.signatures.map(label => table.cell(fill: ground, label)),
  )
}

#let contents(section) = {
  if section.title != "" { heading(section.title) }
  for item in section.blocks { draw.at(item.kind)(item) }
}

// The largest type in which the section fits one page. If none does, it runs on rather than be cut.
#let own-page(section) = {
  let sized(size) = { set text(size: size); set par(leading: 0.55em); contents(section) }
  pagebreak(weak: true)
  layout(room => {
    let fits(size) = measure(sized(size), width: room.width).height <= room.height
    sized((9.5pt, 9pt, 8.5pt, 8pt).filter(fits).at(0, default: 7.5pt))
  })
  pagebreak(weak: true)
}

#for section in data.sections {
  if section.own_page { own-page(section) } else { contents(section) }
}
