//! The arguments of `*IMAGE` and `*FIGURE`: what to show, then ` --- ` and words about it.

use super::inline;
use crate::base::Diagnostic;
use crate::base::source::{Span, is_image};
use crate::document::tree::{Caption, Figure, Inline, Link, Target, plain};

fn split(argument: &Span, diagnostics: &mut Vec<Diagnostic>) -> (Span, Vec<Inline>) {
    match argument.text().split_once("---") {
        Some((what, words)) => {
            (argument.of(what.trim()), inline::read(&argument.of(words.trim()), diagnostics))
        }
        None => (argument.clone(), Vec::new()),
    }
}

pub(super) fn image(argument: &Span, diagnostics: &mut Vec<Diagnostic>) -> Inline {
    let (file, text) = split(argument, diagnostics);
    Inline::Image(Link::new(text, Target::Written(file)))
}

pub(super) fn figure(argument: &Span, diagnostics: &mut Vec<Diagnostic>) -> Figure {
    // The caption may end with `{#id}`.
    let named = argument.text().strip_suffix('}').and_then(|text| text.rsplit_once(" {#"));
    let named = named.filter(|(_, id)| id.starts_with(char::is_alphabetic) && !id.contains(' '));
    let (text, id) = named.map_or((argument.text(), None), |(text, id)| (text, Some(id.into())));
    let (what, caption) = split(&argument.of(text), diagnostics);
    let picture = if is_image(what.text()) {
        let text = vec![Inline::Text(plain(&caption))];
        Inline::Image(Link::new(text, Target::Written(what)))
    } else {
        Inline::Plot(what, None)
    };
    Figure { picture: vec![picture], caption: Caption::new(caption, id) }
}
