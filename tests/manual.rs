//! The reference manual against the library that it describes.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn manual() -> String {
    let sources = files_in("manmake").into_iter().filter(|path| path.is_file());
    sources.map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn answer(yacas: &mut yacas::Interpreter, input: &str) -> String {
    let shown = yacas.eval_line(input).and_then(|value| yacas.display(&value));
    shown.unwrap_or_else(|_| "an error".into())
}

#[test]
fn every_public_function_has_an_entry() {
    let manual = manual();
    let headings = manual.lines().filter_map(|line| line.strip_prefix("*CMD ")?.split_once(" ---"));
    let documented: BTreeSet<_> = headings.flat_map(|(names, _)| names.split(", ")).collect();

    let mut yacas = yacas::Builder::new().build().unwrap();
    let core = yacas.eval_line("MapSingle(Head, Builtin'Functions())").unwrap().to_list().unwrap();
    let mut public: BTreeSet<_> =
        core.iter().map(|name| name.as_str().unwrap().to_owned()).collect();
    for script in files_in("scripts").into_iter().filter(|path| path.is_dir()).flat_map(files_in) {
        // A prime marks what the packages share among themselves.
        let names = yacas.defined_names(&fs::read_to_string(script).unwrap());
        public.extend(names.into_iter().filter(|name| !name.contains('\'')));
    }
    assert!(public.contains("Integrate") && public.contains("MathAdd"));
    public.retain(|name| !documented.contains(name.as_str()));
    assert_eq!(public, BTreeSet::new());
}

#[test]
fn variables_of_the_user_change_no_example() {
    let manual = manual();
    let names = "i j k m n p q r s t u v w x y z a b c f g result count item items total found value \
                 left right expr list rest first order size digits";
    let mut changed = Vec::new();
    for entry in manual.split("*CMD ").filter(|entry| !entry.contains("notest")) {
        let inputs: Vec<_> = entry.lines().filter_map(|line| line.strip_prefix("\tIn> ")).collect();
        let outputs = entry.lines().filter(|line| line.starts_with("\tOut> "));
        // A name that an example uses or gives back is meant to be free.
        let words: BTreeSet<_> = (inputs.iter().copied().chain(outputs))
            .flat_map(|line| line.split(|c: char| !c.is_alphabetic()))
            .collect();
        let [mut plain, mut crowded] = [(); 2].map(|()| yacas::Builder::new().build().unwrap());
        for name in names.split(' ').filter(|name| !words.contains(name)) {
            crowded.eval_line(&format!("{name} := 7")).unwrap();
        }
        let differs = |input: &&str| answer(&mut plain, input) != answer(&mut crowded, input);
        changed.extend(inputs.into_iter().filter(|input| !input.contains("Time(")).filter(differs));
    }
    assert_eq!(changed, Vec::<&str>::new());
}
