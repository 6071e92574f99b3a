//! `yacasdoc stitch`: edits of tangled files go back into the document.

mod support;

use std::fs;

use support::{folder_with, yacasdoc};
use tempfile::TempDir;

const DOCUMENT: &str = "# A\n\n```yacas\nf(x) := [\n  <<body>>\n];\n```\n\n\
                        - Item\n\n  ```yacas chunk=body\n  Local(y);\n  y := x;\n  ```\n\n\
                        ```yacas\nIn> f(1)\nOut> 1\n```\n\n\
                        ```python file=sub/p.py\ndef g():\n    <<twice>>\n    <<twice>>\n    pass\n```\n\n\
                        ```python chunk=twice\nprint(1)\n```\n";

struct Tangled(TempDir, &'static str);

impl Tangled {
    fn of(name: &'static str, bytes: impl AsRef<[u8]>, flags: &[&str]) -> Self {
        let folder = folder_with(&[]);
        fs::write(folder.path().join(name), bytes).unwrap();
        let (status, _, errors) = yacasdoc(&folder, &[&["book2ys", name], flags].concat());
        assert_eq!(status, 0, "{errors}");
        Self(folder, name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn edit(&self, name: &str, old: &str, new: &str) -> &Self {
        assert!(self.read(name).contains(old), "{}", self.read(name));
        fs::write(self.0.path().join(name), self.read(name).replacen(old, new, 1)).unwrap();
        self
    }

    #[track_caller]
    fn stitch(&self) -> &Self {
        let (status, _, errors) = yacasdoc(&self.0, &["stitch", self.1]);
        assert_eq!(status, 0, "{errors}");
        self
    }

    #[track_caller]
    fn refuses(&self, parts: &[&str]) {
        let before = self.read(self.1);
        let (status, _, errors) = yacasdoc(&self.0, &["stitch", self.1]);
        assert!(status == 1 && parts.iter().all(|part| errors.contains(part)), "{errors}");
        assert_eq!(self.read(self.1), before);
    }
}

#[test]
fn an_edit_goes_to_its_block() {
    for (old, new, in_document) in [
        ("  y := x;", "  y := 2*x;", ("  y := x;", "  y := 2*x;")),
        ("  Local(y);\n", "", ("  Local(y);\n", "")),
        ("x;\n];", "x;\n\n  y;\n];", ("  y := x;\n", "  y := x;\n\n  y;\n")),
        ("x;\n];", "x;\ny;\n];", ("<<body>>\n", "<<body>>\ny;\n")),
        ("f(x)", "a;\nf(x)", ("f(x)", "a;\nf(x)")),
        ("];\n", "];\nb;\n", ("];\n", "];\nb;\n")),
    ] {
        for flags in [&[][..], &["-strip"]] {
            let book = Tangled::of("a.md", DOCUMENT, flags);
            let edited = book.edit("a.ys", old, new).stitch().read("a.ys");
            assert_eq!(book.read("a.md"), DOCUMENT.replacen(in_document.0, in_document.1, 1));
            // The file counts as ours again.
            assert_eq!(yacasdoc(&book.0, &[&["book2ys", "a.md"], flags].concat()).0, 0);
            assert_eq!(book.read("a.ys").replace("\n  \n", "\n\n"), edited);
        }
    }
}

#[test]
fn neighbouring_edits_go_to_their_own_blocks() {
    let book = Tangled::of("a.md", DOCUMENT, &[]);
    book.edit("a.ys", "f(x) := [\n  Local(y);", "f(z) := [\n  // Why.\n  Local(y, w);").stitch();
    let expected = DOCUMENT.replace("f(x)", "f(z)").replace("Local(y)", "// Why.\n  Local(y, w)");
    assert_eq!(book.read("a.md"), expected);
    book.edit("a.ys", "Why", "How").stitch();
    assert_eq!(book.read("a.md"), expected.replace("Why", "How"));
}

#[test]
fn the_uses_of_a_chunk_must_agree() {
    let book = Tangled::of("a.md", DOCUMENT, &[]);
    book.edit("sub/p.py", "print(1)", "print(2)");
    book.refuses(&["sub/p.py:2:", "sub/p.py:3:", "a.md:28:", "the chunk twice"]);
    book.edit("sub/p.py", "print(1)", "print(3)").refuses(&["sub/p.py:2:", "sub/p.py:3:"]);
    book.edit("sub/p.py", "print(3)", "print(2)").stitch();
    assert_eq!(book.read("a.md"), DOCUMENT.replace("print(1)", "print(2)"));
    book.edit("sub/p.py", "    pass", "    once()\n    pass").stitch();
    assert!(book.read("a.md").contains("<<twice>>\n    once()\n    pass"));
}

#[test]
fn what_cannot_be_placed_is_refused_with_both_places() {
    for (old, new, places) in [
        ("  y := x;", "y := x;", ["a.ys:3:", "a.md:13:", "indented less"]),
        ("  y := x;\n];", "something else", ["a.ys:3:", "a.md:13:", "several blocks"]),
        ("f(1)", "f(2)", ["a.ys:5:", "a.md:17:", "transcript"]),
        ("];", "```\n];", ["a.ys:4:", "a.md:6:", "not be read as the same code"]),
        ("  y := x;", "  <<twice>>", ["a.ys:3:", "a.md:13:", "not be read as the same code"]),
    ] {
        Tangled::of("a.md", DOCUMENT, &[]).edit("a.ys", old, new).refuses(&places);
    }
}

#[test]
fn only_one_side_may_have_changed() {
    let book = Tangled::of("a.md", DOCUMENT, &[]);
    book.edit("a.md", "y := x", "y := -x").stitch();
    assert!(book.read("a.md").contains("-x") && !book.read("a.ys").contains("-x"));
    book.edit("a.ys", "];", "]; // End.").refuses(&["both", "a.ys:3:", "a.md:13:"]);

    // Text is not code.
    let book = Tangled::of("a.md", DOCUMENT, &[]);
    book.edit("a.md", "# A", "# B\n\nMore.").edit("a.ys", "y := x", "y := 1").stitch();
    assert!(book.read("a.md").contains("More.") && book.read("a.md").contains("y := 1"));

    fs::remove_file(book.0.path().join(".yacasdoc-tangled.json")).unwrap();
    book.edit("a.ys", "y := 1", "y := 2").refuses(&["has not written", "a.ys:3:"]);
}

#[test]
fn markup_keeps_its_tabs_its_encoding_and_its_line_ends() {
    let saved = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}")
            .replace('\n', "\r\n")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let book = Tangled::of("a.txt", saved("\ta;\n\t<<c>>\nÉ\n*CHUNK c\n\tb;\n\tc;"), &[]);
    fs::write(book.0.path().join("a.ys"), "é;\r\nb;\r\n\r\nc;\r\nd;").unwrap();
    book.stitch().edit("a.ys", "d;", "e;").stitch();
    let expected = saved("\té;\n\t<<c>>\nÉ\n*CHUNK c\n\tb;\n\t\n\tc;\n\te;");
    assert_eq!(fs::read(book.0.path().join("a.txt")).unwrap(), expected);
}

#[test]
fn included_lines_are_edited_in_their_own_file() {
    let text = "```yacas\na;\n{{#include part.inc}}\n```\n";
    let book = Tangled(folder_with(&[("a.md", text), ("part.inc", "b;\nc;\n")]), "a.md");
    assert_eq!(yacasdoc(&book.0, &["book2ys", "a.md"]).0, 0);
    book.edit("a.ys", "b;", "b1;\nb2;").stitch();
    assert_eq!([book.read("a.md"), book.read("part.inc")], [text, "b1;\nb2;\nc;\n"]);
}

#[test]
fn a_record_of_the_first_release_will_do() {
    let record = r#"{"version": 1, "files": {"a.ys": ["055626364cd04ff8ffaa4a2dd0eef14e63f1bdc51988a6c861dd7ae2b9b3f41c"]}}"#;
    let files = [("a.txt", "\ta;\n"), ("a.ys", "b;\n"), (".yacasdoc-tangled.json", record)];
    assert_eq!(Tangled(folder_with(&files), "a.txt").stitch().read("a.txt"), "\tb;\n");
}
