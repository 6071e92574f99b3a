//! `\tag`, `\label`, and the environments that number their rows.

use super::syntax::{self, Input, Tex, command, group_of, print, rows, trim};
use crate::document::tree::Formula;

const WITH_NUMBERED_ROWS: [&str; 5] = ["align", "alignat", "eqnarray", "flalign", "gather"];
const WITH_ONE_NUMBER: [&str; 2] = ["equation", "multline"];

/// What a formula or a row says about its number.
#[derive(Default)]
struct Wishes {
    /// Each with whether it stands in brackets.
    tags: Vec<(String, bool)>,
    labels: Vec<String>,
    has_no_number: bool,
}

impl Wishes {
    /// Gives the list without the commands that say them.
    fn take_from(&mut self, list: Vec<Tex>) -> Vec<Tex> {
        let (mut input, mut rest) = (Input::new(list), Vec::new());
        while let Some(item) = input.next() {
            match item {
                Tex::Group(inside) => rest.push(Tex::Group(self.take_from(inside))),
                Tex::Environment(name, body) => {
                    rest.push(Tex::Environment(name, self.take_from(body)))
                }
                item if item.is("tag") => {
                    let has_brackets = !input.take('*');
                    self.tags
                        .push((words(&input.argument("tag").unwrap_or_default()), has_brackets));
                }
                item if item.is("label") => {
                    self.labels.extend(input.argument("label").map(|id| print(&id)))
                }
                item if item.is("nonumber") || item.is("notag") => self.has_no_number = true,
                other => rest.push(other),
            }
        }
        rest
    }

    /// What is shown beside it, if anything. Its labels go to the formula.
    fn grant(
        self,
        is_numbered: bool,
        formula: &mut Formula,
        next_number: &mut dyn FnMut() -> String,
    ) -> String {
        let has_number = is_numbered && !self.has_no_number || !self.labels.is_empty();
        let mut tags = self.tags;
        if tags.is_empty() && has_number {
            tags.push((next_number(), true));
        }
        let number = tags.first().map(|(number, _)| number.clone()).unwrap_or_default();
        formula.labels.extend(self.labels.into_iter().map(|id| (id, number.clone())));
        let shown = |(tag, has_brackets)| if has_brackets { format!("({tag})") } else { tag };
        tags.into_iter().map(shown).collect::<Vec<_>>().join(" ")
    }
}

/// A tag as plain text. A command that is no sign keeps its name, so that nothing is lost.
fn words(tag: &[Tex]) -> String {
    const SIGNS: [(&str, &str); 8] = [
        ("star", "⋆"),
        ("ast", "∗"),
        ("dagger", "†"),
        ("dag", "†"),
        ("ddagger", "‡"),
        ("prime", "′"),
        ("S", "§"),
        ("diamond", "⋄"),
    ];
    let part = |item: &Tex| match item {
        Tex::Char('$') => String::new(),
        Tex::Char(c) => c.to_string(),
        Tex::Group(inside) | Tex::Environment(_, inside) => words(inside),
        Tex::Command(name) | Tex::BuiltIn(name) => {
            match SIGNS.iter().find(|(own, _)| *own == &**name) {
                Some((_, sign)) => (*sign).into(),
                None if name.starts_with("text") || name.starts_with("math") => String::new(),
                None if " ,;".contains(&**name) => " ".into(),
                None => name.to_string(),
            }
        }
    };
    tag.iter().map(part).collect()
}

/// Gives the formula its tag and labels, and the list without them. The numbers of rows become a
/// last column.
pub(super) fn number(
    list: Vec<Tex>,
    formula: &mut Formula,
    next_number: &mut dyn FnMut() -> String,
) -> Vec<Tex> {
    let environment = match trim(&list) {
        [Tex::Environment(name, body)] => Some((name.as_str(), body)),
        _ => None,
    };
    if let Some((name, body)) = environment
        && WITH_NUMBERED_ROWS.contains(&name.trim_end_matches('*'))
        && formula.name.is_none()
        && rows(body).len() > 1
    {
        return vec![number_rows(name, body, formula, next_number)];
    }
    let is_numbered = environment.is_some_and(|(name, _)| {
        WITH_ONE_NUMBER.contains(&name) || WITH_NUMBERED_ROWS.contains(&name)
    });
    let mut wishes = Wishes { labels: formula.name.iter().cloned().collect(), ..Wishes::default() };
    let list = wishes.take_from(list);
    formula.tag = wishes.grant(is_numbered, formula, next_number);
    list
}

fn number_rows(
    name: &str,
    body: &[Tex],
    formula: &mut Formula,
    next_number: &mut dyn FnMut() -> String,
) -> Tex {
    let row = |row| {
        let mut wishes = Wishes::default();
        (wishes.take_from(row), wishes.grant(!name.ends_with('*'), formula, next_number))
    };
    let mut rows: Vec<_> = rows(body).into_iter().map(row).collect();
    let has_tags = rows.iter().any(|(_, tag)| !tag.is_empty());
    let is_gathered = name.starts_with("gather");
    let columns = |row: &[Tex]| 1 + row.iter().filter(|item| **item == Tex::Char('&')).count();
    let widest = rows.iter().map(|(row, _)| columns(row)).max().unwrap_or(1);
    // Columns are aligned right and left in turn, and numbers belong on the right.
    let width = if is_gathered { 1 } else { widest.next_multiple_of(2) };
    for (row, tag) in rows.iter_mut().filter(|_| has_tags) {
        row.extend(vec![Tex::Char('&'); (width + 1).saturating_sub(columns(row))]);
        row.extend([command("quad"), command("text"), group_of(&syntax::as_text(tag))]);
        row.splice(0..0, is_gathered.then(|| command("displaystyle")));
    }
    let mut body = rows.into_iter().map(|(row, _)| row).collect::<Vec<_>>().join(&command("\\"));
    if has_tags && is_gathered {
        body.insert(0, group_of("cr"));
        return Tex::Environment("array".into(), body);
    }
    Tex::Environment(name.into(), body)
}
