//! One LaTeX file for each book, for pdflatex or for latex with dvips.

mod escape;
mod plot;

use super::template;
use crate::base::{Diagnostic, Output};
use crate::document::settings::{Columns, Paper, Print};
use crate::document::tree::{
    self, Block, Book, Command, Formula, Heading, Inline, Level, Link, Target, plain,
};
use crate::write::mathml::Typesetter;

const PREAMBLE: &str = include_str!("../../../templates/book.tex");
const BREAK: &str = "\\leavevmode\\newline{}";
/// makeindex knows no deeper subtopics.
const INDEX_LEVELS: usize = 3;

pub(crate) fn write(book: &Book, number: usize, flaws: &mut Vec<Diagnostic>) -> Output {
    let mut writer = Writer {
        book: number,
        settings: &book.settings,
        chapter: 0,
        in_index: false,
        math: Typesetter::new(),
        flaws,
    };
    let (contents, index) = (writer.word("Contents"), writer.word("Index"));
    let Print { paper, columns, .. } = book.settings.pdf;
    let preamble = template::text(&book.settings, "book.tex", PREAMBLE)
        + if paper == Paper::Letter { "\\geometry{letterpaper}\n" } else { "" }
        + if columns == Columns::Two { "\\intwocolumns\n" } else { "" }
        + &format!(
            "\\renewcommand{{\\contentsname}}{{{contents}}}\\renewcommand{{\\indexname}}{{{index}}}\n"
        )
        + &format!("\\renewcommand{{\\chaptername}}{{{}}}\n", writer.word("Chapter"));
    let (title, blurb) = (writer.label(&book.title), writer.inlines(&book.blurb));
    let mut tex = format!(
        "{preamble}\\hypersetup{{pdftitle={{{}}}}}\n\\begin{{document}}\n\\pagenumbering{{roman}}\n\
         \\begin{{titlepage}}\\centering\\vspace*{{0.25\\textheight}}\n{{\\Huge\\bfseries {title}\\par}}{}\n\
         \\vspace{{3em}}\\begin{{quote}}\\large\\centering {blurb}\\end{{quote}}\n\\end{{titlepage}}\n\
         \\setcounter{{page}}{{2}}{{\\parskip=0pt\\tableofcontents}}\n\\clearpage\\pagenumbering{{arabic}}\n",
        bookmark(&book.title),
        writer.target("c0"),
    );
    for (number, chapter) in book.chapters.iter().enumerate() {
        writer.chapter = number;
        if number > 0 {
            let title = writer.title(&chapter.title);
            tex += &format!("\n\\chapter{{{title}}}{}\n", writer.label_here(&format!("c{number}")));
        }
        tex += &writer.blocks(&chapter.blocks);
    }
    if tex.contains("\\index{") {
        tex += "\n\\clearpage\\phantomsection\\addcontentsline{toc}{chapter}{\\indexname}\n\\printindex\n";
    }
    Output::text(format!("{}.tex", book.name), tex + "\\end{document}\n")
}

/// Whether pdflatex can take the file, and its name as it is.
fn is_picture(path: &str) -> bool {
    [".png", ".jpg", ".jpeg", ".pdf"].iter().any(|suffix| path.ends_with(suffix))
        && path.chars().all(|c| c.is_ascii_alphanumeric() || "./-_".contains(c))
}

/// Text for the PDF's own menus, where there are no fonts and no formulas.
fn bookmark(title: &[Inline]) -> String {
    let part = |c: char| match c {
        c if c.is_ascii_alphanumeric() || " ().,:;+-=/?'".contains(c) => c.to_string(),
        c if c.is_whitespace() => " ".into(),
        c => format!("\\unichar{{{}}}", u32::from(c)),
    };
    plain(title).chars().map(part).collect()
}

struct Writer<'a> {
    book: usize,
    settings: &'a crate::document::settings::Settings,
    chapter: usize,
    in_index: bool,
    math: Typesetter,
    flaws: &'a mut Vec<Diagnostic>,
}

impl Writer<'_> {
    fn word(&self, english: &str) -> String {
        escape::text(self.settings.heading(english))
    }

    fn table(&mut self, rows: &[Vec<Vec<Inline>>]) -> String {
        let column = |share: &f64| {
            format!(
                ">{{\\raggedright\\arraybackslash}}p{{\\dimexpr{:.3}\\linewidth-2\\tabcolsep}}",
                share
            )
        };
        let mut tex = format!(
            "\n\\begin{{longtable}}{{{}}}\n",
            tree::column_shares(rows).iter().map(column).collect::<String>()
        );
        for (position, row) in rows.iter().enumerate() {
            let cells: Vec<_> = row.iter().map(|cell| self.inlines(cell)).collect();
            tex += &format!(
                "\\relax {}\\\\{}\n",
                cells.join(" & "),
                if position == 0 { "\\hline\\endhead" } else { "" }
            );
        }
        tex + "\\end{longtable}"
    }

    fn blocks(&mut self, blocks: &[Block]) -> String {
        blocks.iter().map(|block| self.block(block) + "\n").collect()
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Paragraph(text) if tree::is_blank(text) => self.inlines(text),
            Block::Paragraph(text) | Block::Intro(text) => format!("\n{}\n", self.inlines(text)),
            Block::Code(lines) => {
                let line = |line: &crate::base::source::Span| {
                    format!("\\codeline{{{}}}\n", escape::code(line.text()))
                };
                format!(
                    "\\begin{{code}}\n{}\\end{{code}}",
                    lines.iter().map(line).collect::<String>()
                )
            }
            Block::List { ordered, items } => {
                let kind = if *ordered { "enumerate" } else { "itemize" };
                let items: String =
                    items.iter().map(|item| format!("\\item {}", self.blocks(item))).collect();
                format!("\\begin{{{kind}}}\n{items}\\end{{{kind}}}")
            }
            Block::Heading(heading) => self.heading(heading),
            Block::Entry(commands) => self.entry(commands),
            Block::Topic(topic) => format!("\\topic{{{}}}", self.word(topic.title)),
            Block::Availability(kind) => format!("\\availability{{{}}}", self.word(kind)),
            Block::SeeAlso(links) => {
                format!(
                    "\\topic{{{}}}\n{{\\raggedright {}\\par}}",
                    self.word("See also"),
                    self.inlines(links)
                )
            }
            Block::Quote(blocks) => {
                format!("\\begin{{quote}}\n{}\\end{{quote}}", self.blocks(blocks))
            }
            Block::Table(rows) => self.table(rows),
            Block::Figure(tree::Figure { picture, caption, number }) => format!(
                "\\captioned{{{}}}{{{} {number}}}{{{}}}",
                self.inlines(picture),
                self.word("Figure"),
                self.inlines(caption)
            ),
            Block::Role(tree::Role::Chunk(name)) => {
                format!(
                    "\n$\\langle$\\emph{{{}}}$\\rangle\\equiv$\\nobreak",
                    escape::text(name.text())
                )
            }
            Block::Role(_) | Block::ScriptFile(_) => String::new(),
            Block::PageBreak => "\\clearpage".into(),
        }
    }

    fn heading(&mut self, Heading { level, title, id, permalink, .. }: &Heading) -> String {
        let command = match level {
            Level::Section => "section",
            Level::Subsection => "subsection",
            Level::Minor => "subsubsection",
        };
        let alias = if id == permalink { String::new() } else { self.label_here(permalink) };
        format!("\n\\{command}{{{}}}{}{alias}", self.title(title), self.label_here(id))
    }

    fn title(&mut self, title: &[Inline]) -> String {
        format!("\\texorpdfstring{{{}}}{{{}}}", self.label(title), bookmark(title))
    }

    fn entry(&mut self, commands: &[Command]) -> String {
        let mut tex = String::from("\n\\entryrule");
        for (group, summary) in tree::groups(commands) {
            let name = |command: &Command| vec![Inline::Code(command.name.clone())];
            let names: Vec<_> = group.iter().map(|command| self.inlines(&name(command))).collect();
            let targets: String = group.iter().map(|command| self.target(&command.id)).collect();
            tex += &format!(
                "\n\\entry{{\\leavevmode{targets}{}}}{{{}}}",
                names.join(", "),
                self.inlines(summary)
            );
            // Outside any argument, where `\index` reads its own as it stands.
            tex.extend(group.iter().map(|command| self.index(&[name(command)]) + "\\nobreak"));
        }
        tex
    }

    fn name_of(chapter: usize, id: &str) -> String {
        format!("y{chapter}:{}", escape::identifier(id))
    }

    /// Names the heading that was just written.
    fn label_here(&self, id: &str) -> String {
        format!("\\label{{{}}}", Self::name_of(self.chapter, id))
    }

    fn target(&self, id: &str) -> String {
        format!("\\phantomsection{}", self.label_here(id))
    }

    fn index(&mut self, terms: &[Vec<Inline>]) -> String {
        self.in_index = true;
        let deepest = [terms[terms.len().min(INDEX_LEVELS - 1)..].join(&Inline::Text(", ".into()))];
        let levels =
            terms.iter().take(INDEX_LEVELS - 1).chain(&deepest).filter(|term| !term.is_empty());
        let level = |term: &Vec<Inline>| {
            let key: Vec<_> = plain(term).split_whitespace().map(escape::identifier).collect();
            format!("{}@{}", key.join(" "), self.label(term))
        };
        let levels: Vec<_> = levels.map(level).collect();
        self.in_index = false;
        format!("\\index{{{}}}", levels.join("!"))
    }

    /// LaTeX moves it to places where a line cannot be broken.
    fn label(&mut self, inlines: &[Inline]) -> String {
        tree::label(inlines)
            .iter()
            .map(|inline| self.inline(inline))
            .collect::<String>()
            .replace(BREAK, " ")
    }

    fn inlines(&mut self, inlines: &[Inline]) -> String {
        let tex: String = inlines.iter().map(|inline| self.inline(inline)).collect();
        let lines: Vec<_> = tex.lines().filter(|line| !line.trim().is_empty()).collect();
        lines.join("\n")
    }

    fn inline(&mut self, inline: &Inline) -> String {
        match inline {
            Inline::Text(text) => escape::text(text),
            Inline::Code(code) if code == "Yacas" => "\\textsc{Yacas}".into(),
            Inline::Code(code) => format!("\\texttt{{{}}}", escape::code(code)),
            Inline::Plot(_, Some(drawing)) => drawing.to_latex(),
            Inline::Eval(source) | Inline::Plot(source, None) => {
                format!("\\texttt{{{}}}", escape::code(source.text()))
            }
            Inline::Emphasis(text) => format!("\\emph{{{}}}", self.inlines(text)),
            Inline::Strong(text) => format!("\\textbf{{{}}}", self.inlines(text)),
            Inline::Image(Link { text, target: Target::File { name: path, .. } })
                if is_picture(path) =>
            {
                format!("\\image{{{path}}}{{{}}}", self.label(text))
            }
            Inline::Image(link) => self.label(&link.text),
            Inline::Formula(formula) => self.formula(formula),
            Inline::Link(link) => self.link(link),
            Inline::Footnote(text) => format!("\\footnote{{{}}}", self.inlines(text)),
            Inline::Anchor(anchor) => self.target(&anchor.id) + &self.index(&anchor.terms),
            Inline::Break => BREAK.into(),
        }
    }

    /// A book's own `TeXForm` rules can give any TeX, of which only known mathematics is let through.
    fn formula(&mut self, formula: &Formula) -> String {
        let Formula { tex, displayed, punctuation, source } = formula;
        let is_sly = tex.contains("^^").then(|| "it has ^^".to_owned());
        let refusal = is_sly.or_else(|| self.math.mathml(formula).err());
        if let Some(reason) = refusal.filter(|_| self.settings.access.trust.is_none()) {
            self.flaws.push(formula.flaw(&reason));
            return self.inline(&Inline::Code(source.text().to_owned() + punctuation));
        }
        let tex = if self.in_index { escape::indexed_formula(tex) } else { escape::formula(tex) };
        let punctuation = escape::text(punctuation);
        match displayed {
            true if punctuation.is_empty() => format!("\\[{tex}\\]"),
            true => format!("\\[{tex}\\,\\mbox{{{punctuation}}}\\]"),
            false => format!("${tex} ${punctuation}"),
        }
    }

    /// Another book is another file, so a link to it is just its text.
    fn link(&mut self, Link { text, target }: &Link) -> String {
        let text = self.label(text);
        match target {
            _ if let Some(url) = target.url() => {
                format!("\\href{{{}}}{{{text}}}", escape::url(&url))
            }
            Target::Place(place) if place.book == self.book => {
                format!("\\hyperref[{}]{{{text}}}", Self::name_of(place.chapter, &place.id))
            }
            _ => text,
        }
    }
}
