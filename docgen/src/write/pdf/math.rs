//! MathML as Typst's mathematics. Going by way of the site's MathML, a formula cannot mean one thing
//! there and another here.

use roxmltree::{Document, Node};

use super::quoted;

const MAX_DEPTH: i32 = 64;

pub(super) fn from_mathml(mathml: &str) -> Result<String, String> {
    let mut depth = 0;
    for tag in mathml.split('<').skip(1).filter_map(|rest| rest.split('>').next()) {
        depth += if tag.starts_with('/') { -1 } else { i32::from(!tag.ends_with('/')) };
        if depth > MAX_DEPTH {
            return Err(format!("a PDF has formulas of at most {MAX_DEPTH} levels"));
        }
    }
    let document = Document::parse(mathml).map_err(|error| error.to_string())?;
    element(document.root_element())
}

fn children<'a, 'b>(node: Node<'a, 'b>) -> Vec<Node<'a, 'b>> {
    node.children().filter(Node::is_element).collect()
}

fn each(node: Node) -> Result<Vec<String>, String> {
    children(node).into_iter().map(element).collect()
}

/// No space stands between the parts, since Typst would show it next to text.
fn element(node: Node) -> Result<String, String> {
    let (name, text) = (node.tag_name().name(), node.text().unwrap_or(""));
    if name == "mtable" {
        let rows = children(node).into_iter().map(|row| Ok(each(row)?.join(",")));
        let rows: Vec<_> = rows.collect::<Result<_, String>>()?;
        return Ok(format!("mat(delim:#none,{})", rows.join(";")));
    }
    let is_one_sign = text.chars().nth(1).is_none();
    let is_accent = node.has_attribute("accent");
    Ok(match (name, &each(node)?[..]) {
        ("mi", _) if is_one_sign && !node.has_attribute("mathvariant") => signs(text),
        ("mi" | "mtext", _) => format!("word({})", quoted(text)),
        ("mn", _) if text.bytes().all(|byte| byte.is_ascii_digit()) => format!("upright({text})"),
        ("mn", _) => format!("word({})", quoted(text)),
        ("mo", _) if !is_one_sign && text.starts_with(char::is_alphabetic) => {
            format!("op({})", quoted(text))
        }
        ("mo", _) if text == "′" => "attach(\"\",t:prime)".into(),
        ("mo", _) => signs(text),
        ("mspace", _) => {
            let width = node.attribute("width").and_then(|w| w.strip_suffix("em")?.parse().ok());
            width.map_or(NOTHING.into(), |width: f64| format!("gap(#({width}))"))
        }
        ("mfrac", [top, bottom]) if node.attribute("linethickness") == Some("0") => {
            format!("{STACK}{top},{bottom})")
        }
        ("mrow", [open, middle, _]) if *open == signs("(") && middle.starts_with(STACK) => {
            middle.replacen(STACK, "binom(", 1)
        }
        ("mfrac", [top, bottom]) => format!("frac({top},{bottom})"),
        ("msqrt", parts) => format!("sqrt({})", row(parts)),
        ("mroot", [radicand, degree]) => format!("root({degree},{radicand})"),
        ("mphantom", parts) => format!("std.hide({})", row(parts)),
        ("msub", [base, low]) => format!("attach({base},br:{low})"),
        ("msup", [base, _]) if children(node)[1].text() == Some("′") => {
            format!("attach({base},tr:prime)")
        }
        ("msup", [base, high]) => format!("attach({base},tr:{high})"),
        ("msubsup", [base, low, high]) => format!("attach({base},br:{low},tr:{high})"),
        ("mover", [base, mark]) if is_accent && mark.starts_with('\\') => {
            format!("accent({base},{mark})")
        }
        ("munder", [base, low]) => format!("attach({},b:{low})", with_limits(base)),
        ("mover", [base, high]) => format!("attach({},t:{high})", with_limits(base)),
        ("munderover", [base, low, high]) => {
            format!("attach({},b:{low},t:{high})", with_limits(base))
        }
        ("mrow", parts) if is_fenced(node) => format!("lr({})", row(parts)),
        ("mrow" | "math" | "mtd" | "mstyle" | "mpadded", parts) => row(parts),
        _ => return Err(format!("a PDF has no <{name}>")),
    })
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

/// In running text the limits of an operator stand beside it.
fn with_limits(base: &str) -> String {
    let is_operator = base.starts_with("op(") || base.starts_with("\\u{22");
    format!("limits({base},inline:#{})", !is_operator)
}

/// Whether the row is what `\left` and `\right` enclose.
fn is_fenced(node: Node) -> bool {
    let is_fence = |end: &Node| {
        end.has_tag_name("mo")
            && end.attribute("stretchy") != Some("false")
            && end.text().is_none_or(|text| "()[]{}|‖⌊⌋⌈⌉⟨⟩\u{2063}".contains(text))
    };
    matches!(&children(node)[..], [first, .., last] if is_fence(first) && is_fence(last))
}
