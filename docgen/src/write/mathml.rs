//! TeX to MathML.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use crate::document::tree::Formula;

const MAX_LENGTH: usize = 50_000;

/// The converter has no boxes. So a box is given a colour that nobody uses, and that becomes a class.
const BOX_COLOUR: [&str; 2] = ["{\\color[RGB]{1,2,3}\\displaystyle ", " style=\"color:#010203;\""];

pub(crate) struct Typesetter(Result<LatexToMathML, String>);

impl Typesetter {
    pub(crate) fn new() -> Self {
        let macros = ["TeX", "LaTeX"].map(|logo| (logo.to_owned(), format!("\\text{{{logo}}}")));
        let config = MathCoreConfig {
            macros: macros.into(),
            allow_unreliable_rendering: true,
            ..Default::default()
        };
        Self(LatexToMathML::new(config).map_err(|(error, ..)| error.to_string()))
    }

    pub(crate) fn mathml(&self, formula: &Formula) -> Result<String, String> {
        if formula.tex.len() > MAX_LENGTH {
            return Err(format!("it is over {MAX_LENGTH} bytes of TeX"));
        }
        // The logos are text, so `TeXForm` boxes them; here they are macros that do so themselves.
        let mut tex = with_plain_brackets(&formula.tex)
            .replace("\\boxed{", BOX_COLOUR[0])
            .replace("\\textrm{\\TeX\\/}", "\\TeX ")
            .replace("\\textrm{\\LaTeX\\/}", "\\LaTeX ");
        if !formula.punctuation.is_empty() {
            tex += &format!("\\,\\text{{{}}}", formula.punctuation);
        }
        let display = if formula.displayed { MathDisplay::Block } else { MathDisplay::Inline };
        let mathml = self.convert(&tex, display)?;
        Ok(mathml.replace(BOX_COLOUR[1], " class=\"boxed\""))
    }

    /// The red, green and blue that a whole `\color` command stands for.
    pub(crate) fn colour(&self, command: &str) -> Option<[u8; 3]> {
        let mathml = self.convert(&format!("{command}x"), MathDisplay::Inline).ok()?;
        let digits = mathml.split_once("color:#")?.1.get(..6)?;
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some([red, green, blue])
    }

    fn convert(&self, tex: &str, display: MathDisplay) -> Result<String, String> {
        // The converter recurses once for each level, and each byte may open one.
        let (converter, room) = (self.0.as_ref()?, (tex.len() + 64) << 12);
        let converted =
            yacas_engine::with_stack(room, || converter.convert_with_local_state(tex, display))
                .map_err(|error| error.to_string())?;
        converted.map(|result| result.mathml).map_err(|error| error.to_string())
    }
}

/// Chromium leaves a gap beside a bracket that may grow, so only those around something tall do.
fn with_plain_brackets(tex: &str) -> String {
    const TALL: [&str; 8] = ["frac", "sum", "prod", "int", "lim", "sqrt", "choose", "begin"];
    let mut pieces: Vec<_> = tex.split('\\').map(|piece| format!("\\{piece}")).collect();
    pieces[0].remove(0);
    // Where each bracket opens, and whether something tall has come since.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for at in 1..pieces.len() {
        let command =
            pieces[at][1..].split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("");
        let mut is_tall = TALL.contains(&command);
        if command == "left" {
            open.push((at, false));
        } else if let Some((start, holds_tall)) = open.pop_if(|_| command == "right") {
            is_tall = holds_tall;
            if !is_tall
                && pieces[start].starts_with("\\left(")
                && pieces[at].starts_with("\\right)")
            {
                pieces[start].replace_range(.."\\left(".len(), "{(");
                pieces[at].replace_range(.."\\right)".len(), ")}");
            }
        }
        open.last_mut().into_iter().for_each(|outer| outer.1 |= is_tall);
    }
    pieces.concat()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_brackets_around_something_tall_grow() {
        let tex = r"f\left( g\left( \left( x\right) ^2\frac{1}{2}\right) \right) \leftarrow";
        let expected = r"f\left( g\left( {( x)} ^2\frac{1}{2}\right) \right) \leftarrow";
        assert_eq!(super::with_plain_brackets(tex), expected);
    }
}
