//! Blocks as Markdown.

use super::inlines::code;
use super::{Writer, backticks, comment, indented, named, separated, start_tag};
use crate::document::labels::{label_of, topic_titled};
use crate::document::markdown::ENTRY_MARK;
use crate::document::options::written;
use crate::document::tree::{
    self, Block, Chunk, Code, Definition, Examples, Figure, Heading, Inline, Level, Link, List,
    Role, Setup, plain,
};
use crate::write::markup;

fn fenced(info: &str, text: &str) -> String {
    let marks = if info.contains('`') {
        "~".repeat(3 + text.matches('~').count())
    } else {
        backticks(text, 3)
    };
    format!("{marks}{info}\n{text}{marks}")
}

impl Writer<'_> {
    pub(super) fn titled(&mut self, start: &str, title: &[Inline]) -> String {
        self.mode = None;
        format!("{start} {}", self.one_line(title))
    }

    pub(super) fn heading(
        &mut self,
        Heading { level, title, name, is_html, .. }: &Heading,
    ) -> String {
        if *is_html {
            let (tag, id) =
                (format!("h{}", *level as u8), name.iter().map(|id| ("id", id.clone())));
            return format!("{}{}</{tag}>", start_tag(&tag, &id.collect()), self.one_line(title));
        }
        // With attributes, it is not taken for the part of an entry that has its title.
        let is_like_topic =
            *level == Level::Minor && name.is_none() && topic_titled(&plain(title)).is_some();
        let attributes = if is_like_topic { " {.plain}".into() } else { named(name) };
        self.titled(&"#".repeat(*level as usize), title) + &attributes
    }

    pub(super) fn blocks(&mut self, blocks: &[Block]) -> String {
        self.after_list = false;
        separated(blocks.iter().map(|block| self.block(block)).collect())
    }

    /// With blank lines, so that what is inside is Markdown.
    pub(super) fn element(
        &mut self,
        tag: &str,
        attributes: &tree::Attributes,
        blocks: &[Block],
    ) -> String {
        separated(vec![start_tag(tag, attributes), self.blocks(blocks), format!("</{tag}>")])
    }

    pub(super) fn block(&mut self, block: &Block) -> String {
        let text = match block {
            Block::Paragraph(text)
                if let [Inline::Formula(formula)] = &text[..]
                    && formula.is_tex =>
            {
                fenced(
                    &format!("math{}", named(&formula.name)),
                    &format!("{}\n", formula.source.text()),
                )
            }
            Block::Paragraph(text) => self.paragraph(text),
            Block::Intro(text) => format!("{}\n{}", comment("*INTRO"), self.paragraph(text)),
            Block::Code(code) => self.fence(code),
            Block::List(list) => self.list(list),
            Block::Definitions(all) => {
                separated(all.iter().map(|one| self.definition(one)).collect())
            }
            Block::Heading(heading) => self.heading(heading),
            Block::Entry(commands) => {
                let heading = |(group, summary): (&[tree::Command], _)| {
                    let names: Vec<_> = group.iter().map(|command| code(&command.name)).collect();
                    self.titled(&format!("### {}{ENTRY_MARK}", names.join(", ")), summary)
                };
                separated(tree::groups(commands).map(heading).collect())
            }
            Block::Topic(topic, _) => {
                self.mode = topic.examples;
                format!("#### {}", topic.title)
            }
            Block::Availability(kind) => {
                comment(&format!("*{}", label_of(kind).unwrap_or_default()))
            }
            Block::SeeAlso(links) => {
                self.mode = None;
                comment(&format!("*SEE {}", plain(links)))
            }
            Block::Figure(figure) => self.figure(figure),
            Block::PageBreak => comment("*NEWPAGE"),
            Block::ScriptFile(name) => {
                self.file = Some(name.clone()).filter(|name| name.text() != "-");
                comment(&format!("*YSFILE {}", name.text()))
            }
            Block::Setup(Setup { session, lines }) => fenced(
                &format!("yacas setup{}", written("session", session)),
                &lines.iter().flat_map(|line| [line.text(), "\n"]).collect::<String>(),
            ),
            Block::Role(role) => {
                self.role = Some(role.clone());
                String::new()
            }
            Block::Quote(blocks) => indented(&self.blocks(blocks), "> ", "> "),
            Block::Alert(kind, blocks) => indented(
                &format!("[!{}]\n{}", kind.to_uppercase(), self.blocks(blocks)),
                "> ",
                "> ",
            ),
            Block::Rule => "***".into(),
            Block::Element(element, blocks) => {
                self.element(element.tag, &element.attributes, blocks)
            }
            Block::Table(table) => self.table(table),
        };
        self.after_list = matches!(block, Block::List(_) | Block::Definitions(_));
        text
    }

    fn list(&mut self, List { start, is_tight, items }: &List) -> String {
        let separator = if self.after_list { "<!-- -->\n\n" } else { "" };
        let item = |(position, item): (u64, &Vec<Block>)| {
            let marker = start.map_or("- ".into(), |start| format!("{}. ", start + position));
            let text = match &item[..] {
                [
                    Block::Paragraph(text),
                    inner @ Block::List(List { start: None | Some(1), .. }),
                ] if *is_tight => {
                    format!(
                        "{}\n{}",
                        self.paragraph(text),
                        self.blocks(std::slice::from_ref(inner))
                    )
                }
                _ => self.blocks(item),
            };
            indented(&text, &marker, &" ".repeat(marker.len()))
        };
        let items: Vec<_> = (0..).zip(items).map(item).collect();
        separator.to_owned() + &items.join(if *is_tight { "\n" } else { "\n\n" })
    }

    fn definition(&mut self, Definition { term, meanings }: &Definition) -> String {
        let term = self.paragraph(term).replace('\n', " ");
        meanings.iter().fold(term, |text, meaning| {
            text + "\n" + &indented(&self.blocks(meaning), ":   ", "    ")
        })
    }

    fn figure(&mut self, figure: &Figure) -> String {
        match (&figure.picture[..], &figure.caption.id) {
            ([Inline::Image(image)], Some(id)) => {
                let image =
                    Inline::Image(Link { text: figure.caption.text.clone(), ..image.clone() });
                format!("{}{{#{id}}}", self.one_line(&[image]))
            }
            _ => comment(&markup::figure_label(figure, self.losses)),
        }
    }

    fn fence(&mut self, code: &Code) -> String {
        let usual = Role::Transcript(self.mode.unwrap_or(Examples::Untested));
        let info = match self.role.take().or(tree::is_transcript(&code.lines).then_some(usual)) {
            None | Some(Role::Transcript(Examples::Tested)) => "yacas".into(),
            Some(Role::Transcript(Examples::Untested)) => "yacas notest".into(),
            Some(Role::Session(name)) => format!("yacas session={}", name.text()),
            Some(Role::Program) if code.is_yacas() => "yacas program".into(),
            Some(Role::Program) => format!("{}{}", code.info, written("file", &self.file)),
            Some(Role::Chunk(Chunk { name, file, .. })) => {
                let language = code.language().unwrap_or("yacas");
                format!("{language} chunk={}{}", name.text(), written("file", &file))
            }
            Some(Role::Shown) if code.info.is_empty() => "yacas shown".into(),
            Some(Role::Shown) => code.info.clone(),
        };
        let line = |(at, line): (usize, &crate::base::source::Span)| {
            [if code.is_folded(at) { "# " } else { "" }, line.text(), "\n"].concat()
        };
        fenced(&info, &code.lines.iter().enumerate().map(line).collect::<String>())
    }
}
