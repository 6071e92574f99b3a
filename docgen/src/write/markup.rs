//! Writes a file's parts as markup.

use super::{Losses, plainer};
use crate::base::markup_text::{Page, escape};
use crate::base::source::Span;
use crate::document::labels::label_of;
use crate::document::tree::{
    self, Block, Examples, Inline, Level, Link, List, Part, Role, Target, Topic, plain,
};

pub(super) const ATTRIBUTES_LOST: &str = "the title or size of a link or an image was left out";

pub(crate) fn write(parts: &[Part], losses: &mut Losses) -> String {
    let mut writer = Writer {
        page: Page::default(),
        losses,
        mode: None,
        is_announced: false,
        deferred: Vec::new(),
    };
    for part in parts {
        match part {
            Part::Title(title) => writer.titled("\t\t\t\t", title),
            Part::Chapter(heading) => {
                let title = plainer::title_of(heading, writer.losses);
                writer.titled("\t\t\t", title)
            }
            Part::Comment(text) => text
                .split('\n')
                .for_each(|line| writer.page.line(format!("*REM {line}").trim_end())),
            Part::Blurb(text) => writer.paragraph("*BLURB ", text),
            Part::Include(name) => {
                writer.page.line(&format!("*INCLUDE {}", name.text().trim_end_matches(".md")))
            }
            Part::Block(block) => writer.block(block, &[]),
        }
        writer.catch_up();
        let leads_on = matches!(
            part,
            Part::Block(Block::Entry(_) | Block::Topic(..) | Block::Availability(_))
        );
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
    let id = figure.caption.id.as_ref().map(|id| format!(" {{#{id}}}")).unwrap_or_default();
    format!("*FIGURE {what} --- {}{id}", one_line(&figure.caption.text, losses))
}

/// The notes and anchors in the text, each of which needs a line of its own.
pub(super) fn labelled(text: &[Inline]) -> Vec<Inline> {
    let mut asides = tree::asides(text);
    asides.retain(|aside| matches!(aside, Inline::Footnote(_) | Inline::Anchor(_)));
    asides
}

struct Writer<'a> {
    page: Page,
    losses: &'a mut Losses,
    /// What the last heading says about examples.
    mode: Option<Examples>,
    is_announced: bool,
    deferred: Vec<Inline>,
}

impl Writer<'_> {
    fn titled(&mut self, start: &str, title: &[Inline]) {
        self.mode = None;
        self.page.line(&format!("{start}{}", one_line(title, self.losses)));
        self.deferred.extend(labelled(title));
    }

    /// The notes and anchors of the lines just written, as a paragraph.
    fn catch_up(&mut self) {
        let deferred = std::mem::take(&mut self.deferred);
        if !deferred.is_empty() {
            self.page.end_paragraph();
            self.paragraph("", &deferred);
        }
    }

    fn paragraph(&mut self, start: &str, text: &[Inline]) {
        self.page.text += start;
        self.inlines(text);
        self.page.end_line();
    }

    fn inlines(&mut self, text: &[Inline]) {
        for inline in text {
            let mut inner = labelled(inline.inner_text().unwrap_or_default());
            let label = match inline {
                Inline::Footnote(note) => {
                    let text = plainer::running_text(&note.blocks, self.losses);
                    inner = labelled(&text);
                    format!("*FOOT {}", one_line(&text, self.losses))
                }
                Inline::Anchor(anchor) => format!("*A {}", anchor_text(&anchor.terms, self.losses)),
                Inline::Eval(source) => format!("*EVAL {}", source.text()),
                Inline::Image(Link { text, target: Target::Written(file), attributes }) => {
                    self.losses.note_if(!attributes.is_empty(), ATTRIBUTES_LOST);
                    format!("*IMAGE {} --- {}", file.text(), one_line(text, self.losses))
                }
                Inline::Break => "*BREAK".into(),
                Inline::Element(..) => {
                    let plainer = plainer::inline(inline, self.losses);
                    self.inlines(&plainer);
                    continue;
                }
                _ => {
                    self.page.add(&markup(inline, self.losses));
                    self.inlines(&inner);
                    continue;
                }
            };
            self.page.line(&label);
            self.inlines(&inner);
        }
    }

    /// `lists` says of each list around the block whether it is ordered.
    fn block(&mut self, block: &Block, lists: &[bool]) {
        let is_announced = std::mem::take(&mut self.is_announced);
        match block {
            Block::Paragraph(text) => self.paragraph("", text),
            Block::Intro(text) => self.paragraph("*INTRO ", text),
            Block::Code(code) => self.page.code(&plainer::lines(code, self.losses), is_announced),
            Block::List(list) => self.list(list, lists),
            Block::Heading(heading) => {
                let start = match plainer::level(heading, self.losses) {
                    Level::Section => "\t\t",
                    Level::Subsection => "\t    ",
                    _ => "*HEAD ",
                };
                let title = plainer::title_of(heading, self.losses);
                self.titled(start, title);
            }
            Block::Entry(commands) => {
                for (group, summary) in tree::groups(commands) {
                    let names: Vec<_> = group.iter().map(|command| command.name.as_str()).collect();
                    self.titled(&format!("*CMD {} --- ", names.join(", ")), summary);
                }
            }
            Block::Topic(Topic { title, examples }, _) => {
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
            Block::Figure(figure) => {
                self.page.line(&figure_label(figure, self.losses));
                self.deferred.extend(labelled(&figure.caption.text));
            }
            Block::PageBreak => self.page.line("*NEWPAGE"),
            Block::ScriptFile(name) => self.page.line(&format!("*YSFILE {}", name.text())),
            Block::Setup(setup) => {
                self.page.line(&setup.label());
                self.page.code(&setup.lines.iter().map(Span::text).collect::<Vec<_>>(), true);
            }
            Block::Role(Role::Transcript(mode))
                if *mode == self.mode.unwrap_or(Examples::Untested) => {}
            Block::Role(role) => {
                self.page.line(&role.label());
                self.is_announced = true;
            }
            Block::Rule
            | Block::Quote(_)
            | Block::Alert(..)
            | Block::Element(..)
            | Block::Definitions(_)
            | Block::Table(_) => {
                for block in plainer::block(block, self.losses) {
                    self.block(&block, lists);
                    if !self.is_announced {
                        self.page.end_paragraph();
                    }
                }
            }
        }
    }

    fn list(&mut self, list: &List, lists: &[bool]) {
        let ordered = plainer::is_ordered(list, self.losses);
        if lists.len() > 1 || lists.contains(&ordered) {
            self.losses.note("a nested list joined the one around it");
        }
        for (number, item) in (1..).zip(&list.items) {
            self.page.start_line(&if ordered { format!("*\t{number}. ") } else { "*\t".into() });
            for (position, block) in item.iter().enumerate() {
                if let [.., Block::Paragraph(_), Block::Paragraph(_)] = item[..=position] {
                    self.page.line("*BREAK");
                }
                self.block(block, &[lists, &[ordered]].concat());
                self.catch_up();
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
        Inline::Strong(_)
        | Inline::Element(..)
        | Inline::Checkbox(_)
        | Inline::Mark(_)
        | Inline::FootnoteAgain(_) => one_line(&plainer::inline(inline, losses), losses),
        Inline::Formula(formula) => {
            losses.note_if(formula.name.is_some(), "an id was left out");
            losses.note_if(
                formula.is_tex && !formula.source.text().contains('\\'),
                "a formula in TeX may be read as Yacas",
            );
            formula.written_with(&plainer::formula(formula, losses))
        }
        Inline::Image(link) => {
            losses.note("an image inside other markup became a link");
            markup(&Inline::Link(link.clone()), losses)
        }
        Inline::Link(Link { text, target: Target::Function(name), .. }) => {
            losses.note_if(
                !text.is_empty() && plain(text) != name.text(),
                "the text of a link to a function was left out",
            );
            format!("<*{}*>", name.text())
        }
        Inline::Link(Link { text, target: Target::Written(address), attributes }) => {
            losses.note_if(!attributes.is_empty(), ATTRIBUTES_LOST);
            let is_bare = text.is_empty() && address.text().contains("://");
            let text = if is_bare { String::new() } else { one_line(text, losses) + "|" };
            format!("<*{text}{}*>", address.text())
        }
        Inline::Link(link) => one_line(&link.text, losses),
        Inline::Break => " ".into(),
        // They follow on lines of their own.
        Inline::Footnote(_) | Inline::Anchor(_) => String::new(),
        Inline::Eval(source) | Inline::Plot(source, _) => {
            losses.note("an *EVAL inside other markup became code");
            markup(&Inline::Code(source.text().into()), losses)
        }
    }
}
