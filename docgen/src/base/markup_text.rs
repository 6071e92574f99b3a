//! Markup being written, in which it matters what starts a line.

#[derive(Default)]
pub(crate) struct Page {
    pub(crate) text: String,
}

/// Text in which nothing is taken for a mark.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let rest = &text[at + c.len_utf8()..];
        let opens_mark =
            c == '<' && ["*", "i>", "/i>", "I>", "/I>"].iter().any(|mark| rest.starts_with(mark));
        if matches!(c, '{' | '$') || opens_mark || escaped.ends_with('\\') && "}<>".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

impl Page {
    fn is_at_line_start(&self) -> bool {
        self.text.is_empty() || self.text.ends_with('\n')
    }

    /// Continues the paragraph, which no line end in `markup` can end.
    pub(crate) fn add(&mut self, markup: &str) {
        for (position, line) in markup.split('\n').enumerate() {
            if position > 0 {
                self.end_line();
            }
            let line = if self.is_at_line_start() { line.trim_start() } else { line };
            if self.is_at_line_start() && line.starts_with('*') {
                self.text.push(' ');
            }
            self.text += line;
        }
    }

    pub(crate) fn end_line(&mut self) {
        if !self.is_at_line_start() {
            self.text.push('\n');
        }
    }

    pub(crate) fn start_line(&mut self, start: &str) {
        self.end_line();
        self.text += start;
    }

    pub(crate) fn line(&mut self, line: &str) {
        self.start_line(&line.replace('\n', " "));
        self.text.push('\n');
    }

    pub(crate) fn end_paragraph(&mut self) {
        self.end_line();
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// `is_announced` if a label has said that code follows.
    pub(crate) fn code(&mut self, lines: &[&str], is_announced: bool) {
        let looks_like_heading = |line: &&str| line.starts_with('\t') || line.starts_with("    ");
        if !is_announced && lines.first().is_some_and(looks_like_heading) {
            self.line("*CODE");
        }
        lines.iter().for_each(|line| self.line(&format!("\t{line}")));
    }
}
