//! Loads a file when one of its functions is first needed.

use crate::expr::Symbol;
use crate::syntax::{Kind, Reader};
use crate::{Interpreter, Result};

impl Interpreter {
    /// Loads the files that are waiting for `name`.
    #[inline(always)]
    pub(crate) fn load_pending(&mut self, name: Symbol) -> Result<()> {
        if self.symbols[name].pending.is_empty() { Ok(()) } else { self.load_pending_files(name) }
    }

    /// The list shrinks one file at a time: a rule for `name` in the first file comes back here,
    /// and so finds the declarations of the others.
    #[cold]
    fn load_pending_files(&mut self, name: Symbol) -> Result<()> {
        while !self.symbols[name].pending.is_empty() {
            let file = self.symbols[name].pending.remove(0);
            self.library.defined_in.entry(name.index()).or_insert(file);
            self.use_file(&self.library.file(file).name.clone())?;
        }
        Ok(())
    }

    /// The first file that was announced to define `name`.
    pub(crate) fn defining_file(&self, name: Symbol) -> Option<&str> {
        let file =
            self.library.defined_in.get(&name.index()).or(self.symbols[name].pending.first())?;
        Some(&self.library.file(*file).name)
    }

    /// Arranges to load a file on first use of the names in its `.def` list or, if it has no such
    /// list, of the names that it defines.
    pub(crate) fn announce(&mut self, name: &str) -> Result<()> {
        let for_library = self.library.loading;
        let names = if let Some(embedded) = self.library.embedded_file(name) {
            embedded.defines.split_terminator(' ').map(|name| self.symbols.intern(name)).collect()
        } else if let Some(list) = self.find_file(&format!("{name}.def"), for_library)? {
            self.listed_names(Reader::of_file(list.text, list.path.into(), 0))?
        } else {
            let text = self.read_source(name, for_library)?;
            self.scan(text)
        };
        let file = self.library.file_number(name);
        for name in names {
            self.symbols[name].function_to_change();
            let pending = &mut self.symbols[name].pending;
            if !pending.contains(&file) {
                pending.push(file);
            }
        }
        Ok(())
    }

    /// Announces every `NAME.rep/*.ys` of the built-in library and the script folders.
    pub(crate) fn announce_packages(&mut self) -> Result<()> {
        let embedded = self.library.embedded.iter().map(|file| file.name);
        let mut files: Vec<_> =
            embedded.filter(|name| name.contains(".rep/")).map(str::to_owned).collect();
        if !self.library.loading {
            self.check_not_secure()?;
        }
        for folder in &self.library.folders {
            let mut list = |path: &str, suffix| {
                let names = self.host.list_folder(path).unwrap_or_default();
                names.into_iter().filter(move |name: &String| name.ends_with(suffix))
            };
            for package in list(folder, ".rep") {
                files.extend(
                    list(&format!("{folder}{package}"), ".ys")
                        .map(|file| format!("{package}/{file}")),
                );
            }
        }
        files.sort();
        files.iter().try_for_each(|file| self.announce(file))
    }

    /// A `.def` list is names up to a closing brace.
    fn listed_names(&mut self, mut list: Reader) -> Result<Vec<Symbol>> {
        let mut names = Vec::new();
        loop {
            let token = list.next_token()?;
            if matches!(token.kind, Kind::End | Kind::Punctuation(b'}')) {
                return Ok(names);
            }
            let atom = list.atom(token, &mut self.symbols)?;
            names.extend(self.function_name(&atom).ok());
        }
    }
}
