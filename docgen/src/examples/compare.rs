//! Whether a printed result is the one that an example shows.

use num_bigint::BigInt;

/// The digits to which results are computed unless an example asks for more.
const USUAL_DIGITS: usize = 10;

/// In a shown text, stands for anything.
pub(super) const WILDCARD: &str = "...";

fn fits_pattern(actual: &str, pattern: &str) -> bool {
    let pieces: Vec<_> = pattern.split(WILDCARD).collect();
    let [first, middle @ .., last] = &pieces[..] else { return false };
    let inside = actual.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let after = |rest: &str, piece: &&str| rest.find(piece).map(|at| at + piece.len());
    inside.is_some_and(|text| {
        middle.iter().try_fold(0, |at, piece| Some(at + after(&text[at..], piece)?)).is_some()
    })
}

/// White space and a closing semicolon do not count, and floats need agree only as far as shown.
pub(super) fn same_text(actual: &str, shown: &str) -> bool {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>();
    let (actual, shown) = (squeeze(actual), squeeze(shown));
    let [actual, shown] = [&actual, &shown].map(|text| text.strip_suffix(';').unwrap_or(text));
    // The original prints the quotes inside a string without their backslashes.
    if actual == shown || actual.replace("\\\"", "\"") == shown || fits_pattern(actual, shown) {
        return true;
    }
    let (actual, shown) = (tokens(actual), tokens(shown));
    actual.len() == shown.len() && actual.iter().zip(&shown).all(|(a, b)| agree(a, b))
}

fn agree(actual: &str, shown: &str) -> bool {
    actual == shown
        || Decimal::of(actual).zip(Decimal::of(shown)).is_some_and(|(a, b)| a.shows_as(&b))
}

/// An offset in each text. `None` if they agree as far as a wildcard, or to their ends.
pub(super) fn first_difference(shown: &str, actual: &str) -> Option<(usize, usize)> {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        let all = tokens(text).into_iter().filter(|token| !token.trim().is_empty());
        all.chain([&text[text.trim_end().len()..][..0]])
    }
    let (expected, found) = words(shown).zip(words(actual)).find(|(a, b)| !agree(b, a))?;
    let shared = expected.chars().zip(found.chars()).take_while(|(a, b)| a == b);
    let shared: usize = shared.map(|(c, _)| c.len_utf8()).sum();
    let offset = |text: &str, token: &str| token.as_ptr().addr() - text.as_ptr().addr() + shared;
    let offsets = (offset(shown, expected), offset(actual, found));
    (!shown[offsets.0..].starts_with(WILDCARD)).then_some(offsets)
}

/// Whether the name stands in the text, and not only in a string or a longer name.
pub(super) fn mentions(text: &str, name: &str) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || c == '\'';
    let is_whole = |&(at, _): &(usize, &str)| {
        let (before, after) = (&text[..at], &text[at + name.len()..]);
        !(name.starts_with(is_part) && (before.ends_with(is_part) || after.starts_with(is_part)))
    };
    text.match_indices(name)
        .filter(is_whole)
        .any(|(at, _)| text[..at].matches('"').count().is_multiple_of(2))
}

/// Strings, names, numbers and single other characters.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = |from: usize, belongs: fn(char) -> bool| {
            text[from..].find(|c| !belongs(c)).map_or(text.len(), |at| from + at)
        };
        let length = match first {
            '"' => (run(1, |c| c != '"') + 1).min(text.len()),
            '0'..='9' | '.' => {
                let end = run(0, |c| c.is_ascii_digit() || c == '.');
                match &text.as_bytes()[end..] {
                    [b'e' | b'E', b'0'..=b'9', ..]
                    | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
                        run(end + 2, |c| c.is_ascii_digit())
                    }
                    _ => end,
                }
            }
            c if c.is_alphabetic() => run(0, char::is_alphanumeric),
            c => c.len_utf8(),
        };
        tokens.push(&text[..length]);
        text = &text[length..];
    }
    tokens
}

/// `digits * 10^place`, as it was written.
struct Decimal {
    digits: BigInt,
    place: i64,
    significant: usize,
    is_float: bool,
}

impl Decimal {
    fn of(token: &str) -> Option<Self> {
        let (mantissa, exponent) = token.split_once(['e', 'E']).unwrap_or((token, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        Some(Self {
            place: i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64,
            significant: digits.trim_start_matches('0').len(),
            is_float: token.contains(['.', 'e', 'E']),
            digits: digits.parse().ok()?,
        })
    }

    /// The last place that counts, where trailing zeros may have been left out.
    fn last_place(&self) -> i64 {
        self.place - USUAL_DIGITS.saturating_sub(self.significant) as i64
    }

    /// Whether `shown` is this value rounded or cut off, or a longer spelling of it.
    fn shows_as(&self, shown: &Self) -> bool {
        const FARTHEST: i64 = 100_000;
        let base = self.last_place().min(shown.last_place()) - 1;
        if !(self.is_float || shown.is_float) || (self.place - shown.place).abs() > FARTHEST {
            return false;
        }
        let unit = |place: i64| BigInt::from(10).pow((place - base) as u32);
        let excess = &self.digits * unit(self.place) - &shown.digits * unit(shown.place);
        let is_cut_short = shown.is_float && shown.significant > 0 && {
            let shown_unit = unit(shown.place);
            -&shown_unit / 2 <= excess && excess < shown_unit
        };
        // Either side may have rounded its own last digit the other way.
        let has_digits = self.significant > 0 && shown.significant > 0;
        let slack =
            if has_digits { unit(self.last_place().max(shown.last_place())) } else { BigInt::ZERO };
        is_cut_short || excess.magnitude() <= slack.magnitude()
    }
}

#[cfg(test)]
mod tests {
    use super::same_text;

    #[test]
    fn results_that_agree() {
        for (actual, shown) in [
            ("{a,b}", " { a,\n b };"),
            ("1.414213562", "1.4142135623"),
            ("0.6666666667", "0.6666666666"),
            ("0.8414709848", "0.841"),
            ("0.6666666667", "0.667"),
            ("x+0.001", "x+0.1e-2"),
            ("2.", "2"),
            ("0.", "0"),
            ("0.5", "0.49999999999"),
            (r#""a\"b""#, r#""a"b""#),
        ] {
            assert!(same_text(actual, shown), "{actual} and {shown}");
        }
    }

    #[test]
    fn results_that_differ() {
        for (actual, shown) in [
            ("0.8", "0.8414709848"),
            ("0.41", "0.5"),
            ("2.4", "2"),
            ("-0.5", "0.5"),
            ("0.3", "0."),
            ("0.1e-20", "0.1e-21"),
            ("12345678901234", "12345678901235"),
            ("x1", "x1.0"),
            (r#""1.50""#, r#""1.5""#),
        ] {
            assert!(!same_text(actual, shown), "{actual} and {shown}");
        }
    }
}
