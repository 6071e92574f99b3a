//! Writes a file's parts as markup.

use super::Losses;
use crate::base::markup_text::{Page, escape};
use crate::document::labels::label_of;
use crate::document::tree::{
    self, Block, Examples, Inline, Level, Link, Part, Role, Target, Topic, plain,
};

pub(crate) fn write(parts: &[Part], losses: &mut Losses) -> String {
    let mut writer = Writer { page: Page::default(), losses, mode: None, is_announced: false };
    for part in parts {
        match part {
            Part::Title(title) => writer.titled("\t\t\t\t", title),
            Part::Chapter(title) => writer.titled("\t\t\t", title),
            Part::Blurb(text) => writer.paragraph("*BLURB ", text),
            Part::Include(name) => {
                writer.page.line(&format!("*INCLUDE {}", name.text().trim_end_matches(".md")))
            }
            Part::Block(block) => writer.block(block, &[]),
        }
        let leads_on =
            matches!(part, Part::Block(Block::Entry(_) | Block::Topic(_) | Block::Availability(_)));
        if !leads_on && !writer.is_announced {
            writer.page.end_paragraph();
        }
    }
    writer.page.text.trim_end_matches('\n').to_owned() + "\n"
}

/// An index entry as it stands after `*A`.
pub(crate) fn anchor_text(terms: &[Vec<Inline>], losses: &mut Losses) -> String {
    terms.iter().map(|term| one_line(term, losses)).collect::<Vec<_>>().join("!")
}

/// The line that makes a figure.
pub(crate) fn figure_label(figure: &tree::Figure, losses: &mut Losses) -> String {
    let what = match &figure.picture[..] {
        [Inline::Plot(source, _) | Inline::Image(Link { target: Target::Written(source), .. })] => {
            source.text()
        }
        _ => "",
    };
    format!("*FIGURE {what} --- {}", one_line(&figure.caption, losses))
}

struct Writer<'a> {
    page: Page,
    losses: &'a mut Losses,
    /// What the last heading says about examples.
    mode: Option<Examples>,
    is_announced: bool,
}

impl Writer<'_> {
    fn titled(&mut self, start: &str, title: &[Inline]) {
        self.mode = None;
        self.page.line(&format!("{start}{}", one_line(title, self.losses)));
    }

    fn paragraph(&mut self, start: &str, text: &[Inline]) {
        self.page.text += start;
        for inline in text {
            let label = match inline {
                Inline::Footnote(note) => format!("*FOOT {}", one_line(note, self.losses)),
                Inline::Anchor(anchor) => format!("*A {}", anchor_text(&anchor.terms, self.losses)),
                Inline::Eval(source) => format!("*EVAL {}", source.text()),
                Inline::Image(Link { text, target: Target::Written(file) }) => {
                    format!("*IMAGE {} --- {}", file.text(), one_line(text, self.losses))
                }
                Inline::Break => "*BREAK".into(),
                _ => {
                    self.page.add(&markup(inline, self.losses));
                    continue;
                }
            };
            self.page.line(&label);
        }
        self.page.end_line();
    }

    /// `lists` says of each list around the block whether it is ordered.
    fn block(&mut self, block: &Block, lists: &[bool]) {
        let is_announced = std::mem::take(&mut self.is_announced);
        match block {
            Block::Paragraph(text) => self.paragraph("", text),
            Block::Intro(text) => self.paragraph("*INTRO ", text),
            Block::Code(lines) => self
                .page
                .code(&lines.iter().map(|line| line.text()).collect::<Vec<_>>(), is_announced),
            Block::List { ordered, items } => self.list(*ordered, items, lists),
            Block::Heading(heading) => {
                let start = match heading.level {
                    Level::Section => "\t\t",
                    Level::Subsection => "\t    ",
                    Level::Minor => "*HEAD ",
                };
                self.titled(start, &heading.title);
            }
            Block::Entry(commands) => {
                for (group, summary) in tree::groups(commands) {
                    let names: Vec<_> = group.iter().map(|command| command.name.as_str()).collect();
                    self.titled(&format!("*CMD {} --- ", names.join(", ")), summary);
                }
            }
            Block::Topic(Topic { title, examples }) => {
                let flag = if *examples == Some(Examples::Untested) { " notest" } else { "" };
                self.page.line(&format!("*{}{flag}", label_of(title).unwrap_or_default()));
                self.page.end_paragraph();
                self.mode = *examples;
            }
            Block::Availability(kind) => {
                self.page.line(&format!("*{}", label_of(kind).unwrap_or_default()))
            }
            Block::SeeAlso(links) => {
                self.mode = None;
                self.page.line(&format!("*SEE {}", plain(links)));
            }
            Block::Figure(figure) => self.page.line(&figure_label(figure, self.losses)),
            Block::PageBreak => self.page.line("*NEWPAGE"),
            Block::ScriptFile(name) => self.page.line(&format!("*YSFILE {}", name.text())),
            Block::Role(Role::Transcript(mode))
                if *mode == self.mode.unwrap_or(Examples::Untested) => {}
            Block::Role(role) => {
                self.page.line(&role.label());
                self.is_announced = true;
            }
            Block::Quote(blocks) => {
                self.losses.note("a quotation became plain text");
                for block in blocks {
                    self.block(block, lists);
                    if !self.is_announced {
                        self.page.end_paragraph();
                    }
                }
            }
            Block::Table(rows) => {
                self.losses.note("a table became a list of its rows");
                for row in rows {
                    self.paragraph("*\t", &row.join(&Inline::Text(" | ".into())));
                }
            }
        }
    }

    fn list(&mut self, ordered: bool, items: &[Vec<Block>], lists: &[bool]) {
        if lists.len() > 1 || lists.contains(&ordered) {
            self.losses.note("a nested list joined the one around it");
        }
        for (number, item) in (1..).zip(items) {
            self.page.start_line(&if ordered { format!("*\t{number}. ") } else { "*\t".into() });
            for (position, block) in item.iter().enumerate() {
                if let [.., Block::Paragraph(_), Block::Paragraph(_)] = item[..=position] {
                    self.page.line("*BREAK");
                }
                self.block(block, &[lists, &[ordered]].concat());
            }
        }
    }
}

fn one_line(text: &[Inline], losses: &mut Losses) -> String {
    text.iter().map(|inline| markup(inline, losses)).collect::<String>().replace('\n', " ")
}

fn is_balanced(code: &str) -> bool {
    let step = |depth: usize, c| match c {
        '{' => Some(depth + 1),
        '}' => depth.checked_sub(1),
        _ => Some(depth),
    };
    code.chars().try_fold(0, step) == Some(0)
}

fn markup(inline: &Inline, losses: &mut Losses) -> String {
    match inline {
        Inline::Text(text) => escape(text),
        Inline::Code(code) if is_balanced(code) => format!("{{{code}}}"),
        Inline::Code(code) => {
            losses.note("code with unbalanced braces became plain text");
            escape(code)
        }
        Inline::Emphasis(text) => format!("<i>{}</i>", one_line(text, losses)),
        Inline::Strong(text) => {
            losses.note("bold text became italic");
            format!("<i>{}</i>", one_line(text, losses))
        }
        Inline::Formula(formula) => formula.as_written(),
        Inline::Image(link) => {
            losses.note("an image inside other markup became a link");
            markup(&Inline::Link(link.clone()), losses)
        }
        Inline::Link(Link { target: Target::Function(name), .. }) => format!("<*{}*>", name.text()),
        Inline::Link(Link { text, target: Target::Written(address) }) => {
            let is_bare = text.is_empty() && address.text().contains("://");
            let text = if is_bare { String::new() } else { one_line(text, losses) + "|" };
            format!("<*{text}{}*>", address.text())
        }
        Inline::Link(link) => one_line(&link.text, losses),
        Inline::Break => " ".into(),
        Inline::Footnote(_) | Inline::Anchor(_) | Inline::Eval(_) | Inline::Plot(..) => {
            losses.note("a note, index entry or *EVAL inside other markup was left out");
            String::new()
        }
    }
}
