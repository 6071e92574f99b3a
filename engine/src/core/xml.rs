//! Takes one XML tag apart.

use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[native!("XmlExplodeTag" => explode(text))];

/// `XmlTag(name, attributes, kind)` with names in capitals and the last attribute first, as in any
/// association list. Text that is not a tag comes back as it is.
fn explode(yacas: &mut Interpreter, text: &str) -> Result<Expr> {
    let Some(inside) = text.strip_prefix('<') else { return Ok(text.into()) };
    let (kind, inside) = inside.strip_prefix('/').map_or(("Open", inside), |rest| ("Close", rest));
    let (name, mut rest) = split_name(inside);
    let mut attributes = Vec::new();
    while !rest.starts_with(['>', '/']) {
        let malformed = || Error::new(format!("{text:.72} is not a well-formed tag"));
        let (key, value, after) = split_attribute(rest).ok_or_else(malformed)?;
        attributes.push(Expr::list(vec![key.into(), value.into()]));
        rest = after;
    }
    attributes.reverse();
    let kind = if rest.starts_with('/') { "OpenClose" } else { kind };
    Ok(Expr::call(
        yacas.symbols.intern("XmlTag"),
        vec![name.into(), Expr::list(attributes), kind.into()],
    ))
}

fn split_name(text: &str) -> (String, &str) {
    let end = text.find(|c: char| c.is_whitespace() || "=/>".contains(c)).unwrap_or(text.len());
    (text[..end].to_uppercase(), text[end..].trim_start())
}

fn split_attribute(text: &str) -> Option<(String, &str, &str)> {
    let (key, rest) = split_name(text);
    let quoted = rest.strip_prefix('=')?.trim_start();
    let quote = quoted.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (value, after) = quoted[1..].split_once(quote)?;
    Some((key, value, after.trim_start()))
}
