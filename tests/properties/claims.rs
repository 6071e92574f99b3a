//! What must hold of any text. The property tests and the fuzzers both try these.

#![allow(dead_code, reason = "each fuzzer uses one")]

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use yacas::{Builder, Interpreter};
use yacas_docgen::{Conversion, Engine, Format, Project, SourceFormat};

/// In a folder that does not exist, so that nothing can be included.
fn book(name: &str, text: &str) -> Project {
    Project::of_text(format!("nowhere/{name}").as_ref(), text.into(), &Default::default())
}

thread_local! {
    /// It evaluates nothing, so one will do for all inputs.
    static READER: RefCell<Interpreter> = RefCell::new(Builder::new().build().unwrap());
}

/// It is refused, or it prints as text that parses to the same.
pub(crate) fn printing_keeps_an_expression(text: &str) {
    READER.with_borrow_mut(|yacas| print_and_parse(yacas, text));
}

fn print_and_parse(yacas: &mut Interpreter, text: &str) {
    let Ok(expr) = yacas.parse(text) else { return };
    let (written, printed) =
        yacas.capture(|yacas| yacas.call("Write", std::slice::from_ref(&expr)));
    if written.is_ok() {
        let same = yacas.parse(&printed).and_then(|again| again.equals(&expr));
        assert!(matches!(same, Ok(true)), "{text:?} prints as {printed:?}: {same:?}");
    }
}

/// Every tag is one of ours and is closed in order, and no attribute is a handler.
fn assert_well_formed(html: &str) {
    let mut open = Vec::new();
    for piece in html.split('<').skip(1) {
        let (tag, _) = piece.split_once('>').unwrap_or_else(|| panic!("a stray < in {html}"));
        let name = tag.split([' ', '\n']).next().unwrap_or("");
        let mut outside_values = tag.split('"').step_by(2);
        assert!(
            tag.matches('"').count() % 2 == 0 && !outside_values.any(|text| text.contains(" on")),
            "{tag}"
        );
        assert!(!tag.to_lowercase().contains("href=\"javascript:"), "{tag}");
        assert!(name != "script" || tag == "script src=\"yacasdoc.js\"", "{tag}");
        let is_empty = ["!DOCTYPE", "!doctype", "meta", "link", "input", "img", "br", "hr"]
            .contains(&name)
            || tag.ends_with('/');
        match name.strip_prefix('/') {
            Some(name) => assert_eq!(open.pop(), Some(name), "{html}"),
            None => open.extend((!is_empty).then_some(name)),
        }
    }
    assert_eq!(open, [""; 0]);
}

/// `name` tells the format.
pub(crate) fn any_text_is_typeset(name: &str, text: &str) {
    let engine: Engine = Arc::new(|host| Builder::new().host(host).build());
    for output in book(name, text).build(&[Format::Html, Format::Latex], &engine) {
        if output.path.ends_with(".html") {
            assert_well_formed(str::from_utf8(&output.contents).unwrap());
        }
    }
    for format in [SourceFormat::Markup, SourceFormat::Markdown, SourceFormat::Calls] {
        assert_eq!(Conversion::of_text(name.as_ref(), text.into(), format).outputs.len(), 1);
    }
}

fn statements(script: &str) -> Option<Vec<String>> {
    let mut found = Vec::new();
    let read = READER.with_borrow_mut(|yacas| {
        yacas.run_statements("a.ys", script, &mut |yacas, statement, _| {
            yacas.display(statement).map(|text| found.push(text))
        })
    });
    read.ok().and(Some(found))
}

/// Unless its comments use the labels that say where code goes, or a `#!` may come to be first.
pub(crate) fn weaving_keeps_a_program(script: &str) {
    let script = yacas_engine::decode(script.as_bytes());
    let markup = yacas_docgen::weave(&script, false);
    let tangled = book("a.chapt.txt", &markup).tangle(true);
    let steers = ["*CODE", "*CHUNK", "*YSFILE", "<<", "#!"]
        .iter()
        .any(|mark| script.to_uppercase().contains(mark));
    if let Some(program) = statements(&script).filter(|_| !steers) {
        assert_eq!(statements(&tangled[0].text), Some(program), "{script:?} as {markup:?}");
    }
}

/// It is refused, or it is an object that can be written and read again.
pub(crate) fn openmath_is_read_or_refused(text: &str) {
    let mut yacas = Builder::new().build().unwrap();
    yacas.set_time_limit(Some(Duration::from_secs(2)));
    yacas
        .eval_line(
            "read(text) := FromString(text) OMRead(); write(object) := ToString() OMForm(object)",
        )
        .unwrap();
    let read = yacas.call("read", &[text.into()]);
    // A failure must leave the reader as it was.
    yacas.set_time_limit(None);
    let token = yacas.eval_line("FromString(\"a b\") ReadToken()").unwrap();
    assert_eq!(yacas.name_of(&token), Some("a"));
    if let Ok(written) = read.and_then(|object| yacas.call("write", &[object])) {
        assert!(yacas.call("read", &[written]).is_ok(), "{text:?}");
    }
}
