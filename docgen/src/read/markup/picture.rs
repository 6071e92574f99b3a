//! The arguments of `*IMAGE` and `*FIGURE`: what to show, then ` --- ` and words about it.

use super::inline;
use crate::base::Diagnostic;
use crate::base::source::{Span, is_image};
use crate::document::tree::{Figure, Inline, Link, Target};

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
    Inline::Image(Link { text, target: Target::Written(file) })
}

pub(super) fn figure(argument: &Span, diagnostics: &mut Vec<Diagnostic>) -> Figure {
    let (what, caption) = split(argument, diagnostics);
    let picture = if is_image(what.text()) {
        let text = vec![Inline::Text(crate::document::tree::plain(&caption))];
        Inline::Image(Link { text, target: Target::Written(what) })
    } else {
        Inline::Plot(what, None)
    };
    Figure { picture: vec![picture], caption, number: String::new() }
}
