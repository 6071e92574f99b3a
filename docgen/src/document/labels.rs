//! The labels of the markup, such as `*CMD`. The other source formats borrow them.

use super::options;
use super::tree::{Chunk, Examples, Role, Setup, Topic};

#[derive(Clone, Copy)]
pub(crate) enum Label {
    Anchor,
    Availability(&'static str),
    Blurb,
    Book,
    Break,
    Chunk,
    Code,
    Command,
    Comment,
    Eval,
    Figure,
    Footnote,
    Heading,
    Image,
    Include,
    Intro,
    NewPage,
    ScriptFile,
    See,
    Topic(Topic),
}

const fn topic(title: &'static str) -> Label {
    Label::Topic(Topic { title, examples: None })
}

const fn examples(title: &'static str) -> Label {
    Label::Topic(Topic { title, examples: Some(Examples::Tested) })
}

const LABELS: &[(&str, Label)] = &[
    ("A", Label::Anchor),
    ("BLURB", Label::Blurb),
    ("BOOK", Label::Book),
    ("BREAK", Label::Break),
    ("CHUNK", Label::Chunk),
    ("CMD", Label::Command),
    ("CODE", Label::Code),
    ("FUNC", Label::Command),
    ("REM", Label::Comment),
    ("EVAL", Label::Eval),
    ("FIGURE", Label::Figure),
    ("FOOT", Label::Footnote),
    ("IMAGE", Label::Image),
    ("HEAD", Label::Heading),
    ("INCLUDE", Label::Include),
    ("INTRO", Label::Intro),
    ("NEWPAGE", Label::NewPage),
    ("YSFILE", Label::ScriptFile),
    ("SEE", Label::See),
    ("STD", Label::Availability("Standard library")),
    ("CORE", Label::Availability("Core function")),
    ("UNIX", Label::Availability("Unix-specific")),
    ("MSWIN", Label::Availability("MS Windows-specific")),
    ("MAC", Label::Availability("Macintosh-specific")),
    ("CALL", topic("Calling format")),
    ("PARMS", topic("Parameters")),
    ("DESC", topic("Description")),
    ("E.G.", examples("Examples")),
    ("EG", examples("Example")),
    ("TEST", examples("Tests")),
];

pub(crate) fn label(name: &str, argument: &str) -> Option<Label> {
    let mut label = LABELS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?.1;
    if let Label::Topic(Topic { examples: Some(mode), .. }) = &mut label
        && argument.split_whitespace().next() == Some("notest")
    {
        *mode = Examples::Untested;
    }
    Some(label)
}

/// The label that makes a generated heading.
pub(crate) fn label_of(heading: &str) -> Option<&'static str> {
    let makes_it = |label: &Label| matches!(label, Label::Availability(title) | Label::Topic(Topic { title, .. }) if *title == heading);
    LABELS.iter().find(|(_, label)| makes_it(label)).map(|(name, _)| *name)
}

pub(crate) fn topic_titled(title: &str) -> Option<Topic> {
    if let Label::Topic(topic) = label(label_of(title)?, "")? { Some(topic) } else { None }
}

/// The label that an unknown one may be a slip for.
pub(crate) fn similar_label(name: &str) -> Option<&'static str> {
    let distances = LABELS.iter().map(|(known, _)| (strsim::osa_distance(known, name), *known));
    distances.min().filter(|(distance, _)| *distance <= name.len() / 3).map(|(_, known)| known)
}

impl Topic {
    /// Whether the code under it shows how to call a function, and is not meant to run.
    pub(crate) fn shows_syntax(&self) -> bool {
        matches!(label_of(self.title), Some("CALL" | "PARMS"))
    }
}

impl Role {
    pub(crate) fn label(&self) -> String {
        match self {
            Self::Program => "*CODE".into(),
            Self::Chunk(Chunk { name, file, .. }) => {
                format!("*CHUNK {}{}", name.text(), options::written("file", file))
            }
            Self::Shown => "*CODE shown".into(),
            Self::Transcript(Examples::Tested) => "*CODE test".into(),
            Self::Transcript(Examples::Untested) => "*CODE notest".into(),
            Self::Session(name) => format!("*CODE test session={}", name.text()),
        }
    }
}

impl Setup {
    pub(crate) fn label(&self) -> String {
        format!("*CODE setup{}", options::written("session", &self.session))
    }
}
