//! Joins files into a book.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::WalkDir;

use super::markdown::Listed;
use super::{Contents, Reading, book_name, included, is_summary, outline};
use crate::base::Diagnostic;
use crate::base::source::{SourceFile, Span, has_suffix, identity};
use crate::document::address::page_of_file;
use crate::document::book::{Book, Chapter, Extent, Line, LineKind, Origin};
use crate::document::settings::Settings;
use crate::document::tree::{self, Block, Heading, Inline, Level, Link, Part, Target, plain};

/// Each page lists them all.
const MAX_CHAPTERS: usize = 1000;

pub(crate) fn join(
    file: &Arc<SourceFile>,
    settings: Arc<Settings>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Book {
    join_part(file, settings, None, diagnostics)
}

/// Given an earlier version and some of its chapters, includes that add nothing to those are not
/// read again, and so the other chapters are incomplete.
pub(crate) fn join_part(
    file: &Arc<SourceFile>,
    settings: Arc<Settings>,
    earlier: Option<(&Book, &Range<usize>)>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Book {
    let is_mdbook = settings.is_mdbook && is_summary(&file.path);
    let own_folder = identity(&Path::new(".").join(&settings.folder));
    let name = match own_folder.file_name().filter(|_| is_mdbook) {
        Some(name) => name.to_string_lossy().into(),
        None => book_name(&file.path),
    };
    let book = Book {
        name,
        name_of_file: book_name(&file.path),
        path: file.path.clone(),
        title: settings.title.iter().filter(|_| is_mdbook).cloned().map(Inline::Text).collect(),
        blurb: Vec::new(),
        chapters: vec![Chapter::default()],
        outline: Vec::new(),
        files: Vec::new(),
        excerpted: Vec::new(),
        page_folder: earlier.map(|(book, _)| book.page_folder.clone()).unwrap_or_default(),
        style_sheets: Vec::new(),
        settings: settings.clone(),
    };
    let reading = Reading::new(settings, diagnostics);
    let mut assembler = Assembler { book, earlier, open: Vec::new(), is_on_page: false, reading };
    assembler.add_file(file, None);
    assembler.finish()
}

struct Assembler<'a> {
    book: Book,
    earlier: Option<(&'a Book, &'a Range<usize>)>,
    /// The chain of files being read.
    open: Vec<PathBuf>,
    /// One of those has a page named after it, on which all the rest stays.
    is_on_page: bool,
    reading: Reading<'a>,
}

/// The heading with which the parts of a file start, if it can be the title of their page.
fn take_title(parts: &mut Vec<Part>, link_text: &[Inline]) -> Option<Heading> {
    let is_heading = |part: &Part| {
        matches!(part, Part::Chapter(_) | Part::Block(Block::Heading(_) | Block::Entry(_)))
    };
    let position = parts.iter().position(is_heading)?;
    let heading = match &parts[position] {
        Part::Chapter(heading) => heading,
        Part::Block(Block::Heading(heading)) if plain(&heading.title) == plain(link_text) => {
            heading
        }
        _ => return None,
    };
    let heading = Heading { level: Level::Chapter, ..heading.clone() };
    parts.remove(position);
    Some(heading)
}

impl Assembler<'_> {
    fn finish(self) -> Book {
        let Self { mut book, reading, .. } = self;
        let is_too_long = book.chapters.len().max(book.outline.len() / 2) > MAX_CHAPTERS + 1;
        if is_too_long {
            let message = format!("a book has at most {MAX_CHAPTERS} chapters");
            reading.diagnostics.push(Diagnostic::file_error(&book.path, message));
        }
        if reading.is_refused || is_too_long {
            (book.chapters, book.outline) = (vec![Chapter::default()], Vec::new());
            book.files.iter_mut().for_each(|(_, extent)| extent.chapters = 0..1);
        }
        book.excerpted = reading.excerpted;
        outline::complete(&mut book);
        let settings = &book.settings;
        if book.title.is_empty() {
            book.title.push(Inline::Text(settings.title.as_ref().unwrap_or(&book.name).clone()));
        }
        let authors = Some(settings.authors.join(", ")).filter(|authors| !authors.is_empty());
        for line in settings.description.clone().into_iter().chain(authors) {
            book.blurb.extend((!book.blurb.is_empty()).then_some(Inline::Break));
            book.blurb.push(Inline::Text(line));
        }
        book
    }

    /// `link_text` is given if a `SUMMARY.md` lists the file.
    fn add_file(&mut self, file: &Arc<SourceFile>, link_text: Option<&[Inline]>) {
        self.open.push(file.identity().into());
        let Contents { mut parts, listed, page_title, excerpted_chapters } =
            self.reading.contents(file);
        parts.retain(|part| !matches!(part, Part::Comment(_)));
        let chapter_count = parts.iter().filter(|part| matches!(part, Part::Chapter(_))).count();
        let mut origin =
            Origin { file: file.path.clone(), page_title, numbered_pages: 1, ..Origin::default() };
        let was_on_page = self.is_on_page;
        if self.book.settings.names_pages_after_files() {
            origin.page = Some(self.free_page(&file.path));
            origin.numbered_pages = chapter_count.saturating_sub(excerpted_chapters);
        }
        let link_text = link_text.filter(|_| origin.page.is_some() && listed.is_empty());
        let opens_chapter = link_text.is_some()
            || !self.is_on_page && matches!(parts.first(), Some(Part::Chapter(_)));
        let (position, first) =
            (self.book.files.len(), self.book.chapters.len() - usize::from(!opens_chapter));
        self.book.files.push((file.clone(), Extent { chapters: first..first, file_count: 0 }));
        if let Some(link_text) = link_text {
            let heading = take_title(&mut parts, link_text).unwrap_or_else(|| {
                origin.lacks_heading = true;
                let own = origin.page_title.clone().map(|title| vec![Inline::Text(title)]);
                Heading::new(Level::Chapter, own.unwrap_or_else(|| tree::label(link_text)))
            });
            self.add_chapter(heading, &origin);
        }
        parts.into_iter().for_each(|part| self.add_part(part, &origin));
        let mut pages = HashSet::new();
        listed.into_iter().for_each(|listed| self.add_listed(listed, &mut pages));
        let (chapters, file_count) =
            (first..self.book.chapters.len(), self.book.files.len() - position);
        self.book.files[position].1 = Extent { chapters, file_count };
        self.is_on_page = was_on_page;
        self.open.pop();
    }

    /// The page that is named after the file, with a number if another file has that already.
    fn free_page(&self, file: &Path) -> String {
        let page = page_of_file(file.strip_prefix(self.book.folder()).unwrap_or(file));
        let is_free = |page: &String| {
            self.book.chapters.iter().all(|chapter| chapter.origin.page.as_ref() != Some(page))
        };
        let others = (2..).map(|copy| format!("{}-{copy}.html", page.trim_end_matches(".html")));
        [page.clone()].into_iter().chain(others).find(is_free).unwrap_or_default()
    }

    fn add_part(&mut self, part: Part, origin: &Origin) {
        let book = &mut self.book;
        match part {
            Part::Title(title) if book.title.is_empty() => book.title = title,
            Part::Blurb(blurb) if book.blurb.is_empty() => book.blurb = blurb,
            // An included book becomes chapters of this one.
            Part::Title(title) => self.add_chapter(Heading::new(Level::Chapter, title), origin),
            Part::Chapter(heading) => self.add_chapter(heading, origin),
            Part::Blurb(text) => self.add_block(Block::Paragraph(text)),
            Part::Block(block) => self.add_block(block),
            Part::Include(name) => self.add_named(&name, None),
            Part::Comment(_) => {}
        }
    }

    fn add_named(&mut self, name: &Span, link_text: Option<&[Inline]>) {
        if self.reading.is_refused {
            return;
        }
        let add = |path: PathBuf| {
            if path.is_dir() { self.include_scripts(&path) } else { self.include(&path, link_text) }
        };
        if let Err(message) = included(name).and_then(add) {
            self.reading.diagnostics.push(Diagnostic::error(name, message));
        }
    }

    /// `pages` are the files that the same list has named before.
    fn add_listed(&mut self, Listed { mut line, file }: Listed, pages: &mut HashSet<PathBuf>) {
        let Some(name) = file else { return self.book.outline.push(line) };
        let is_new = included(&name).map_or(true, |path| pages.insert(identity(&path)));
        if !is_new && self.book.settings.names_pages_after_files() {
            let title = vec![Inline::Link(Link::new(line.title, Target::Written(name)))];
            return self.book.outline.push(Line {
                kind: LineKind::Link,
                title,
                number: None,
                ..line
            });
        }
        let Book { chapters, files, outline, .. } = &self.book;
        let (chapter, position, place) = (chapters.len(), files.len(), outline.len());
        self.add_named(&name, Some(&line.title));
        if let Some((file, extent)) = self.book.files.get(position)
            && extent.chapters.start < chapter
            && !is_summary(&file.path)
        {
            let message = "it does not start with a `#` heading, so its text continues the chapter \
                           before; add one, or set addresses = \"files\" in yacasdoc.toml";
            self.reading.warn(&name, message);
        }
        // A list that is listed has made lines of its own.
        if self.book.chapters.len() > chapter && self.book.outline.len() == place {
            line.kind = LineKind::Chapter(chapter);
            self.book.outline.push(line);
        }
    }

    /// `None` if the file has to be read.
    fn pass_over(&mut self, path: &Path) -> Option<()> {
        let (earlier, wanted) = self.earlier.filter(|_| !is_summary(path))?;
        let files = earlier.files.get(self.book.files.len()..)?;
        let (_, Extent { chapters, file_count }) =
            files.first().filter(|(file, _)| file.path == path)?;
        let added = earlier.chapters.get(self.book.chapters.len()..chapters.end)?;
        (chapters.end <= wanted.start || wanted.end <= chapters.start).then(|| {
            self.book.files.extend_from_slice(&files[..*file_count]);
            let empty =
                |old: &Chapter| Chapter { origin: old.origin.clone(), ..Chapter::default() };
            self.book.chapters.extend(added.iter().map(empty));
        })
    }

    fn add_chapter(&mut self, heading: Heading, origin: &Origin) {
        if self.is_on_page {
            return self.add_block(Block::Heading(heading));
        }
        // The chapters that the book's own file includes have pages of their own.
        self.is_on_page = origin.page.is_some() && self.open.len() > 1;
        let page = origin.page.as_ref().map(|_| self.free_page(&origin.file));
        let origin = Origin { page, ..origin.clone() };
        self.book.chapters.push(Chapter { heading, origin, ..Chapter::default() });
    }

    fn add_block(&mut self, block: Block) {
        if let Some(chapter) = self.book.chapters.last_mut() {
            chapter.blocks.push(block);
        }
    }

    fn include(&mut self, path: &Path, link_text: Option<&[Inline]>) -> Result<(), String> {
        if self.pass_over(path).is_some() {
            return Ok(());
        }
        if self.open.contains(&identity(path)) {
            return Err(format!("circular include: {} is already being read", path.display()));
        }
        self.reading.count_include(self.open.len())?;
        let file = self.book.settings.access.read_source(path);
        let file = file.map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        self.add_file(&file, link_text);
        Ok(())
    }

    /// A chapter for each folder, with a section for each script.
    fn include_scripts(&mut self, folder: &Path) -> Result<(), String> {
        let inside = self.book.settings.access.locate(folder);
        inside.map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
        let walk = WalkDir::new(folder)
            .sort_by_key(|entry| (entry.file_type().is_dir(), entry.file_name().to_owned()));
        let name = |path: &Path| {
            vec![Inline::Text(path.file_name().unwrap_or_default().to_string_lossy().into())]
        };
        let mut current = None;
        for entry in walk {
            let path = entry.map_err(|error| error.to_string())?.into_path();
            if has_suffix(&path, ".ys") {
                let parent = identity(path.parent().unwrap_or(folder));
                if current.replace(parent.clone()).as_ref() != Some(&parent) {
                    let origin =
                        Origin { file: path.clone(), numbered_pages: 1, ..Origin::default() };
                    self.add_chapter(Heading::new(Level::Chapter, name(&parent)), &origin);
                }
                self.add_block(Block::heading(Level::Section, name(&path)));
                self.include(&path, None)?;
            }
        }
        Ok(())
    }
}
