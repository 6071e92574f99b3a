//! Puts back the TABs that an editor has turned into spaces. Only a file without any TAB is touched.

use std::sync::Arc;

use super::line::{Line, classify};
use crate::base::Diagnostic;
use crate::base::source::{SourceFile, Span};
use crate::document::labels::Label;

fn is_space(c: char) -> bool {
    c == ' ' || c == '\u{a0}'
}

/// The number of spaces, and what follows them.
fn indent(text: &str) -> (usize, &str) {
    let rest = text.trim_start_matches(is_space);
    (text[..text.len() - rest.len()].chars().count(), rest)
}

fn is_statement(text: &str) -> bool {
    text.trim_end().ends_with(");")
        || text.trim_end().ends_with([';', '[']) && (text.contains(":=") || text.contains("<--"))
}

/// The width of a TAB, and whether that is certain.
fn width(lines: &[Span]) -> Option<(usize, bool)> {
    let texts = || lines.iter().map(|line| indent(line.text()));
    let least = |is_code: fn(&str) -> bool| {
        let indents = texts().filter(|&(count, text)| count > 0 && is_code(text));
        indents.map(|(count, _)| count).min().filter(|count| [2, 4, 8].contains(count))
    };
    let after_call = lines.windows(2).find(|pair| pair[0].text().trim_end() == "*CALL");
    let after_call =
        after_call.map(|pair| indent(pair[1].text()).0).filter(|n| [2, 4, 8].contains(n));
    let of_item = |line: &Span| match indent(line.text().strip_prefix('*')?) {
        (_, "") => None,
        (3 | 4, _) => Some(4),
        (7 | 8, _) => Some(8),
        _ => None,
    };
    let of_code = least(|text| text.starts_with("In>")).or(after_call);
    let certain = of_code.or_else(|| lines.iter().find_map(of_item));
    if let Some(width) = certain.or_else(|| least(is_statement)) {
        return Some((width, true));
    }
    // What is left are headings.
    let indents = || texts().filter(|&(count, text)| count > 0 && !text.trim().is_empty());
    let fits =
        |w: usize| indents().all(|(count, _)| [w, w + 4, 2 * w, 3 * w, 4 * w].contains(&count));
    let has_heading = indents().any(|(count, _)| count >= 8);
    [4, 8].into_iter().find(|&width| has_heading && fits(width)).map(|w| (w, w == 8 || !fits(8)))
}

pub(crate) fn with_tabs(
    file: &Arc<SourceFile>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Arc<SourceFile> {
    let lines: Vec<_> = if file.text.contains('\t') { Vec::new() } else { file.lines().collect() };
    let Some((width, is_certain)) = width(&lines) else {
        let deep = lines
            .iter()
            .find(|line| matches!(indent(line.text()), (8.., text) if !text.is_empty()));
        let message = "spaces may stand where TABs are meant, but their width is unclear; this is read as text";
        diagnostics.extend(deep.map(|line| Diagnostic::warning(&line.trim(), message)));
        return file.clone();
    };
    let (mut text, mut in_code, mut doubt) = (String::new(), false, None);
    for line in &lines {
        let (count, rest) = indent(line.text());
        let tabs = if in_code { (count / width).min(1) } else { count / width };
        let restored = match rest.strip_prefix('*').map(indent) {
            Some((gap, item)) if count == 0 && (width - 1..=width).contains(&gap) => {
                format!("*\t{item}")
            }
            _ if tabs == 0 => line.text().into(),
            _ => format!("{}{}{rest}", "\t".repeat(tabs), " ".repeat(count - tabs * width)),
        };
        let is_heading =
            !in_code && tabs > 0 && !rest.is_empty() && (tabs > 1 || count == width + 4);
        if is_heading && (!is_certain || tabs > 1 && count == width + 4) {
            doubt.get_or_insert(line);
        }
        let announces_code = matches!(classify(line), Line::Label(Label::Code | Label::Chunk, _));
        in_code = announces_code || tabs > 0 && !is_heading && (in_code || !rest.is_empty());
        text.extend([&restored, "\n"]);
    }
    let message = format!(
        "spaces stand where TABs are meant, so the rank of headings such as this is a guess; \
         {width} spaces are taken for a TAB"
    );
    diagnostics.extend(doubt.map(|line| Diagnostic::warning(&line.trim(), message)));
    SourceFile::new(file.path.clone(), text)
}
