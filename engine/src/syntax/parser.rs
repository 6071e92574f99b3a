//! Precedence climbing over the run-time operator table.

use super::{Fixity, Kind, Operator, Reader, Token};
use crate::expr::{Compound, Origin, Symbol, sym};
use crate::stack::descend;
use crate::symbols::Symbols;
use crate::{Error, ErrorKind, Expr, Result};

const MAX_DEPTH: usize = 100_000;
/// Takes in every infix operator.
const ANY: i32 = i32::MAX;
/// No operator is longer, so a run of signs is never searched further.
const LONGEST_OPERATOR: usize = 16;

/// Reads up to and including the next `;`, or to the end of the text. Gives the statement and the
/// line on which it starts, or `None` if only blanks are left.
pub(crate) fn read_statement(
    reader: &mut Reader,
    symbols: &mut Symbols,
) -> Result<Option<(Expr, u32)>> {
    let token = reader.next_token()?;
    let mut parser = Parser { reader, symbols, token, name: None, depth: 0 };
    parser.look_up();
    // Existing scripts have a spare `];` here and there, which was always harmless.
    let is_spare_closer =
        |parser: &Parser| parser.at(b']') && parser.reader.rest().starts_with(';');
    while parser.at(b';') || is_spare_closer(&parser) {
        parser.advance()?;
    }
    if parser.token.kind == Kind::End {
        return Ok(None);
    }
    let line = parser.token.line;
    let statement = parser.expression(ANY)?;
    // Nothing after the `;` is touched: the statement may declare operators, or read on by itself.
    match parser.token.kind {
        Kind::End | Kind::Punctuation(b';') => Ok(Some((statement, line))),
        _ => Err(parser.expected("an operator or `;`")),
    }
}

struct Parser<'a> {
    reader: &'a mut Reader,
    symbols: &'a mut Symbols,
    token: Token,
    /// The symbol that the token spells, if it is a known one.
    name: Option<Symbol>,
    depth: usize,
}

impl Parser<'_> {
    fn expression(&mut self, limit: i32) -> Result<Expr> {
        if self.depth > MAX_DEPTH {
            let message = format!("the expression is nested over {MAX_DEPTH} levels deep");
            return Err(self.reader.error(
                ErrorKind::Limit,
                self.token.start,
                self.token.line,
                message,
            ));
        }
        self.depth += 1;
        let expression = descend(self.depth, || {
            let mut left = self.operand(limit)?;
            while let Some((name, infix)) = self.operator(Fixity::Infix)
                && infix.precedence <= limit
            {
                let origin = self.advance()?;
                let right = self.expression(infix.reach())?;
                left = Compound::new(name.into(), [left, right], origin).into();
            }
            Ok(left)
        });
        self.depth -= 1;
        expression
    }

    /// A primary with its indices and postfix operators, which bind tightest of all.
    fn operand(&mut self, limit: i32) -> Result<Expr> {
        let mut operand = self.primary(limit)?;
        loop {
            self.split_signs(&[Fixity::Infix, Fixity::Postfix]);
            if self.at(b'[') {
                let origin = self.advance()?;
                let index = self.expression(ANY)?;
                self.close(b']', "`]`")?;
                operand = Compound::new(sym::NTH.into(), [operand, index], origin).into();
            } else if let Some((name, _)) = self.operator(Fixity::Postfix) {
                operand = Compound::new(name.into(), [operand], self.advance()?).into();
            } else {
                return Ok(operand);
            }
        }
    }

    fn primary(&mut self, limit: i32) -> Result<Expr> {
        match self.token.kind {
            Kind::Punctuation(b'(') => {
                let origin = self.advance()?;
                let inner = self.expression(ANY)?;
                self.close(b')', "an operator or `)`")?;
                // `(-)(a, b, c)` is the only way to call a prefix operator with other arities.
                let is_prefix = |name| self.symbols.operator(name, Fixity::Prefix).is_some();
                if inner.as_symbol().is_some_and(is_prefix) {
                    self.call_of(inner, origin)
                } else {
                    Ok(inner)
                }
            }
            Kind::Punctuation(b'{') => {
                let origin = self.advance()?;
                let items = self.sequence(b',', b'}')?;
                self.call_of(Compound::new(sym::LIST.into(), items, origin).into(), origin)
            }
            Kind::Punctuation(b'[') => {
                let origin = self.advance()?;
                Ok(Compound::new(sym::PROG.into(), self.sequence(b';', b']')?, origin).into())
            }
            Kind::Punctuation(_) | Kind::End => Err(self.expected("an expression")),
            _ => self.atom_or_call(limit),
        }
    }

    fn atom_or_call(&mut self, limit: i32) -> Result<Expr> {
        if self.token.kind == Kind::Signs && !self.stands_alone() {
            self.split_signs(&[Fixity::Prefix]);
        }
        let prefix = self.operator(Fixity::Prefix);
        let atom = match self.name {
            Some(name) => name.into(),
            None => self.reader.atom(self.token, self.symbols)?,
        };
        let origin = self.advance()?;
        match prefix {
            // As a whole statement or argument, as in `f(-, x)`, an operator is just a name.
            Some(_) if limit == ANY && self.at_delimiter() => Ok(atom),
            Some((_, prefix)) => {
                Ok(Compound::new(atom, [self.expression(prefix.precedence)?], origin).into())
            }
            None => self.call_of(atom, origin),
        }
    }

    /// `head` with the arguments that follow it, if any do.
    fn call_of(&mut self, head: Expr, origin: Origin) -> Result<Expr> {
        if !self.take(b'(')? {
            return Ok(head);
        }
        let mut args = self.sequence(b',', b')')?;
        let bodied = head.as_symbol().and_then(|name| self.symbols.operator(name, Fixity::Bodied));
        if let Some(bodied) = bodied.filter(|_| !self.at_delimiter()) {
            args.push(self.expression(bodied.precedence)?);
        }
        Ok(Compound::new(head, args, origin).into())
    }

    /// Expressions up to and including `closer`. The last separator is optional.
    fn sequence(&mut self, separator: u8, closer: u8) -> Result<Vec<Expr>> {
        let mut items = Vec::new();
        while !self.take(closer)? {
            if separator == b';' && self.take(b';')? {
                continue;
            }
            items.push(self.expression(ANY)?);
            if !self.take(separator)? && !self.at(closer) {
                let (separator, closer) = (char::from(separator), char::from(closer));
                return Err(self.expected(&format!("an operator, `{separator}` or `{closer}`")));
            }
        }
        Ok(items)
    }

    /// Whether a run of signs in an operand's place is a name: a whole argument, or a declared
    /// operator called like a function.
    fn stands_alone(&mut self) -> bool {
        match self.reader.peek() {
            Some(b'(') => self.name.is_some_and(|name| self.symbols[name].operators.is_some()),
            next => matches!(next, None | Some(b',' | b';' | b')' | b'}' | b']')),
        }
    }

    /// Shortens a run of signs to its longest start that is an operator of one of these kinds, so
    /// that `a*-b` needs no space.
    fn split_signs(&mut self, fixities: &[Fixity]) {
        let fits =
            |name| fixities.iter().any(|&fixity| self.symbols.operator(name, fixity).is_some());
        if self.token.kind != Kind::Signs || self.name.is_some_and(fits) {
            return;
        }
        let run = self.reader.spelling(self.token);
        let known =
            |length| Some((length, self.symbols.find(run.get(..length)?).filter(|&n| fits(n))?));
        if let Some((length, name)) = (1..run.len().min(LONGEST_OPERATOR)).rev().find_map(known) {
            self.token.end = self.token.start + length;
            self.reader.position = self.token.end;
            self.name = Some(name);
        }
    }

    fn operator(&self, fixity: Fixity) -> Option<(Symbol, Operator)> {
        let name = self.name?;
        Some((name, self.symbols.operator(name, fixity)?))
    }

    /// Moves to the next token, and tells where the one just passed was.
    fn advance(&mut self) -> Result<Origin> {
        let origin = Origin { file: self.reader.file, line: self.token.line };
        self.token = self.reader.next_token()?;
        self.look_up();
        Ok(origin)
    }

    fn look_up(&mut self) {
        self.name = match self.token.kind {
            Kind::Name | Kind::Signs => self.symbols.find(self.reader.spelling(self.token)),
            _ => None,
        };
    }

    fn at(&self, punctuation: u8) -> bool {
        self.token.kind == Kind::Punctuation(punctuation)
    }

    fn at_delimiter(&self) -> bool {
        matches!(self.token.kind, Kind::End | Kind::Punctuation(b',' | b';' | b')' | b'}' | b']'))
    }

    fn take(&mut self, punctuation: u8) -> Result<bool> {
        let found = self.at(punctuation);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn close(&mut self, closer: u8, wanted: &str) -> Result<()> {
        if self.take(closer)? { Ok(()) } else { Err(self.expected(wanted)) }
    }

    fn expected(&self, wanted: &str) -> Error {
        let found = match self.token.kind {
            Kind::End => "the end of the text".to_owned(),
            _ => format!("`{:.40}`", self.reader.spelling(self.token)),
        };
        self.error(format!("expected {wanted}, but found {found}"))
    }

    fn error(&self, message: String) -> Error {
        let kind =
            if self.token.kind == Kind::End { ErrorKind::Incomplete } else { ErrorKind::Syntax };
        self.reader.error(kind, self.token.start, self.token.line, message)
    }
}
