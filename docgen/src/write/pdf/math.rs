//! MathML as Typst's mathematics. Going by way of the site's MathML, a formula cannot mean one thing
//! there and another here.

use roxmltree::{Document, Node};

use super::{array, quoted};

const MAX_DEPTH: i32 = 64;

/// A formula as Typst.
pub(super) enum Converted {
    /// What stands between dollar signs.
    Math(String),
    /// The arguments of `arrayed`, for a displayed formula that is just an array.
    Array(String),
}

/// With `may_span_pages`, an array that is long or has rules becomes a grid.
pub(super) fn from_mathml(mathml: &str, may_span_pages: bool) -> Result<Converted, String> {
    let mut depth = 0;
    for tag in mathml.split('<').skip(1).filter_map(|rest| rest.split('>').next()) {
        depth += if tag.starts_with('/') { -1 } else { i32::from(!tag.ends_with('/')) };
        if depth > MAX_DEPTH {
            return Err(format!("a PDF has formulas of at most {MAX_DEPTH} levels"));
        }
    }
    let document = Document::parse(mathml).map_err(|error| error.to_string())?;
    match children(document.root_element())[..] {
        [only] if may_span_pages && only.has_tag_name("mtable") && array::needs_grid(only) => {
            array::grid(only).map(Converted::Array)
        }
        _ => element(document.root_element()).map(Converted::Math),
    }
}

pub(super) fn children<'a, 'b>(node: Node<'a, 'b>) -> Vec<Node<'a, 'b>> {
    node.children().filter(Node::is_element).collect()
}

fn each(node: Node) -> Result<Vec<String>, String> {
    children(node).into_iter().map(element).collect()
}

/// The value of a property in the style of a node.
pub(super) fn property<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let mut declarations = node.attribute("style")?.split(';');
    declarations.find_map(|own| Some(own.strip_prefix(name)?.strip_prefix(':')?.trim()))
}

fn in_ems(length: &str) -> Option<f64> {
    let (number, unit) = length.split_at(length.find(|c: char| c.is_ascii_alphabetic())?);
    let number: f64 = number.parse().ok()?;
    Some(if unit == "ex" { 0.43 * number } else { number })
}

fn gap(length: Option<&str>) -> String {
    length.and_then(in_ems).map_or(NOTHING.into(), |width| format!("gap(#({width}))"))
}

/// No space stands between the parts, since Typst would show it next to text.
pub(super) fn element(node: Node) -> Result<String, String> {
    let (name, text) = (node.tag_name().name(), node.text().unwrap_or(""));
    let is_one_sign = text.chars().nth(1).is_none();
    Ok(match name {
        "mi" if is_one_sign && !node.has_attribute("mathvariant") => signs(text),
        "mn" if text.bytes().all(|byte| byte.is_ascii_digit()) => format!("upright({text})"),
        "mi" | "mn" => format!("word({})", quoted(text)),
        "mtext" => words(node),
        "mo" if !is_one_sign && text.starts_with(char::is_alphabetic) => {
            format!("op({})", quoted(text))
        }
        "mo" if let Some(count) = primes(node) => format!("attach(\"\",tr:primes(#{count}))"),
        "mo" if let Some(size) = node.attribute("minsize").and_then(in_ems) => {
            format!("lr({},size:#{size}em)", signs(text))
        }
        "mo" => signs(text),
        "mspace" => gap(node.attribute("width").or(property(node, "margin-left"))),
        "mtable" => array::in_formula(node)?,
        _ => in_style(node, compound(node, &each(node)?)?),
    })
}

fn compound(node: Node, parts: &[String]) -> Result<String, String> {
    let (name, inner) = (node.tag_name().name(), children(node));
    let mark = inner.last().filter(|last| last.has_tag_name("mo")).and_then(Node::text);
    let spanning = SPANNING
        .iter()
        .find(|(tag, signs, _)| *tag == name && mark.is_some_and(|own| signs.contains(own)));
    Ok(match (name, parts) {
        ("mfrac", [top, bottom]) if node.attribute("linethickness") == Some("0") => {
            format!("{STACK}{top},{bottom})")
        }
        ("mrow", [open, middle, _])
            if *open == signs("(")
                && inner[1].has_tag_name("mfrac")
                && middle.starts_with(STACK) =>
        {
            middle.replacen(STACK, "binom(", 1)
        }
        ("mfrac", [top, bottom]) => format!("frac({top},{bottom})"),
        ("msqrt", parts) => format!("sqrt({})", row(parts)),
        ("mroot", [radicand, degree]) => format!("root({degree},{radicand})"),
        ("mphantom", parts) => format!("std.hide({})", row(parts)),
        ("menclose", parts) => {
            let has = |stroke| node.attribute("notation").is_some_and(|all| all.contains(stroke));
            let (up, down) = (has("updiagonal"), has("downdiagonal"));
            format!("cancel({},inverted:#{down},cross:#{})", row(parts), up && down)
        }
        ("msub", [base, low]) => format!("attach({base},br:{low})"),
        ("msup", [base, _]) => format!("attach({base},tr:{})", script(inner[1], &parts[1])),
        ("msubsup", [base, low, high]) => {
            format!("attach({base},br:{low},tr:{})", script(inner[2], high))
        }
        ("mmultiscripts", [base, low, high, _, left_low, left_high]) => {
            format!("attach({base},br:{low},tr:{high},bl:{left_low},tl:{left_high})")
        }
        ("mmultiscripts", [base, _, low, high]) => format!("attach({base},bl:{low},tl:{high})"),
        ("mmultiscripts", [base, low, high]) => format!("attach({base},br:{low},tr:{high})"),
        (_, [base, _]) if let Some((.., function)) = spanning => format!("{function}({base})"),
        ("mover", [base, mark]) if node.has_attribute("accent") && mark.starts_with('\\') => {
            // The template has a colour of that name.
            format!("std.math.accent({base},{mark})")
        }
        ("munder", [base, low]) => format!("attach({},b:{low})", with_limits(base)),
        ("mover", [base, high]) => format!("attach({},t:{high})", with_limits(base)),
        ("munderover", [base, low, high]) => {
            format!("attach({},b:{low},t:{high})", with_limits(base))
        }
        ("mrow", parts) if is_fenced(node) => format!("lr({})", row(parts)),
        ("mpadded", parts) => row(&[
            gap(property(node, "padding-left")),
            row(parts),
            gap(property(node, "padding-right")),
        ]),
        ("mrow" | "math" | "mtd" | "mstyle" | "mprescripts" | "none", parts) => row(parts),
        _ => return Err(format!("a PDF has no <{name}>")),
    })
}

/// What grows with the formula that it stands over or under: the element, its signs, and the function.
const SPANNING: [(&str, &str, &str); 8] = [
    ("mover", "‾_\u{305}\u{332}", "overline"),
    ("munder", "‾_\u{332}", "underline"),
    ("mover", "⏞", "overbrace"),
    ("munder", "⏟", "underbrace"),
    ("mover", "⎴", "overbracket"),
    ("munder", "⎵", "underbracket"),
    ("mover", "⏜", "overparen"),
    ("munder", "⏝", "underparen"),
];

fn primes(node: Node) -> Option<usize> {
    let text = node.text().filter(|_| node.has_tag_name("mo"))?;
    ["′", "″", "‴", "⁗"].iter().position(|own| *own == text).map(|at| at + 1)
}

/// A prime that is raised already is not raised again.
fn script(node: Node, converted: &str) -> String {
    primes(node).map_or(converted.into(), |count| format!("primes(#{count})"))
}

fn words(node: Node) -> String {
    let texts = node.descendants().filter(Node::is_text).filter_map(|text| text.text());
    let text = quoted(&texts.collect::<String>());
    let style = |words: String, element: Node| match element.tag_name().name() {
        "b" => format!("bold({words})"),
        "i" | "em" => words.replacen("word(", "italic(", 1),
        "code" => format!("mono({words})"),
        "u" => format!("underline({words})"),
        "s" => format!("cancel({words})"),
        "span" if element.attribute("class").is_some_and(|class| class.contains("sans")) => {
            format!("sans({words})")
        }
        _ => words,
    };
    node.descendants().fold(format!("word({text})"), style)
}

/// With the size, colour and box that the node's attributes ask for.
pub(super) fn in_style(node: Node, mut formula: String) -> String {
    let size = match (node.attribute("displaystyle"), node.attribute("scriptlevel")) {
        (_, Some("1")) => Some("script"),
        (_, Some("2")) => Some("sscript"),
        (Some("true"), _) => Some("display"),
        (Some(_), _) => Some("inline"),
        (None, _) => None,
    };
    if let Some(size) = size {
        formula = format!("{size}({formula})");
    }
    if let Some(colour) = property(node, "color") {
        formula = format!("tinted(#{},{formula})", quoted(colour));
    }
    if node.attribute("class") == Some("boxed") { format!("boxed({formula})") } else { formula }
}

const STACK: &str = "vec(delim:#none,";
const NOTHING: &str = "gap(#0)";

fn row(parts: &[String]) -> String {
    let shown: String = parts.iter().map(String::as_str).filter(|part| *part != NOTHING).collect();
    if shown.is_empty() { NOTHING.into() } else { shown }
}

fn signs(text: &str) -> String {
    let visible = text.chars().filter(|c| !('\u{2061}'..='\u{2064}').contains(c));
    row(&visible.map(|c| format!("\\u{{{:x}}}", u32::from(c))).collect::<Vec<_>>())
}

/// An arrow grows with its label. In running text the limits of an operator stand beside it.
fn with_limits(base: &str) -> String {
    let is_operator = base.starts_with("op(") || base.starts_with("\\u{22");
    if base.starts_with("\\u{21") && base.matches('{').count() == 1 {
        return format!("stretch({base})");
    }
    format!("limits({base},inline:#{})", !is_operator)
}

/// Whether the row is what `\left` and `\right` enclose.
fn is_fenced(node: Node) -> bool {
    let is_fence = |end: &Node| {
        end.has_tag_name("mo")
            && end.attribute("stretchy") != Some("false")
            && !end.has_attribute("minsize")
            && end.text().is_none_or(|text| "()[]{}|‖⌊⌋⌈⌉⟨⟩\u{2063}".contains(text))
    };
    matches!(&children(node)[..], [first, .., last] if is_fence(first) && is_fence(last))
}
