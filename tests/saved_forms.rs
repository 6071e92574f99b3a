//! A project gives the same result however an editor has saved its files.

mod support;

use std::collections::BTreeMap;
use std::fs;

use support::{folder_with, yacasdoc};

const FILES: [(&str, &str); 6] = [
    ("yacasdoc.toml", "load = [\"mes fonctions.ys\"]\nauthors = [\"Zoé\"]\n"),
    ("mes fonctions.ys", "/// Doubles.\ndoublé(x) := 2*x;\n"),
    ("é.book.txt", "\t\t\t\tCafé\n*INCLUDE один два\n"),
    (
        "один два.txt",
        "\t\t\tOne\n\n<i>Très</i> $x^2$\n\n*\tAn item\n\n*CMD doublé --- twice\n*E.G.\n\n\tIn> doublé(2)\n\tOut> 4\n\
         \tIn> Length(\"é\")\n\tOut> 1\n",
    ),
    ("b.book.md", "# Two\n\n- <i>é</i>\n\n```yacas\nIn> doublé(3)\nOut> 6\n```\n"),
    ("a.yts", "Verify(doublé(1), 2);\n"),
];

/// The pages, and the outcome of the examples.
fn result(save: impl Fn(&str, &str) -> Vec<u8>) -> BTreeMap<String, String> {
    let folder = folder_with(&[]);
    for (name, text) in FILES {
        fs::write(folder.path().join(name), save(name, text)).unwrap();
    }
    let tested = yacasdoc(&folder, &["test", "."]);
    assert_eq!(tested, (0, "4 passed, 0 failed, 0 skipped\n".into(), String::new()));
    let (status, _, messages) =
        yacasdoc(&folder, &["build", ".", "--strict", "--format", "html,latex"]);
    assert_eq!(status, 0, "{messages}");
    let read = |name: &str| {
        (name.into(), fs::read_to_string(folder.path().join("site").join(name)).unwrap())
    };
    ["échapter1.html", "bchapter1.html", "émanual.html", "é.tex"].map(read).into()
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let clean = result(|_, text| text.into());
    let utf16 =
        |text: String, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let latin = |text: &str| {
        text.chars().map(u8::try_from).collect::<Result<_, _>>().unwrap_or(text.into())
    };
    assert_eq!(clean, result(|_, text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into()));
    assert_eq!(clean, result(|_, text| text.replace('\n', "\r").into()));
    assert_eq!(clean, result(|_, text| utf16(format!("\u{feff}{text}"), u16::to_be_bytes)));
    assert_eq!(clean, result(|_, text| utf16(text.into(), u16::to_le_bytes)));
    assert_eq!(clean, result(|_, text| latin(text)));
}

#[test]
fn slips_of_typing_do_not_matter() {
    let clean = result(|_, text| text.into());
    let changed = |pairs: &[(&str, &str)]| {
        result(|_, text| {
            pairs.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new)).into()
        })
    };
    assert_eq!(clean, result(|_, text| text.trim_end().into()));
    assert_eq!(clean, changed(&[("\n", " \n")]));
    assert_eq!(
        clean,
        changed(&[("*CMD", "*cmd"), ("*E.G.", "*e.g."), ("*INCLUDE", "*include"), ("i>", "I>")])
    );
    assert_eq!(
        clean,
        changed(&[
            ("# ", "#\u{a0}"),
            ("- <", "-\u{a0}<"),
            (" =", "\u{a0}="),
            (" :=", "\u{a0}:="),
            ("D ", "D\u{a0}")
        ])
    );
    assert_eq!(clean, changed(&[("\t", "        ")]));
}

#[test]
fn tabs_that_cannot_be_put_back_are_named() {
    let messages =
        |text: &str, command| yacasdoc(folder_with(&[("a.txt", text)]), &[command, "a.txt"]);
    let narrow = "        Section or subsection\n*E.G.\n    In> 1+1\n    Out> 2\n";
    assert_eq!(messages(narrow, "test").1, "1 passed, 0 failed, 0 skipped\n");
    assert!(
        messages(narrow, "check")
            .2
            .starts_with("warning: a.txt:1:9: spaces stand where TABs are meant")
    );
    let mixed = "\t\tSection\n*E.G.\n    In> 1+1\n";
    assert!(
        messages(mixed, "test")
            .2
            .starts_with("warning: a.txt:3:1: spaces stand where a TAB is meant")
    );
}
