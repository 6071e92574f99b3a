//! Random Markdown in which no word stands twice, so that each can be looked for in every output.

use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;
use yacas_docgen::{Conversion, Diagnostic, Engine, Format, Project, SourceFormat};

/// In these forms `@` is a word, `%` is running text, and `§` is blocks.
const INLINES: &[&str] = &[
    "*%*",
    "**%**",
    "~~%~~",
    "`@`",
    "% %",
    "%, % and %",
    "%<br>%",
    "[%](https://example.org)",
    "[%](#nowhere)",
    "![%](nowhere.png)",
    "<kbd>@</kbd>",
    "<sub>%</sub>",
    "<u>%</u>",
    "<span lang=\"de\">%</span>",
    "<a id=\"a\">%</a>",
    "<!-- comment -->%",
    "<odd>%</odd>",
    "<b>%",
    "<https://example.org/@>",
    "$\\text{@}$",
    "$$\\mathrm{x}\\text{@}$$",
    "$\\wrong{@}$",
    "@[^¶]",
    "@[^1] %",
];
const LEAVES: &[&str] = &[
    "%",
    "%\n%",
    "#### %",
    "###### % {#id}",
    "%\n\n***",
    "```\n@\n```",
    "```rust\nlet @ = 1;\n```",
    "    @",
    "```python\n@ # @\n```",
    "```yacas\n@;\n```",
    "```math\n\\text{@}\n```",
    "| % | % |\n|:-:|--:|\n| % | % |",
    "| % |\n|---|\n| % | @ |",
    "| @ |\n|---|\n| @ |\n\nTable: %",
    "![%](nowhere.png){#figure}",
    "<p align=\"center\">%</p>",
    "<script>@</script>",
    "<h3>@</h3>",
    "<pre>@</pre>",
    "<!-- a --> @ <!-- b -->",
    "[^unused]: @",
];
/// The lines of `§` get the margin that stands after the form.
const CONTAINERS: &[(&str, &str)] = &[
    ("§\n\n§", ""),
    ("- §\n- §", "  "),
    ("7. §\n\n8. §", "   "),
    ("- [x] @\n\n  §", "  "),
    ("> §", "> "),
    ("> [!NOTE]\n> §", "> "),
    ("%\n:   §", "    "),
    ("<details><summary>%</summary>\n\n§\n\n</details>", ""),
    ("<table><tr><th colspan=\"2\">@</th></tr><tr><td>\n\n§\n\n</td><td>@</td></tr></table>", ""),
];

/// The form with each `hole` filled by the next of `parts`.
fn filled(form: &str, hole: char, parts: &[String]) -> String {
    let mut pieces = form.split(hole);
    let first = pieces.next().unwrap().to_owned();
    pieces.zip(parts.iter().cycle()).fold(first, |text, (after, part)| text + part + after)
}

fn text() -> impl Strategy<Value = String> {
    Just("@".to_owned()).prop_recursive(3, 8, 3, |inner| {
        (select(INLINES), prop::collection::vec(inner, 3))
            .prop_map(|(form, parts)| filled(form, '%', &parts))
    })
}

fn with_text(forms: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    (forms, prop::collection::vec(text(), 2)).prop_map(|(form, parts)| filled(&form, '%', &parts))
}

fn blocks() -> impl Strategy<Value = String> {
    with_text(select(LEAVES).prop_map(String::from)).prop_recursive(4, 12, 2, |inner| {
        with_text((select(CONTAINERS), prop::collection::vec(inner, 2)).prop_map(
            |((form, margin), parts)| {
                let parts: Vec<_> =
                    parts.iter().map(|part| part.replace('\n', &format!("\n{margin}"))).collect();
                filled(form, '§', &parts)
            },
        ))
    })
}

/// A chapter whose last part is an entry, with up to three notes.
pub(crate) fn document() -> impl Strategy<Value = String> {
    let titles = with_text(Just("# %\n\n## %".to_owned()));
    (titles, prop::collection::vec(blocks(), 6)).prop_map(|(titles, parts)| {
        let [before, entry, more, notes @ ..] = &parts[..] else { unreachable!() };
        let mut text = format!("{titles}\n\n{before}\n\n### `f` --- @\n\n{entry}\n\n{more}\n");
        for (label, note) in (1..).zip(notes) {
            text += &format!("\n[^{label}]: {}\n", note.replace('\n', "\n    "));
        }
        let labels = ["1", "2", "3"].map(String::from);
        // A word with digits in it is never hyphenated.
        let words: Vec<_> = (0..text.matches('@').count()).map(|n| format!("q{n}z")).collect();
        filled(&filled(&text, '¶', &labels), '@', &words)
    })
}

fn engine() -> Engine {
    Arc::new(|host| yacas::Builder::new().host(host).build())
}

pub(crate) const NAME: &str = "nowhere/a.md";

/// The lines that a warning names. One on a note stands for the whole note.
fn warned_lines(text: &str, diagnostics: &[Diagnostic]) -> Vec<usize> {
    let lines_of = |flaw: String| {
        let (place, message) = flaw.split_once(&format!("{NAME}:"))?.1.split_once(' ')?;
        let first: usize = place.split(':').next()?.parse().ok()?;
        let is_indented = |line: &&str| line.is_empty() || line.starts_with(' ');
        let further = if message.contains(" note") {
            text.lines().skip(first).take_while(is_indented).count()
        } else {
            0
        };
        message.lines().next()?.contains("left out").then_some(first..=first + further)
    };
    diagnostics.iter().map(ToString::to_string).filter_map(lines_of).flatten().collect()
}

/// Each word of these lines, with its line.
fn words<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Vec<(usize, String)> {
    let word = regex::Regex::new(r"q\d+z").unwrap();
    lines
        .flat_map(|(at, line)| word.find_iter(line).map(move |found| (at, found.as_str().into())))
        .collect()
}

#[track_caller]
pub(crate) fn assert_shown(text: &str, format: &str, output: &str, diagnostics: &[Diagnostic]) {
    let warned = warned_lines(text, diagnostics);
    for (line, word) in words((1..).zip(text.lines())) {
        assert!(
            output.contains(&word) || warned.contains(&line),
            "{format} lacks {word} of\n{text}\n\n{output}"
        );
    }
}

pub(crate) fn build(text: &str, format: Format) -> (Vec<yacas_docgen::Output>, Project) {
    let mut project = Project::of_text(NAME.as_ref(), text.into(), &Default::default());
    (project.build(&[format], &engine()), project)
}

pub(crate) fn every_word_is_shown(text: &str) {
    for (format, suffix) in [(Format::Html, ".html"), (Format::Latex, ".tex")] {
        let (outputs, project) = build(text, format);
        let files = outputs.iter().filter(|output| output.path.ends_with(suffix));
        let shown: String = files.map(|file| str::from_utf8(&file.contents).unwrap()).collect();
        assert_shown(text, suffix, &shown, project.diagnostics());
    }
    // What has been converted is read again, since a word may be in the file and yet not in its book.
    for (format, name) in [
        (SourceFormat::Markdown, "a.md"),
        (SourceFormat::Markup, "a.txt"),
        (SourceFormat::Calls, "a.chapt"),
    ] {
        let Conversion { outputs, diagnostics, .. } =
            Conversion::of_text(NAME.as_ref(), text.into(), format);
        let converted = String::from_utf8(outputs[0].contents.clone()).unwrap();
        let path = Path::new("nowhere").join(name);
        let latex = Project::of_text(&path, converted.clone(), &Default::default())
            .build(&[Format::Latex], &engine());
        assert_shown(text, &converted, str::from_utf8(&latex[0].contents).unwrap(), &diagnostics);
    }
    the_console_shows_the_entry(text);
}

/// But for the notes, which may belong to the text before it.
fn the_console_shows_the_entry(text: &str) {
    let project = Project::of_text(NAME.as_ref(), text.into(), &Default::default());
    let Some(help) = project.help().remove("f") else { return };
    let start = text.find("### `f`").unwrap();
    let entry =
        "\n".repeat(text[..start].lines().count()) + &text[start..text.find("\n[^1]: ").unwrap()];
    assert_shown(&entry, "the console", &help.text, project.diagnostics());
}
