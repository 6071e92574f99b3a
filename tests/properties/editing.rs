//! The two commands that edit documents: `test --update` and `stitch`.

use std::fs;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use yacas_docgen::{Access, Engine, Project, Tangled, TestOptions};
use yacas_engine::decode;

/// Where a block stands: the file's name, the lines before and after it, and the margin of its own.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame(&'static str, &'static str, &'static str, &'static str);

const FRAMES: &[Frame] = &[
    Frame("a.md", "```yacas\n", "```\n", ""),
    Frame("a.md", "~~~~ Yacas\n", "~~~~\n", ""),
    Frame("a.md", "1. Item\n\n   ```yacas\n", "   ```\n", "   "),
    Frame("a.md", "> ````yacas\n", "> ````\n", "> "),
    Frame("a.txt", "*CODE\n", "", "\t"),
];

pub(super) fn frame() -> impl Strategy<Value = Frame> {
    select(FRAMES)
}

/// Takes text and gives the bytes that an editor would save.
#[derive(Debug, Clone, Copy)]
pub(super) struct Saver(fn(&str) -> Vec<u8>);

pub(super) fn saver() -> impl Strategy<Value = Saver> {
    select(vec![
        Saver(|text| text.into()),
        Saver(|text| format!("\u{feff}{text}").replace('\n', "\r\n").into()),
        Saver(|text| text.replace('\n', "\r").chars().map(|c| c as u8).collect()),
        Saver(|text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()),
    ])
}

impl Frame {
    /// `role` is `test`, `chunk=NAME` or nothing.
    fn around(self, role: &str, lines: &[String]) -> String {
        let Self(_, before, after, margin) = self;
        let lines: String = lines.iter().map(|line| format!("{margin}{line}\n")).collect();
        format!("Téxt.\n\n{} {role}\n{lines}{after}\n", before.trim_end())
    }
}

fn read(path: &std::path::Path) -> Project {
    Project::read(&[path.into()], &Access::default())
}

const ODD: &[&str] = &[
    "a",
    "b c",
    "\n",
    "\n",
    "  ",
    "    ",
    "\t",
    "é",
    "Ж",
    "-1",
    ";",
    "//",
    "/*",
    "*/",
    "...",
    "\"",
    "\\",
    "\r",
    "```",
    "~~~~",
    "In>",
    "Out>",
    "error",
    "{{#include x}}",
    "$$",
    "> ",
];
const SHOWN: &[&[&str]] = &[
    &[],
    &["Out> old"],
    &["old", "Out> old; // kept"],
    &["// kept", ""],
    &["Out> old", "// kept"],
];

/// The lines of an example whose input prints and gives odd text.
pub(super) fn example() -> impl Strategy<Value = Vec<String>> {
    let text = || {
        let piece = |piece: &str| {
            piece.chars().map(|c| format!("CharString({}),", u32::from(c))).collect::<String>()
        };
        prop::collection::vec(select(ODD), 0..4)
            .prop_map(move |pieces| format!("ConcatStrings({}\"\")", piece(&pieces.concat())))
    };
    (text(), text(), 0..4, select(SHOWN)).prop_map(|(printed, value, kind, shown)| {
        let input = match kind {
            0 => format!("In> {value}"),
            1 => format!("In> WriteString({printed})"),
            2 => format!("In> [Echo({printed}); {value};]"),
            _ => format!("In> Check(False, {printed})"),
        };
        [input].into_iter().chain(shown.iter().map(|line| line.to_string())).collect()
    })
}

/// Either the file is left with an error, or it has the same examples and comments, and they pass.
/// True if it has been updated.
pub(super) fn updating_is_safe(
    examples: &[Vec<String>],
    frame: Frame,
    Saver(saved): Saver,
) -> bool {
    let text = frame.around("test", &examples.concat()) + &frame.around("test", &["In> 1".into()]);
    let (folder, mut options) = (tempfile::tempdir().unwrap(), TestOptions::default());
    let path = folder.path().join(frame.0);
    fs::write(&path, saved(&text)).unwrap();
    let engine: Engine = Arc::new(|host| yacas::Builder::new().host(host).build());
    options.update = true;
    let report = read(&path).test(&options, &engine, &|_, _| {});
    let Some((_, bytes)) = report.updated_files().pop() else {
        assert!(report.diagnostics.iter().any(|flaw| flaw.message().contains("left as it was")));
        return false;
    };
    let bytes = bytes.unwrap();
    fs::write(&path, &bytes).unwrap();
    let (new, again) = (decode(&bytes), read(&path).test(&options, &engine, &|_, _| {}));
    let inputs = |report: &yacas_docgen::TestReport| {
        Vec::from_iter(report.outcomes.iter().map(|own| own.input.clone()))
    };
    assert_eq!((inputs(&again), again.skipped), (inputs(&report), 0), "{new}");
    assert!(again.outcomes.iter().all(|own| own.failure.is_none() && !own.is_updated()), "{new}");
    assert!(again.diagnostics.is_empty(), "{new}");
    assert_eq!(new.matches("// kept").count(), text.matches("// kept").count(), "{new}");
    let outside = |text: &str| {
        Vec::from_iter(
            text.lines()
                .filter(|line| line.contains("Téxt") || line.contains("test"))
                .map(String::from),
        )
    };
    assert_eq!(outside(&new), outside(&text));
    assert_eq!(saved(&new), bytes);
    true
}

/// For each block: how many lines it has, and which earlier block uses it, where and how indented.
pub(super) type Web = Vec<(usize, Index, Index, usize)>;

pub(super) fn web() -> impl Strategy<Value = Web> {
    prop::collection::vec((1..4usize, any::<Index>(), any::<Index>(), 0..3usize), 1..6)
}

/// A line of the tangled file, and how it is edited.
pub(super) fn edits() -> impl Strategy<Value = Vec<(Index, u8)>> {
    prop::collection::vec((any::<Index>(), 0..4u8), 1..4)
}

fn document(web: &Web, frame: Frame) -> String {
    let mut blocks: Vec<Vec<String>> = Vec::new();
    for (number, (count, user, position, indent)) in web.iter().enumerate() {
        if number > 0 {
            let user = user.get_mut(&mut blocks);
            user.insert(position.index(user.len()) + 1, format!("{:indent$}<<c{number}>>", ""));
        }
        // The first line is never edited away, so that the block stays one.
        let name = |line| char::from(b'a' + (4 * number + line) as u8).to_string().repeat(8);
        blocks.push((0..*count).map(|line| format!("{}({line});", name(line))).collect());
    }
    let role = |number| if number == 0 { String::new() } else { format!("chunk=c{number}") };
    blocks.iter().enumerate().map(|(number, lines)| frame.around(&role(number), lines)).collect()
}

/// Tangling after stitching gives the edited file, and the rest of the document is as it was.
pub(super) fn stitching_undoes_tangling(
    web: &Web,
    edits: &[(Index, u8)],
    frame: Frame,
    Saver(saved): Saver,
) {
    let (folder, text) = (tempfile::tempdir().unwrap(), document(web, frame));
    let path = folder.path().join(frame.0);
    fs::write(&path, saved(&text)).unwrap();
    let mut project = read(&path);
    let code = project.tangle(false).remove(0).text;
    let mut lines: Vec<_> = code.lines().map(|line| format!("{line}\n")).collect();
    for (position, kind) in edits {
        let line = position.get_mut(&mut lines);
        *line = match kind {
            0 => line.replace(';', "; é"),
            1 => line.clone() + &line.replace('(', "_new("),
            2 => format!("{line}\n{}", line.replace('(', "_more(")),
            _ if line.contains("(0)") => continue,
            _ => String::new(),
        };
        lines.retain(|line| !line.is_empty());
    }
    let edited = Tangled { name: None, path: "a.ys".into(), text: lines.concat() };
    let documents = project.stitch(std::slice::from_ref(&edited), false);
    let documents = documents.unwrap_or_else(|flaws| panic!("{flaws:?}\n{text}\n{}", edited.text));
    documents.iter().for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
    let bytes = fs::read(&path).unwrap();
    let (new, again) = (decode(&bytes), read(&path).tangle(false).remove(0).text);
    let trimmed = |text: &str| Vec::from_iter(text.lines().map(|line| line.trim_end().to_owned()));
    assert_eq!(trimmed(&again), trimmed(&edited.text), "{new}");
    let is_code =
        |line: &&str| line.contains(");") || line.trim_matches([' ', '\t', '>']).is_empty();
    let rest =
        |text: &str| Vec::from_iter(text.lines().filter(|line| !is_code(line)).map(String::from));
    assert_eq!((rest(&new), saved(&new)), (rest(&text), bytes));
}
