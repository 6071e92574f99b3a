//! The code that a book tells, as far as an example may see it.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use yacas_engine::Interpreter;

use super::compare::mentions;
use crate::base::Diagnostic;
use crate::base::source::{Span, identity};
use crate::document::book::Book;
use crate::document::code::{Listings, Script};
use crate::document::settings::OwnCode;
use crate::document::tree::Code;

/// A block of the program, with its chunks expanded.
pub(super) struct Told {
    document: Arc<Path>,
    script: Script,
}

/// Where an example stands.
#[derive(Clone)]
pub(super) struct Context {
    document: Arc<Path>,
    /// How many blocks have been told before it.
    told: usize,
}

/// Collects the blocks while a book is read through.
pub(super) struct Telling<'a> {
    book: &'a Book,
    listings: Listings<'a>,
    /// The position of each block that is run, by its address.
    roots: HashMap<*const Code, usize>,
    /// The identities of the files whose code the setting `load` brings in anyway.
    loaded: HashSet<PathBuf>,
    /// The one being read. Lines from `{{#include}}` belong to the document that includes them.
    document: Arc<Path>,
    told: Vec<Told>,
    flaws: Vec<Diagnostic>,
}

impl<'a> Telling<'a> {
    pub(super) fn of(book: &'a Book) -> Self {
        let listings = Listings::of(book);
        let is_yacas =
            |name: &Span| Path::new(name.text()).extension().is_none_or(|kind| kind == "ys");
        let runnable = listings.runnable().filter(|(_, one)| one.file.is_none_or(is_yacas));
        let roots = runnable.map(|(root, one)| (std::ptr::from_ref(one.code), root)).collect();
        let origins = book.settings.scripts.iter().flat_map(|(_, script)| &script.origins);
        let loaded: HashSet<_> = origins.map(|(path, _)| path).chain(&book.settings.load).collect();
        let loaded = loaded.into_iter().map(|path| identity(path)).collect();
        let document = book.path.as_path().into();
        Self { book, listings, roots, loaded, document, told: Vec::new(), flaws: Vec::new() }
    }

    pub(super) fn enter(&mut self, document: &Path) {
        self.document = document.into();
    }

    pub(super) fn context(&mut self, line: &Span) -> Context {
        let path = &line.file.path;
        if *self.document != **path && self.book.files.iter().any(|(file, _)| file.path == *path) {
            self.enter(path);
        }
        Context { document: self.document.clone(), told: self.told.len() }
    }

    pub(super) fn pass(&mut self, code: &Code, may_define: bool) {
        let root = self.roots.get(&std::ptr::from_ref(code)).filter(|_| may_define);
        let Some((&root, first)) = root.zip(code.lines.first()) else { return };
        let (document, mut script) = (self.context(first).document, Script::default());
        if self.loaded.is_empty() || !self.loaded.contains(&identity(&document)) {
            self.listings.add(root, &mut script, &mut self.flaws);
            self.told.push(Told { document, script });
        }
    }

    /// Also gives the flaws of its chunks, if examples depend on those.
    pub(super) fn finish(self) -> (Arc<[Told]>, Vec<Diagnostic>) {
        let is_loaded = matches!(self.book.settings.own_code, Some(OwnCode::File | OwnCode::Book));
        (self.told.into(), if is_loaded { self.flaws } else { Vec::new() })
    }
}

/// Hands out the blocks for one interpreter, each once.
pub(super) struct Reader {
    told: Arc<[Told]>,
    scope: Option<OwnCode>,
    is_taken: Vec<bool>,
}

impl Reader {
    /// `script` is loaded whole, since the examples stand in its comments.
    pub(super) fn new(told: Arc<[Told]>, scope: Option<OwnCode>, script: Option<&Path>) -> Self {
        let is_taken = told.iter().map(|block| Some(&*block.document) == script).collect();
        Self { told, scope, is_taken }
    }

    fn sees(&self, context: &Context, position: usize) -> bool {
        match self.scope {
            Some(OwnCode::Book) => true,
            Some(OwnCode::File) => self.told[position].document == context.document,
            Some(OwnCode::Nothing) | None => false,
        }
    }

    /// The code that is new at this place, and whether more may follow it.
    pub(super) fn take(&mut self, context: &Context) -> (Script, bool) {
        let mut script = Script::default();
        for position in 0..context.told {
            if !self.is_taken[position] && self.sees(context, position) {
                self.is_taken[position] = true;
                script.append(&self.told[position].script);
            }
        }
        (script, (context.told..self.told.len()).any(|later| self.sees(context, later)))
    }

    /// The code of each document.
    pub(super) fn all(&self) -> Vec<Script> {
        let joined = |blocks: &[Told]| {
            let mut script = Script::default();
            blocks.iter().for_each(|block| script.append(&block.script));
            script
        };
        let is_loaded = matches!(self.scope, Some(OwnCode::File | OwnCode::Book));
        let documents = self.told.chunk_by(|a, b| a.document == b.document);
        documents
            .filter(|blocks| is_loaded && blocks[0].document.extension() != Some("ys".as_ref()))
            .map(joined)
            .collect()
    }

    /// Says so if the input uses a name that the book defines where the example cannot see it.
    pub(super) fn hint(
        &self,
        context: &Context,
        (input, shown): (&str, Option<&str>),
        yacas: &mut Interpreter,
    ) -> Option<String> {
        let mut known = None;
        for (position, block) in self.told.iter().enumerate() {
            let (is_earlier, is_own) =
                (position < context.told, block.document == context.document);
            let remedy = match self.scope {
                _ if self.is_taken[position] => continue,
                None if is_earlier && is_own => {
                    "; with own-code = true in yacasdoc.toml, examples see it"
                }
                Some(OwnCode::File) if is_earlier => {
                    "; with own-code = \"book\" in yacasdoc.toml, examples see other files"
                }
                Some(OwnCode::File | OwnCode::Book) if self.sees(context, position) => {
                    ", after this example"
                }
                _ => continue,
            };
            // Without a shown result, a variable may well be meant as a symbol.
            let variables = shown.iter().flat_map(|_| assigned(&block.script.text));
            for name in yacas.defined_names(&block.script.text).into_iter().chain(variables) {
                let is_missed = mentions(input, &name)
                    && !shown.is_some_and(|shown| mentions(shown, &name))
                    && known
                        .get_or_insert_with(|| yacas.known_names())
                        .iter()
                        .all(|own| own.0 != name);
                if is_missed {
                    let line = block.script.text.lines().position(|line| mentions(line, &name));
                    let (path, line) = block.script.origin(line.unwrap_or(0) + 1)?;
                    return Some(format!("{name} is defined at {}:{line}{remedy}", path.display()));
                }
            }
        }
        None
    }
}

/// The variables that lines of code start by assigning.
fn assigned(code: &str) -> impl Iterator<Item = String> {
    let targets = code.lines().filter_map(|line| Some(line.split_once(":=")?.0.trim_end()));
    let is_name = |text: &&str| {
        text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || c == '\'')
    };
    targets.filter(is_name).map(String::from)
}
