//! Functions written in Rust: the core functions, and those of plugins.

use crate::eval::Runner;
use crate::expr::Classes;
use crate::{Error, Expr, Interpreter, Result};

/// Declares a [`Native`]: its Yacas name, the Rust function, and that function's parameters after
/// the interpreter. Each argument is converted to the parameter's type by [`FromArgument`].
///
/// - `f(a, b)` takes two arguments;
/// - `f(a; b)` takes one or two, and `b` is an `Option`;
/// - `f(a..rest)` takes one or more, and `rest` is a `&[Expr]`.
///
/// ```
/// use yacas_engine::{Interpreter, NoHost, Plugin, native};
///
/// fn shout(_: &mut Interpreter, text: &str) -> String {
///     text.to_uppercase()
/// }
/// static LOUD: Plugin = Plugin::new("loud", &[&[native!("Shout" => shout(text))]]);
///
/// let mut yacas = Interpreter::new(Box::new(NoHost));
/// yacas.add_plugin(&LOUD);
/// let result = yacas.eval_line(r#"[LoadPlugin("loud"); Shout("hello");]"#)?;
/// assert_eq!(result.as_str(), Some("HELLO"));
/// # Ok::<(), yacas_engine::Error>(())
/// ```
///
/// [`FromArgument`]: crate::FromArgument
#[macro_export]
macro_rules! native {
    ($name:literal => $function:ident($($required:ident),* $(; $($optional:ident),+)? $(..$rest:ident)?)) => {
        $crate::Native::new(
            $name,
            &[$(stringify!($required)),*],
            &[$($(stringify!($optional)),+)?],
            !concat!($(stringify!($rest))?).is_empty(),
            |interpreter, arguments| {
                #[allow(unused)]
                let mut arguments = $crate::Arguments::new(arguments);
                $(let $required = arguments.required(interpreter)?;)*
                $($(let $optional = arguments.optional(interpreter)?;)+)?
                $(let $rest = arguments.rest();)?
                $crate::IntoValue::into_value(
                    $function(interpreter, $($required,)* $($($optional,)+)? $($rest)?),
                )
            },
        )
    };
}

type Body = fn(&mut Interpreter, &[Expr]) -> Result<Expr>;
pub(crate) type IntegerBody = fn(i64, i64) -> Option<Expr>;

/// A function written in Rust. Make one with [`native!`].
pub struct Native {
    pub(crate) name: &'static str,
    required: &'static [&'static str],
    optional: &'static [&'static str],
    variadic: bool,
    pub(crate) holds_arguments: bool,
    /// The function may evaluate code, so its result can depend on the locals around the call.
    pub(crate) sees_locals: bool,
    pub(crate) body: Body,
    /// What compiled code runs in place of a body that holds its arguments. A function with one must
    /// keep no part of them, unless it calls `expose`.
    pub(crate) runner: Option<Runner>,
    pub(crate) integer_body: Option<IntegerBody>,
    /// The function just tests whether its argument is in these classes.
    pub(crate) tests_for: Option<Classes>,
}

impl Native {
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        required: &'static [&'static str],
        optional: &'static [&'static str],
        variadic: bool,
        body: Body,
    ) -> Self {
        Self {
            name,
            required,
            optional,
            variadic,
            holds_arguments: false,
            sees_locals: false,
            body,
            runner: None,
            integer_body: None,
            tests_for: None,
        }
    }

    /// The function gets its arguments as they are written, and evaluates them as it sees fit.
    pub const fn held(self) -> Self {
        Self { holds_arguments: true, ..self.scoped() }
    }

    /// The function evaluates expressions, or reads or sets variables, where it is called.
    pub const fn scoped(self) -> Self {
        Self { sees_locals: true, ..self }
    }

    /// A shortcut for two machine integers. It must agree with the function, or decline with `None`.
    pub(crate) const fn on_integers(self, body: IntegerBody) -> Self {
        Self { integer_body: Some(body), ..self }
    }

    pub(crate) const fn compiled(self, runner: Runner) -> Self {
        Self { runner: Some(runner), ..self.held() }
    }

    pub(crate) const fn testing_for(self, classes: Classes) -> Self {
        Self { tests_for: Some(classes), ..self }
    }

    #[inline]
    pub(crate) fn accepts(&self, count: usize) -> bool {
        let least = self.required.len();
        count >= least && (self.variadic || count <= least + self.optional.len())
    }

    /// The calling format, such as `If(condition, then, [otherwise])`.
    pub(crate) fn signature(&self) -> String {
        let required = self.required.iter().map(|&name| name.to_owned());
        let optional = self.optional.iter().map(|name| format!("[{name}]"));
        let rest = self.variadic.then(|| "...".to_owned());
        let parameters: Vec<_> = required.chain(optional).chain(rest).collect();
        format!("{}({})", self.name, parameters.join(", "))
    }

    #[cold]
    pub(crate) fn wrong_count(&self, count: usize) -> Error {
        let plural = if count == 1 { "" } else { "s" };
        Error::new(format!("got {count} argument{plural}, but the call is {}", self.signature()))
    }
}

/// Native functions that a script brings in with `LoadPlugin("name")`.
pub struct Plugin {
    pub(crate) name: &'static str,
    pub(crate) groups: &'static [&'static [Native]],
}

impl Plugin {
    /// The functions come in groups, so that each module of a plugin can list its own.
    pub const fn new(name: &'static str, groups: &'static [&'static [Native]]) -> Self {
        Self { name, groups }
    }
}
