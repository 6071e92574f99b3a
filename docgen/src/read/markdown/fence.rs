//! Blocks of code, and what their fences say about them.

use super::blocks::Reader;
use crate::base::source::Span;
use crate::document::tree::{Block, Code, Examples, Formula, Inline, Role, is_transcript};

/// In Rust, mdBook folds away a line that starts with `# `, and shows `##` as `#`.
fn fold(code: &mut Code) {
    for (position, line) in code.lines.iter_mut().enumerate() {
        let Some(rest) = line.text().trim_start().strip_prefix('#') else { continue };
        let indent = &line.text()[..line.text().len() - rest.len() - 1];
        let shown = match rest.chars().next() {
            Some('#') => rest,
            Some(' ') | None => {
                code.folded.push(position);
                rest.get(1..).unwrap_or("")
            }
            Some(_) => continue,
        };
        *line = line.standing_for([indent, shown].concat());
    }
}

/// As in mdBook, Rust that is meant to run gets a folded `main`, so that a copy of it compiles.
fn complete_program(code: &mut Code, fence: &Span) {
    let mut options = code.info.split([',', ' ', '\t']);
    let is_only_shown =
        options.any(|option| ["ignore", "noplayground", "noplaypen"].contains(&option));
    if is_only_shown || code.lines.iter().any(|line| line.text().contains("fn main")) {
        return;
    }
    let is_for_crate = |line: &&Span| line.text().trim_start().starts_with("#![");
    let attributes = code.lines.iter().take_while(is_for_crate).count();
    let added =
        [(0, "#![allow(unused)]"), (attributes + 1, "fn main() {"), (code.lines.len() + 2, "}")];
    for (position, text) in added {
        code.lines.insert(position, fence.standing_for(text.into()));
        code.folded.iter_mut().filter(|own| **own >= position).for_each(|own| *own += 1);
        code.folded.push(position);
    }
    code.folded.sort_unstable();
}

impl Reader<'_, '_> {
    pub(super) fn fence(&mut self, info: &str, lines: &[Span], fence: &Span) -> Vec<Block> {
        let (language, option) = info.split_once([' ', ',']).unwrap_or((info, ""));
        if language == "math" {
            let tex = lines.iter().map(Span::text).collect::<Vec<_>>().join("\n");
            let mut formula = Formula::new(lines.first().unwrap_or(fence).standing_for(tex), true);
            let name = option.trim().strip_prefix("{#").and_then(|rest| rest.strip_suffix('}'));
            (formula.is_tex, formula.name) = (true, name.map(String::from));
            return vec![Block::Paragraph(vec![Inline::Formula(formula)])];
        }
        if language != "yacas" {
            let is_mdbook = self.reading.settings.is_mdbook;
            let info = if info.is_empty() && is_mdbook { "text" } else { info };
            let mut code = Code { lines: lines.into(), info: info.into(), folded: Vec::new() };
            if is_mdbook && code.language() == Some("rust") {
                fold(&mut code);
                complete_program(&mut code, fence);
            }
            return vec![Block::Role(Role::Shown), Block::Code(code)];
        }
        let lines: Vec<_> = lines.iter().map(|line| line.of(line.text().trim_end())).collect();
        let is_transcript = is_transcript(&lines);
        let code = Block::Code(Code { lines, ..Code::default() });
        let role = match option.trim().split_once('=').unwrap_or((option.trim(), "")) {
            ("", _) if is_transcript => Role::Transcript(Examples::Tested),
            ("", _) => return vec![code],
            ("notest", _) => Role::Transcript(Examples::Untested),
            ("program", _) => Role::Program,
            ("shown", _) => Role::Shown,
            ("chunk", name) => Role::Chunk(fence.meaning(name)),
            ("file", name) => {
                let [file, default] =
                    [name, "-"].map(|name| Block::ScriptFile(fence.meaning(name)));
                return vec![file, code, default];
            }
            _ => {
                let message = "a yacas fence takes notest, shown, program, chunk=NAME or file=NAME";
                self.reading.warn(fence, message);
                Role::Shown
            }
        };
        vec![Block::Role(role), code]
    }
}
