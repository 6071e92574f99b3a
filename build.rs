//! Embeds `scripts/`, each file parsed and with the list of the functions that it defines, and the manuals.

use std::error::Error;
use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

use walkdir::WalkDir;
use yacas_engine::{Interpreter, NoHost};

const FOLDERS: [&str; 3] = ["book", "manmake", "scripts"];

fn main() -> Result<(), Box<dyn Error>> {
    let mut files = Vec::new();
    for folder in FOLDERS {
        println!("cargo::rerun-if-changed={folder}");
        for entry in WalkDir::new(folder) {
            let path = entry?.into_path();
            if path.is_file() {
                files.push((path.to_string_lossy().replace('\\', "/"), fs::read(path)?));
            }
        }
    }
    files.sort();

    let mut scanner = Interpreter::new(Box::new(NoHost));
    scanner.eval_line(&fs::read_to_string("scripts/stdopers.ys")?)?;
    let (mut library, mut documents) = (String::new(), String::new());
    for (path, contents) in &files {
        match path.strip_prefix("scripts/") {
            Some(name) if name.ends_with(".ys") => {
                let text = yacas_engine::decode(contents);
                let defines: String =
                    scanner.defined_names(&text).iter().map(|own| format!("{own} ")).collect();
                let (atoms, words) = scanner.parse_for_embedding(name, &text)?;
                writeln!(
                    library,
                    "LibraryFile {{ name: {name:?}, text: {text:?}, defines: {defines:?}, \
                     atoms: {atoms:?}, words: &{words:?} }},"
                )?;
            }
            Some(_) => {}
            None => writeln!(
                documents,
                "({path:?}, include_bytes!({:?})),",
                std::path::absolute(path)?
            )?,
        }
    }
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    println!("cargo::rustc-env=YACAS_CONTENTS={:016x}", hasher.finish());
    let output = env::var("OUT_DIR")?;
    fs::write(Path::new(&output).join("library.rs"), format!("&[{library}]"))?;
    Ok(fs::write(Path::new(&output).join("documents.rs"), format!("&[{documents}]"))?)
}
