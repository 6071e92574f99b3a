//! Says in other words what KaTeX takes, but the MathML converter or LaTeX does not.

use super::Result;
use super::syntax::{Input, Tex, command, group_of, print, rows, trim};

const TEXT_COMMANDS: [&str; 8] =
    ["text", "textrm", "textbf", "textit", "textsf", "texttt", "textsc", "emph"];

/// The columns of the widest array that is filled up.
const MOST_FILLED: usize = 64;

/// A formula may have rows without an environment.
pub(super) fn formula(list: Vec<Tex>) -> Result<Vec<Tex>> {
    if !list.iter().any(|item| item.is("\\")) {
        return math(trim(&list).into());
    }
    if let [only] = &rows(&list)[..] {
        return math(trim(only).into());
    }
    environment(if list.contains(&Tex::Char('&')) { "aligned" } else { "gathered" }, list)
        .map(|rows| vec![rows])
}

fn math(list: Vec<Tex>) -> Result<Vec<Tex>> {
    let (mut input, mut done) = (Input::new(list), Vec::new());
    while let Some(item) = input.next() {
        match item {
            Tex::Group(inside) => done.push(Tex::Group(math(inside)?)),
            Tex::Environment(name, body) => done.push(environment(&name, body)?),
            Tex::Command(name) if TEXT_COMMANDS.contains(&&*name) => {
                done.extend(text(&name, input.argument(&name)?)?);
            }
            item if item.is("color") => done.extend(colour(&mut input)?),
            item if item.is("textcolor") => {
                let switch = colour(&mut input)?;
                done.push(Tex::Group([switch, math(input.argument("textcolor")?)?].concat()));
            }
            item if item.is("boxed") => {
                done.extend([item, Tex::Group(math(input.argument("boxed")?)?)])
            }
            item if item.is("smash") => {
                input.option();
                done.push(Tex::Group(math(input.argument("smash")?)?));
            }
            item if item.is("mathchoice") => {
                let styles: Result<Vec<_>> = (0..4).map(|_| input.argument("mathchoice")).collect();
                done.push(Tex::Group(math(styles?.swap_remove(1))?));
            }
            item if item.is("hspace") => {
                input.take('*');
                done.push(item);
            }
            other => done.push(other),
        }
    }
    Ok(done)
}

/// `\text{if $x$ is}` becomes `{\text{if }{x}\text{ is}}`. Colours are taken out in the same way.
fn text(style: &str, words: Vec<Tex>) -> Result<Vec<Tex>> {
    let is_switch = |item: &Tex| *item == Tex::Char('$') || item.is("(") || item.is(")");
    let is_colour = |item: &Tex| item.is("color") || item.is("textcolor");
    if !words.iter().any(|item| is_switch(item) || is_colour(item)) {
        return Ok(vec![command(style), Tex::Group(words)]);
    }
    let (mut input, mut pieces, mut run) = (Input::new(words), Vec::new(), Vec::new());
    while let Some(item) = input.next() {
        let other = if is_switch(&item) {
            let inside = std::iter::from_fn(|| input.next().filter(|next| !is_switch(next)));
            vec![Tex::Group(math(inside.collect())?)]
        } else if item.is("textcolor") {
            let switch = colour(&mut input)?;
            vec![Tex::Group([switch, text(style, input.argument("textcolor")?)?].concat())]
        } else if item.is("color") {
            colour(&mut input)?
        } else {
            run.push(item);
            continue;
        };
        if !run.is_empty() {
            pieces.extend([command(style), Tex::Group(std::mem::take(&mut run))]);
        }
        pieces.extend(other);
    }
    if !run.is_empty() {
        pieces.extend([command(style), Tex::Group(run)]);
    }
    Ok(vec![Tex::Group(pieces)])
}

/// Reads the arguments of `\color`, which may be `#f80` or `#ff8800`, and gives the whole command.
fn colour(input: &mut Input) -> Result<Vec<Tex>> {
    let mut model = input.option().map(|model| print(&model));
    let mut value = print(&input.argument("color")?).trim().to_owned();
    let digits = value.trim_start_matches('#');
    if model.is_none()
        && matches!(digits.len(), 3 | 6)
        && digits.chars().all(|c| c.is_ascii_hexdigit())
    {
        let repeated =
            digits.chars().flat_map(|digit| std::iter::repeat_n(digit, 6 / digits.len()));
        (model, value) = (Some("HTML".into()), repeated.collect::<String>().to_uppercase());
    }
    let model = model.map(|model| format!("[{model}]")).unwrap_or_default();
    Ok([command("color")]
        .into_iter()
        .chain(model.chars().map(Tex::Char))
        .chain([group_of(&value)])
        .collect())
}

fn environment(name: &str, body: Vec<Tex>) -> Result<Tex> {
    let (name, mut input) = (name.trim_end_matches('*'), Input::new(body));
    let (mut columns, mut cell_style) = (None, None);
    let usual = match name {
        "equation" | "displaymath" | "math" => return formula(input.rest()).map(Tex::Group),
        "align" | "flalign" | "split" | "eqnarray" => "aligned",
        "alignat" | "alignedat" => input.argument("begin").and(Ok("aligned"))?,
        "gather" | "multline" => "gathered",
        "smallmatrix" => {
            cell_style = Some("scriptstyle");
            "matrix"
        }
        "array" | "darray" | "subarray" => {
            // Dashed rules become solid ones.
            columns = Some(print(&input.argument("begin")?).replace(':', "|").replace(' ', ""));
            cell_style = (name == "darray").then_some("displaystyle");
            if name == "subarray" { name } else { "array" }
        }
        _ => name,
    };
    let mut rows = rows(&input.rest());
    for row in &mut rows {
        if name == "eqnarray"
            && let Some(second) = (0..row.len()).filter(|&at| row[at] == Tex::Char('&')).nth(1)
        {
            row.remove(second);
        }
        // A double rule becomes a single one.
        let rules = row.iter().take_while(|item| item.is("hline") || **item == Tex::Char(' '));
        if let Some(last) = rules.collect::<Vec<_>>().iter().rposition(|item| item.is("hline")) {
            row.drain(..last);
        }
        *row = math(std::mem::take(row))?;
        if let Some(style) = cell_style {
            let styled = |cell: &[Tex]| {
                let rules = cell
                    .iter()
                    .take_while(|item| item.is("hline") || **item == Tex::Char(' '))
                    .count();
                [&cell[..rules], &[command(style)], &cell[rules..]].concat()
            };
            *row = row
                .split(|item| *item == Tex::Char('&'))
                .map(styled)
                .collect::<Vec<_>>()
                .join(&Tex::Char('&'));
        }
        // LaTeX would take it for an option of `\\`.
        if matches!(trim(row), [Tex::Char('[' | '*'), ..]) {
            row.insert(0, Tex::Group(Vec::new()));
        }
    }
    let columns = columns.map(|named| group_of(&fill_array(named, &mut rows)));
    Ok(Tex::Environment(
        usual.into(),
        columns.into_iter().chain(rows.join(&command("\\"))).collect(),
    ))
}

/// KaTeX centres the columns that an array does not name; LaTeX refuses them. Short rows are filled
/// up, so that the rules have no gaps.
fn fill_array(mut columns: String, rows: &mut [Vec<Tex>]) -> String {
    let width = |row: &Vec<Tex>| 1 + row.iter().filter(|item| **item == Tex::Char('&')).count();
    let named = columns.matches(['l', 'c', 'r']).count();
    let widest = rows.iter().map(width).fold(named, usize::max);
    columns += &"c".repeat(widest - named);
    let is_last_rule = |row: &&mut Vec<Tex>| matches!(trim(row), [only] if only.is("hline"));
    let has_rules = columns.contains('|') || rows.iter().flatten().any(|item| item.is("hline"));
    for row in
        rows.iter_mut().filter(|row| has_rules && widest <= MOST_FILLED && !is_last_rule(row))
    {
        row.extend(vec![Tex::Char('&'); widest - width(row)]);
    }
    columns
}
