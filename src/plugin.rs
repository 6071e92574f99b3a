//! Shared libraries with the C interface of `include/yacas_plugin.h`.
#![allow(unsafe_code, reason = "it calls C; a plugin is trusted to follow the header")]

use std::ffi::{CStr, CString, c_char};
use std::path::{self, Path};
use std::rc::Rc;
use std::{io, ptr};

use libloading::Library;
use yacas_engine::{Error, Expr, ForeignFunction, Interpreter, Result};

const VERSION: u32 = 1;

#[repr(C)]
struct Plugin {
    version: u32,
    functions: *const Function,
}

#[repr(C)]
struct Function {
    name: *const c_char,
    arity: i32,
    body: Option<Body>,
}

type Body = unsafe extern "C" fn(&Api, &mut Call);

#[repr(C)]
struct Api {
    count: extern "C" fn(&mut Call) -> usize,
    integer: extern "C" fn(&mut Call, usize, *mut i64) -> bool,
    real: extern "C" fn(&mut Call, usize, *mut f64) -> bool,
    string: extern "C" fn(&mut Call, usize) -> *const c_char,
    text: extern "C" fn(&mut Call, usize) -> *const c_char,
    return_integer: extern "C" fn(&mut Call, i64),
    return_real: extern "C" fn(&mut Call, f64),
    return_string: extern "C" fn(&mut Call, *const c_char),
    return_expression: extern "C" fn(&mut Call, *const c_char),
    fail: extern "C" fn(&mut Call, *const c_char),
}

static API: Api = Api {
    count,
    integer,
    real,
    string,
    text,
    return_integer,
    return_real,
    return_string,
    return_expression,
    fail,
};

struct Call<'a> {
    yacas: &'a Interpreter,
    arguments: &'a [Expr],
    /// The strings that the plugin has been given.
    lent: Vec<CString>,
    outcome: Outcome,
}

enum Outcome {
    Value(Expr),
    Source(String),
    Failure(String),
}

impl Call<'_> {
    fn lend(&mut self, text: Option<String>) -> *const c_char {
        let Some(text) = text.and_then(|text| CString::new(text).ok()) else { return ptr::null() };
        self.lent.push_mut(text).as_ptr()
    }
}

fn store<T>(value: Option<T>, target: *mut T) -> bool {
    // SAFETY: the header asks for room for one value, which need not be initialised.
    value.filter(|_| !target.is_null()).map(|value| unsafe { target.write(value) }).is_some()
}

fn copied(text: *const c_char) -> String {
    // SAFETY: the header asks for a C string.
    if text.is_null() {
        String::new()
    } else {
        unsafe { CStr::from_ptr(text) }.to_string_lossy().into()
    }
}

extern "C" fn count(call: &mut Call) -> usize {
    call.arguments.len()
}

extern "C" fn integer(call: &mut Call, position: usize, target: *mut i64) -> bool {
    store(call.arguments.get(position).and_then(Expr::as_i64), target)
}

extern "C" fn real(call: &mut Call, position: usize, target: *mut f64) -> bool {
    store(call.arguments.get(position).and_then(Expr::as_f64), target)
}

extern "C" fn string(call: &mut Call, position: usize) -> *const c_char {
    call.lend(call.arguments.get(position).and_then(Expr::as_str).map(str::to_owned))
}

extern "C" fn text(call: &mut Call, position: usize) -> *const c_char {
    call.lend(call.arguments.get(position).and_then(|argument| call.yacas.display(argument).ok()))
}

extern "C" fn return_integer(call: &mut Call, value: i64) {
    call.outcome = Outcome::Value(value.into());
}

extern "C" fn return_real(call: &mut Call, value: f64) {
    call.outcome = Outcome::Source(
        format!("{value:?}").replace("inf", "Infinity").replace("NaN", "Undefined"),
    );
}

extern "C" fn return_string(call: &mut Call, value: *const c_char) {
    call.outcome = Outcome::Value(copied(value).into());
}

extern "C" fn return_expression(call: &mut Call, text: *const c_char) {
    call.outcome = Outcome::Source(copied(text));
}

extern "C" fn fail(call: &mut Call, message: *const c_char) {
    call.outcome = Outcome::Failure(copied(message));
}

fn call(body: Body, arity: i32, yacas: &mut Interpreter, arguments: &[Expr]) -> Result<Expr> {
    if usize::try_from(arity).is_ok_and(|arity| arity != arguments.len()) {
        return Err(Error::new(format!("expected {arity} arguments, but got {}", arguments.len())));
    }
    let mut call =
        Call { yacas, arguments, lent: Vec::new(), outcome: Outcome::Value(true.into()) };
    // SAFETY: the caller keeps the library loaded.
    unsafe { body(&API, &mut call) };
    match call.outcome {
        Outcome::Value(value) => Ok(value),
        Outcome::Source(text) => yacas.parse(&text).and_then(|expr| yacas.eval(&expr)),
        Outcome::Failure(message) => Err(Error::new(message)),
    }
}

/// `name` may lack the system's suffix. The system's own folders of libraries are not searched.
pub(crate) fn open(name: &str) -> io::Result<Vec<(String, ForeignFunction)>> {
    let suffix = if Path::new(name).is_file() { "" } else { std::env::consts::DLL_SUFFIX };
    let path = path::absolute(format!("{name}{suffix}"))?;
    path.metadata()?;
    let refusal = |error: libloading::Error| {
        io::Error::other(
            std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string),
        )
    };
    // SAFETY: to load a library is to trust it, here to export this function as the header has it.
    let library = Rc::new(unsafe { Library::new(&path) }.map_err(refusal)?);
    let entry = unsafe { library.get::<unsafe extern "C" fn() -> *const Plugin>("yacas_plugin") };
    let plugin = unsafe { entry.map_err(refusal)?().as_ref() };
    let plugin = plugin.filter(|plugin| (1..=VERSION).contains(&plugin.version));
    let unknown = || io::Error::other(format!("it is not a plugin of version {VERSION}"));
    let (mut next, mut functions) = (plugin.ok_or_else(unknown)?.functions, Vec::new());
    // SAFETY: the array goes on until a member without a name.
    while let Some(&Function { name, arity, body: Some(body) }) = unsafe { next.as_ref() }
        && !name.is_null()
    {
        let library = library.clone();
        let function: ForeignFunction = Rc::new(move |yacas, arguments| {
            let _kept_loaded = &library;
            call(body, arity, yacas, arguments)
        });
        functions.push((copied(name), function));
        next = next.wrapping_add(1);
    }
    Ok(functions)
}
