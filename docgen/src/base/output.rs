//! What the crate gives back in place of writing files.

/// A generated file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Output {
    /// Relative to the output folder.
    pub path: String,
    /// The file's bytes.
    pub contents: Vec<u8>,
}

impl Output {
    pub(crate) fn text(path: impl Into<String>, text: impl Into<String>) -> Self {
        Self { path: path.into(), contents: text.into().into_bytes() }
    }
}
