//! Blocks of code, and what their fences say about them.

use super::blocks::Reader;
use crate::base::Diagnostic;
use crate::base::source::Span;
use crate::document::options::Options;
use crate::document::tree::{Block, Code, Examples, Formula, Inline, Role, is_transcript};
use crate::read::setup;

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

/// The language and the options in `yacas notest`, `yacas,notest`, `{yacas}` or `{.yacas notest}`.
fn split(info: &str) -> (&str, String) {
    let Some((inside, after)) = info.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'))
    else {
        let (language, options) =
            info.split_at(info.find([' ', '\t', ',', '{']).unwrap_or(info.len()));
        let braced = options.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        return (language, braced.unwrap_or(options).into());
    };
    let words = || inside.split([' ', '\t', ',']).filter(|word| !word.is_empty());
    let class = words().find(|word| word.eq_ignore_ascii_case(".yacas"));
    let word =
        class.or(words().find(|word| word.starts_with('.'))).or(words().next()).unwrap_or("");
    (word.trim_start_matches('.'), inside.replacen(word, "", 1) + after)
}

/// The code with its role, and between the marks of its file.
fn placed(role: Option<Role>, code: Code, file: Option<&str>, fence: &Span) -> Vec<Block> {
    let file = file.filter(|_| !matches!(role, Some(Role::Chunk(_) | Role::Shown)));
    let mark = |name| file.map(|_| Block::ScriptFile(fence.meaning(name)));
    let blocks = [file.and_then(mark), role.map(Block::Role), Some(Block::Code(code)), mark("-")];
    blocks.into_iter().flatten().collect()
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
        let (language, options) = split(info);
        let options = Options::of(&options);
        if language.eq_ignore_ascii_case("yacas") {
            self.yacas(&options, lines, fence)
        } else {
            self.other_language(info, &options, lines, fence)
        }
    }

    fn yacas(&mut self, options: &Options, lines: &[Span], fence: &Span) -> Vec<Block> {
        let lines: Vec<_> = lines.iter().map(|line| line.of(line.text().trim_end())).collect();
        if options.kind == Some("setup") {
            let session = options.session.map(|name| fence.meaning(name));
            return setup(session, lines, self.reading.diagnostics);
        }
        let usual = is_transcript(&lines).then_some(Role::Transcript(Examples::Tested));
        let mut role = options.role(fence).or(usual);
        if let Some(word) = options.unknown.first() {
            let message = format!(
                "{word} means nothing here; a yacas fence takes notest, shown, program, setup, \
                 chunk=NAME, file=NAME or session=NAME"
            );
            self.reading.warn(fence, message);
            // An example runs whatever its fence says; but code may not be meant to.
            role = role.or(options.file.is_none().then_some(Role::Shown));
        }
        if matches!(role, Some(Role::Session(_))) && !is_transcript(&lines) {
            let message = "session=NAME is for transcripts and set-up; this is code of the program";
            self.reading.warn(fence, message);
            role = None;
        }
        placed(role, Code { lines, ..Code::default() }, options.file, fence)
    }

    fn other_language(
        &mut self,
        info: &str,
        options: &Options,
        lines: &[Span],
        fence: &Span,
    ) -> Vec<Block> {
        let language = split(info).0.to_lowercase();
        let is_slip = language == "ys"
            || language.starts_with("yacas")
            || strsim::osa_distance(&language, "yacas") < 2;
        if is_slip && is_transcript(lines) {
            let message = "these examples are not tested; for that, mark the fence `yacas`";
            self.reading.diagnostics.push(Diagnostic::warning(fence, message).hiding_examples());
        }
        let is_mdbook = self.reading.settings.is_mdbook;
        let shown = if info.is_empty() && is_mdbook { "text" } else { info };
        let mut code = Code { lines: lines.into(), info: shown.into(), ..Code::default() };
        // Other tools fill an empty fence from the file that it names.
        let is_tangled = !lines.is_empty() && options.chunk.or(options.file).is_some();
        if is_tangled {
            code.info = language;
            let role =
                options.role(fence).filter(|role| matches!(role, Role::Chunk(_) | Role::Shown));
            return placed(role.or(Some(Role::Program)), code, options.file, fence);
        }
        if is_mdbook && code.language() == Some("rust") {
            fold(&mut code);
            complete_program(&mut code, fence);
        }
        placed(Some(Role::Shown), code, None, fence)
    }
}
