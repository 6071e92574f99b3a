//! PDF through the built-in Typst. What the pages say is checked by `.ci/pdf`.
#![cfg(feature = "pdf")]

mod support;

use std::fs;

use support::{folder_with, project_path, yacasdoc};

/// The exit status, the messages and the PDF.
fn typeset(text: &str, settings: &str) -> (i32, String, String) {
    let files = [("a.book.txt", text), ("yacasdoc.toml", settings), ("bad.png", "not a picture")];
    let folder = folder_with(&files);
    let (status, _, messages) = yacasdoc(&folder, &["build", "a.book.txt", "--format", "pdf"]);
    let pdf = fs::read(folder.path().join("site/a.pdf")).unwrap_or_default();
    (status, messages, String::from_utf8_lossy(&pdf).replace(' ', ""))
}

#[test]
fn a_book_has_bookmarks_links_and_fonts_and_always_the_same_bytes() {
    let text =
        "\t\t\tOne\n\n*CMD f --- Ελληνικά, русский, čeština\n$x^2$ <*https://example.org*>\n";
    let (status, messages, pdf) = typeset(text, "");
    assert_eq!((status, messages.as_str()), (0, "Built 1 book in site: 0 warnings\n"));
    for part in ["%PDF-", "/Outlines", "/URI(https://example.org)", "NewCMMath", "[00595.2"] {
        assert!(pdf.contains(part), "{part}");
    }
    assert!(pdf == typeset(text, "").2);
}

#[test]
fn the_paper_and_the_columns_are_settings() {
    assert!(typeset("Text", "[pdf]\npaper = \"letter\"\ncolumns = 2").2.contains("[00612792]"));
    let (status, messages, _) = typeset("Text", "[pdf]\ncolumns = 3");
    assert!(status == 1 && messages.contains("yacasdoc.toml:2:11: expected 1 or 2"), "{messages}");
}

#[test]
fn a_missing_glyph_is_a_warning_at_its_line() {
    let (status, messages, _) = typeset("Text\n*REM 字\n\nand 漢\n", "");
    assert!(
        messages.starts_with("warning: a.book.txt:4:5: no font of the PDF has 漢"),
        "{messages}"
    );
    assert!(status == 0 && messages.ends_with(": 1 warning\n"), "{messages}");
}

#[test]
fn a_broken_image_is_a_warning_and_a_missing_font_an_error() {
    let (status, messages, _) = typeset("*IMAGE bad.png\n", "");
    assert!(status == 0 && messages.contains("the PDF cannot show bad.png"), "{messages}");
    let (status, messages, _) = typeset("Text", "[pdf]\nfonts = [\"none.otf\"]");
    assert!(status == 1 && messages.contains("none.otf: no TrueType"), "{messages}");
}

#[test]
fn no_character_is_taken_for_code() {
    let text = fs::read_to_string(project_path("tests/fixtures/hazards.book.txt")).unwrap();
    let (status, messages, _) = typeset(&(text + "\n\"; #panic() ] $\"#panic()\"$\n"), "");
    assert!(status == 0 && !messages.contains("cannot typeset"), "{messages}");
}
