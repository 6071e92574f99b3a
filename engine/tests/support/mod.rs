//! A kernel for tests.

use yacas_engine::{Host, Interpreter, NoHost, STANDARD_PLUGINS};

/// Just enough of a library to write tests in.
const PRELUDE: &str = r##"
    LoadPlugin("language"); LoadPlugin("lists"); LoadPlugin("arithmetic");
    Infix("^", 20); RightAssociative("^"); Postfix("!", 30); Postfix("++", 5); Infix("/", 30);
    Infix("*", 40); Prefix("-", 50); Infix("%", 50); Infix("+", 70); Infix("-", 70);
    RightPrecedence("-", 40); Infix(":", 70); RightAssociative(":"); Infix("=", 90); Infix("<", 90);
    Infix("!=", 90); Prefix("Not", 100); Infix("..", 600); Infix("And", 1000); Infix(".", 30);
    Infix("Or", 1010); Infix("#", 9900); Infix(":=", 10000); RightAssociative(":=");
    Infix("<--", 10000); Bodied("D", 60000); Bodied("if", 5); Infix("else", 60000);
    DefMacroRuleBase("<--", {pattern, body});
    Rule("<--", 2, 1025, True) Define'Rule(@pattern, @body);
    DefMacroRuleBase(":=", {target, value});
    Rule(":=", 2, 1025, True) Assign'Value(@target, @value);
    50 # x_IsNumber + y_IsNumber <-- MathAdd(x, y);
    50 # x_IsNumber - y_IsNumber <-- MathSubtract(x, y);
    50 # -x_IsNumber <-- MathNegate(x);
    50 # x_IsNumber * y_IsNumber <-- MathMultiply(x, y);
    50 # x_IsNumber / y_IsNumber <-- MathDivide(x, y);
    50 # x_IsNumber ^ y_IsInteger <-- Number'Power(x, y);
    50 # (x_IsNumber < y_IsNumber) <-- LessThan(x, y);
    50 # Nth(x_IsFunction, y_IsInteger) <-- MathNth(x, y);
"##;

pub(crate) fn kernel() -> Interpreter {
    kernel_on(Box::new(NoHost))
}

pub(crate) fn kernel_on(host: Box<dyn Host>) -> Interpreter {
    let mut yacas = Interpreter::new(host);
    for plugin in STANDARD_PLUGINS {
        yacas.add_plugin(plugin);
    }
    yacas.eval_line(PRELUDE).unwrap();
    yacas
}

/// What a line prints, then its result or error.
pub(crate) fn answer(yacas: &mut Interpreter, line: &str) -> String {
    let (result, printed) = yacas.capture(|yacas| yacas.eval_line(line));
    match result.and_then(|value| yacas.display(&value)) {
        Ok(text) => printed + &text,
        Err(error) => format!("{printed}error: {error}"),
    }
}
