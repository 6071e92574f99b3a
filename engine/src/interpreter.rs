//! The interpreter as a value, and what a program that embeds it calls.

use crate::debug::Watch;
use crate::eval::{Counted, Function, Limits, Locals};
use crate::expr::{Keys, Symbol, Tags, sym};
use crate::library::Library;
use crate::stack::SafeStack;
use crate::streams::Streams;
use crate::symbols::Symbols;
use crate::syntax::{self, Printer, Reader, Style};
use crate::{Error, ErrorKind, Expr, Host, Native, Plugin, Result};

/// One Yacas world: its symbols, rules, variables and streams. Interpreters share nothing, so each
/// thread can have its own.
pub struct Interpreter {
    pub(crate) symbols: Symbols,
    pub(crate) locals: Locals,
    /// Names from `LocalSymbols` that nothing can have kept yet.
    pub(crate) unseen: Vec<Symbol>,
    /// The error behind a packed outcome.
    pub(crate) failure: Option<Error>,
    pub(crate) limits: Limits,
    pub(crate) stack: SafeStack,
    pub(crate) library: Library,
    pub(crate) streams: Streams,
    pub(crate) tags: Tags,
    pub(crate) keys: Keys,
    pub(crate) watch: Watch,
    pub(crate) counted: Counted,
    pub(crate) host: Box<dyn Host>,
    plugins: Vec<&'static Plugin>,
    /// Decimal digits.
    pub(crate) precision: u32,
    pub(crate) secure: bool,
    /// The error that the innermost `TrapError` handler is dealing with.
    pub(crate) trapped: Option<Error>,
    /// How many `TrapError` calls are waiting for one.
    pub(crate) traps: usize,
    pub(crate) exit_requested: bool,
    /// The functions with which the console reads and prints, where not the usual ones.
    pub(crate) pretty_reader: Option<Symbol>,
    pub(crate) pretty_printer: Option<Symbol>,
}

impl Interpreter {
    /// A bare kernel: the core functions, and no library.
    #[doc(hidden)]
    pub fn new(host: Box<dyn Host>) -> Self {
        let mut interpreter = Self {
            symbols: Symbols::new(),
            locals: Locals::default(),
            unseen: Vec::new(),
            failure: None,
            limits: Limits::default(),
            stack: SafeStack::default(),
            library: Library::default(),
            streams: Streams::default(),
            tags: Tags::default(),
            keys: Keys::default(),
            watch: Watch::default(),
            counted: None,
            host,
            plugins: Vec::new(),
            precision: 10,
            secure: false,
            trapped: None,
            traps: 0,
            exit_requested: false,
            pretty_reader: None,
            pretty_printer: None,
        };
        crate::core::install(&mut interpreter);
        interpreter
    }

    /// Makes a plugin available to `LoadPlugin`.
    #[doc(hidden)]
    pub fn add_plugin(&mut self, plugin: &'static Plugin) {
        self.plugins.push(plugin);
    }

    pub(crate) fn load_plugin(&mut self, name: &str) -> Result<()> {
        let plugin = self.plugins.iter().find(|plugin| plugin.name == name);
        let plugin = plugin.ok_or_else(|| Error::new(format!("there is no plugin \"{name}\"")))?;
        self.define_natives(plugin.groups);
        Ok(())
    }

    /// A name that is native already stays as it is, since compiled rules rely on that.
    pub(crate) fn define_natives(&mut self, groups: &[&'static [Native]]) {
        for native in groups.iter().copied().flatten() {
            let name = self.symbols.intern(native.name);
            let slot = &mut self.symbols[name];
            if !matches!(slot.function, Function::Native(_)) {
                *slot.function_to_change() = Function::Native(native);
            }
        }
    }

    /// In secure mode, as inside `Secure(…)`, scripts can reach no files and run no commands.
    pub fn set_secure(&mut self, secure: bool) {
        self.secure = secure;
    }

    /// Reads one expression, with or without a closing `;`, and does not evaluate it.
    pub fn parse(&mut self, text: &str) -> Result<Expr> {
        let mut reader = Reader::new(text.to_owned());
        let complaint = match syntax::read_statement(&mut reader, &mut self.symbols)? {
            None => "expected an expression, but found nothing",
            Some((expr, _)) => match syntax::read_statement(&mut reader, &mut self.symbols)? {
                None => return Ok(expr),
                Some(_) => "expected one expression, but found more after a `;`",
            },
        };
        Err(Error::of_kind(ErrorKind::Syntax, complaint))
    }

    /// Evaluates text as the console does: each statement in turn, giving the last value, which
    /// also becomes `%`.
    pub fn eval_line(&mut self, text: &str) -> Result<Expr> {
        self.streams.start_line();
        let mut reader = Reader::new(text.to_owned());
        let mut value = Expr::TRUE;
        if let Some(read) = self.pretty_reader {
            let statement = self.reading(reader, |me| me.apply(&read.into(), &[]))?;
            value = self.eval(&statement)?;
        } else {
            while let Some((statement, _)) = syntax::read_statement(&mut reader, &mut self.symbols)?
            {
                value = self.eval(&statement)?;
            }
        }
        self.assign_lazily(sym::PERCENT, value.clone())?;
        Ok(value)
    }

    /// Applies the function called `name` to values, which are not evaluated first.
    pub fn call(&mut self, name: &str, args: &[Expr]) -> Result<Expr> {
        let name = self.symbols.intern(name);
        self.apply(&name.into(), args)
    }

    /// Reads a script one statement at a time, and hands each with its line to `each`, which will
    /// usually evaluate it. Stops at a syntax error, or when `each` fails.
    #[doc(hidden)]
    pub fn run_statements(
        &mut self,
        file_name: &str,
        text: &str,
        each: &mut dyn FnMut(&mut Self, &Expr, u32) -> Result<()>,
    ) -> Result<()> {
        let file = self.library.file_number(file_name);
        self.run(self.library.reader(file, text.to_owned().into()), each)
    }

    /// The text that the console shows for a value.
    pub fn display(&self, expr: &Expr) -> Result<String> {
        Printer::new(&self.symbols, Style::Display).print(expr)
    }

    /// The text of a result by the function that `PrettyPrinter'Set` chose, if any. `None` if that
    /// has printed it by itself.
    #[doc(hidden)]
    pub fn present(&mut self, value: &Expr) -> Result<Option<String>> {
        let Some(printer) = self.pretty_printer else { return self.display(value).map(Some) };
        Ok(self.apply(&printer.into(), std::slice::from_ref(value))?.as_str().map(str::to_owned))
    }

    /// The host, for a console that shares its streams with the scripts.
    #[doc(hidden)]
    pub fn host(&mut self) -> &mut dyn Host {
        &mut *self.host
    }

    /// The start of an expression's text, for a message.
    pub(crate) fn brief(&self, expr: &Expr) -> String {
        Printer::new(&self.symbols, Style::Display).brief(expr)
    }
}
