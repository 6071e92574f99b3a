//! Code, italics, formulas and links, each of which lies within one line.

use std::collections::HashMap;
use std::mem;

use crate::base::Diagnostic;
use crate::base::source::Span;
use crate::document::tree::{Anchor, Formula, Inline, Link, Target, plain};

/// A line of nothing but stray marks is one flaw, not thousands.
const MAX_WARNINGS: usize = 3;
const MAX_SUBTOPICS: usize = 8;

pub(super) fn read(span: &Span, diagnostics: &mut Vec<Diagnostic>) -> Vec<Inline> {
    let mut scanner = Scanner {
        span,
        closing_braces: match_braces(span.text()),
        missing: Vec::new(),
        inlines: Vec::new(),
        outer: None,
        warnings_left: MAX_WARNINGS,
        diagnostics,
    };
    let mut at = 0;
    while at < span.text().len() {
        at = scanner.step(at);
    }
    if let Some((opener, mut outer)) = scanner.outer.take() {
        scanner.unclosed(opener, 3);
        outer.push(Inline::Text(span.text()[opener..opener + 3].into()));
        scanner.inlines.splice(0..0, outer);
    }
    scanner.inlines
}

/// Where each `{` closes. Found in one pass, so that unmatched braces cost no repeated search.
fn match_braces(text: &str) -> HashMap<usize, usize> {
    let (mut open, mut pairs) = (Vec::new(), HashMap::new());
    for (at, brace) in text.match_indices(['{', '}']) {
        if brace == "{" {
            open.push(at);
        } else if let Some(opener) = open.pop() {
            pairs.insert(opener, at);
        }
    }
    pairs
}

struct Scanner<'a> {
    span: &'a Span,
    closing_braces: HashMap<usize, usize>,
    /// Closing marks that the rest of the line is known not to have.
    missing: Vec<&'static str>,
    inlines: Vec<Inline>,
    /// Inside italics: where they opened, and what came before.
    outer: Option<(usize, Vec<Inline>)>,
    warnings_left: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Scanner<'_> {
    /// Reads one construct or run of text, and gives the offset after it.
    fn step(&mut self, at: usize) -> usize {
        let text = self.span.text();
        match &text.as_bytes()[at..] {
            [b'\\', b'{' | b'}' | b'<' | b'>' | b'$', ..] => self.literal(at + 1, 1),
            [b'{', ..] => match self.closing_braces.get(&at) {
                Some(&end) => self.add(Inline::Code(text[at + 1..end].into()), end + 1),
                None => self.stray(at, 1),
            },
            [b'$', b'$', ..] => self.formula(at, "$$"),
            [b'$', ..] => self.formula(at, "$"),
            [b'<', b'*', ..] => match self.enclosed(at + 2, "*>") {
                Some((inside, end)) => {
                    let link = self.link(&inside);
                    self.inlines.extend(link);
                    end
                }
                None => self.stray(at, 2),
            },
            [b'<', b'i' | b'I', b'>', ..] if self.outer.is_none() => {
                self.outer = Some((at, mem::take(&mut self.inlines)));
                at + 3
            }
            [b'<', b'/', b'i' | b'I', b'>', ..] if let Some((_, outer)) = self.outer.take() => {
                let emphasis = Inline::Emphasis(mem::replace(&mut self.inlines, outer));
                self.add(emphasis, at + 4)
            }
            [_, rest @ ..] => {
                let is_mark = |byte: &u8| matches!(byte, b'\\' | b'{' | b'$' | b'<');
                self.literal(at, 1 + rest.iter().position(is_mark).unwrap_or(rest.len()))
            }
            [] => at,
        }
    }

    fn formula(&mut self, at: usize, mark: &'static str) -> usize {
        let Some((source, end)) = self.enclosed(at + mark.len(), mark) else {
            return self.stray(at, mark.len());
        };
        let (displayed, rest) = (mark == "$$", &self.span.text()[end..]);
        let is_punctuation = |byte: &u8| displayed && b".,;:!?".contains(byte);
        let punctuation = &rest[..rest.bytes().take_while(is_punctuation).count()];
        let mut formula = Formula::new(source, displayed);
        formula.punctuation = punctuation.into();
        self.add(Inline::Formula(formula), end + punctuation.len())
    }

    /// `address`, `text|address`, or names of functions.
    fn link(&mut self, inside: &Span) -> Vec<Inline> {
        let (text, address) = match inside.text().rsplit_once('|') {
            Some((text, address)) if !address.is_empty() => {
                (read(&inside.of(text.trim()), self.diagnostics), address)
            }
            _ if inside.text().contains("://") => (Vec::new(), inside.text()),
            _ => return function_links(inside),
        };
        vec![Inline::Link(Link::new(text, Target::Written(inside.of(address.trim()))))]
    }

    /// What stands from `start` to the next `closer`, and the offset after that.
    fn enclosed(&mut self, start: usize, closer: &'static str) -> Option<(Span, usize)> {
        if self.missing.contains(&closer) {
            return None;
        }
        let Some(length) = self.span.text()[start..].find(closer) else {
            self.missing.push(closer);
            return None;
        };
        Some((self.span.part(start..start + length).trim(), start + length + closer.len()))
    }

    fn stray(&mut self, at: usize, length: usize) -> usize {
        self.unclosed(at, length);
        self.literal(at, length)
    }

    fn unclosed(&mut self, at: usize, length: usize) {
        if self.warnings_left > 0 {
            self.warnings_left -= 1;
            let mark = self.span.part(at..at + length);
            let message = format!("`{}` is not closed on its line", mark.text());
            self.diagnostics.push(Diagnostic::warning(&mark, message));
        }
    }

    fn literal(&mut self, at: usize, length: usize) -> usize {
        let text = &self.span.text()[at..at + length];
        match self.inlines.last_mut() {
            Some(Inline::Text(earlier)) => earlier.push_str(text),
            _ => self.inlines.push(Inline::Text(text.into())),
        }
        at + length
    }

    fn add(&mut self, inline: Inline, end: usize) -> usize {
        self.inlines.push(inline);
        end
    }
}

/// The members of a list of names. No operator has a comma in it, so the space is optional.
pub(super) fn names(list: &Span) -> Vec<Span> {
    let names = list.text().split(',').map(str::trim).filter(|name| !name.is_empty());
    names.map(|name| list.of(name)).collect()
}

pub(super) fn function_links(list: &Span) -> Vec<Inline> {
    let link = |name: Span| {
        let text = vec![Inline::Code(name.text().into())];
        [Inline::Text(", ".into()), Inline::Link(Link::new(text, Target::Function(name)))]
    };
    names(list).into_iter().flat_map(link).skip(1).collect()
}

/// Splits an index entry at each `!` that is not in code or a formula.
fn terms(entry: Vec<Inline>) -> Vec<Vec<Inline>> {
    let (mut terms, mut term) = (Vec::new(), Vec::new());
    for inline in entry {
        let Inline::Text(text) = inline else {
            term.push(inline);
            continue;
        };
        for (position, piece) in text.split('!').enumerate() {
            if position > 0 && terms.len() == MAX_SUBTOPICS {
                term.push(Inline::Text("!".into()));
            } else if position > 0 && !term.is_empty() {
                terms.push(mem::take(&mut term));
            }
            term.extend((!piece.is_empty()).then(|| Inline::Text(piece.into())));
        }
    }
    terms.extend((!term.is_empty()).then_some(term));
    if terms.is_empty() { vec![vec![Inline::Text("!".into())]] } else { terms }
}

/// `topic!subtopic`.
pub(crate) fn anchor(entry: &Span, diagnostics: &mut Vec<Diagnostic>) -> Inline {
    let terms = terms(read(entry, diagnostics));
    let id = terms.iter().map(|term| plain(term)).collect::<Vec<_>>().join("!");
    Inline::Anchor(Anchor { terms, id, alias: None })
}
