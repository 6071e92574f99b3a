//! Runs script files.

use std::borrow::Cow;
use std::mem;

use crate::expr::Origin;
use crate::syntax::{self, Reader};
use crate::{Expr, Interpreter, Result};

impl Interpreter {
    /// Evaluates every statement of a script, as `Load` does.
    pub fn load(&mut self, name: &str) -> Result<()> {
        let text = self.read_source(name, self.library.loading)?;
        let file = self.library.file_number(name);
        self.one_level_down(|me| me.evaluate_file(file, text))
    }

    /// Loads the script that sets up a library, usually `yacasinit.ys`, from the script folders or
    /// the built-in library. Whatever it loads, or arranges to load later, counts as library too.
    #[doc(hidden)]
    pub fn load_library(&mut self, name: &str) -> Result<()> {
        self.as_library(true, |me| me.use_file(name))
    }

    /// Loads a file unless that has been done. It runs apart from whatever call needs it.
    pub(crate) fn use_file(&mut self, name: &str) -> Result<()> {
        let file = self.library.file_number(name);
        if self.library.file(file).used {
            return Ok(());
        }
        let in_library = self.library.file(file).in_library;
        let text = self.read_source(name, in_library)?;
        self.library.files[file as usize - 1].used = true;
        // A package must load in full even when its first use comes deep in a recursion.
        let outer = (mem::take(&mut self.limits.depth), self.limits.max_depth);
        self.limits.max_depth = outer.1.max(1000);
        let raised = self.limits.max_depth;
        let evaluate = |me: &mut Self| me.in_call(true, |me| me.evaluate_file(file, text));
        let result = self.unobserved(|me| me.as_library(in_library, evaluate));
        self.limits.depth = outer.0;
        if self.limits.max_depth == raised {
            self.limits.max_depth = outer.1;
        }
        result
    }

    fn as_library<T>(&mut self, loading: bool, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.set_loading(loading);
        let result = body(self);
        self.set_loading(outer);
        result
    }

    fn evaluate_file(&mut self, file: u32, text: Cow<'static, str>) -> Result<()> {
        self.host.note_loading(&self.library.file(file).name);
        // A file of the user's may have the name of a built-in one.
        let embedded = self.library.embedded_file(&self.library.file(file).name);
        match embedded.filter(|own| std::ptr::eq(own.text, &*text)) {
            Some(parsed) => self.evaluate_parsed(file, parsed),
            None => self.evaluate_script(self.library.reader(file, text)),
        }
    }

    pub(crate) fn evaluate_script(&mut self, script: Reader) -> Result<()> {
        self.run(script, &mut |me, statement, _| me.eval(statement).map(drop))
    }

    /// The script is the current input meanwhile, so a statement can read what follows it.
    pub(crate) fn run(
        &mut self,
        script: Reader,
        each: &mut dyn FnMut(&mut Self, &Expr, u32) -> Result<()>,
    ) -> Result<()> {
        let file = script.file;
        self.reading(script, |me| {
            while let Some((statement, line)) = me.read_with(syntax::read_statement)? {
                each(me, &statement, line).map_err(|error| {
                    error.or_located(|| me.library.locate(Origin { file, line }))
                })?;
            }
            Ok(())
        })
    }
}
