//! Embeds `scripts/`, each file with the list of the functions that it defines.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use walkdir::WalkDir;
use yacas_engine::{Interpreter, NoHost};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=scripts");
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("scripts");
    let mut scanner = Interpreter::new(Box::new(NoHost));
    scanner.eval_line(&fs::read_to_string(root.join("stdopers.ys"))?)?;

    let mut files = Vec::new();
    for entry in WalkDir::new(&root) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "ys") {
            let name = path.strip_prefix(&root)?.to_string_lossy().replace('\\', "/");
            files.push((name, yacas_engine::decode(&fs::read(path)?)));
        }
    }
    files.sort();

    let mut table = String::from("&[\n");
    for (name, text) in files {
        let defines = scanner.defined_names(&text);
        writeln!(table, "LibraryFile::new({name:?}, {text:?}, &{defines:?}),")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("library.rs"), table + "]")?)
}
