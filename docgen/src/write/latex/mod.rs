//! One LaTeX file for each book, for pdflatex or for latex with dvips.

mod blocks;
mod escape;
mod formula;
mod headings;
mod inlines;
mod plot;
mod table;

use std::collections::{HashMap, HashSet};

use self::headings::bookmark;
use super::template;
use crate::base::{Diagnostic, Output};
use crate::document::book::Book;
use crate::document::settings::{Columns, Paper, Print};
use crate::document::tree::{self, Inline, Link, Target};
use crate::write::mathml::Typesetter;

const PREAMBLE: &str = include_str!("../../../templates/book.tex");
/// It follows the preamble, so that a copy of an older one lacks nothing that the text needs.
const ADDITIONS: &str = include_str!("../../../templates/content.tex");

pub(crate) fn write(book: &Book, position: usize, flaws: &mut Vec<Diagnostic>) -> Output {
    let mut writer = Writer {
        book,
        position,
        chapter: 0,
        rank: 0,
        linked: linked(book, position),
        around: Around::default(),
        notes: Notes::default(),
        math: Typesetter::new(),
        flaws,
    };
    let (contents, index) = (writer.word("Contents"), writer.word("Index"));
    let Print { paper, columns, .. } = book.settings.pdf;
    let preamble = template::text(&book.settings, "book.tex", PREAMBLE)
        + "\n"
        + ADDITIONS
        + if book.is_nested() {
            "\\setcounter{secnumdepth}{4}\\setcounter{tocdepth}{4}\n"
        } else {
            ""
        }
        + if paper == Paper::Letter { "\\geometry{letterpaper}\n" } else { "" }
        + if columns == Columns::Two { "\\intwocolumns\n" } else { "" }
        + &format!(
            "\\renewcommand{{\\contentsname}}{{{contents}}}\\renewcommand{{\\indexname}}{{{index}}}\n"
        )
        + &format!("\\renewcommand{{\\chaptername}}{{{}}}\n", writer.word("Chapter"));
    let (title, blurb) = (writer.label(&book.title), writer.inlines(&book.blurb_with_asides()));
    let mut tex = format!(
        "{preamble}\\hypersetup{{pdftitle={{{}}}}}\n\\begin{{document}}\n\\pagenumbering{{roman}}\n\
         \\begin{{titlepage}}\\centering\\vspace*{{0.25\\textheight}}\n{{\\Huge\\bfseries {title}\\par}}{}\n\
         \\vspace{{3em}}\\begin{{quote}}\\large\\centering {blurb}\\end{{quote}}\n\\end{{titlepage}}\n\
         \\setcounter{{page}}{{2}}{{\\parskip=0pt\\tableofcontents}}\n\\clearpage\\pagenumbering{{arabic}}\n",
        bookmark(&book.title),
        writer.target("c0"),
    );
    tex += &writer.blocks(&book.chapters[0].blocks);
    tex.extend(book.outline.iter().map(|line| writer.line(line)));
    if tex.contains("\\index{") {
        tex += "\n\\clearpage\\phantomsection\\addcontentsline{toc}{chapter}{\\indexname}\n\\printindex\n";
    }
    Output::text(format!("{}.tex", book.name), tex + "\\end{document}\n")
}

fn linked(book: &Book, position: usize) -> HashSet<(usize, &str)> {
    fn add<'a>(text: &'a [Inline], book: usize, places: &mut HashSet<(usize, &'a str)>) {
        for inline in text {
            match inline {
                Inline::Link(Link { target: Target::Place(place), .. }) if place.book == book => {
                    places.insert((place.chapter, &place.id));
                }
                Inline::Footnote(note) => {
                    tree::each_text(&note.blocks, &mut |text| add(text, book, places))
                }
                other => add(other.inner_text().unwrap_or_default(), book, places),
            }
        }
    }
    let mut places = HashSet::new();
    let titles = book.outline.iter().map(|line| &line.title);
    titles.chain([&book.title, &book.blurb]).for_each(|text| add(text, position, &mut places));
    for chapter in &book.chapters {
        add(&chapter.heading.title, position, &mut places);
        tree::each_text(&chapter.blocks, &mut |text| add(text, position, &mut places));
    }
    places
}

struct Writer<'a> {
    book: &'a Book,
    /// Of the book among all.
    position: usize,
    chapter: usize,
    /// How deep the chapter lies in the outline.
    rank: usize,
    /// The chapter and id of each place that the book links to.
    linked: HashSet<(usize, &'a str)>,
    around: Around,
    notes: Notes,
    math: Typesetter,
    flaws: &'a mut Vec<Diagnostic>,
}

/// What the text being written stands in.
#[derive(Default, Clone, Copy)]
struct Around {
    /// How many lists and quotations.
    lists: usize,
    is_enumerated: bool,
    /// A note or a cell, where no page can end.
    is_boxed: bool,
    /// A place where LaTeX would lose a note, so that only its mark stands there.
    defers_notes: bool,
    is_index: bool,
    /// The command for each word, since a line through or under text cannot be broken.
    decoration: Option<&'static str>,
}

#[derive(Default)]
struct Notes {
    /// The number of the last one in print, where nested chapters count on.
    count: usize,
    /// The number in print, by the chapter and the number there.
    numbers: HashMap<(usize, usize), usize>,
    /// The texts of those whose marks have been set.
    deferred: Vec<(usize, String)>,
}

impl Writer<'_> {
    fn within(&mut self, around: Around, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = std::mem::replace(&mut self.around, around);
        let tex = write(self);
        self.around = outer;
        tex
    }

    /// The texts of the deferred notes, if they can stand here.
    fn deferred_notes(&mut self) -> String {
        if self.around.defers_notes || self.notes.deferred.is_empty() {
            return String::new();
        }
        self.notes.deferred.sort();
        let text = |(number, text)| format!("\\footnotetext[{number}]{{{text}}}");
        let texts: String = self.notes.deferred.drain(..).map(text).collect();
        format!("{texts}\\setcounter{{footnote}}{{{}}}", self.notes.count)
    }

    fn word(&self, english: &str) -> String {
        escape::text(self.book.settings.heading(english))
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

    /// For an id that only Markdown gives, of which a reference manual has thousands.
    fn target_if_linked(&self, id: &Option<String>) -> String {
        self.targets(id.iter().filter(|id| self.linked.contains(&(self.chapter, id))))
    }

    fn targets<'a>(&self, ids: impl IntoIterator<Item = &'a String>) -> String {
        ids.into_iter().map(|id| self.target(id)).collect()
    }
}
