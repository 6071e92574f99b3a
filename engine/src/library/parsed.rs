//! Scripts that were parsed when the program was built. Reading them back takes a fraction of the
//! time, which counts where every group of examples starts an interpreter.
//!
//! A script is its atoms, each spelled once, and 16-bit words that build the statements on a stack:
//!
//! ```text
//! n              push atom n
//! CALL + n line  replace a head and n arguments by their call
//! END line       the one expression on the stack is a statement
//! ```

use crate::expr::{Compound, Origin};
use crate::syntax::{self, Kind, Reader};
use crate::{Error, Expr, Interpreter, LibraryFile, Result, number};

const CALL: u16 = 0x8000;
const END: u16 = u16::MAX;
const SEPARATOR: &str = "\u{1f}";

struct Encoder {
    atoms: Vec<String>,
    words: Vec<usize>,
    /// As they are written, which decides their precision; the last first.
    numbers: Vec<String>,
}

impl Encoder {
    fn add(&mut self, expr: &Expr, yacas: &Interpreter) {
        let spelling = match expr {
            Expr::Compound(call) => {
                self.add(call.head(), yacas);
                call.args().iter().for_each(|arg| self.add(arg, yacas));
                return self
                    .words
                    .extend([usize::from(CALL) + call.len(), call.origin().line as usize]);
            }
            Expr::Symbol(name) => format!("'{}", yacas.symbols.name(*name)),
            Expr::Text(text) => format!("\"{}", text.as_str()),
            _ => self.numbers.pop().unwrap_or_default(),
        };
        let known = self.atoms.iter().position(|atom| *atom == spelling);
        self.words.push(known.unwrap_or(self.atoms.len()));
        self.atoms.extend(known.is_none().then_some(spelling));
    }
}

impl Interpreter {
    /// The atoms and the words of a script whose operators have been declared.
    #[doc(hidden)]
    pub fn parse_for_embedding(&mut self, name: &str, script: &str) -> Result<(String, Vec<u16>)> {
        let mut encoder = Encoder { atoms: Vec::new(), words: Vec::new(), numbers: Vec::new() };
        let [mut tokens, mut statements] =
            [(); 2].map(|()| Reader::of_file(script.to_owned(), name.into(), 0));
        while let Some(token) = Some(tokens.next_token()?).filter(|token| token.kind != Kind::End) {
            encoder
                .numbers
                .extend((token.kind == Kind::Number).then(|| tokens.spelling(token).into()));
        }
        encoder.numbers.reverse();
        while let Some((statement, line)) =
            syntax::read_statement(&mut statements, &mut self.symbols)?
        {
            encoder.add(&statement, self);
            encoder.words.extend([END.into(), line as usize]);
        }
        let words: Option<_> = encoder.words.into_iter().map(|word| word.try_into().ok()).collect();
        let words =
            words.filter(|_| encoder.atoms.len() < CALL.into() && !script.contains(SEPARATOR));
        Ok((
            encoder.atoms.join(SEPARATOR),
            words.ok_or_else(|| Error::new(format!("{name} is too large")))?,
        ))
    }

    pub(super) fn evaluate_parsed(&mut self, file: u32, script: &LibraryFile) -> Result<()> {
        let atom = |spelling: &str| match spelling.split_at_checked(1) {
            Some(("'", name)) => Ok(self.symbols.intern(name).into()),
            Some(("\"", text)) => Ok(text.into()),
            _ => number::parse(spelling).unwrap_or(Ok(Expr::TRUE)),
        };
        let atoms: Vec<_> = script.atoms.split(SEPARATOR).map(atom).collect::<Result<_>>()?;
        let (mut words, mut stack) = (script.words.iter().copied(), Vec::<Expr>::new());
        while let Some(word) = words.next() {
            if word < CALL {
                stack.push(atoms[usize::from(word)].clone());
                continue;
            }
            let origin = Origin { file, line: words.next().unwrap_or(0).into() };
            if word == END {
                let outcome =
                    stack.drain(..).try_for_each(|statement| self.eval(&statement).map(drop));
                outcome.map_err(|error| error.or_located(|| self.library.locate(origin)))?;
            } else {
                let head = stack.len() - usize::from(word - CALL) - 1;
                let call = Compound::new(stack[head].clone(), &stack[head + 1..], origin);
                stack.drain(head..).for_each(Expr::discard);
                stack.push(call.into());
            }
        }
        Ok(())
    }
}
