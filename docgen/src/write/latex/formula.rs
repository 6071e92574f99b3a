//! Formulas as LaTeX. A book can give any TeX, of which only known mathematics is let through.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::{Writer, escape};
use crate::document::tree::{Formula, Inline};

/// They are defined by the preamble, and only set mathematics.
static COMMANDS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let lines = include_str!("commands.txt").lines().filter(|line| !line.starts_with('#'));
    lines.flat_map(str::split_whitespace).collect()
});

static COLOUR: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"\\color *(\[\w+\])? *\{[^{}]*\}").ok());

/// The first command or environment that is not among [`COMMANDS`].
fn unknown_command(mut tex: &str) -> Option<&str> {
    loop {
        tex = tex.split_once('\\')?.1;
        let length = tex.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(tex.len());
        let (name, rest) =
            tex.split_at(if length == 0 { tex.ceil_char_boundary(1) } else { length });
        // LaTeX would run the command that has the name of an environment.
        let environment = rest.trim_start().trim_start_matches('{').split('}').next();
        let name = environment.filter(|_| name == "begin" || name == "end").unwrap_or(name);
        if length > 0 && !COMMANDS.contains(name) {
            return Some(name);
        }
        tex = rest;
    }
}

impl Writer<'_> {
    pub(super) fn formula(&mut self, formula: &Formula) -> String {
        let Formula { tex, displayed, punctuation, source, tag, labels, .. } = formula;
        let targets = self.targets(labels.iter().map(|(id, _)| id));
        // With `--trust`, a book's own `TeXForm` rules and preamble may say anything.
        let refusal = self.refusal(formula).filter(|_| self.book.settings.access.trust.is_none());
        let tag = escape::text(tag);
        let beside = if tag.is_empty() { String::new() } else { format!(" {tag}") };
        if let Some(reason) = refusal {
            self.flaws.push(formula.flaw(&reason));
            return targets
                + &self.inline(&Inline::Code(source.text().to_owned() + punctuation))
                + &beside;
        }
        let tex = self.with_known_colours(tex);
        let tex = if self.around.is_index {
            escape::indexed_formula(&tex)
        } else {
            escape::formula(&tex)
        };
        let punctuation = escape::text(punctuation);
        if !displayed {
            return format!("{targets}${tex} ${punctuation}{beside}");
        }
        let with = |command, text: &str| {
            if text.is_empty() { String::new() } else { format!("{command}{{{text}}}") }
        };
        format!("{targets}\\[{tex}{}{}\\]", with("\\,\\mbox", &punctuation), with("\\tag*", &tag))
    }

    fn refusal(&self, formula: &Formula) -> Option<String> {
        let is_sly = formula.tex.contains("^^").then(|| "it has ^^".to_owned());
        let unknown = || {
            unknown_command(&formula.tex).map(|name| format!("LaTeX output has no \\{name:.40}"))
        };
        is_sly.or_else(|| self.math.mathml(formula).err()).or_else(unknown)
    }

    /// LaTeX knows few colours by name.
    fn with_known_colours(&self, tex: &str) -> String {
        let Some(pattern) = tex.contains("\\color").then(|| COLOUR.as_ref()).flatten() else {
            return tex.into();
        };
        let in_numbers = |found: &Captures| match self.math.colour(&found[0]) {
            Some([red, green, blue]) => format!("\\color[RGB]{{{red},{green},{blue}}}"),
            None => found[0].into(),
        };
        pattern.replace_all(tex, in_numbers).into()
    }
}

#[cfg(test)]
mod tests {
    use super::unknown_command;

    #[test]
    fn a_command_is_found_wherever_it_stands() {
        assert_eq!(unknown_command(r"\begin{matrix}\alpha\\input\,\end{matrix}"), None);
        assert_eq!(unknown_command(r"\color{\input{a}}"), Some("input"));
        assert_eq!(unknown_command(r"\begin {input}{a}"), Some("input"));
    }
}
