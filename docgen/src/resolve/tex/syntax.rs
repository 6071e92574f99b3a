//! TeX as a tree of commands, characters, groups and environments.

use std::iter::Peekable;
use std::rc::Rc;
use std::str::Chars;

use super::Result;

/// Of groups, and of environments.
pub(super) const MAX_DEPTH: usize = 100;

#[derive(Clone, PartialEq)]
pub(super) enum Tex {
    /// Without its backslash.
    Command(Rc<str>),
    /// A command that is not to be taken for a macro of its name.
    BuiltIn(Rc<str>),
    /// All white space is one space.
    Char(char),
    Group(Vec<Tex>),
    /// They are found after macros have been expanded.
    Environment(String, Vec<Tex>),
}

pub(super) const SPACE: Tex = Tex::Char(' ');

pub(super) fn command(name: &str) -> Tex {
    Tex::Command(name.into())
}

pub(super) fn group_of(text: &str) -> Tex {
    Tex::Group(text.chars().map(Tex::Char).collect())
}

impl Tex {
    pub(super) fn is(&self, name: &str) -> bool {
        matches!(self, Self::Command(own) if **own == *name)
    }

    /// What it gives as an argument.
    pub(super) fn into_argument(self) -> Vec<Self> {
        if let Self::Group(inside) = self { inside } else { vec![self] }
    }
}

pub(super) fn too_deep() -> String {
    format!("it is nested over {MAX_DEPTH} deep")
}

pub(super) fn parse(source: &str) -> Result<Vec<Tex>> {
    let (mut characters, mut outer, mut list) = (source.chars().peekable(), Vec::new(), Vec::new());
    while let Some(c) = characters.next() {
        match c {
            '\\' => list.push(read_command(&mut characters)),
            '%' => drop(characters.find(|&c| c == '\n')),
            '{' if outer.len() == MAX_DEPTH => return Err(too_deep()),
            '{' => outer.push(std::mem::take(&mut list)),
            '}' => {
                let around = outer.pop().ok_or("a `}` closes no `{`")?;
                let group = std::mem::replace(&mut list, around);
                list.push(Tex::Group(group));
            }
            c if c.is_whitespace() => list.extend((list.last() != Some(&SPACE)).then_some(SPACE)),
            c => list.push(Tex::Char(c)),
        }
    }
    if outer.is_empty() { Ok(list) } else { Err("a `{` is not closed".into()) }
}

fn read_command(characters: &mut Peekable<Chars>) -> Tex {
    let name: String =
        std::iter::from_fn(|| characters.next_if(char::is_ascii_alphabetic)).collect();
    if name.is_empty() {
        let sign = characters.next().filter(|sign| !sign.is_whitespace()).unwrap_or(' ');
        return command(&sign.to_string());
    }
    while characters.next_if(|c| c.is_whitespace()).is_some() {}
    command(&name)
}

/// What is left of a list, with the next item last, so that items can be put back in front.
pub(super) struct Input(Vec<Tex>);

impl Input {
    pub(super) fn new(mut list: Vec<Tex>) -> Self {
        list.reverse();
        Self(list)
    }

    pub(super) fn next(&mut self) -> Option<Tex> {
        self.0.pop()
    }

    pub(super) fn put_back(&mut self, list: Vec<Tex>) {
        self.0.extend(list.into_iter().rev());
    }

    pub(super) fn take(&mut self, sign: char) -> bool {
        self.0.pop_if(|next| *next == Tex::Char(sign)).is_some()
    }

    /// The next item that is no space. `owner` is the command that needs it.
    pub(super) fn item(&mut self, owner: &str) -> Result<Tex> {
        while self.take(' ') {}
        self.next().ok_or_else(|| format!("\\{owner} lacks an argument"))
    }

    pub(super) fn argument(&mut self, owner: &str) -> Result<Vec<Tex>> {
        self.item(owner).map(Tex::into_argument)
    }

    /// What stands in square brackets, if they come next.
    pub(super) fn option(&mut self) -> Option<Vec<Tex>> {
        const LONGEST: usize = 200;
        (self.0.last() == Some(&Tex::Char('['))).then_some(())?;
        let length = self.0.iter().rev().take(LONGEST).position(|item| *item == Tex::Char(']'))?;
        let mut option = self.0.split_off(self.0.len() - length - 1);
        option.reverse();
        Some(option[1..length].into())
    }

    pub(super) fn rest(self) -> Vec<Tex> {
        self.0.into_iter().rev().collect()
    }
}

/// Joins each `\begin` and its `\end` into an environment.
pub(super) fn with_environments(list: Vec<Tex>) -> Result<Vec<Tex>> {
    nest(list, 0)
}

fn nest(list: Vec<Tex>, depth: usize) -> Result<Vec<Tex>> {
    let (mut input, mut open, mut list) = (Input::new(list), Vec::new(), Vec::new());
    while let Some(item) = input.next() {
        match item {
            _ if depth + open.len() > MAX_DEPTH => return Err(too_deep()),
            Tex::Group(inside) => list.push(Tex::Group(nest(inside, depth + open.len() + 1)?)),
            item if item.is("begin") => {
                open.push((print(&input.argument("begin")?), std::mem::take(&mut list)));
            }
            item if item.is("end") => {
                let name = print(&input.argument("end")?);
                let (_, around) = open
                    .pop()
                    .filter(|(begun, _)| *begun == name)
                    .ok_or_else(|| format!("\\end{{{name}}} has no \\begin{{{name}}}"))?;
                let body = std::mem::replace(&mut list, around);
                list.push(Tex::Environment(name, body));
            }
            other => list.push(other),
        }
    }
    open.pop().map_or(Ok(list), |(name, _)| Err(format!("\\begin{{{name}}} has no \\end")))
}

pub(super) fn trim(list: &[Tex]) -> &[Tex] {
    let start = list.iter().position(|item| *item != SPACE).unwrap_or(list.len());
    &list[start..list.iter().rposition(|item| *item != SPACE).map_or(start, |last| last + 1)]
}

/// The rows of an environment, without an empty last one.
pub(super) fn rows(body: &[Tex]) -> Vec<Vec<Tex>> {
    let row = |(position, row): (usize, &[Tex])| {
        let mut input = Input::new(row.into());
        // The height in `\\[2pt]` cannot be shown.
        let is_length = |option: &[Tex]| {
            matches!(trim(option), [Tex::Char('0'..='9' | '-' | '.'), .., Tex::Char('a'..='z')])
        };
        match input.option() {
            Some(option) if position > 0 && is_length(&option) => input.rest(),
            _ => row.into(),
        }
    };
    let mut rows: Vec<_> = body.split(|item| item.is("\\")).enumerate().map(row).collect();
    if rows.len() > 1 {
        rows.pop_if(|last| trim(last).is_empty());
    }
    rows
}

pub(super) fn print(list: &[Tex]) -> String {
    let mut text = String::new();
    print_to(list, &mut text);
    text
}

fn print_to(list: &[Tex], text: &mut String) {
    for (position, item) in list.iter().enumerate() {
        match item {
            Tex::Command(name) | Tex::BuiltIn(name) => {
                text.extend(["\\", name]);
                let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic());
                if is_word
                    && matches!(list.get(position + 1), Some(Tex::Char(c)) if c.is_alphabetic())
                {
                    text.push(' ');
                }
            }
            Tex::Char(c) => text.push(*c),
            Tex::Group(inside) => {
                text.push('{');
                print_to(inside, text);
                text.push('}');
            }
            Tex::Environment(name, body) => {
                text.extend(["\\begin{", name, "}"]);
                print_to(body, text);
                text.extend(["\\end{", name, "}"]);
            }
        }
    }
}

/// Plain text, as it can stand in `\text`.
pub(super) fn as_text(text: &str) -> String {
    text.chars().filter(|c| !"\\{}$&#^_%~".contains(*c)).collect()
}
