//! Reads the `In>` and `Out>` lines of a block of code.

use yacas_engine::{ErrorKind, Interpreter};

use crate::base::source::Span;

#[derive(Clone)]
pub(super) struct Example {
    /// The `In>` line.
    pub(super) place: Span,
    /// With the lines that a backslash joins to it.
    pub(super) input: String,
    pub(super) last_input_line: usize,
    /// The lines before `Out>`: more input, or what it prints. Only a parser can tell which.
    pub(super) between: Vec<Span>,
    /// From after `Out>`.
    pub(super) output: Vec<Span>,
}

impl Example {
    pub(super) fn shown_value(&self) -> Option<String> {
        (!self.output.is_empty()).then(|| joined(&self.output).trim().into())
    }
}

pub(super) fn joined(lines: &[Span]) -> String {
    lines.iter().map(Span::text).collect::<Vec<_>>().join("\n")
}

/// Adds to `examples`, and gives each `Out>` that belongs to none. `is_open` if the last example
/// may go on here, with only a blank line between.
pub(super) fn read<'a>(
    lines: &'a [Span],
    mut is_open: bool,
    examples: &mut Vec<Example>,
) -> Vec<&'a Span> {
    let mut strays = Vec::new();
    let (mut output_goes_on, mut quotes) = (false, 0);
    for line in lines {
        let text = line.text();
        let input = text.trim_start().strip_prefix("In>");
        match (examples.last_mut().filter(|_| is_open), input) {
            (Some(open), _)
                if open.between.is_empty()
                    && open.output.is_empty()
                    && open.input.ends_with('\\') =>
            {
                open.input.pop();
                open.input += input.unwrap_or(text);
                open.last_input_line = line.line();
            }
            (_, Some(input)) => {
                examples.push(Example {
                    place: line.clone(),
                    input: input.trim().to_owned(),
                    last_input_line: line.line(),
                    between: Vec::new(),
                    output: Vec::new(),
                });
                (is_open, output_goes_on) = (true, false);
            }
            // What an input prints need not end its line.
            (Some(open), None) if open.output.is_empty() => match text.split_once("Out>") {
                Some((printed, output)) => {
                    (output_goes_on, quotes) =
                        (!output.ends_with(';'), output.matches('"').count());
                    open.between.extend((!printed.trim().is_empty()).then(|| line.of(printed)));
                    open.output.push(line.of(output));
                }
                None => open.between.push(line.clone()),
            },
            (Some(open), None) if output_goes_on => {
                // A blank line ends a result, unless it stands in a string.
                let is_end = text.is_empty() && quotes.is_multiple_of(2);
                quotes += text.matches('"').count();
                output_goes_on = !is_end && !text.ends_with(';');
                open.output.extend((!is_end).then(|| line.clone()));
            }
            _ => strays.extend(text.trim_start().starts_with("Out>").then_some(line)),
        }
    }
    strays
}

/// Takes in following lines while the input is unfinished, or while they are indented and extend
/// it. Gives the whole input and the lines that are left.
pub(super) fn complete_input<'a>(
    example: &'a Example,
    yacas: &mut Interpreter,
) -> (String, &'a [Span]) {
    let (mut input, mut rest) = (example.input.clone(), &example.between[..]);
    let kind =
        |yacas: &mut Interpreter, text: &str| yacas.parse(text).err().map(|error| error.kind());
    // The input is parsed again with each line.
    const MAX_LINES: usize = 1000;
    while let [next, later @ ..] = rest
        && example.between.len() - rest.len() < MAX_LINES
    {
        let longer = format!("{}\n{}", input.trim_end_matches('\\'), next.text());
        let extends = match kind(yacas, &input) {
            Some(ErrorKind::Incomplete) => !next.text().starts_with("error: "),
            None if next.text().starts_with("  ") && !input.trim_end().ends_with(';') => {
                matches!(kind(yacas, &longer), None | Some(ErrorKind::Incomplete))
            }
            _ => input.ends_with('\\'),
        };
        if !extends {
            break;
        }
        (input, rest) = (longer, later);
    }
    (input, rest)
}
