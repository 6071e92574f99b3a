//! What an author does with a book: start, update, check and convert it.

mod support;

use std::fs;

use support::{folder_with, project_path, yacasdoc};

#[test]
fn a_starter_book_passes_and_is_never_overwritten() {
    let folder = folder_with(&[]);
    assert_eq!(yacasdoc(&folder, &["init", "b"]).0, 0);
    assert_eq!(yacasdoc(&folder, &["test", "--exact", "b"]).1, "1 passed, 0 failed, 0 skipped\n");
    assert_eq!(yacasdoc(&folder, &["check", "--strict", "--coverage", "b"]).0, 0);
    assert_eq!(yacasdoc(&folder, &["build", "--strict", "b"]).0, 0);
    assert_eq!(yacasdoc(&folder, &["init", "b"]).0, 1);
}

#[test]
fn our_own_books_are_complete() {
    let (status, _, errors) =
        yacasdoc(project_path(""), &["check", "--strict", "--coverage", "manmake", "book"]);
    assert_eq!(status, 0, "{errors}");
}

#[test]
fn updating_changes_only_stale_outputs_however_the_file_is_saved() {
    let before = "é  \n*E.G.\n\tIn> 1+1\n\tOut>  2 ;\n\tIn> 2+2\n\tOut> 5,\n\t  6;\n\t// é\n\
                  \tIn> Echo(1):Time(3)\n\t7\n\t... seconds taken\n\tIn> Head({})\n\tOut> 1\n\tIn> 9";
    let after = "é  \n*E.G.\n\tIn> 1+1\n\tOut>  2 ;\n\tIn> 2+2\n\tOut> 4;\n\t// é\n\
                 \tIn> Echo(1):Time(3)\n\t1\n\t... seconds taken\n\tOut> True:3\n\
                 \tIn> Head({})\n\terror: Head: the list is empty\n\tIn> 9\n\tOut> 9";
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for saved in forms {
        let folder = folder_with(&[]);
        let path = folder.path().join("a.txt");
        fs::write(&path, saved(before)).unwrap();
        assert_eq!(yacasdoc(&folder, &["test", "a.txt"]).0, 1);
        assert_eq!(yacasdoc(&folder, &["test", "--update", "a.txt"]).0, 0);
        assert_eq!(fs::read(&path).unwrap(), saved(after));
        assert_eq!(yacasdoc(&folder, &["test", "--exact", "a.txt"]).0, 0);
    }
}

#[test]
fn examples_in_comments_and_nested_fences_are_updated_in_place() {
    let folder = folder_with(&[
        ("f.ys", "/// Doubles.\n///\tIn> f(2)\nf(x) := 2*x;\n"),
        ("a.md", "> - Item\n>\n>   ```yacas\n>   In> 3!\n>   Out> 5\n>   ```\n"),
    ]);
    assert_eq!(yacasdoc(&folder, &["test", "--update", "f.ys", "a.md"]).0, 0);
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("f.ys"), "/// Doubles.\n///\tIn> f(2)\n///\tOut> 4\nf(x) := 2*x;\n");
    assert_eq!(read("a.md"), "> - Item\n>\n>   ```yacas\n>   In> 3!\n>   Out> 6\n>   ```\n");
}

#[test]
fn options_choose_and_report_examples() {
    let text = "\t\tFirst\n\n\tIn> 1\n\tOut> 1\n\n*CMD Second --- s\n*E.G.\n\tIn> Echo(\"<a>\")\n\tb\n\tOut> True\n";
    let folder = folder_with(&[("a.txt", text)]);
    let summary = |options: &[&str]| {
        let output = yacasdoc(&folder, &[&["test", "a.txt"], options].concat()).1;
        output.lines().last().unwrap().to_owned()
    };
    assert_eq!(summary(&["--junit", "r.xml", "--json", "r.json"]), "0 passed, 1 failed, 1 skipped");
    assert_eq!(summary(&["--values-only", "--all", "-j", "1"]), "2 passed, 0 failed, 0 skipped");
    assert_eq!(summary(&["--all", "--filter", "First$"]), "1 passed, 0 failed, 0 skipped");
    assert_eq!(summary(&["--all", "--shard", "2/2"]), "0 passed, 1 failed, 0 skipped");
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("r.xml").contains("<failure message=\"expected b, but got &#60;a&#62;&#10;\">"));
    let report: serde_json::Value = serde_json::from_str(&read("r.json")).unwrap();
    assert_eq!(
        (&report["tests"][0]["line"], &report["tests"][0]["group"]),
        (&8.into(), &"Second".into())
    );
}

#[test]
fn checking_finds_what_a_build_lets_pass() {
    let text = "*CMD f --- one\t\n*PARAMS\n\n    In> f(1)\n*CMD f --- two\n*INCLUDE g.ys\n";
    let folder = folder_with(&[("a.txt", text), ("g.ys", "g(x) := x;\ng'helper(x) := x;\n")]);
    let (status, _, errors) = yacasdoc(&folder, &["check", "--coverage", "a.txt"]);
    for flaw in [
        "is it *PARMS?",
        "a.txt:4:1: spaces stand",
        "f has two entries",
        "f has no example",
        "g has no entry",
    ] {
        assert!(errors.contains(flaw), "{flaw} is not in {errors}");
    }
    assert!(status == 0 && errors.ends_with("0 errors, 5 warnings\n"), "{errors}");
}

#[test]
fn markdown_and_settings_reach_the_pages() {
    let chapter = "# One\n\n**Bold** $a <+> b$[^n] ![A dot](dot.png) [on](two.md#a-part)\n\n\
                   | k |\n|---|\n| `v` |\n\n#### Examples\n\n[^n]: A note.\n";
    let settings = "language = 'nl'\nauthors = ['The team']\nload = ['ops.ys']\ntemplates = 'look'\n\
                    [headings]\nExamples = 'Voorbeelden'\n";
    let folder = folder_with(&[
        ("b/SUMMARY.md", "# Title\n- [1](one.md)\n  - [2](two.md)\n"),
        ("b/one.md", chapter),
        ("b/two.md", "# Two\n## A part\n"),
        ("b/dot.png", ""),
        ("b/ops.ys", "Infix(\"<+>\", 70);"),
        ("b/look/yacasdoc.css", "p {}"),
        ("b/yacasdoc.toml", settings),
    ]);
    let (status, _, errors) = yacasdoc(&folder, &["build", "--format=html,latex", "--strict", "b"]);
    assert_eq!(status, 0, "{errors}");
    let read = |name: &str| fs::read_to_string(folder.path().join("site").join(name)).unwrap();
    for part in [
        "lang=\"nl\"",
        "<strong>Bold</strong>",
        "<math",
        "A note.",
        "<img src=\"dot.png\" alt=\"A dot\">",
        "href=\"bchapter2.html#a-part\">on<",
        "<td><code>v</code></td>",
        "Voorbeelden",
    ] {
        assert!(read("bchapter1.html").contains(part), "{part}");
    }
    assert!(read("bmanual.html").contains("The team") && read("yacasdoc.css") == "p {}");

    let (status, output, losses) = yacasdoc(&folder, &["convert", "b/one.md", "--to", "markup"]);
    assert!(status == 0 && output.contains("*FOOT A note.") && losses.contains("a table became"));

    fs::write(folder.path().join("b/yacasdoc.toml"), "\ntitel = 'x'").unwrap();
    assert!(
        yacasdoc(&folder, &["build", "b"]).2.contains("yacasdoc.toml:2:1: unknown field `titel`")
    );
}

#[test]
fn the_original_tools_keep_their_arguments() {
    let text = "\t\t\t\tT\n\n\t\t\tC\n\nA {\"b\"} and $x/2$.\n\n*E.G.\n\n\tIn> 1 + 1;\n\tOut> 2;\n";
    let folder = folder_with(&[("a.txt", text)]);
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(yacasdoc(&folder, &["txt2example", "a.txt"]).1, "Verify(1 + 1, 2);\n");
    fs::write(
        folder.path().join("a.book"),
        yacasdoc(&folder, &["txt2yacasdoc", "-debug", "a.txt"]).1,
    )
    .unwrap();
    for command in [
        &["book2txt", "a.book"][..],
        &["book2tex", "-run", "yacas", "a.book"],
        &["ytxt2tex", "-o", "b.tex", "a.txt"],
    ] {
        assert_eq!(yacasdoc(&folder, command).0, 0);
    }
    assert_eq!((read("a.book.txt"), read("a.book.tex")), (text.into(), read("b.tex")));
}
