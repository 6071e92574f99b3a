//! Loading scripts and plugins, and reading and writing files.

use crate::argument::Name;
use crate::{Error, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Load" => load(file)).scoped(),
    native!("Use" => use_file(file)),
    native!("DefLoad" => announce(file)),
    native!("DefLoadPackages" => announce_packages()),
    native!("DefLoadFunction" => load_function(name)),
    native!("LoadPlugin" => load_plugin(name)),
    native!("DllLoad" => load_shared_library(file)),
    native!("PatchLoad" => patch_file(file)).scoped(),
    native!("DefaultDirectory" => add_folder(folder)),
    native!("FindFile" => find_file(file)),
    native!("FindFunction" => find_function(name)),
    native!("FromFile" => from_file(file, body)).held(),
    native!("ToFile" => to_file(file, body)).held(),
    native!("FileSize" => size(file)),
    native!("TmpFile" => temporary_file()),
    native!("CurrentFile" => current_file()),
    native!("CurrentLine" => current_line()),
];

fn load(yacas: &mut Interpreter, file: &str) -> Result<()> {
    yacas.load(file)
}

fn use_file(yacas: &mut Interpreter, file: &str) -> Result<()> {
    yacas.use_file(file)
}

fn announce(yacas: &mut Interpreter, file: &str) -> Result<()> {
    yacas.announce(file)
}

fn announce_packages(yacas: &mut Interpreter) -> Result<()> {
    yacas.announce_packages()
}

fn load_function(yacas: &mut Interpreter, Name(name): Name) -> Result<()> {
    yacas.load_pending(name)
}

fn load_plugin(yacas: &mut Interpreter, name: &str) -> Result<()> {
    yacas.load_plugin(name)
}

fn load_shared_library(yacas: &mut Interpreter, file: &str) -> Result<()> {
    yacas.check_not_secure()?;
    let functions = yacas.host.open_plugin(file);
    for (name, body) in
        functions.map_err(|error| Error::new(format!("cannot load {file}: {error}")))?
    {
        yacas.define_function(&name, move |yacas, args| body(yacas, args))?;
    }
    Ok(())
}

fn patch_file(yacas: &mut Interpreter, file: &str) -> Result<()> {
    let text = yacas.read_source(file, false)?;
    super::io::patch(yacas, &text, Some(file))
}

fn add_folder(yacas: &mut Interpreter, folder: &str) -> Result<()> {
    yacas.check_not_secure()?;
    yacas.add_script_folder(folder);
    Ok(())
}

/// The empty name stands for the first script folder.
fn find_file(yacas: &mut Interpreter, file: &str) -> Result<String> {
    if file.is_empty() {
        yacas.check_not_secure()?;
        return Ok(yacas.library.folders.first().cloned().unwrap_or_default());
    }
    Ok(yacas.find_file(file, false)?.map(|found| found.path).unwrap_or_default())
}

fn find_function(yacas: &mut Interpreter, Name(name): Name) -> Expr {
    yacas.defining_file(name).unwrap_or("").into()
}

fn from_file(yacas: &mut Interpreter, file: &Expr, body: &Expr) -> Result<Expr> {
    let file = yacas.eval(file)?;
    let name = yacas.convert(&file, 1)?;
    let text = yacas.read_source(name, false)?;
    let number = yacas.library.file_number(name);
    yacas.reading(yacas.library.reader(number, text), |yacas| yacas.eval(body))
}

/// The file is written in one piece at the end. After an error it holds what was printed until
/// then, unless that is nothing: an old file is not emptied for no reason.
fn to_file(yacas: &mut Interpreter, file: &Expr, body: &Expr) -> Result<Expr> {
    yacas.check_not_secure()?;
    let file = yacas.eval(file)?;
    let path = yacas.convert(&file, 1)?;
    let (result, text) = yacas.writing_to(Some(String::new()), |yacas| yacas.eval(body));
    if result.is_ok() || !text.is_empty() {
        let written = yacas.host.write_file(path, &text);
        written.map_err(|error| Error::new(format!("cannot write {path}: {error}")))?;
    }
    result
}

fn size(yacas: &mut Interpreter, file: &str) -> Result<usize> {
    yacas.check_not_secure()?;
    let bytes = yacas
        .host
        .read_file(file)
        .map_err(|error| Error::new(format!("cannot read {file}: {error}")))?;
    Ok(bytes.len())
}

fn temporary_file(yacas: &mut Interpreter) -> Result<String> {
    yacas.check_not_secure()?;
    yacas
        .host
        .temporary_file()
        .map_err(|error| Error::new(format!("cannot create a file: {error}")))
}

fn current_file(yacas: &mut Interpreter) -> Expr {
    match &yacas.streams.input {
        Some(reader) => reader.name.as_deref().unwrap_or("String").into(),
        None => "CommandLine".into(),
    }
}

fn current_line(yacas: &mut Interpreter) -> i64 {
    yacas.streams.input.as_ref().map_or(1, |reader| reader.line).into()
}
