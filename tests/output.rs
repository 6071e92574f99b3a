//! What a build does to its output folder.

mod support;

use std::fs;
use std::path::PathBuf;

use support::{folder_with, yacasdoc};

const MANIFEST: &str = "site/.yacasdoc-manifest.json";

fn site(folder: &tempfile::TempDir) -> Vec<(PathBuf, Vec<u8>, std::time::SystemTime)> {
    let entries =
        fs::read_dir(folder.path().join("site")).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .map(|path| {
            (
                path.clone(),
                fs::read(&path).unwrap(),
                fs::metadata(path).unwrap().modified().unwrap(),
            )
        })
        .collect();
    files.sort();
    files
}

#[test]
fn only_our_own_stale_files_go() {
    let folder =
        folder_with(&[("a.txt", "\t\t\tOne\n\t\t\tTwo\n\t\t\tThree\n"), ("site/CNAME", "mine")]);
    let path = |name: &str| folder.path().join(name);
    assert_eq!(yacasdoc(&folder, &["build", "a.txt"]).0, 0);
    let before = site(&folder);
    assert_eq!(yacasdoc(&folder, &["build", "a.txt"]).0, 0);
    assert_eq!(site(&folder), before);

    fs::write(path("site/achapter3.html"), "edited").unwrap();
    fs::write(path("a.txt"), "\t\t\tOne\n").unwrap();
    assert_eq!(yacasdoc(&folder, &["build", "a.txt"]).0, 0);
    let left =
        ["CNAME", "achapter2.html", "achapter3.html"].map(|name| path("site").join(name).exists());
    assert_eq!(left, [true, false, true]);
}

#[test]
fn a_file_in_the_way_or_a_later_manifest_changes_nothing() {
    for (name, text, message) in [
        ("site/index.html", "mine", "yacasdoc did not write it"),
        (MANIFEST, r#"{"version": 2, "files": {}}"#, "a later version"),
    ] {
        let folder = folder_with(&[("a.txt", "Text.\n"), (name, text)]);
        let before = site(&folder);
        let (status, _, errors) = yacasdoc(&folder, &["build", "a.txt"]);
        assert!(status == 1 && errors.contains(message), "{errors}");
        assert_eq!(site(&folder), before);
    }
}

#[test]
fn a_manifest_of_version_1_is_read_and_reaches_no_further_than_its_folder() {
    let empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";
    let files = format!(
        r#""index.html": ["0", "{empty}"], "old.html": ["{empty}"], "../keep": ["{empty}"]"#
    );
    let manifest = format!(r#"{{"version": 1, "files": {{{files}}}}}"#);
    let folder = folder_with(&[
        ("a.txt", "Text.\n"),
        ("keep", ""),
        ("site/index.html", ""),
        ("site/old.html", ""),
        (MANIFEST, &manifest),
    ]);
    assert_eq!(yacasdoc(&folder, &["build", "a.txt"]).0, 0);
    assert_eq!(
        ["keep", "site/old.html"].map(|name| folder.path().join(name).exists()),
        [true, false]
    );
}

#[test]
fn headings_and_functions_in_code_are_links() {
    let folder = folder_with(&[("a.txt", "\t\t\tC\n\t\tFirst part\n\n\tf(g(1))\n*CMD f --- it\n")]);
    assert_eq!(yacasdoc(&folder, &["build", "a.txt"]).0, 0);
    let page = fs::read_to_string(folder.path().join("site/achapter1.html")).unwrap();
    for part in [
        r##"id="first-part" href="#first-part""##,
        r#"href="achapter1.html#f">f</a>(<span class="call">g<"#,
    ] {
        assert!(page.contains(part), "{part} is not in {page}");
    }
}
