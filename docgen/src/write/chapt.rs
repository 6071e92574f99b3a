//! Writes a file's parts as calls.

use super::markup::{ATTRIBUTES_LOST, figure_label, labelled};
use super::{Losses, plainer};
use crate::document::calls::{AVAILABILITIES, arguments};
use crate::document::labels::label_of;
use crate::document::tree::{self, Block, Examples, Inline, Level, Link, Part, Target, plain};

pub(crate) fn write(parts: &[Part], losses: &mut Losses) -> String {
    let part = |part: &Part| match part {
        Part::Title(title) => format!("Book(){};\n\n", inlines(title, losses)),
        Part::Chapter(heading) => {
            format!("Chapter(){};\n\n", inlines(plainer::title_of(heading, losses), losses))
        }
        // After a space, it cannot be taken for a label.
        Part::Comment(text) => format!("DocumentationComment(){};\n", quoted(&format!(" {text}"))),
        Part::Blurb(text) => format!("Blurb(){};\n", inlines(text, losses)),
        Part::Include(name) => format!("IncludeFile({});\n", quoted(name.text())),
        Part::Block(content) => statement(content, losses) + ";\n",
    };
    parts.iter().map(part).collect()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn statement(block: &Block, losses: &mut Losses) -> String {
    match block {
        Block::Intro(text) => format!("ChapterIntro(){}", inlines(text, losses)),
        Block::Heading(heading) => {
            let call = match plainer::level(heading, losses) {
                Level::Section => "Section",
                Level::Subsection => "SubSection",
                _ => "Topical",
            };
            format!("\n{call}(){}", inlines(plainer::title_of(heading, losses), losses))
        }
        Block::Entry(commands) => {
            let mut calls = Vec::new();
            for (group, summary) in tree::groups(commands) {
                let names: Vec<_> = group.iter().map(|command| command.name.as_str()).collect();
                let kind = if names.len() == 1 { "Single" } else { "Many" };
                let anchored = names.iter().filter(|_| names.len() > 1);
                calls
                    .extend(anchored.map(|name| format!("AddBody(HtmlAnchor() {})", quoted(name))));
                let (names, summary) = (quoted(&names.join(", ")), inlines(summary, losses));
                calls.push(format!("CmdDescription{kind}({names}, {summary})"));
            }
            format!("\n{}", calls.join(";\n"))
        }
        Block::Topic(topic, _) => {
            let is_untested = topic.examples == Some(Examples::Untested);
            let flag = if is_untested { "DocumentationComment()\"notest\";\n" } else { "" };
            format!("{flag}Topical() \"{}:\"", topic.title)
        }
        Block::Availability(kind) => {
            let call = AVAILABILITIES.iter().find(|(label, _)| label_of(kind) == Some(label));
            format!("{}()", call.map_or("Text", |(_, call)| call))
        }
        Block::SeeAlso(links) => {
            let names: Vec<_> = plain(links).split(", ").map(quoted).collect();
            format!("Topical()\"See also:\";\nSeeAlso({{{}}})", names.join(", "))
        }
        Block::PageBreak => "PageBreak()".into(),
        Block::ScriptFile(name) => format!("ysFileName({})", quoted(name.text())),
        Block::Figure(figure) => {
            let label = format!("DocumentationComment(){}", quoted(&figure_label(figure, losses)));
            match labelled(&figure.caption.text) {
                notes if notes.is_empty() => label,
                notes => format!("{label};\n{}", statement(&Block::Paragraph(notes), losses)),
            }
        }
        Block::Role(role) => format!("DocumentationComment(){}", quoted(&role.label())),
        Block::Setup(setup) => {
            let code = Block::Code(tree::Code { lines: setup.lines.clone(), ..Default::default() });
            format!(
                "DocumentationComment(){};\n{}",
                quoted(&setup.label()),
                statement(&code, losses)
            )
        }
        Block::Paragraph(_) | Block::Code(_) | Block::List(_) => {
            format!("Text(){}:HtmlNewParagraph()", expression(block, losses))
        }
        Block::Rule
        | Block::Quote(_)
        | Block::Alert(..)
        | Block::Element(..)
        | Block::Definitions(_)
        | Block::Table(_) => {
            let blocks = plainer::block(block, losses);
            let statements: Vec<_> = blocks.iter().map(|block| statement(block, losses)).collect();
            if statements.is_empty() { "Text()\"\"".into() } else { statements.join(";\n") }
        }
    }
}

fn expression(block: &Block, losses: &mut Losses) -> String {
    match block {
        Block::Paragraph(text) => inlines(text, losses),
        Block::Code(code) => {
            let text: String =
                plainer::lines(code, losses).into_iter().flat_map(|line| [line, "\n"]).collect();
            format!("HtmlCommand({})", quoted(&format!("\n{text}")))
        }
        Block::List(list) => {
            let call = if plainer::is_ordered(list, losses) { "Enumerate" } else { "Itemize" };
            let items: Vec<_> =
                list.items.iter().map(|item| format!("Item(){}", joined(item, losses))).collect();
            format!("{call}() (\n{}\n)", items.join("\n:"))
        }
        Block::Rule
        | Block::Quote(_)
        | Block::Alert(..)
        | Block::Element(..)
        | Block::Definitions(_)
        | Block::Table(_) => joined(&plainer::block(block, losses), losses),
        Block::Setup(_) => {
            losses.note("set-up inside a list was left out");
            quoted("")
        }
        other => statement(other, losses),
    }
}

fn joined(blocks: &[Block], losses: &mut Losses) -> String {
    let parts: Vec<_> = blocks.iter().map(|block| expression(block, losses)).collect();
    if parts.is_empty() { quoted("") } else { parts.join(":\"\n\":") }
}

fn inlines(text: &[Inline], losses: &mut Losses) -> String {
    let parts: Vec<_> = text.iter().map(|part| inline(part, losses)).collect();
    if parts.is_empty() { quoted("") } else { parts.join(":") }
}

/// Whether source text can stand between brackets as it is.
fn is_argument(source: &str) -> bool {
    arguments(&format!("({source})")).is_some_and(|(all, rest)| all.len() == 1 && rest.is_empty())
}

fn inline(part: &Inline, losses: &mut Losses) -> String {
    match part {
        Inline::Text(text) => quoted(text),
        Inline::Code(code) => format!("HtmlTerm({})", quoted(code)),
        Inline::Emphasis(text) => format!("HtmlEmphasis({})", inlines(text, losses)),
        Inline::Strong(_)
        | Inline::Element(..)
        | Inline::Checkbox(_)
        | Inline::Mark(_)
        | Inline::FootnoteAgain(_) => inlines(&plainer::inline(part, losses), losses),
        Inline::Formula(formula) if !is_argument(formula.source.text()) => {
            losses.note("a formula that does not parse became text");
            quoted(&formula.as_written())
        }
        Inline::Formula(formula) if formula.displayed => {
            losses.note_if(formula.name.is_some(), "an id was left out");
            format!(
                "TeXMathD({},{})",
                plainer::formula(formula, losses),
                quoted(&formula.punctuation)
            )
        }
        Inline::Formula(formula) => format!("TeXMath({})", plainer::formula(formula, losses)),
        Inline::Link(Link { text, target, attributes })
        | Inline::Image(Link { text, target, attributes }) => {
            losses.note_if(!attributes.is_empty(), ATTRIBUTES_LOST);
            losses.note_if(matches!(part, Inline::Image(_)), "an image became a link");
            match target {
                Target::Function(name) => format!("SeeAlso({{{}}})", quoted(name.text())),
                Target::Written(address) => {
                    let address = quoted(address.text());
                    let text =
                        if text.is_empty() { address.clone() } else { inlines(text, losses) };
                    format!("HtmlLink({text}, {address}, \"\", \"\")")
                }
                Target::Url(_) | Target::File { .. } | Target::Place(_) => inlines(text, losses),
            }
        }
        Inline::Footnote(note) => {
            format!(
                "DocFootnote({})",
                inlines(&plainer::running_text(&note.blocks, losses), losses)
            )
        }
        Inline::Anchor(anchor) => {
            format!("AddAnchor({})", inlines(&anchor.terms.join(&Inline::Text("!".into())), losses))
        }
        Inline::Eval(source) => format!("DocEval({})", source.text().trim_end_matches(';')),
        Inline::Plot(source, _) => quoted(source.text()),
        Inline::Break => "LineBreak()".into(),
    }
}
