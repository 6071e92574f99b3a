//! The tokens of other languages, by the grammars that two-face collects.

use std::sync::LazyLock;

use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};

use super::Pieces;

/// A grammar may take quadratic time on a line, so code with a longer one is not coloured.
const LONGEST_LINE: usize = 2000;

/// The first that matches counts, so `keyword.operator` is no keyword.
const CLASSES: [(&str, &str); 20] = [
    ("comment", "comment"),
    ("string", "string"),
    ("constant.character", "string"),
    ("constant.numeric", "number"),
    ("constant.language", "number"),
    ("keyword.operator.word", "keyword"),
    ("keyword.operator.logical.python", "keyword"),
    ("keyword.operator", ""),
    ("keyword", "keyword"),
    ("storage", "keyword"),
    ("entity.name.function", "call"),
    ("variable.function", "call"),
    ("support.function", "call"),
    ("support.macro", "call"),
    ("entity.name.tag", "keyword"),
    ("entity.name", "type"),
    ("support.type", "type"),
    ("markup.heading", "keyword"),
    ("markup.inserted", "string"),
    ("markup.deleted", "number"),
];

struct Grammars {
    set: SyntaxSet,
    classes: Vec<(Scope, &'static str)>,
}

/// Loaded only for a book that needs them.
static GRAMMARS: LazyLock<Grammars> = LazyLock::new(|| {
    let class = |&(name, class)| Some((Scope::new(name).ok()?, class));
    let classes = CLASSES.iter().filter_map(class).collect();
    Grammars { set: two_face::syntax::extra_newlines(), classes }
});

/// `None` if the language has no grammar, or that fails.
pub(super) fn lines<'a>(
    language: &str,
    lines: impl Iterator<Item = &'a str>,
) -> Option<Vec<Pieces<'a>>> {
    let name = match language {
        "text" | "txt" | "plain" | "plaintext" | "console" => return None,
        "shell" => "sh",
        "csharp" => "cs",
        "jsonc" => "json",
        other => other,
    };
    let mut state = ParseState::new(GRAMMARS.set.find_syntax_by_token(name)?);
    let mut open = ScopeStack::new();
    lines.map(|line| pieces(line, &mut state, &mut open)).collect()
}

fn pieces<'a>(line: &'a str, state: &mut ParseState, open: &mut ScopeStack) -> Option<Pieces<'a>> {
    (line.len() <= LONGEST_LINE).then_some(())?;
    let changes = state.parse_line(&format!("{line}\n"), &GRAMMARS.set).ok()?;
    let (mut pieces, mut start, mut class) = (Vec::new(), 0, class_of(open));
    for same_place in changes.chunk_by(|a, b| a.0 == b.0) {
        same_place.iter().try_for_each(|(_, change)| open.apply(change)).ok()?;
        let (at, next) = (same_place[0].0.min(line.len()), class_of(open));
        if next != class {
            pieces.push((class, line.get(start..at)?));
            (start, class) = (at, next);
        }
    }
    pieces.push((class, &line[start..]));
    pieces.retain(|(_, text)| !text.is_empty());
    Some(pieces)
}

/// That of the innermost scope that has one.
fn class_of(open: &ScopeStack) -> &'static str {
    let class = |&scope| GRAMMARS.classes.iter().find(|(known, _)| known.is_prefix_of(scope));
    open.as_slice().iter().rev().find_map(class).map_or("", |(_, class)| class)
}
