//! Running text, as it is where not all of it can stand.

use super::{Formula, Inline};

/// Adds to the last piece, if that is text too.
pub(crate) fn push_text(inlines: &mut Vec<Inline>, text: &str) {
    match inlines.last_mut() {
        _ if text.is_empty() => {}
        Some(Inline::Text(earlier)) => earlier.push_str(text),
        _ => inlines.push(Inline::Text(text.into())),
    }
}

impl Inline {
    /// Whether it must stand only once, though the text around it may be repeated.
    fn is_aside(&self) -> bool {
        matches!(self, Self::Anchor(_) | Self::Mark(_) | Self::Footnote(_) | Self::FootnoteAgain(_))
    }
}

/// Text that is repeated elsewhere, often as a link: without anchors, notes or links of its own.
pub(crate) fn label(inlines: &[Inline]) -> Vec<Inline> {
    let part = |inline: &Inline| match inline {
        aside if aside.is_aside() => Vec::new(),
        Inline::Link(link) => label(&link.text),
        Inline::Emphasis(text) => vec![Inline::Emphasis(label(text))],
        Inline::Strong(text) => vec![Inline::Strong(label(text))],
        Inline::Element(element, text) => vec![Inline::Element(element.clone(), label(text))],
        Inline::Image(link) => {
            vec![Inline::Image(super::Link { text: label(&link.text), ..link.clone() })]
        }
        Inline::Formula(formula) => {
            let (tag, labels) = (String::new(), Vec::new());
            let formula = Formula { displayed: false, tag, labels, ..(**formula).clone() };
            vec![Inline::Formula(formula.into())]
        }
        other => vec![other.clone()],
    };
    inlines.iter().flat_map(part).collect()
}

/// The anchors and notes that [`label`] leaves out.
pub(crate) fn asides(inlines: &[Inline]) -> Vec<Inline> {
    let part = |inline: &Inline| match inline {
        aside if aside.is_aside() => vec![aside.clone()],
        Inline::Formula(formula) => {
            formula.labels.iter().map(|(id, _)| Inline::Mark(id.clone())).collect()
        }
        other => other.inner_text().map(asides).unwrap_or_default(),
    };
    inlines.iter().flat_map(part).collect()
}

/// Whether nothing of this would show.
pub(crate) fn is_blank(inlines: &[Inline]) -> bool {
    inlines.iter().all(|inline| match inline {
        Inline::Text(text) => text.trim_ascii().is_empty(),
        // Such as `<a href>` on a line of its own.
        Inline::Link(link) => matches!(&link.text[..], [Inline::Text(text)] if !text.is_empty() && is_blank(&link.text)),
        other => matches!(other, Inline::Anchor(_) | Inline::Mark(_)),
    })
}

/// The text without formatting, for titles, bookmarks and sorting.
pub(crate) fn plain(inlines: &[Inline]) -> String {
    let part = |inline: &Inline| match inline {
        Inline::Text(text) | Inline::Code(text) => text.clone(),
        Inline::Emphasis(text) | Inline::Strong(text) | Inline::Element(_, text) => plain(text),
        Inline::Link(link) | Inline::Image(link) => plain(&link.text),
        Inline::Formula(formula) => formula.source.text().to_owned(),
        Inline::Checkbox(is_done) => if *is_done { "[x] " } else { "[ ] " }.to_owned(),
        Inline::Break => " ".to_owned(),
        Inline::Footnote(_) | Inline::FootnoteAgain(_) | Inline::Anchor(_) | Inline::Mark(_) => {
            String::new()
        }
        Inline::Eval(_) | Inline::Plot(..) => String::new(),
    };
    inlines.iter().map(part).collect()
}
