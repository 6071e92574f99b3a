//! The folders of `src/` are floors, and each imports only from those before it.

use std::fs;
use std::path::Path;

use regex::Regex;
use walkdir::WalkDir;

const FLOORS: [&str; 8] =
    ["base", "document", "run", "read", "examples", "resolve", "write", "project"];

fn may_import(floor: &str, other: &str) -> bool {
    let height = |name| FLOORS.iter().position(|floor| *floor == name);
    height(other).is_some() && height(other) <= height(floor) && (floor, other) != ("write", "read")
}

/// The first step of each path in the code that starts at the top of the crate. `depth` is that of
/// the file's module, which as many `super`s leave.
fn imports(code: &str, depth: usize) -> Vec<String> {
    let code = code.split("#[cfg(test)]").next().unwrap();
    let from_top = Regex::new(&format!(r"\b(?:crate::|(?:super::){{{depth}}})(\w+|\{{)")).unwrap();
    from_top.captures_iter(code).map(|found| found[1].to_owned()).collect()
}

#[test]
fn imports_run_one_way() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut wrong = Vec::new();
    for file in WalkDir::new(&source).into_iter().map(Result::unwrap) {
        let path = file.path().strip_prefix(&source).unwrap();
        if file.file_type().is_dir() || path == Path::new("lib.rs") {
            continue;
        }
        let floor = path.iter().next().unwrap().to_str().unwrap();
        assert!(FLOORS.contains(&floor), "{} is on no floor", path.display());
        let depth = path.iter().count() - usize::from(path.ends_with("mod.rs"));
        for other in imports(&fs::read_to_string(file.path()).unwrap(), depth) {
            if !may_import(floor, &other) {
                wrong.push(format!("{} imports {other}", path.display()));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn no_way_of_writing_an_import_is_missed() {
    let code =
        "use crate::{a, b}; use super::super::write::x; use super::own; crate::Output::new()";
    assert_eq!(imports(code, 2), ["{", "write", "Output"]);
    assert!(["{", "write", "Output"].iter().all(|other| !may_import("read", other)));
}

#[test]
fn the_top_file_only_names_what_is_public() {
    let is_naming = |line: &str| ["//!", "mod ", "pub use "].iter().any(|s| line.starts_with(s));
    let other = include_str!("../src/lib.rs").lines().find(|l| !l.is_empty() && !is_naming(l));
    assert_eq!(other, None);
}
