//! A project as release 7fdc002 stored it: its books, its settings, its copy of the templates, and
//! part of its site with the manifest. `addresses.txt` lists every file and anchor of that site.
//! Nothing in the fixture may ever be changed.

mod support;

use std::fs;

use support::{folder_with, project_path, yacasdoc};
use tempfile::TempDir;
use walkdir::WalkDir;

fn stored_project() -> TempDir {
    let (fixture, copy) = (project_path("tests/fixtures/release-2.0.0"), folder_with(&[]));
    for entry in WalkDir::new(&fixture).min_depth(1) {
        let path = entry.unwrap().into_path();
        let new = copy.path().join(path.strip_prefix(&fixture).unwrap());
        if path.is_dir() { fs::create_dir(new) } else { fs::copy(&path, new).map(drop) }.unwrap();
    }
    // It marks the top of the project.
    fs::write(copy.path().join("yacasdoc.toml"), "").unwrap();
    copy
}

/// In every format that this build has.
fn assert_addresses_stay(project: &TempDir) {
    let (status, _, messages) = yacasdoc(project, &["build", "."]);
    assert_eq!(status, 0, "{messages}");
    let addresses = fs::read_to_string(project.path().join("addresses.txt")).unwrap();
    for address in addresses.lines() {
        let (name, id) =
            address.split_once('#').map_or((address, None), |(name, id)| (name, Some(id)));
        let page = fs::read(project.path().join("site").join(name)).expect(name);
        let has = |id| String::from_utf8_lossy(&page).contains(&format!(" id=\"{id}\""));
        assert!(id.is_none_or(has), "{address}");
    }
}

#[test]
fn its_addresses_stay_with_its_own_templates() {
    let project = stored_project();
    assert_addresses_stay(&project);
    let page = fs::read_to_string(project.path().join("site/guidechapter1.html")).unwrap();
    for part in
        ["lang=\"nl\"", "Voorbeelden", "The note.", "guidechapter4.html", "yacasdoc-content.css"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert_eq!(yacasdoc(&project, &["test", "."]).1, "1 passed, 0 failed, 0 skipped\n");
}

#[test]
fn its_addresses_stay_with_the_built_in_templates() {
    let project = stored_project();
    fs::remove_dir_all(project.path().join("templates")).unwrap();
    fs::create_dir(project.path().join("templates")).unwrap();
    assert_addresses_stay(&project);
}

#[test]
fn its_templates_can_show_what_came_later() {
    let project = stored_project();
    let last = project.path().join("guide/last.md");
    fs::copy(project_path("tests/fixtures/everything.md"), last).unwrap();
    assert_addresses_stay(&project);
}
