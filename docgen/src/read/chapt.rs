//! Turns the calls of a `.chapt` or `.book` file into markup.

use std::sync::Arc;

use crate::base::Diagnostic;
use crate::base::markup_text::{Page, escape};
use crate::base::source::SourceFile;
use crate::document::calls::{AVAILABILITIES, arguments, string_length};
use crate::document::labels::label_of;

const MAX_DEPTH: usize = 64;

pub(crate) fn to_markup(
    file: &Arc<SourceFile>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Arc<SourceFile> {
    let mut reader = Reader::new(file, diagnostics, 0);
    let (mut rest, mut origins, mut counted) = (file.text.as_str(), Vec::new(), 0);
    while !rest.is_empty() {
        let line = file.span(file.text.len() - rest.len()..file.text.len()).line();
        rest = reader.step(rest);
        origins.extend(reader.page.text[counted..].matches('\n').map(|_| line));
        counted = reader.page.text.len();
    }
    SourceFile::derived(
        file.path.clone(),
        reader.page.text.trim_end_matches('\n').to_owned() + "\n",
        origins,
    )
}

struct Reader<'a> {
    file: &'a Arc<SourceFile>,
    diagnostics: &'a mut Vec<Diagnostic>,
    depth: usize,
    page: Page,
    /// For each open list, the number of its next item if it is ordered.
    lists: Vec<Option<usize>>,
    /// The statement is a heading or the like, which ends its paragraph.
    is_block: bool,
    /// A label has said that code follows.
    is_announced: bool,
    /// The next heading of examples is to say `notest`.
    is_untested: bool,
}

fn unquote(string: &str) -> String {
    let (mut text, mut characters) = (String::new(), string[1..string.len() - 1].chars());
    while let Some(c) = characters.next() {
        text.push(if c == '\\' { characters.next().unwrap_or(c) } else { c });
    }
    text
}

/// The text of a string, or of strings joined with `Lt()` and `Gt()`.
fn literal(mut source: &str) -> String {
    let mut text = String::new();
    while let Some(first) = source.chars().next() {
        let length = if first == '"' { string_length(source) } else { None };
        text.extend(length.map(|length| unquote(&source[..length])));
        text.extend(
            [("Lt(", '<'), ("Gt(", '>')]
                .iter()
                .find(|sign| source.starts_with(sign.0))
                .map(|sign| sign.1),
        );
        source = &source[length.unwrap_or(first.len_utf8())..];
    }
    text
}

/// The string with which `rest` starts, and what follows it.
fn body(rest: &str) -> Option<(String, &str)> {
    let rest = rest.trim_start();
    let length = rest.starts_with('"').then(|| string_length(rest))??;
    Some((unquote(&rest[..length]), &rest[length..]))
}

impl<'a> Reader<'a> {
    fn new(file: &'a Arc<SourceFile>, diagnostics: &'a mut Vec<Diagnostic>, depth: usize) -> Self {
        let (page, lists) = (Page::default(), Vec::new());
        Self {
            file,
            diagnostics,
            depth,
            page,
            lists,
            is_block: false,
            is_announced: false,
            is_untested: false,
        }
    }

    fn report(
        &mut self,
        at: &str,
        make: fn(&crate::base::source::Span, String) -> Diagnostic,
        message: String,
    ) {
        let start = at.as_ptr().addr() - self.file.text.as_ptr().addr();
        self.diagnostics.push(make(&self.file.span(start..start + at.len()), message));
    }

    fn markup_of(&mut self, mut source: &str) -> String {
        let mut inner = Reader::new(self.file, self.diagnostics, self.depth + 1);
        while !source.is_empty() && inner.depth < MAX_DEPTH {
            source = inner.step(source);
        }
        inner.page.text
    }

    /// Reads one string, call or mark, and gives the text after it.
    fn step<'t>(&mut self, text: &'t str) -> &'t str {
        let name = &text[..text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len())];
        let call = text[name.len()..].starts_with('(') && !name.is_empty();
        if text.starts_with('"') {
            if let Some((string, rest)) = body(text) {
                self.page.add(&escape(&string));
                return rest;
            }
        } else if call {
            if let Some((arguments, rest)) = arguments(&text[name.len()..]) {
                return self.call(name, &arguments, rest);
            }
        } else {
            if text.starts_with(')') {
                self.lists.pop();
            } else if text.starts_with(';') && std::mem::take(&mut self.is_block) {
                self.page.end_paragraph();
            }
            let comment =
                [("/*", "*/"), ("//", "\n")].into_iter().find(|marks| text.starts_with(marks.0));
            let after = comment.map(|(_, end)| text.split_once(end).map_or("", |split| split.1));
            return after.unwrap_or(&text[text.ceil_char_boundary(name.len().max(1))..]);
        }
        self.report(text, Diagnostic::error, "a string or bracket is not closed".into());
        ""
    }

    fn start_block(&mut self, start: &str) {
        self.page.end_paragraph();
        self.page.start_line(start);
        self.is_block = true;
    }

    fn call<'t>(&mut self, name: &'t str, arguments: &[&'t str], rest: &'t str) -> &'t str {
        let (first, second) = (arguments[0], arguments.get(1).copied().unwrap_or(""));
        match name {
            "Text" => {}
            "Book" => self.start_block("\t\t\t\t"),
            "Chapter" => self.start_block("\t\t\t"),
            "Section" => self.start_block("\t\t"),
            "SubSection" => self.start_block("\t    "),
            "Blurb" => self.start_block("*BLURB "),
            "ChapterIntro" => self.start_block("*INTRO "),
            "Topical" => return self.topic(rest),
            "DocumentationComment" => return self.comment(rest),
            "HtmlNewParagraph" => self.page.end_paragraph(),
            "Itemize" | "Enumerate" => self.lists.push((name == "Enumerate").then_some(1)),
            "Item" => {
                let number = self.lists.last_mut().and_then(Option::as_mut).map(|next| {
                    *next += 1;
                    format!("{}. ", *next - 1)
                });
                self.page.start_line(&format!("*\t{}", number.unwrap_or_default()));
            }
            "HtmlCommand" => {
                let code = literal(first);
                let lines: Vec<_> = code.trim_matches('\n').lines().collect();
                self.page.code(&lines, std::mem::take(&mut self.is_announced));
            }
            "AddBody" => {
                let inner = self.markup_of(first);
                inner.lines().for_each(|line| self.page.line(line));
            }
            // An entry makes the anchors of its own names.
            "HtmlAnchor" => return body(rest).map_or(rest, |(_, after)| after),
            "CmdDescription" | "CmdDescriptionSingle" | "CmdDescriptionMany" => {
                let summary = self.markup_of(second);
                self.page.line(&format!("*CMD {} --- {summary}", literal(first)));
            }
            _ => match self.label(name, first) {
                Some(label) => self.page.line(&label),
                None => {
                    let inline = self.inline(name, arguments);
                    self.page.add(&inline);
                }
            },
        }
        rest
    }

    fn label(&mut self, name: &str, argument: &str) -> Option<String> {
        Some(match name {
            "AddAnchor" => format!("*A {}", self.markup_of(argument)),
            "DocFootnote" => format!("*FOOT {}", self.markup_of(argument)),
            "DocEval" => format!("*EVAL {argument}"),
            "IncludeFile" | "Load" => format!("*INCLUDE {}", literal(argument)),
            "ysFileName" => format!("*YSFILE {}", literal(argument)),
            "LineBreak" => "*BREAK".into(),
            "PageBreak" => "*NEWPAGE".into(),
            _ => format!("*{}", AVAILABILITIES.iter().find(|(_, call)| *call == name)?.0),
        })
    }

    fn inline(&mut self, name: &str, arguments: &[&str]) -> String {
        match (name, arguments) {
            ("Lt", _) => "<".into(),
            ("Gt", _) => ">".into(),
            ("HtmlTerm", [code]) => format!("{{{}}}", literal(code)),
            ("HtmlEmphasis", [text]) => format!("<i>{}</i>", self.markup_of(text)),
            ("TeXMath", formula) => format!("${}$", formula.join(",")),
            ("TeXMathD", [formula]) => format!("$${formula}$$"),
            ("TeXMathD", [formula @ .., mark]) => {
                format!("$${}$${}", formula.join(","), literal(mark))
            }
            ("SeeAlso", [list]) => format!("<*{}*>", names(list)),
            ("HtmlLink", [text, address, ..]) if text == address => {
                format!("<*{}*>", literal(address))
            }
            ("HtmlLink", [text, address, ..]) => {
                format!("<*{}|{}*>", self.markup_of(text), literal(address))
            }
            ("YacasDocLink", [text, _, page]) => {
                format!("<*{}|{}*>", self.markup_of(text), literal(page))
            }
            _ => {
                self.report(name, Diagnostic::warning, format!("unknown call {name}"));
                arguments.iter().map(|argument| self.markup_of(argument)).collect()
            }
        }
    }

    fn topic<'t>(&mut self, rest: &'t str) -> &'t str {
        let (title, after) = body(rest).unwrap_or_default();
        let list =
            after.trim_start_matches([';', '\n', ' ']).strip_prefix("SeeAlso").and_then(arguments);
        match (title.strip_suffix(':').and_then(label_of), list) {
            (Some(label), _) => {
                let flag = if std::mem::take(&mut self.is_untested) { " notest" } else { "" };
                self.start_block(&format!("*{label}{flag}"));
                after
            }
            (None, Some((list, after))) if title == "See also:" => {
                self.start_block(&format!("*SEE {}", names(list[0])));
                after
            }
            _ => {
                self.start_block("*HEAD ");
                rest
            }
        }
    }

    /// What the form has no call for travels in a comment.
    fn comment<'t>(&mut self, rest: &'t str) -> &'t str {
        match body(rest) {
            Some((text, after)) if text == "notest" => {
                self.is_untested = true;
                after
            }
            Some((text, after)) if text.starts_with("*CODE") || text.starts_with("*CHUNK") => {
                self.page.line(&text);
                self.is_announced = true;
                after
            }
            Some((text, after)) if text.starts_with("*FIGURE ") => {
                self.page.line(&text);
                after
            }
            Some((text, after)) if after.trim_start().starts_with(';') => {
                self.start_block("");
                text.trim().lines().for_each(|line| self.page.line(&format!("*REM {line}")));
                after
            }
            _ => {
                self.start_block("*REM ");
                rest
            }
        }
    }
}

fn names(list: &str) -> String {
    let members = arguments(list).map(|(members, _)| members).unwrap_or_default();
    members.into_iter().map(literal).collect::<Vec<_>>().join(", ")
}
