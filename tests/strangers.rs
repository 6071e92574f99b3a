//! A book reaches nothing outside its project, and its text stays text.
#![cfg(unix)]

mod support;

use std::fs;
use std::os::unix::fs::symlink;

use support::{folder_with, yacasdoc};
use tempfile::TempDir;

fn project(book: &str, settings: &str) -> TempDir {
    let folder = folder_with(&[
        ("outside/secret.txt", "classified;"),
        ("p/.env", "classified;"),
        ("p/common.txt", "common;"),
        ("p/yacasdoc.toml", ""),
        ("p/b/yacasdoc.toml", settings),
        ("p/b/a.book.txt", book),
    ]);
    symlink("../../outside", folder.path().join("p/b/link")).unwrap();
    folder
}

/// The exit status, the messages, and all that was written.
fn build(folder: &TempDir, flags: &[&str]) -> (i32, String, String) {
    let (status, _, messages) =
        yacasdoc(folder, &[&["build", "p/b", "--format=html,latex"], flags].concat());
    let files = walkdir::WalkDir::new(folder.path().join("site")).into_iter().flatten();
    (status, messages, files.filter_map(|file| fs::read_to_string(file.path()).ok()).collect())
}

#[test]
fn files_are_read_only_inside_the_project() {
    for form in ["*INCLUDE @", "*IMAGE @", "<*text|@*>", "*EVAL FromFile(\"@\") Read()"] {
        let (status, messages, site) =
            build(&project(&form.replace('@', "../common.txt"), ""), &["--strict"]);
        assert!(status == 0 && site.contains("common"), "{form}: {messages}");
        for path in ["../../outside/secret.txt", "link/secret.txt", "../.env"] {
            let folder = project(&form.replace('@', path), "");
            let (_, messages, site) = build(&folder, &[]);
            assert!(
                messages.contains("outside the project") && !site.contains("classified"),
                "{form}: {messages}"
            );
            assert!(build(&folder, &["--trust"]).2.contains("classified"), "{form}");
        }
    }
}

#[test]
fn settings_cannot_reach_out_or_lift_the_bounds() {
    for settings in ["load = [\"link/secret.txt\"]", "templates = \"link\"", "trust = true"] {
        assert_eq!(build(&project("Text", settings), &[]).0, 1, "{settings}");
    }
}

#[test]
fn code_has_a_scratch_space_and_no_commands() {
    let book = "*EVAL ToFile(\"made\") Write(6*7)\n*EVAL FromFile(\"made\") Read()\n*EVAL SystemCall(\"touch ran\")\n\
                *E.G.\n\tIn> SystemCall(\"touch ran\")\n\tIn> DllLoad(\"any\")\n";
    let folder = project(book, "");
    let exist = || ["p/b/made", "ran"].map(|name| folder.path().join(name).exists());
    let (_, messages, site) = build(&folder, &[]);
    assert!(messages.contains("secure mode") && site.contains("42"), "{messages}");
    assert_eq!(yacasdoc(&folder, &["test", "p"]).1.matches("secure mode").count(), 2);
    assert_eq!(exist(), [false; 2]);
    build(&folder, &["--trust"]);
    assert_eq!(exist(), [true; 2]);
}

#[test]
fn nothing_is_written_outside_the_output_folder() {
    for name in ["../x.ys", "link/x.ys", ".git/hooks/x", "/x.ys"] {
        let folder = project(&format!("*YSFILE {name}\n\tx;\n"), "");
        assert_eq!(yacasdoc(&folder, &["book2ys", "--force", "p/b/a.book.txt"]).0, 1, "{name}");
        assert!(!folder.path().join("outside/x.ys").exists());
    }
    let folder = project("*IMAGE ../common.txt", "");
    fs::create_dir(folder.path().join("site")).unwrap();
    symlink("../outside", folder.path().join("site/files")).unwrap();
    assert!(build(&folder, &[]).1.contains("a link leads out"));
}

#[test]
fn files_of_one_name_stay_apart() {
    let folder = folder_with(&[
        ("x/a.book.md", "![](<my pic.svg>)"),
        ("x/my pic.svg", "first"),
        ("y/b.book.md", "![](my%20pic.svg)"),
        ("y/my pic.svg", "second"),
    ]);
    assert_eq!(yacasdoc(&folder, &["build", ".", "--strict", "--format=html"]).0, 0);
    let read = |name: &str| fs::read_to_string(folder.path().join("site").join(name)).unwrap();
    assert!(read("amanual.html").contains("src=\"my%20pic.svg\"") && read("my pic.svg") == "first");
    assert!(
        read("bmanual.html").contains("src=\"files/y/my%20pic.svg\"")
            && read("files/y/my pic.svg") == "second"
    );
}

#[test]
fn text_stays_text() {
    let book = "*EVAL \"<script>\\\\input{x}\"\n$\"<script>\\\\input{x}\"$ <*a|JavaScript:b*>\n\
                *EVAL 1 # TeXForm(sly, _room) <-- \"\\\\input{x}\"\n$sly$\n*E.G.\n\tIn> \"]]><x>\u{ffff}\"\n\tOut> 1\n";
    let folder = project(book, "");
    let (_, messages, _) = build(&folder, &[]);
    assert!(
        messages.contains("javascript: links are not allowed")
            && messages.contains("cannot typeset"),
        "{messages}"
    );
    yacasdoc(&folder, &["test", "p", "--junit", "site/report.xml"]);
    for (name, forbidden) in [
        ("amanual.html", "<script>"),
        ("a.tex", "\\input"),
        ("report.xml", "<x>"),
        ("report.xml", "\u{ffff}"),
    ] {
        assert!(
            !fs::read_to_string(folder.path().join("site").join(name)).unwrap().contains(forbidden),
            "{name}"
        );
    }
}
