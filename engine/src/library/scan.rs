//! Finds the functions that a script defines, without running it.

use std::borrow::Cow;

use crate::expr::{Symbol, sym};
use crate::syntax::{self, Reader};
use crate::{Expr, Interpreter};

/// Blocks nested deeper than this are not where a package defines its functions.
const MAX_DEPTH: usize = 16;

impl Interpreter {
    /// The functions for which a script declares or adds rules at its top level, or in blocks and
    /// `LocalSymbols` there: its `.def` list. The script's operators must have been declared.
    #[doc(hidden)]
    pub fn defined_names(&mut self, script: &str) -> Vec<String> {
        let names = self.scan(Cow::Owned(script.to_owned()));
        names.into_iter().map(|name| self.symbols.name(name).to_owned()).collect()
    }

    /// Stops quietly at a syntax error, which is reported when the file is loaded.
    pub(super) fn scan(&mut self, script: Cow<'static, str>) -> Vec<Symbol> {
        let mut reader = Reader::new(script);
        let mut names = Vec::new();
        while let Ok(Some((statement, _))) = syntax::read_statement(&mut reader, &mut self.symbols)
        {
            self.scan_statement(&statement, &[], 0, &mut names);
        }
        names
    }

    fn scan_statement(
        &mut self,
        statement: &Expr,
        private: &[Expr],
        depth: usize,
        names: &mut Vec<Symbol>,
    ) {
        let Some(call) = statement.as_compound().filter(|_| depth < MAX_DEPTH) else { return };
        let Some(head) = call.head().as_symbol() else { return };
        let defined = match (self.symbols.name(head), &*call.args()) {
            ("Prog", statements) => {
                for inner in statements {
                    self.scan_statement(inner, private, depth + 1, names);
                }
                None
            }
            ("LocalSymbols", [hidden @ .., body]) => {
                self.scan_statement(body, &[private, hidden].concat(), depth + 1, names);
                None
            }
            ("<--" | ":=", [target, _]) | ("Function" | "Macro", [target]) => defined_by(target),
            (
                "Function"
                | "TemplateFunction"
                | "Macro"
                | "Rule"
                | "RuleBase"
                | "RuleBaseListed"
                | "DefMacroRuleBase"
                | "DefMacroRuleBaseListed",
                [name, _, ..],
            ) => self.function_name(name).ok(),
            _ => None,
        };
        names.extend(
            defined.filter(|&name| !names.contains(&name) && !private.iter().any(|p| p.is(name))),
        );
    }
}

/// The function on the left of a definition, under any precedence and post-predicates.
fn defined_by(target: &Expr) -> Option<Symbol> {
    let mut pattern =
        target.operands(sym::HASH).map_or_else(|| target.clone(), |[_, pattern]| pattern);
    while let Some([inner, _]) = pattern.operands(sym::UNDERSCORE) {
        pattern = inner;
    }
    let name = pattern.as_compound()?.head().as_symbol()?;
    // `{a, b} := …` and `a[1] := …` are assignments; but rules for `Nth` have patterns.
    let is_assignment = name == sym::LIST || name == sym::NTH && !has_variable(&pattern);
    (!is_assignment).then_some(name)
}

fn has_variable(pattern: &Expr) -> bool {
    let is_variable = |arg: &Expr| arg.as_call_of(sym::UNDERSCORE).is_some();
    pattern.as_compound().is_some_and(|call| call.args().iter().any(is_variable))
}
