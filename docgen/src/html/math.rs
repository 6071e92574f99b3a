//! TeX to MathML.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use crate::tree::Formula;

pub(super) struct Typesetter(Result<LatexToMathML, String>);

impl Typesetter {
    pub(super) fn new() -> Self {
        let macros = ["TeX", "LaTeX"].map(|logo| (logo.to_owned(), format!("\\text{{{logo}}}")));
        let config = MathCoreConfig { macros: macros.into(), ..Default::default() };
        Self(LatexToMathML::new(config).map_err(|(error, ..)| error.to_string()))
    }

    pub(super) fn mathml(&self, formula: &Formula) -> Result<String, String> {
        // The logos are text, so `TeXForm` boxes them; here they are macros that do so themselves.
        let mut tex = formula
            .tex
            .replace("\\textrm{\\TeX\\/}", "\\TeX ")
            .replace("\\textrm{\\LaTeX\\/}", "\\LaTeX ");
        if !formula.punctuation.is_empty() {
            tex += &format!("\\,\\text{{{}}}", formula.punctuation);
        }
        let display = if formula.displayed { MathDisplay::Block } else { MathDisplay::Inline };
        let converted = self.0.as_ref()?.convert_with_local_state(&tex, display);
        converted.map(|result| result.mathml).map_err(|error| error.to_string())
    }
}
