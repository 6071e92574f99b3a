//! Finds formulas before Markdown is parsed, and masks them: a `+` or a `|` in one is no markup.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use crate::document::settings::{Math, Settings};

/// To Markdown it is like a letter.
pub(super) const MASK: char = '\u{1}';
/// No formula is looked for in more text, so that stray dollar signs take no quadratic time.
const LONGEST: usize = 60_000;
const MOST_STRAYS: usize = 200;

#[derive(Default)]
pub(super) struct Dollars {
    /// In order, each with its dollar signs.
    pub(super) formulas: Vec<Range<usize>>,
    /// Where a `$$` has no partner.
    pub(super) unclosed: Vec<usize>,
}

impl Dollars {
    /// Of formulas in Yacas, only the displayed ones: the parser finds the others.
    pub(super) fn find(text: &str, options: Options, settings: &Settings) -> Self {
        let mut found = Self::default();
        let is_tex = settings.math() == Math::Tex;
        if settings.math() == Math::None || !text.contains(if is_tex { "$" } else { "$$" }) {
            return found;
        }
        let (verbatim, mut at, mut strays) = (verbatim(text, options), 0, 0);
        let is_verbatim = |at: usize| verbatim[at];
        while let Some(start) = next_dollar(text, at).filter(|_| strays < MOST_STRAYS) {
            let rest = &text[start..text.floor_char_boundary(start + LONGEST)];
            let mark = if rest.starts_with("$$") { 2 } else { 1 };
            at = start + mark;
            let length = match mark {
                _ if is_verbatim(start) => continue,
                2 => displayed(rest, starts_line(&text[..start])),
                _ if is_tex => {
                    inline(rest, settings.is_mdbook).filter(|n| !is_verbatim(start + n - 1))
                }
                _ => continue,
            };
            match length {
                Some(length) => {
                    at = start + length;
                    found.formulas.push(start..at);
                }
                None if mark == 2 => found.unclosed.push(start),
                None => {}
            }
            strays += usize::from(length.is_none() && paragraph(rest).len() > LONGEST / 2);
        }
        found
    }

    pub(super) fn mask(&self, text: &str) -> String {
        let mut masked = String::with_capacity(text.len());
        for formula in &self.formulas {
            masked += &text[masked.len()..formula.start];
            masked.extend(std::iter::repeat_n(MASK, formula.len()));
        }
        let end = &text[masked.len()..];
        masked + end
    }

    /// Those that start in the range.
    pub(super) fn within(&self, range: &Range<usize>) -> &[Range<usize>] {
        let position = |at| self.formulas.partition_point(|formula| formula.start < at);
        &self.formulas[position(range.start)..position(range.end)]
    }
}

/// For each byte, whether it is code, HTML, an address or part of a formula in Yacas.
fn verbatim(text: &str, options: Options) -> Vec<bool> {
    let (mut is_verbatim, parser) = (vec![false; text.len()], Parser::new_ext(text, options));
    for (_, definition) in parser.reference_definitions().iter() {
        is_verbatim[definition.span.clone()].fill(true);
    }
    let mut previous_end = 0;
    for (event, range) in parser.into_offset_iter() {
        let part = match &event {
            Event::Code(_) | Event::InlineHtml(_) | Event::InlineMath(_) => range.clone(),
            Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock) => range.clone(),
            Event::Start(Tag::Link { link_type: LinkType::Autolink, .. }) => range.clone(),
            // The address, after the text.
            Event::End(TagEnd::Link | TagEnd::Image) => previous_end.min(range.end)..range.end,
            _ => 0..0,
        };
        is_verbatim[part].fill(true);
        previous_end = if matches!(event, Event::Start(_)) { range.start } else { range.end };
    }
    is_verbatim
}

/// The first at or after `from` that no backslash escapes.
fn next_dollar(text: &str, mut from: usize) -> Option<usize> {
    loop {
        from += text.as_bytes().get(from..)?.iter().position(|byte| b"$\\".contains(byte))?;
        if text.as_bytes()[from] == b'$' {
            return Some(from);
        }
        from += 2;
    }
}

fn is_margin(c: char) -> bool {
    matches!(c, ' ' | '\t' | '>')
}

fn starts_line(before: &str) -> bool {
    let before = before.trim_end_matches(is_margin);
    before.is_empty() || before.ends_with('\n')
}

/// The text before the first further line that `ends` it. That is given the line without its
/// margin, and whether the line before is blank.
fn lines_before(text: &str, ends: impl Fn(&str, bool) -> bool) -> &str {
    let (mut length, mut follows_blank) = (0, false);
    for line in text.split_inclusive('\n') {
        let content = line.trim_start_matches(is_margin).trim_end();
        if length > 0 && (ends(content, follows_blank) || content.starts_with("```")) {
            break;
        }
        (length, follows_blank) = (length + line.len(), content.is_empty());
    }
    &text[..length]
}

fn paragraph(text: &str) -> &str {
    lines_before(text, |line, _| line.is_empty())
}

/// The length of the formula that `text` starts with. Only one that stands apart may have blank
/// lines, so that a stray `$$` does not take in the text up to the next formula.
fn displayed(text: &str, starts_line: bool) -> Option<usize> {
    let mut end = next_dollar(text, 2)?;
    while !text[end..].starts_with("$$") {
        end = next_dollar(text, end + 1)?;
    }
    let (formula, after) = text.split_at(end + 2);
    if paragraph(formula).len() == formula.len() {
        return Some(formula.len());
    }
    let after = after.lines().next().unwrap_or("").trim_start_matches(['.', ',', ';', ' ']);
    let stands_apart = starts_line && (after.trim().is_empty() || after.starts_with("{#"));
    // After a blank line, these start a heading or another formula.
    let is_other = |line: &str, follows_blank| follows_blank && line.starts_with('#');
    let opens_another = formula[..end].trim_end_matches(is_margin).ends_with("\n\n")
        && text[end + 2..].lines().nth(1).is_some_and(|next| !next.trim().is_empty());
    let is_whole = lines_before(formula, is_other).len() == formula.len();
    (stands_apart && is_whole && !opens_another).then_some(formula.len())
}

/// The length of the formula that `text` starts with. Unless `is_loose`, white space inside one
/// dollar sign but not the other means that they are prices.
fn inline(text: &str, is_loose: bool) -> Option<usize> {
    let first = next_dollar(text, 1)?;
    let end =
        if open_braces(&text[..first]) > 0 { outside_braces(text).unwrap_or(first) } else { first };
    let inside = &text[1..end];
    let [opens_wide, closes_wide] =
        [inside.starts_with(char::is_whitespace), inside.ends_with(char::is_whitespace)];
    let precedes_price = text[end + 1..].starts_with(|c: char| c.is_ascii_digit())
        && (closes_wide
            || inside.starts_with(|c: char| c.is_ascii_digit())
                && inside.ends_with(['-', '–', '/']));
    let is_even = opens_wide == closes_wide && !(opens_wide && inside.contains(['\n', '|']));
    let is_formula = !inside.trim().is_empty() && !precedes_price && (is_loose || is_even);
    (is_formula && paragraph(&text[..=end]).len() > end).then_some(end + 1)
}

fn open_braces(tex: &str) -> isize {
    let count = |brace| tex.matches(brace).count() as isize;
    count("{") - count("\\{") - count("}") + count("\\}")
}

/// The first dollar sign after one such as that in `\text{if $x$}`.
fn outside_braces(text: &str) -> Option<usize> {
    const MOST_INSIDE: usize = 40;
    let mut dollars = std::iter::successors(next_dollar(text, 1), |at| next_dollar(text, at + 1));
    let end = dollars.by_ref().take(MOST_INSIDE).find(|&at| open_braces(&text[..at]) == 0)?;
    (paragraph(&text[..=end]).len() > end).then_some(end)
}
