//! Does what the command line asks of one interpreter, in order.

use std::io;

use yacas::{Error, ErrorKind, Interpreter, Result};

use crate::console::{Console, Ending};
use crate::host::CommandHost;
use crate::library::Library;
use crate::literate::Origins;
use crate::options::Options;
use crate::report;

/// False after an error that has been reported.
pub(crate) fn run(options: &Options, library: &Library) -> Result<bool> {
    let has_work = !options.files.is_empty() || !options.immediate.is_empty() || options.from_input;
    let console = Console::new(options, !has_work);
    loop {
        let mut yacas =
            library.start(CommandHost::new(options, library.folders(), console.editor()))?;
        let mut origins = Origins::default();
        let outcome = load_settings(&mut yacas)
            .and_then(|()| prepare(&mut yacas, options, &mut origins))
            .and_then(|()| match has_work {
                true => finish(&mut yacas, options).and(Ok(Ending::Quit)),
                false => converse(&mut yacas, options, &console),
            });
        match outcome {
            Ok(Ending::Restart) => continue,
            Err(error) if error.kind() != ErrorKind::Exit => {
                report::print(&error, &mut yacas, &origins);
                return Ok(false);
            }
            _ => {}
        }
        let flushed = yacas.host().flush();
        // The process is about to end, so freeing every rule and value would be wasted time.
        std::mem::forget(yacas);
        return crate::written(flushed).and(Ok(true));
    }
}

/// A flaw in `~/.yacasrc` must not lock the user out.
pub(crate) fn load_settings(yacas: &mut Interpreter) -> Result<()> {
    let path = std::env::home_dir().map(|home| home.join(".yacasrc")).filter(|path| path.is_file());
    match path.map(|path| yacas.load(&path.to_string_lossy())) {
        Some(Err(error)) if error.kind() == ErrorKind::Exit => return Err(error),
        Some(Err(error)) => report::print(&error, yacas, &Origins::default()),
        _ => {}
    }
    Ok(())
}

/// `--execute`, then the files.
pub(crate) fn prepare(
    yacas: &mut Interpreter,
    options: &Options,
    origins: &mut Origins,
) -> Result<()> {
    for expression in &options.execute {
        yacas.eval_line(expression)?;
    }
    options.files.iter().try_for_each(|file| match file.as_str() {
        name if options.patchload => yacas.call("PatchLoad", &[name.into()]).map(drop),
        name if yacas_docgen::is_literate(name.as_ref()) => origins.run(yacas, name),
        name => yacas.load(name),
    })
}

fn finish(yacas: &mut Interpreter, options: &Options) -> Result<()> {
    if options.from_input {
        let bytes = yacas_engine::read_bounded(io::stdin());
        let bytes =
            bytes.map_err(|error| Error::new(format!("cannot read standard input: {error}")))?;
        yacas.run_statements(
            "standard input",
            &yacas_engine::decode(&bytes),
            &mut |yacas, first, _| {
                let value = yacas.eval(first)?;
                crate::console::show(yacas, &value, ";")?;
                yacas.call("Exit", &[]).map(drop)
            },
        )?;
    }
    for expression in &options.immediate {
        let value = yacas.eval_line(expression)?;
        if let Some(text) = (!value.is_true()).then(|| yacas.present(&value)).transpose()?.flatten()
        {
            yacas.write(&(text + "\n"))?;
        }
    }
    Ok(())
}

fn converse(yacas: &mut Interpreter, options: &Options, console: &Console) -> Result<Ending> {
    let own_loop = match options.read_eval_print.as_deref() {
        None if options.init.is_some() && defines_own_loop(yacas) => "REP()",
        None | Some("") => return console.run(yacas),
        Some(expression) => expression,
    };
    yacas.eval_line(own_loop).and(Ok(Ending::Quit))
}

/// The library's own `REP` is not loaded until it is needed, and so has no signature yet.
fn defines_own_loop(yacas: &Interpreter) -> bool {
    yacas.known_names().iter().any(|(name, signature)| name == "REP" && signature.is_some())
}
