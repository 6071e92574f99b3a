//! Source files, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub(crate) struct SourceFile {
    pub(crate) path: PathBuf,
    /// Decoded, with `\n` for every line end.
    pub(crate) text: String,
    line_starts: Vec<usize>,
    /// If the text was made from that of the file: the line there of each line here.
    origins: Vec<usize>,
    identity: OnceLock<PathBuf>,
    /// A line that may have been decoded wrongly, and what to say of it.
    pub(crate) doubt: Option<(usize, &'static str)>,
}

impl SourceFile {
    pub(crate) fn decoded(path: &Path, bytes: &[u8]) -> Arc<Self> {
        let doubt = yacas_engine::encoding_doubt(bytes);
        Arc::new(Self {
            doubt,
            ..Self::indexed(path.into(), yacas_engine::decode(bytes), Vec::new())
        })
    }

    pub(crate) fn new(path: PathBuf, text: String) -> Arc<Self> {
        Self::derived(path, text, Vec::new())
    }

    pub(crate) fn derived(path: PathBuf, text: String, origins: Vec<usize>) -> Arc<Self> {
        Arc::new(Self::indexed(path, text, origins))
    }

    fn indexed(path: PathBuf, text: String, origins: Vec<usize>) -> Self {
        let after_line_ends = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(after_line_ends).collect();
        Self { path, text, line_starts, origins, identity: OnceLock::new(), doubt: None }
    }

    pub(crate) fn identity(&self) -> &Path {
        self.identity.get_or_init(|| identity(&self.path))
    }

    pub(crate) fn has_suffix(&self, suffix: &str) -> bool {
        has_suffix(&self.path, suffix)
    }

    /// The part of `range` that lies on its first line.
    pub(crate) fn span(self: &Arc<Self>, range: Range<usize>) -> Span {
        let end = range.end.min(self.line_from(range.start).end);
        Span { file: self.clone(), range: range.start..end }
    }

    pub(crate) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Each line, without its line end.
    pub(crate) fn lines(self: &Arc<Self>) -> impl Iterator<Item = Span> {
        let ends = self.line_starts[1..].iter().map(|next| next - 1).chain([self.text.len()]);
        self.line_starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| Span { file: self.clone(), range: start..end })
    }

    fn line_from(&self, start: usize) -> Range<usize> {
        let next = self.line_starts.get(self.line_starts.partition_point(|&own| own <= start));
        start..next.map_or(self.text.len(), |next| next - 1)
    }
}

pub(crate) fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.as_os_str().as_encoded_bytes().to_ascii_lowercase().ends_with(suffix.as_bytes())
}

pub(crate) fn is_image(name: &str) -> bool {
    let suffixes = [".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp"];
    suffixes.iter().any(|suffix| has_suffix(name.as_ref(), suffix))
}

/// A file's format, as its name tells it in any case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Markup,
    Markdown,
    Script,
    Calls,
}

pub(crate) fn kind(path: &Path) -> Kind {
    let kinds = [
        (".md", Kind::Markdown),
        (".ys", Kind::Script),
        (".chapt", Kind::Calls),
        (".book", Kind::Calls),
    ];
    kinds
        .into_iter()
        .find(|(suffix, _)| has_suffix(path, suffix))
        .map_or(Kind::Markup, |found| found.1)
}

/// The same for all names of a file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// A stretch of one line, or text that stands for one.
#[derive(Clone)]
pub(crate) struct Span {
    pub(crate) file: Arc<SourceFile>,
    range: Range<usize>,
}

/// By text alone, so that a chapter that has only moved counts as unchanged.
impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl Span {
    pub(crate) fn text(&self) -> &str {
        &self.file.text[self.range.clone()]
    }

    /// The part of this span at these offsets in its text.
    pub(crate) fn part(&self, offsets: Range<usize>) -> Self {
        let start = self.range.start;
        Self { file: self.file.clone(), range: start + offsets.start..start + offsets.end }
    }

    /// The span of `piece`, which is a slice of this span's text.
    pub(crate) fn of(&self, piece: &str) -> Self {
        let start = piece.as_ptr().addr() - self.text().as_ptr().addr();
        self.part(start..start + piece.len())
    }

    pub(crate) fn trim(&self) -> Self {
        self.of(self.text().trim())
    }

    /// Text that stands for this span, as it is after escapes have been undone.
    pub(crate) fn meaning(&self, text: &str) -> Self {
        if let Some(at) = self.text().find(text) {
            return self.part(at..at + text.len());
        }
        self.standing_for(text.replace('\n', " "))
    }

    /// The same, with its line ends.
    pub(crate) fn exact_meaning(&self, text: &str) -> Self {
        if text.contains('\n') { self.standing_for(text.into()) } else { self.meaning(text) }
    }

    /// Text, perhaps of several lines, that is reported at this span's line.
    pub(crate) fn standing_for(&self, text: String) -> Self {
        let range = 0..text.len();
        Self { file: SourceFile::derived(self.file.path.clone(), text, vec![self.line()]), range }
    }

    /// Where it lies in the text of its file.
    pub(crate) fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// In the file, counted from 1.
    pub(crate) fn line(&self) -> usize {
        let line = self.line_in_text();
        self.file.origins.get(line - 1).or(self.file.origins.last()).copied().unwrap_or(line)
    }

    fn line_in_text(&self) -> usize {
        self.file.line_starts.partition_point(|&start| start <= self.range.start)
    }

    /// The text of the line before and after this span.
    pub(crate) fn surroundings(&self) -> (&str, &str) {
        let start = self.file.line_starts[self.line_in_text() - 1];
        let end = self.file.line_from(self.range.end).end;
        (&self.file.text[start..self.range.start], &self.file.text[self.range.end..end])
    }
}
