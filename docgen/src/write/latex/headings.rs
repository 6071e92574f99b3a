//! The outline and the headings as LaTeX.

use super::{Around, Writer};
use crate::document::book::{Chapter, Line, LineKind};
use crate::document::tree::{self, Heading, Inline, Level, plain};

/// By rank.
const DIVISIONS: [&str; 5] = ["chapter", "section", "subsection", "subsubsection", "paragraph"];

fn division(rank: usize) -> &'static str {
    DIVISIONS[rank.min(DIVISIONS.len() - 1)]
}

/// Text for the PDF's own menus, where there are no fonts and no formulas.
pub(super) fn bookmark(title: &[Inline]) -> String {
    let part = |c: char| match c {
        c if c.is_ascii_alphanumeric() || " ().,:;+-=/?'".contains(c) => c.to_string(),
        c if c.is_whitespace() => " ".into(),
        c => format!("\\unichar{{{}}}", u32::from(c)),
    };
    plain(title).chars().map(part).collect()
}

impl Writer<'_> {
    /// A line of the outline, with all the text that it stands for.
    pub(super) fn line(&mut self, Line { kind, title, depth, number }: &Line) -> String {
        match *kind {
            LineKind::Chapter(position) => {
                (self.chapter, self.rank) = (position, *depth);
                let Chapter { heading, blocks, .. } = &self.book.chapters[position];
                self.chapter_heading(heading) + "\n" + &self.blocks(blocks)
            }
            LineKind::Part => {
                let title = self.title(title);
                format!(
                    "\n\\clearpage\\phantomsection\\addcontentsline{{toc}}{{part}}{{{title}}}\\part*{{{title}}}\n"
                )
            }
            LineKind::Draft | LineKind::Link => {
                let (kind, title) = (division(*depth), self.label(title));
                let number =
                    number.iter().map(|number| format!("\\protect\\numberline{{{number}}}"));
                let number: String = number.collect();
                format!(
                    "\\addtocontents{{toc}}{{\\protect\\contentsline{{{kind}}}{{{number}{title}}}{{}}{{}}}}\n"
                )
            }
            LineKind::Separator => String::new(),
        }
    }

    fn chapter_heading(&mut self, heading: &Heading) -> String {
        let (kind, number) = (division(self.rank), &heading.number);
        if self.rank == 0 {
            self.notes.count = 0;
        }
        if self.book.is_flat() {
            return self.counted(kind, heading);
        } else if !number.is_empty() {
            return format!(
                "\n\\renewcommand{{\\the{kind}}}{{{number}}}{}",
                self.counted(kind, heading)
            );
        }
        let title = self.title(&heading.title);
        let start = if self.rank == 0 { "\\clearpage\\setcounter{footnote}{0}" } else { "" };
        let starred = self.starred(kind, heading);
        format!(
            "{start}{starred}\\addcontentsline{{toc}}{{{kind}}}{{{title}}}\\markboth{{{title}}}{{{title}}}"
        )
    }

    pub(super) fn heading(&mut self, heading: &Heading) -> String {
        let rank = self.rank + (heading.level as usize - 1).max(1);
        if self.around.lists > 0 || self.around.is_boxed || rank > 3 {
            let (targets, title) = (self.targets(heading.ids()), self.inlines(&heading.title));
            return format!("\n\\ydHeading{{{targets}{title}}}\n");
        }
        // LaTeX numbers sections, and in a nested book all divisions.
        let would_number = heading.level <= Level::Section || self.book.is_nested();
        if heading.number.is_empty() && would_number {
            return self.starred(division(rank), heading);
        }
        self.counted(division(rank), heading)
    }

    fn counted(&mut self, kind: &str, heading: &Heading) -> String {
        let (title, asides) = (self.title(&heading.title), self.title_asides(heading));
        let short = if asides.is_empty() { String::new() } else { format!("[{{{title}}}]") };
        let labels: String = heading.ids().map(|id| self.label_here(id)).collect();
        format!("\n\\{kind}{short}{{{title}{asides}}}{labels}{}", self.deferred_notes())
    }

    fn starred(&mut self, kind: &str, heading: &Heading) -> String {
        let (title, asides) = (self.label(&heading.title), self.title_asides(heading));
        format!(
            "\n\\{kind}*{{{title}{asides}}}{}{}",
            self.targets(heading.ids()),
            self.deferred_notes()
        )
    }

    fn title_asides(&mut self, heading: &Heading) -> String {
        let around = Around { defers_notes: true, ..self.around };
        self.within(around, |writer| writer.inlines(&tree::asides(&heading.title)))
    }

    fn title(&mut self, title: &[Inline]) -> String {
        format!("\\texorpdfstring{{{}}}{{{}}}", self.label(title), bookmark(title))
    }
}
