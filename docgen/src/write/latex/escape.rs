//! Makes any character safe in LaTeX: in text, code, headings, formulas and index entries.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
const CAPITALS: &str = "ΓΔΘΛΞΠΣΥΦΨΩ";
const CAPITAL_NAMES: [&str; 11] =
    ["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"];
const SIGNS: [(char, &str); 14] = [
    ('−', "-"),
    ('≤', "\\leq"),
    ('≥', "\\geq"),
    ('≠', "\\neq"),
    ('≈', "\\approx"),
    ('∞', "\\infty"),
    ('→', "\\to"),
    ('←', "\\gets"),
    ('√', "\\surd"),
    ('∑', "\\sum"),
    ('∫', "\\int"),
    ('∈', "\\in"),
    ('∂', "\\partial"),
    ('≡', "\\equiv"),
];

/// Running text. No character of the result is special to makeindex either.
pub(crate) fn text(text: &str) -> String {
    let mut tex = String::with_capacity(text.len());
    for c in text.nfc() {
        push(&mut tex, c);
    }
    tex
}

/// Typewriter text: every space counts, and a long run may break.
pub(crate) fn code(code: &str) -> String {
    const TAB_WIDTH: usize = 4;
    const LONGEST_RUN: usize = 16;
    let (mut tex, mut column, mut run) = (String::with_capacity(code.len()), 0, 0);
    for c in code.nfc() {
        let width = if c == '\t' { TAB_WIDTH - column % TAB_WIDTH } else { 1 };
        column += width;
        run = if c.is_whitespace() { 0 } else { run + 1 };
        match c {
            c if c.is_whitespace() => tex.push_str(&"\\ ".repeat(width)),
            '\'' => tex.push_str("\\textquotesingle{}"),
            c => push(&mut tex, c),
        }
        if run >= LONGEST_RUN && !c.is_alphanumeric() || run >= 2 * LONGEST_RUN {
            tex.push_str("\\allowbreak{}");
            run = 0;
        }
    }
    tex
}

/// TeX from `TeXForm`, in which only characters beyond ASCII are unsafe.
pub(crate) fn formula(formula: &str) -> String {
    let part = |c: char| {
        if c.is_ascii() { c.to_string() } else { format!("\\mbox{{{}}}", text(&c.to_string())) }
    };
    formula.chars().map(part).collect()
}

/// The same, inside `\index`, where makeindex gives `!`, `@`, `|` and `"` a meaning.
pub(crate) fn indexed_formula(tex: &str) -> String {
    let quoted = formula(tex).replace('"', "\"\"").replace('!', "\"!").replace('@', "\"@");
    quoted.replace("\\|", "\\Vert ").replace('|', "\\vert ")
}

/// Letters and digits only, and the same for no two texts: for labels.
pub(crate) fn identifier(text: &str) -> String {
    text.chars().fold(String::new(), |mut safe, c| {
        let _ = if c.is_ascii_alphanumeric() {
            write!(safe, "{c}")
        } else {
            write!(safe, "-{:x}.", u32::from(c))
        };
        safe
    })
}

/// An address for `\href`, which may stand inside another command's argument.
pub(crate) fn url(url: &str) -> String {
    url.bytes().fold(String::new(), |mut safe, byte| {
        let _ = match byte {
            b'#' | b'%' | b'&' => write!(safe, "\\{}", char::from(byte)),
            _ if byte.is_ascii_alphanumeric() || b"-./:?=+,;*()_".contains(&byte) => {
                write!(safe, "{}", char::from(byte))
            }
            _ => write!(safe, "\\%{byte:02X}"),
        };
        safe
    })
}

fn push(tex: &mut String, c: char) {
    let _ = match c {
        '#' | '$' | '%' | '&' | '_' => write!(tex, "\\{c}"),
        '\\' | '{' | '}' | '^' | '~' | '"' | '!' | '@' | '|' => {
            write!(tex, "\\symbol{{{}}}", u32::from(c))
        }
        '`' => write!(tex, "\\textasciigrave{{}}"),
        // Brackets could pass for an optional argument, and the others form ligatures.
        '[' | ']' | '*' => write!(tex, "{{{c}}}"),
        '-' | ',' | '<' | '>' | '\'' if tex.ends_with(c) => write!(tex, "\\kern0pt{c}"),
        '\u{a0}' => write!(tex, "~"),
        // A blank line would end the argument that this text stands in.
        '\n' if !tex.ends_with('\n') => writeln!(tex),
        c if c.is_whitespace() => write!(tex, " "),
        c if c.is_ascii_graphic() || is_in_text_fonts(c) => write!(tex, "{c}"),
        'α'..='ω' => write!(tex, "\\ensuremath{{\\{}}}", GREEK[c as usize - 'α' as usize]),
        c if let Some(at) = CAPITALS.chars().position(|capital| capital == c) => {
            write!(tex, "\\ensuremath{{\\{}}}", CAPITAL_NAMES[at])
        }
        c if let Some((_, sign)) = SIGNS.iter().find(|(own, _)| *own == c) => {
            write!(tex, "\\ensuremath{{{sign}}}")
        }
        // The standard fonts have no such glyph; its number at least says what is meant.
        c => write!(tex, "\\mbox{{\\scriptsize[U+{:04X}]}}", u32::from(c)),
    };
}

fn is_in_text_fonts(c: char) -> bool {
    matches!(c, '\u{a1}'..='\u{17e}') && !"ĦħĸĿŀŉŦŧ".contains(c) || "–—‘’‚“”„†‡•…‰‹›€™".contains(c)
}
