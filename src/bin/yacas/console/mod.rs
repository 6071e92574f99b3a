//! The read-eval-print loop.

mod editor;
mod help;
mod input;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once, PoisonError};

use yacas::{ErrorKind, Expr, Interpreter, Result};

pub(crate) use self::editor::Editor;
use crate::options::Options;
use crate::report;

pub(crate) enum Ending {
    Quit,
    Restart,
}

pub(crate) struct Console {
    editor: Option<Rc<RefCell<Editor>>>,
    /// Another program is typing, for which an open bracket is an error like any other.
    plain: bool,
}

impl Console {
    pub(crate) fn new(options: &Options, is_wanted: bool) -> Self {
        let is_watched = || io::stdin().is_terminal() && io::stdout().is_terminal();
        let editor = (is_wanted && !options.plain && is_watched())
            .then(|| Editor::new(options.trace_history));
        Self {
            editor: editor.flatten().map(|editor| Rc::new(RefCell::new(editor))),
            plain: options.plain,
        }
    }

    pub(crate) fn editor(&self) -> Option<Rc<RefCell<Editor>>> {
        self.editor.clone()
    }

    /// An error ends only its own line.
    pub(crate) fn run(&self, yacas: &mut Interpreter) -> Result<Ending> {
        let interrupt = yacas.interrupt_flag();
        catch_interrupts(interrupt.clone());
        if self.editor.is_some() {
            let version = env!("CARGO_PKG_VERSION");
            yacas.write(&format!(
                "Yacas {version}. Type ? for help, and quit or Ctrl-D to leave.\n"
            ))?;
        }
        while let Some(line) = self.read(yacas) {
            interrupt.store(false, Ordering::Relaxed);
            let outcome = match line.trim_end() {
                "" => Ok(()),
                "quit" => break,
                "restart" => return Ok(Ending::Restart),
                line if let Some(topic) = line.strip_prefix('?') => help::answer(yacas, topic),
                line => yacas.eval_line(line).and_then(|value| show(yacas, &value, "")),
            };
            match outcome {
                Err(error) if error.kind() == ErrorKind::Exit => return Err(error),
                Err(error) => report::print(&error, yacas, &Default::default()),
                Ok(()) => {}
            }
            interrupt.store(false, Ordering::Relaxed);
        }
        let ends_prompt = self.editor.is_none() && yacas.host().shows_prompts();
        yacas.write(if ends_prompt { "\n" } else { "" }).and(Ok(Ending::Quit))
    }

    fn read(&self, yacas: &mut Interpreter) -> Option<String> {
        if let Some(editor) = &self.editor {
            editor.borrow_mut().learn(yacas.known_names());
        }
        let (mut text, mut progress) = (String::new(), input::Progress::default());
        let mut line = yacas.host().read_line("In> ")?;
        loop {
            text += &line;
            progress.add(&line);
            if !(progress.is_continued() || !self.plain && progress.is_open()) {
                return Some(input::joined(&text));
            }
            text.push('\n');
            let Some(next) = yacas.host().read_line("In> ") else {
                return Some(input::joined(&text));
            };
            line = next;
        }
    }
}

pub(crate) fn show(yacas: &mut Interpreter, value: &Expr, end: &str) -> Result<()> {
    let Some(text) = yacas.present(value)? else { return Ok(()) };
    let prompt = if yacas.host().shows_prompts() { "Out> " } else { "" };
    yacas.write(&format!("{prompt}{text}{end}\n"))
}

/// A second Ctrl-C before the first has had its effect ends the process: the interpreter cannot look
/// up from one huge multiplication.
fn catch_interrupts(flag: Arc<AtomicBool>) {
    static CURRENT: Mutex<Option<Arc<AtomicBool>>> = Mutex::new(None);
    static HANDLER: Once = Once::new();
    let current = || CURRENT.lock().unwrap_or_else(PoisonError::into_inner);
    *current() = Some(flag);
    HANDLER.call_once(|| {
        // Without a handler, Ctrl-C just ends the process.
        let _ = ctrlc::set_handler(move || {
            if current().as_ref().is_some_and(|flag| flag.swap(true, Ordering::Relaxed)) {
                std::process::exit(130);
            }
        });
    });
}
