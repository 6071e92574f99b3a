//! Script files: where they are found, when they are loaded, and what they define.

mod autoload;
mod load;
mod parsed;
mod scan;
mod search;
mod syntax;

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::expr::Origin;
use crate::syntax::Reader;
use crate::{Interpreter, Location};

/// A script that is compiled into the program.
#[derive(Debug, Clone, Copy)]
pub struct LibraryFile {
    /// Relative to the library, with `/` between its parts.
    pub name: &'static str,
    /// The script.
    pub text: &'static str,
    /// What [`Interpreter::defined_names`] finds in it, with a space after each name.
    pub defines: &'static str,
    /// What [`Interpreter::parse_for_embedding`] gives.
    pub atoms: &'static str,
    /// Likewise.
    pub words: &'static [u16],
}

#[derive(Default)]
pub(crate) struct Library {
    embedded: &'static [LibraryFile],
    /// Searched in order. Each ends in a separator.
    pub(crate) folders: Vec<String>,
    /// Every file that has been named; a file's number is its position plus one.
    files: Vec<File>,
    numbers: FxHashMap<Rc<str>, u32>,
    /// The first file that was loaded for a name, by the name's index.
    defined_in: FxHashMap<usize, u32>,
    /// The code that is running is the top level of a library file, or was called from there.
    loading: bool,
    /// For each name whose syntax a script has changed, the library's; while loading, the script's.
    operators_aside: Vec<(crate::expr::Symbol, Option<Box<crate::syntax::Operators>>)>,
}

struct File {
    name: Rc<str>,
    in_library: bool,
    /// `Use` or a first call has loaded it, or is doing so.
    used: bool,
}

impl Library {
    pub(crate) fn is_loading(&self) -> bool {
        self.loading
    }

    pub(crate) fn file_number(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let name: Rc<str> = name.into();
        let in_library = self.loading || self.embedded_file(&name).is_some();
        self.files.push(File { name: name.clone(), in_library, used: false });
        let number = self.files.len() as u32;
        self.numbers.insert(name, number);
        number
    }

    fn file(&self, number: u32) -> &File {
        &self.files[number as usize - 1]
    }

    pub(crate) fn reader(&self, file: u32, text: Cow<'static, str>) -> Reader {
        Reader::of_file(text, self.file(file).name.clone(), file)
    }

    fn embedded_file(&self, name: &str) -> Option<&'static LibraryFile> {
        let position = self.embedded.binary_search_by_key(&name, |file| file.name).ok()?;
        Some(&self.embedded[position])
    }

    pub(crate) fn locate(&self, origin: Origin) -> Option<Location> {
        (origin.file != 0).then(|| Location {
            file: self.file(origin.file).name.to_string(),
            line: origin.line,
            column: None,
        })
    }

    pub(crate) fn contains(&self, origin: Origin) -> bool {
        origin.file != 0 && self.file(origin.file).in_library
    }
}

impl Interpreter {
    /// Supplies the built-in library, sorted by name.
    #[doc(hidden)]
    pub fn set_embedded_library(&mut self, files: &'static [LibraryFile]) {
        debug_assert!(files.is_sorted_by_key(|file| file.name));
        self.library.embedded = files;
    }

    /// Adds a folder to those searched for scripts, as `DefaultDirectory` does.
    pub fn add_script_folder(&mut self, folder: &str) {
        let separator = if folder.is_empty() || folder.ends_with(['/', '\\']) { "" } else { "/" };
        self.library.folders.push(format!("{folder}{separator}"));
    }
}
