//! Turns a script into markup: its doc comments become text, and the rest becomes code.

use std::sync::Arc;

use super::markup::is_heading;
use crate::base::source::SourceFile;
use crate::document::tree::has_prompt;

/// The markup for a script. With `strip`, only that of its `///` and `/** */` comments.
pub fn weave(script: &str, strip: bool) -> String {
    lines(script, strip).into_iter().map(|(line, _)| line + "\n").collect()
}

pub(crate) fn woven(script: &SourceFile) -> Arc<SourceFile> {
    let (text, origins): (Vec<_>, _) = lines(&script.text, false).into_iter().unzip();
    SourceFile::derived(script.path.clone(), text.join("\n"), origins)
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Code,
    String,
    Comment,
    Documentation,
}

/// The state after a line that is not documentation.
fn scan(mut state: State, line: &str) -> State {
    let mut rest = line.as_bytes();
    loop {
        (state, rest) = match (state, rest) {
            (_, []) | (State::Code, [b'/', b'/', ..]) => return state,
            (State::Code, [b'"', rest @ ..]) => (State::String, rest),
            (State::Code, [b'/', b'*', rest @ ..]) => (State::Comment, rest),
            (State::String, [b'\\', _, rest @ ..]) => (state, rest),
            (State::String, [b'"', rest @ ..]) | (State::Comment, [b'*', b'/', rest @ ..]) => {
                (State::Code, rest)
            }
            (_, [_, rest @ ..]) => (state, rest),
        };
    }
}

/// A prompt keeps its spaces, so that the reader can say that a TAB is missing.
fn unindented(text: &str) -> &str {
    if has_prompt(text) && !text.contains('\t') {
        text
    } else {
        text.trim_start_matches([' ', '\u{a0}'])
    }
}

/// The text of a line if it is documentation. `rest` is the script from that line on.
fn documentation<'a>(line: &'a str, rest: &str, state: &mut State) -> Option<&'a str> {
    let start = line.trim_start();
    // A block comment counts only if no code follows it on its last line.
    let stands_alone = || {
        let after = rest.trim_start()[3..].split_once("*/").map(|(_, after)| after);
        after.is_some_and(|after| after.lines().next().unwrap_or("").trim().is_empty())
    };
    let text = match state {
        State::Code if start.starts_with("///") => {
            return Some(unindented(start.trim_start_matches('/')));
        }
        State::Code if start.starts_with("/**") && !start.starts_with("/**/") && stands_alone() => {
            &start[3..]
        }
        State::Documentation => line,
        _ => return None,
    };
    let (inside, is_closed) = text.split_once("*/").map_or((text, false), |split| (split.0, true));
    let is_first = *state == State::Code;
    *state = if is_closed { State::Code } else { State::Documentation };
    // An asterisk at the margin is a label's, and one after spaces is decoration.
    let decorated = inside.strip_prefix(' ').and_then(|text| text.trim_start().strip_prefix('*'));
    Some(
        match decorated {
            _ if is_first => inside.trim_start_matches(['*', ' ']),
            Some(text) => text.trim_start_matches(' '),
            None if inside.contains('\t') => inside,
            None => unindented(inside),
        }
        .trim_end(),
    )
}

/// Each line of markup, with the line of the script that it comes from.
fn lines(script: &str, strip: bool) -> Vec<(String, usize)> {
    let (mut state, mut rest, mut runs) = (State::Code, script, Vec::new());
    for (number, line) in (1..).zip(script.lines()) {
        let in_string = state == State::String;
        let text = documentation(line, rest, &mut state);
        if text.is_none() {
            state = scan(state, line);
        }
        runs.push((text.is_some(), text.unwrap_or(line), number, in_string));
        rest = rest.split_once('\n').map_or("", |split| split.1);
    }
    let is_blank =
        |line: &(bool, &str, usize, bool)| !line.0 && !line.3 && line.1.trim().is_empty();
    let is_sample = |text: &str| text.starts_with('\t') && !is_heading(text);
    let mut markup: Vec<(String, usize)> = Vec::new();
    for run in runs.chunk_by(|a, b| a.0 == b.0) {
        let (is_text, start) = (run[0].0, run[0].2);
        if is_text {
            let is_untested = run
                .iter()
                .any(|line| line.1.starts_with('*') && line.1.trim_end().ends_with("notest"));
            for block in run.chunk_by(|a, b| {
                is_sample(a.1) == is_sample(b.1) || is_sample(a.1) && b.1.starts_with('\t')
            }) {
                // Code in a comment is no part of the program.
                let is_announced = markup.last().is_some_and(|line| line.0.starts_with("*CODE"));
                let is_empty = block.iter().all(|line| line.1.trim().is_empty());
                if is_sample(block[0].1) && !is_announced && !is_empty {
                    let is_example =
                        block.iter().any(|line| line.1.trim_start().starts_with("In>"));
                    let role = if !is_example {
                        "shown"
                    } else if is_untested {
                        "notest"
                    } else {
                        "test"
                    };
                    markup.push((format!("*CODE {role}"), block[0].2));
                }
                markup.extend(block.iter().map(|line| (line.1.to_owned(), line.2)));
            }
            continue;
        }
        let first = run.iter().position(|line| !is_blank(line)).unwrap_or(run.len());
        let code = &run
            [first..run.iter().rposition(|line| !is_blank(line)).map_or(first, |last| last + 1)];
        markup.extend((!markup.is_empty()).then(|| (String::new(), start)));
        if let Some((first, last)) = code.first().zip(code.last()).filter(|_| !strip) {
            if !is_sample(&format!("\t{}", first.1)) || code.iter().any(|line| has_prompt(line.1)) {
                markup.push(("*CODE".into(), first.2));
            }
            markup.extend(code.iter().map(|line| (format!("\t{}", line.1), line.2)));
            markup.push((String::new(), last.2));
        }
    }
    markup
}
