//! Printing, reading, and redirecting both to strings.

use crate::argument::Name;
use crate::expr::{Symbol, sym};
use crate::syntax::{self, Kind, Reader, Style, lisp};
use crate::{Error, ErrorKind, Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Write" => write(..exprs)),
    native!("WriteString" => write_string(text)),
    native!("FullForm" => full_form(expr)),
    native!("ToString" => to_string(body)).held(),
    native!("ToStdout" => to_console(body)).held(),
    native!("FromString" => from_string(text, body)).held(),
    native!("Read" => read()),
    native!("ReadToken" => read_token()),
    native!("LispRead" => read_lisp()),
    native!("LispReadListed" => read_lisp_listed()),
    native!("ReadCmdLineString" => read_line(prompt)),
    native!("DefaultTokenizer" => read_yacas_tokens()),
    // Lisp's tokens are a subset of the usual ones.
    native!("CommonLispTokenizer" => read_yacas_tokens()),
    native!("XmlTokenizer" => read_xml_tokens(; keep_spaces)),
    native!("PatchString" => patch_string(text)).scoped(),
    native!("PrettyPrinter'Set" => set_printer(; function)),
    native!("PrettyPrinter'Get" => printer()),
    native!("PrettyReader'Set" => set_reader(; function)),
    native!("PrettyReader'Get" => reader()),
];

fn write(yacas: &mut Interpreter, exprs: &[Expr]) -> Result<()> {
    exprs.iter().try_for_each(|expr| yacas.write_expr(expr, Style::Exact))
}

fn write_string(yacas: &mut Interpreter, text: &str) -> Result<()> {
    yacas.write(text)
}

fn full_form(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    let mut text = String::new();
    lisp::print(expr, &yacas.symbols, 0, &mut text)?;
    yacas.write(&(text + "\n"))?;
    Ok(expr.clone())
}

fn to_string(yacas: &mut Interpreter, body: &Expr) -> Result<String> {
    let (result, text) = yacas.writing_to(Some(String::new()), |yacas| yacas.eval(body));
    result.and(Ok(text))
}

fn to_console(yacas: &mut Interpreter, body: &Expr) -> Result<Expr> {
    yacas.writing_to(None, |yacas| yacas.eval(body)).0
}

fn from_string(yacas: &mut Interpreter, text: &Expr, body: &Expr) -> Result<Expr> {
    let text = yacas.eval(text)?;
    let text: &str = yacas.convert(&text, 1)?;
    yacas.reading(Reader::new(text.to_owned()), |yacas| yacas.eval(body))
}

fn read(yacas: &mut Interpreter) -> Result<Expr> {
    let statement = yacas.read_with(syntax::read_statement)?;
    Ok(statement.map_or(sym::END_OF_FILE.into(), |(expr, _)| expr))
}

fn read_token(yacas: &mut Interpreter) -> Result<Expr> {
    if let Some(keep_spaces) = yacas.streams.reads_xml {
        let token =
            yacas.read_with(|reader, _| reader.next_xml_token(keep_spaces).map(str::to_owned));
        // Text stays a name even where it spells a number, so `String` gives it back unchanged.
        return Ok(token.map_or(sym::END_OF_FILE, |token| yacas.symbols.intern(&token)).into());
    }
    yacas.read_with(|reader, symbols| match reader.next_token()? {
        token if token.kind == Kind::End => Ok(sym::END_OF_FILE.into()),
        token => reader.atom(token, symbols),
    })
}

fn read_lisp(yacas: &mut Interpreter) -> Result<Expr> {
    yacas.read_with(|reader, symbols| lisp::read(reader, symbols, false))
}

fn read_lisp_listed(yacas: &mut Interpreter) -> Result<Expr> {
    yacas.read_with(|reader, symbols| lisp::read(reader, symbols, true))
}

fn read_line(yacas: &mut Interpreter, prompt: &str) -> Result<String> {
    yacas.streams.lines_typed += 1;
    // No error, which a loop that reads and evaluates would trap for ever.
    yacas
        .host
        .read_line(prompt)
        .ok_or_else(|| Error::of_kind(ErrorKind::Exit, "the input has ended"))
}

fn read_yacas_tokens(yacas: &mut Interpreter) {
    yacas.streams.reads_xml = None;
}

fn read_xml_tokens(yacas: &mut Interpreter, keep_spaces: Option<bool>) {
    yacas.streams.reads_xml = keep_spaces.or(Some(false));
}

fn patch_string(yacas: &mut Interpreter, text: &str) -> Result<String> {
    let (result, patched) = yacas.writing_to(Some(String::new()), |yacas| patch(yacas, text, None));
    result.and(Ok(patched))
}

/// Prints `text`, but runs what stands between `<?` and `?>`.
pub(super) fn patch(yacas: &mut Interpreter, text: &str, file_name: Option<&str>) -> Result<()> {
    let line_ends = |text: &str| text.matches('\n').count() as u32;
    let (mut rest, mut line) = (text, 1);
    while let Some((plain, opened)) = rest.split_once("<?") {
        yacas.write(plain)?;
        line += line_ends(plain);
        let unclosed = || Error::new(format!("the <? on line {line} is never closed"));
        let (code, after) = opened.split_once("?>").ok_or_else(unclosed)?;
        let mut reader = Reader::new(code.to_owned());
        (reader.name, reader.line) = (file_name.map(Into::into), line);
        reader.file = file_name.map_or(0, |name| yacas.library.file_number(name));
        yacas.one_level_down(|yacas| yacas.evaluate_script(reader))?;
        (rest, line) = (after, line + line_ends(code));
    }
    yacas.write(rest)
}

fn set_printer(yacas: &mut Interpreter, function: Option<Name>) {
    yacas.pretty_printer = function.map(|Name(name)| name);
}

fn set_reader(yacas: &mut Interpreter, function: Option<Name>) {
    yacas.pretty_reader = function.map(|Name(name)| name);
}

fn printer(yacas: &mut Interpreter) -> Expr {
    name_or_empty(yacas, yacas.pretty_printer)
}

fn reader(yacas: &mut Interpreter) -> Expr {
    name_or_empty(yacas, yacas.pretty_reader)
}

fn name_or_empty(yacas: &Interpreter, name: Option<Symbol>) -> Expr {
    name.map_or("", |name| yacas.symbols.name(name)).into()
}
