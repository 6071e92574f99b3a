//! Macros: those of KaTeX, those in a book's file, and those that its formulas define.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::Result;
use super::syntax::{self, Input, MAX_DEPTH, Tex, command, parse};
use crate::base::Diagnostic;
use crate::base::source::SourceFile;

/// Ends macros that use themselves, or double at each level. It counts commands and characters.
const MAX_EXPANSION: usize = 100_000;

struct Macro {
    parameters: usize,
    /// If the first argument is optional, what stands for it.
    default: Option<Vec<Tex>>,
    body: Vec<Tex>,
}

type Table = HashMap<Rc<str>, Rc<Macro>>;

/// Those with which every chapter of a book starts.
pub(crate) struct Macros(Table);

/// `\name:body`, where the body has `#1` and so on for its arguments.
fn definition(line: &str) -> Option<Result<(Rc<str>, Rc<Macro>)>> {
    let (name, body) = line.strip_prefix('\\')?.split_once(':')?;
    let is_name = name.chars().all(|c| c.is_ascii_alphabetic()) || name.chars().count() == 1;
    let parameters = parameter_count(body);
    let defined = |body| (name.into(), Rc::new(Macro { parameters, default: None, body }));
    is_name.then(|| parse(body.trim()).map(defined))
}

/// The highest `#N` in the body that does not start a colour, such as `#123abc`.
fn parameter_count(body: &str) -> usize {
    let number = |after: &str| {
        let is_colour = after.bytes().take_while(u8::is_ascii_hexdigit).count() >= 3;
        after.get(..1)?.parse().ok().filter(|_| !is_colour)
    };
    body.split('#').skip(1).filter_map(number).max().unwrap_or(0)
}

impl Macros {
    /// A file has lines `\name:body`, as mdBook's KaTeX reads them, or definitions in TeX.
    pub(crate) fn new(file: Option<&Arc<SourceFile>>, flaws: &mut Vec<Diagnostic>) -> Self {
        let built_in = include_str!("katex.txt").lines().filter_map(definition).flatten();
        let (mut macros, mut pending) = (Self(built_in.collect()), None);
        for line in file.iter().flat_map(|file| file.lines()) {
            let text = line.text().trim();
            let outcome = match definition(text).filter(|_| pending.is_none()) {
                Some(defined) => defined.map(|(name, own)| drop(macros.0.insert(name, own))),
                None if text.starts_with('#') && pending.is_none() => continue,
                None => {
                    let (start, earlier) = pending.take().unwrap_or((line.clone(), String::new()));
                    let source = format!("{earlier}{text}\n");
                    // A definition goes on until its braces are closed.
                    if source.matches('{').count() > source.matches('}').count()
                        && source.len() < 10_000
                    {
                        pending = Some((start, source));
                        continue;
                    }
                    macros.define_all(&source)
                }
            };
            flaws.extend(
                outcome
                    .err()
                    .map(|reason| Diagnostic::warning(&line, format!("bad macro: {reason}"))),
            );
        }
        flaws.extend(
            pending.map(|(start, _)| Diagnostic::warning(&start, "bad macro: a `{` is not closed")),
        );
        macros
    }

    fn define_all(&mut self, source: &str) -> Result<()> {
        let mut scope = self.scope();
        let rest = scope.expand(parse(source)?)?;
        let own = scope.own;
        self.0.extend(own);
        let complaint = "expected \\name:body, \\newcommand or \\def";
        if syntax::trim(&rest).is_empty() { Ok(()) } else { Err(complaint.into()) }
    }

    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope { book: self, own: Table::new(), room: 0 }
    }
}

/// What a formula defines holds to the end of its chapter.
pub(crate) struct Scope<'a> {
    book: &'a Macros,
    own: Table,
    /// By how much the formula may still grow.
    room: usize,
}

fn size(list: &[Tex], depth: usize) -> Result<usize> {
    let own = |item: &Tex| match item {
        _ if depth > MAX_DEPTH => Err(syntax::too_deep()),
        Tex::Group(inside) => Ok(1 + size(inside, depth + 1)?),
        _ => Ok(1),
    };
    list.iter().map(own).sum()
}

impl Scope<'_> {
    pub(super) fn expand(&mut self, list: Vec<Tex>) -> Result<Vec<Tex>> {
        self.room = MAX_EXPANSION;
        self.expand_at(list, 0)
    }

    fn find(&self, name: &str) -> Option<Rc<Macro>> {
        self.own.get(name).or(self.book.0.get(name)).cloned()
    }

    fn expand_at(&mut self, list: Vec<Tex>, depth: usize) -> Result<Vec<Tex>> {
        let (mut input, mut done) = (Input::new(list), Vec::new());
        while let Some(item) = input.next() {
            match item {
                _ if depth > MAX_DEPTH => return Err(syntax::too_deep()),
                Tex::Group(inside) => done.push(Tex::Group(self.expand_at(inside, depth + 1)?)),
                Tex::BuiltIn(name) => done.push(Tex::Command(name)),
                Tex::Command(name) if let Some(called) = self.find(&name) => {
                    let replacement = self.call(&name, &called, &mut input)?;
                    input.put_back(replacement);
                }
                Tex::Command(name) if self.define(&name, &mut input)? => {}
                other => done.push(other),
            }
        }
        Ok(done)
    }

    fn call(&mut self, name: &str, called: &Macro, input: &mut Input) -> Result<Vec<Tex>> {
        let mut arguments = Vec::new();
        arguments
            .extend(called.default.as_ref().map(|usual| input.option().unwrap_or(usual.clone())));
        while arguments.len() < called.parameters {
            arguments.push(input.argument(name)?);
        }
        self.spend(1, name)?;
        self.substitute(&called.body, &arguments, name)
    }

    fn spend(&mut self, amount: usize, name: &str) -> Result<()> {
        let refusal = || {
            format!(
                "its macros expand to over {MAX_EXPANSION} commands and characters, at \\{name}"
            )
        };
        self.room = self.room.checked_sub(amount).ok_or_else(refusal)?;
        Ok(())
    }

    fn substitute(&mut self, body: &[Tex], arguments: &[Vec<Tex>], name: &str) -> Result<Vec<Tex>> {
        self.spend(body.len(), name)?;
        let (mut result, mut rest) = (Vec::new(), body);
        loop {
            rest = match rest {
                [] => return Ok(result),
                // For a definition inside a definition.
                [Tex::Char('#'), Tex::Char('#'), rest @ ..] => {
                    result.push(Tex::Char('#'));
                    rest
                }
                [Tex::Char('#'), Tex::Char(digit @ '1'..='9'), rest @ ..]
                    if let Some(argument) = arguments.get(*digit as usize - '1' as usize) =>
                {
                    self.spend(size(argument, 0)?, name)?;
                    result.extend_from_slice(argument);
                    rest
                }
                [Tex::Group(inside), rest @ ..] => {
                    result.push(Tex::Group(self.substitute(inside, arguments, name)?));
                    rest
                }
                [other, rest @ ..] => {
                    result.push(other.clone());
                    rest
                }
            }
        }
    }

    /// False if the command defines nothing.
    fn define(&mut self, how: &str, input: &mut Input) -> Result<bool> {
        const DEFINERS: [&str; 9] = [
            "def",
            "gdef",
            "edef",
            "xdef",
            "let",
            "newcommand",
            "renewcommand",
            "providecommand",
            "DeclareMathOperator",
        ];
        if !DEFINERS.contains(&how) {
            return Ok(false);
        }
        let is_starred = input.take('*');
        let [Tex::Command(name)] = &syntax::trim(&input.argument(how)?).to_vec()[..] else {
            return Err(format!("\\{how} needs the name of a command"));
        };
        let plain = |body| Rc::new(Macro { parameters: 0, default: None, body });
        let defined = match how {
            "let" => {
                input.take('=');
                match input.item(how)? {
                    Tex::Command(other) => {
                        self.find(&other).unwrap_or_else(|| plain(vec![Tex::BuiltIn(other)]))
                    }
                    other => plain(vec![other]),
                }
            }
            "DeclareMathOperator" => {
                let star = is_starred.then_some(Tex::Char('*'));
                let words = Tex::Group(input.argument(how)?);
                plain([command("operatorname")].into_iter().chain(star).chain([words]).collect())
            }
            _ if how.ends_with("def") => Rc::new(primitive_definition(how, input)?),
            _ => {
                while input.take(' ') {}
                let count =
                    input.option().map_or(Ok(0), |count| syntax::print(&count).trim().parse());
                let parameters =
                    count.ok().filter(|count| *count < 10).ok_or("a macro has 0 to 9 arguments")?;
                Rc::new(Macro { parameters, default: input.option(), body: input.argument(how)? })
            }
        };
        size(&defined.body, 0)?;
        if how != "providecommand" || self.find(name).is_none() {
            self.own.insert(name.clone(), defined);
        }
        Ok(true)
    }
}

/// `#1#2{body}`.
fn primitive_definition(how: &str, input: &mut Input) -> Result<Macro> {
    let mut parameters = 0;
    loop {
        match input.item(how)? {
            Tex::Group(body) => return Ok(Macro { parameters, default: None, body }),
            Tex::Char('#') if matches!(input.next(), Some(Tex::Char('1'..='9'))) => parameters += 1,
            _ => return Err(format!("\\{how} takes only #1, #2 and so on before its body")),
        }
    }
}
