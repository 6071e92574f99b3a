//! Finds bare addresses in text, by the rules of GitHub.

use std::ops::Range;

const STARTS: [&str; 4] = ["http://", "https://", "ftp://", "www."];

/// Where each stands, and the address with its scheme.
pub(super) fn find(text: &str) -> Vec<(Range<usize>, String)> {
    let (mut found, mut done) = (Vec::new(), 0);
    for (at, sign) in text.match_indices([':', '.', '@']) {
        let link = match sign {
            _ if at < done => None,
            "@" => mail(text, done, at),
            _ => web(text, done, at),
        };
        if let Some((range, address)) = link {
            done = range.end;
            found.push((range, address));
        }
    }
    found
}

/// `sign` is the position of the colon of its scheme, or of the point after `www`.
fn web(text: &str, done: usize, sign: usize) -> Option<(Range<usize>, String)> {
    let (start, opening) = STARTS.iter().find_map(|opening| {
        let start = sign.checked_sub(opening.find([':', '.'])?).filter(|&start| start >= done)?;
        text.get(start..start + opening.len())?
            .eq_ignore_ascii_case(opening)
            .then_some((start, *opening))
    })?;
    let may_follow = |c: char| {
        c.is_whitespace()
            || "*_~(".contains(c)
            || opening != "www." && !c.is_alphanumeric() && c != '<'
    };
    text[..start].chars().next_back().is_none_or(may_follow).then_some(())?;
    let rest = &text[start + opening.len()..];
    let in_domain = |c: char| c.is_alphanumeric() || "._-".contains(c);
    let domain =
        rest[..rest.find(|c| !in_domain(c)).unwrap_or(rest.len())].trim_end_matches(['.', '_']);
    let is_valid = domain.starts_with(char::is_alphanumeric)
        && domain.rsplit('.').take(2).all(|part| !part.contains('_'));
    is_valid.then_some(())?;
    let length =
        rest.find(|c: char| c.is_whitespace() || "<，。；、）".contains(c)).unwrap_or(rest.len());
    let end = start + opening.len() + without_punctuation(&rest[..length]).len();
    let scheme = if opening == "www." { "http://" } else { "" };
    Some((start..end, format!("{scheme}{}", &text[start..end])))
}

/// What ends a sentence, a bracket that the address did not open, and what looks like an entity.
fn without_punctuation(mut address: &str) -> &str {
    let mut unopened = address.matches(')').count().saturating_sub(address.matches('(').count());
    loop {
        address = address
            .trim_end_matches(['?', '!', '.', ',', ':', '*', '_', '~', '"', '\'', '”', '’', '>']);
        if let Some(shorter) = address.strip_suffix(')').filter(|_| unopened > 0) {
            (address, unopened) = (shorter, unopened - 1);
        } else if let Some(shorter) = address.strip_suffix(';') {
            let before_name = shorter.trim_end_matches(|c: char| c.is_ascii_alphanumeric());
            address = before_name.strip_suffix('&').unwrap_or(shorter);
        } else {
            return address;
        }
    }
}

/// `sign` is the position of its `@`.
fn mail(text: &str, done: usize, sign: usize) -> Option<(Range<usize>, String)> {
    let in_domain = |c: char| c.is_ascii_alphanumeric() || ".-_".contains(c);
    let before = text[done..sign].trim_end_matches(|c| in_domain(c) || c == '+');
    let rest = &text[sign + 1..];
    let domain = rest[..rest.find(|c| !in_domain(c)).unwrap_or(rest.len())].trim_end_matches('.');
    let is_valid = done + before.len() < sign
        && !before.ends_with('<')
        && domain.contains('.')
        && domain.ends_with(|c: char| c.is_ascii_alphabetic());
    is_valid.then_some(())?;
    let scheme = ["mailto:", "xmpp:"].into_iter().find(|scheme| before.ends_with(scheme));
    let range = done + before.len() - scheme.map_or(0, str::len)..sign + 1 + domain.len();
    let added = if scheme.is_some() { "" } else { "mailto:" };
    Some((range.clone(), format!("{added}{}", &text[range])))
}
