//! The tables of MathML as Typst: a matrix, or a grid, which can have rules and span pages.

use roxmltree::Node;

use super::math::{children, element, in_style, property};

/// The most rows that are kept on one page.
const MOST_KEPT: usize = 8;

fn has_rules(table: Node) -> bool {
    let cells = children(table).into_iter().flat_map(children);
    cells
        .chain([table])
        .any(|node| node.attribute("style").is_some_and(|own| own.contains("border")))
}

pub(super) fn needs_grid(table: Node) -> bool {
    let rows = table.descendants().filter(|node| node.has_tag_name("mtr"));
    has_rules(table) || rows.count() > MOST_KEPT
}

/// The two sides of an `&` in `aligned` touch, and so do those of a double rule.
fn touches(cell: Node, side: &str) -> bool {
    matches!(property(cell, &format!("padding-{side}")), Some("0" | "0.1em"))
}

pub(super) fn in_formula(table: Node) -> Result<String, String> {
    if has_rules(table) {
        return Ok(format!("mat(delim:#none,#box(array-grid({})))", grid(table)?));
    }
    // What precedes a `&` in a cell is set to the right, and what follows it to the left.
    let cell = |sides: &[Node]| {
        let side = |&cell: &Node| Ok(in_style(table, element(cell)?));
        let cell = sides.iter().map(side).collect::<Result<Vec<_>, String>>()?.join("&");
        Ok(match property(sides[0], "text-align").filter(|_| sides.len() == 1) {
            Some("left") => format!("&{cell}"),
            Some("right") => format!("{cell}&"),
            _ => cell,
        })
    };
    let row = |row: Node| {
        let cells = children(row);
        let cells =
            cells.chunk_by(|&left, &right| touches(left, "right") && touches(right, "left"));
        Ok(cells.map(cell).collect::<Result<Vec<_>, String>>()?.join(","))
    };
    let rows: Vec<_> = children(table).into_iter().map(row).collect::<Result<_, String>>()?;
    let is_text = table.descendants().any(|cell| property(cell, "text-align").is_some());
    let gaps = if is_text { "row-gap:#0.45em,column-gap:#1em," } else { "" };
    Ok(format!("mat(delim:#none,{gaps}{})", rows.join(";")))
}

/// The arguments of `array-grid`.
pub(super) fn grid(table: Node) -> Result<String, String> {
    let mut rows: Vec<_> = children(table).into_iter().map(children).collect();
    let has_rule = |node: Node, side: &str| property(node, &format!("border-{side}")).is_some();
    // A rule under the last row comes as an empty row.
    let is_rule =
        |row: &mut Vec<Node>| row.iter().all(|&cell| !cell.has_children() && has_rule(cell, "top"));
    let is_closed = rows.len() > 1 && rows.pop_if(is_rule).is_some();
    let mut cells = String::new();
    for (y, row) in rows.iter().enumerate() {
        for (x, &cell) in row.iter().enumerate() {
            let rules = [
                ("top", has_rule(cell, "top") || y == 0 && has_rule(table, "top")),
                ("left", x == 0 && has_rule(table, "left")),
                ("right", has_rule(cell, "right")),
                ("bottom", is_closed && y + 1 == rows.len()),
            ];
            let insets = ["left", "right"].map(|side| (side, touches(cell, side)));
            let align = property(cell, "text-align").filter(|own| ["left", "right"].contains(own));
            // After something, a relation at the start of the cell has its space.
            let start = if touches(cell, "left") { "#box();" } else { "" };
            cells += &format!(
                "grid.cell(x: {x}, y: {y}, align: {} + horizon, stroke: {}, inset: {}, box(${start}{}$)),",
                align.unwrap_or("center"),
                sides(&rules, "0.5pt"),
                sides(&insets, "0pt"),
                in_style(table, element(cell)?)
            );
        }
    }
    Ok(format!("columns: {}, {cells}", rows.iter().map(Vec::len).fold(1, usize::max)))
}

/// A dictionary in which the chosen sides have the value.
fn sides(choices: &[(&str, bool)], value: &str) -> String {
    let chosen = choices.iter().filter(|(_, is_chosen)| *is_chosen);
    format!("(:{})", chosen.map(|(side, _)| format!("{side}: {value},")).collect::<String>())
}
