//! Infix notation, with the brackets and spaces that the parser needs and few more.

use super::lexer::{is_sign, is_word};
use super::{Fixity, LOOSEST, Operator};
use crate::expr::{Compound, Symbol, sym};
use crate::stack::descend;
use crate::symbols::Symbols;
use crate::{Error, ErrorKind, Expr, Result};

const MAX_LENGTH: usize = 1 << 29;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// Parses back to the same expression.
    Exact,
    /// For people: `a+(b+c)` is `a+b+c`, and the backslashes of a TeX string are not doubled.
    Display,
}

/// What surrounds the expression being printed.
#[derive(Clone, Copy)]
struct Place {
    /// The loosest operator that the scripts want to see here without brackets.
    wanted: i32,
    /// The loosest infix operator that the parser would take in here.
    reach: i32,
    /// The precedence of the infix operator that follows, which nothing here may take in.
    follower: i32,
}

impl Place {
    const FREE: Self = Self { wanted: i32::MAX, reach: i32::MAX, follower: i32::MAX };
    /// Before an index or a postfix operator.
    const TIGHT: Self = Self { wanted: -1, reach: -1, follower: -1 };
}

pub(crate) struct Printer<'a> {
    symbols: &'a Symbols,
    style: Style,
    text: String,
    last: char,
    limit: usize,
    depth: usize,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(symbols: &'a Symbols, style: Style) -> Self {
        Self { symbols, style, text: String::new(), last: ' ', limit: MAX_LENGTH, depth: 0 }
    }

    /// Continues output that ends in `last`, with a space if two tokens would run together.
    pub(crate) fn after(self, last: char) -> Self {
        Self { last, ..self }
    }

    pub(crate) fn print(mut self, expr: &Expr) -> Result<String> {
        self.expression(expr, Place::FREE)?;
        Ok(self.text)
    }

    /// The start of an expression, for a message.
    pub(crate) fn brief(mut self, expr: &Expr) -> String {
        self.limit = 72;
        if self.expression(expr, Place::FREE).is_err() {
            self.text.truncate(self.text.floor_char_boundary(self.limit));
            self.text.push_str("...");
        }
        self.text
    }

    fn expression(&mut self, expr: &Expr, place: Place) -> Result<()> {
        match expr {
            Expr::Int(n) => self.number(&n.to_string(), place),
            Expr::Big(n) => self.number(&n.to_string(), place),
            Expr::Float(x) => self.number(&x.to_string(), place),
            Expr::Text(text) => self.string(text.as_str()),
            Expr::Object(object) => self.string(object.type_name()),
            Expr::Symbol(name) => {
                let is_prefix = self.symbols.operator(*name, Fixity::Prefix).is_some();
                let text = self.symbols.name(*name);
                // The parser would cut a prefix operator off the start of a run of signs.
                let is_unsafe = is_prefix || text.chars().all(is_sign);
                self.bracketed(is_unsafe && place.reach != i32::MAX, place, |me, _| me.token(text))
            }
            Expr::Compound(call) => {
                self.depth += 1;
                descend(self.depth, || self.compound(call, place))?;
                self.depth -= 1;
                Ok(())
            }
        }
    }

    fn compound(&mut self, call: &Compound, place: Place) -> Result<()> {
        let args = call.args();
        if let Some(name) = call.head().as_symbol() {
            let role = |fixity| self.symbols.operator(name, fixity);
            match &*args {
                _ if name == sym::LIST => return self.sequence("{", &args, "}"),
                _ if name == sym::PROG => return self.block(&args),
                [target, index] if name == sym::NTH => return self.index(target, index),
                [left, right] if let Some(infix) = role(Fixity::Infix) => {
                    return self.infix(name, infix, left, right, place);
                }
                [operand] if let Some(prefix) = role(Fixity::Prefix) => {
                    return self.open_ended(name, prefix, None, operand, place);
                }
                [operand] if let Some(postfix) = role(Fixity::Postfix) => {
                    return self.postfix(name, postfix, operand, place);
                }
                [inside @ .., body] if let Some(bodied) = role(Fixity::Bodied) => {
                    return self.open_ended(name, bodied, Some(inside), body, place);
                }
                [] if role(Fixity::Bodied).is_some() && place.reach != i32::MAX => {
                    // Whatever follows would be taken for its body.
                    return self.bracketed(true, place, |me, place| me.compound(call, place));
                }
                _ if role(Fixity::Prefix).is_none() => {
                    self.token(self.symbols.name(name))?;
                    return self.sequence("(", &args, ")");
                }
                _ => {}
            }
        }
        self.expression(call.head(), Place::TIGHT)?;
        self.sequence("(", &args, ")")
    }

    fn infix(
        &mut self,
        name: Symbol,
        op: Operator,
        left: &Expr,
        right: &Expr,
        place: Place,
    ) -> Result<()> {
        let needed = op.precedence > place.wanted.min(place.reach) || place.follower <= op.reach();
        self.bracketed(needed, place, |me, place| {
            let mut before =
                Place { wanted: op.left, reach: op.precedence, follower: op.precedence };
            let mut after = Place { wanted: op.right, reach: op.reach(), ..place };
            if me.regroups(name, left) {
                before.follower = i32::MAX;
            }
            if me.regroups(name, right) {
                after.reach = op.precedence;
            }
            me.expression(left, before)?;
            me.token(me.symbols.name(name))?;
            me.expression(right, after)
        })
    }

    /// Whether people read `operand` of `name` the same however it is grouped.
    fn regroups(&self, name: Symbol, operand: &Expr) -> bool {
        let is = |head| operand.as_call_of(head).is_some_and(|call| call.len() == 2);
        self.style == Style::Display
            && ([sym::PLUS, sym::TIMES, sym::AND, sym::OR].contains(&name) && is(name)
                || name == sym::PLUS && is(sym::MINUS))
    }

    /// A prefix operator, or a bodied function with the arguments `inside` its brackets.
    fn open_ended(
        &mut self,
        name: Symbol,
        op: Operator,
        inside: Option<&[Expr]>,
        last: &Expr,
        place: Place,
    ) -> Result<()> {
        let needed = op.precedence > place.wanted || place.follower <= op.precedence;
        self.bracketed(needed, place, |me, place| {
            me.token(me.symbols.name(name))?;
            if let Some(inside) = inside {
                me.sequence("(", inside, ")")?;
            }
            me.expression(last, Place { wanted: op.right, reach: op.precedence, ..place })
        })
    }

    fn postfix(&mut self, name: Symbol, op: Operator, operand: &Expr, place: Place) -> Result<()> {
        self.bracketed(op.precedence > place.wanted, place, |me, _| {
            me.expression(operand, Place { wanted: op.left, ..Place::TIGHT })?;
            me.token(me.symbols.name(name))
        })
    }

    fn index(&mut self, target: &Expr, index: &Expr) -> Result<()> {
        self.expression(target, Place::TIGHT)?;
        self.sequence("[", std::slice::from_ref(index), "]")
    }

    fn block(&mut self, statements: &[Expr]) -> Result<()> {
        self.token("[")?;
        for statement in statements {
            self.expression(statement, Place::FREE)?;
            self.token(";")?;
        }
        self.token("]")
    }

    fn sequence(&mut self, opener: &str, items: &[Expr], closer: &str) -> Result<()> {
        self.token(opener)?;
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                self.token(",")?;
            }
            self.expression(item, Place::FREE)?;
        }
        self.token(closer)
    }

    fn bracketed(
        &mut self,
        needed: bool,
        place: Place,
        inner: impl FnOnce(&mut Self, Place) -> Result<()>,
    ) -> Result<()> {
        if !needed {
            return inner(self, place);
        }
        self.token("(")?;
        inner(self, Place::FREE)?;
        self.token(")")
    }

    fn number(&mut self, digits: &str, place: Place) -> Result<()> {
        self.bracketed(digits.starts_with('-') && place.wanted < LOOSEST, place, |me, _| {
            me.token(digits)
        })
    }

    fn string(&mut self, text: &str) -> Result<()> {
        self.token("\"")?;
        for (at, c) in text.char_indices() {
            let before_quote = || text[at + 1..].starts_with('"') || at + 1 == text.len();
            if c == '"' || c == '\\' && (self.style == Style::Exact || before_quote()) {
                self.text.push('\\');
            }
            self.text.push(c);
        }
        self.token("\"")
    }

    fn token(&mut self, token: &str) -> Result<()> {
        let (Some(first), Some(last)) = (token.chars().next(), token.chars().next_back()) else {
            return Ok(());
        };
        let runs_together = match self.last {
            '.' => first == '.' || first.is_ascii_digit() || matches!(first, 'e' | 'E'),
            c if is_word(c) => is_word(first) || first == '_' || first == '.' && c.is_ascii_digit(),
            c => is_sign(c) && is_sign(first),
        };
        if runs_together {
            self.text.push(' ');
        }
        self.text.push_str(token);
        self.last = last;
        if self.text.len() > self.limit {
            return Err(Error::of_kind(ErrorKind::Limit, "the expression is too long to print"));
        }
        Ok(())
    }
}
