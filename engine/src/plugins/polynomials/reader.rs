//! Reads expressions as quotients of polynomials in *kernels*: the parts that are not arithmetic.
//!
//! Powers share kernels, so that `Exp(2*x)` is the square of `Exp(x)`, and `6^x` is `2^x * 3^x`.
//! A root is a kernel of which a power is known. Only identities that hold on the principal branch
//! are used.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use crate::expr::{Symbol, sym};
use crate::math::integers::factor::small_factors;
use crate::math::polynomial::{Fraction, Poly};
use crate::stack::descend;
use crate::{Error, Expr, Interpreter};

/// A higher power is a kernel of its own.
const MAX_EXPONENT: usize = 100_000;

/// Why a calculation on fractions gives none.
pub(super) enum Stop {
    /// A kernel has been replaced by a root of itself, so everything must be read again.
    Again,
    DivisionByZero,
    /// A list, an infinity, or something else that the calculation is not meant for.
    Unsuitable,
    Failure(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failure(error)
    }
}

pub(super) type Outcome<T> = Result<T, Stop>;

#[derive(Clone)]
pub(super) enum Kernel {
    /// A name or a call. Calls are the same if their arguments can be read, and have the same value.
    Plain { expr: Expr, arguments: Option<Vec<Fraction>> },
    /// `base^(exponent/order)`; with no base, the exponential.
    Power { base: Option<(Expr, Fraction)>, exponent: Fraction, order: usize },
}

impl Kernel {
    /// The values that it is made from, which are fractions of earlier kernels.
    fn operands(&mut self) -> Vec<&mut Fraction> {
        match self {
            Self::Plain { arguments, .. } => arguments.iter_mut().flatten().collect(),
            Self::Power { base, exponent, .. } => {
                base.iter_mut().map(|(_, value)| value).chain([exponent]).collect()
            }
        }
    }
}

pub(super) struct Names {
    pub(super) power: Symbol,
    pub(super) exp: Symbol,
    pub(super) complex: Symbol,
    sqrt: Symbol,
    unsuitable: [Symbol; 2],
}

pub(super) struct Field<'a> {
    pub(super) yacas: &'a mut Interpreter,
    pub(super) names: Names,
    pub(super) kernels: Vec<Kernel>,
    /// Whether a float has been read.
    pub(super) inexact: bool,
    /// Whether one of them had been rounded.
    pub(super) rounded: bool,
}

pub(super) fn integer(n: impl Into<BigInt>) -> Fraction {
    Poly::from(n.into()).into()
}

impl<'a> Field<'a> {
    /// Runs a calculation. Where there is no result it gives `Undefined` for a division by zero,
    /// and `otherwise` for unsuitable input.
    pub(super) fn run(
        yacas: &'a mut Interpreter,
        otherwise: &Expr,
        work: impl Fn(&mut Self) -> Outcome<Expr>,
    ) -> crate::Result<Expr> {
        let [power, exp, complex, sqrt, infinity, undefined] =
            ["^", "Exp", "Complex", "Sqrt", "Infinity", "Undefined"]
                .map(|n| yacas.symbols.intern(n));
        let names = Names { power, exp, complex, sqrt, unsuitable: [infinity, undefined] };
        let mut field = Self { yacas, names, kernels: Vec::new(), inexact: false, rounded: false };
        loop {
            match work(&mut field) {
                Ok(result) => return Ok(result),
                Err(Stop::Again) => {}
                Err(Stop::DivisionByZero) => return Ok(undefined.into()),
                Err(Stop::Unsuitable) => return Ok(otherwise.clone()),
                Err(Stop::Failure(error)) => return Err(error),
            }
        }
    }

    pub(super) fn read(&mut self, expr: &Expr) -> Outcome<Fraction> {
        self.read_at(expr, 0)
    }

    pub(super) fn read_all(&mut self, exprs: &[Expr]) -> Outcome<Vec<Fraction>> {
        exprs.iter().map(|expr| self.read(expr)).collect()
    }

    /// The number of the kernel that an expression is.
    pub(super) fn variable(&mut self, expr: &Expr) -> Outcome<usize> {
        let value = self.read(expr)?;
        let is_it = |&index: &usize| value == Poly::power_of(index, 1).into();
        (0..self.kernels.len()).find(is_it).ok_or(Stop::Unsuitable)
    }

    fn read_at(&mut self, expr: &Expr, depth: usize) -> Outcome<Fraction> {
        descend(depth, || Ok(self.read_form(expr, depth + 1)))?
    }

    fn read_form(&mut self, expr: &Expr, depth: usize) -> Outcome<Fraction> {
        self.yacas.step()?;
        if let Some(n) = expr.to_integer() {
            return Ok(integer(n));
        }
        let call = match expr {
            Expr::Float(x) => {
                self.inexact = true;
                self.rounded |= x.precision().is_some();
                let scale = self.power(&integer(10), &x.exponent().into())?;
                return Ok(integer(x.mantissa().clone()).multiply(&scale));
            }
            Expr::Symbol(name) if !self.names.unsuitable.contains(name) => {
                return self.plain(expr, None);
            }
            Expr::Compound(call) if !call.head().is(sym::LIST) => call,
            _ => return Err(Stop::Unsuitable),
        };
        let arguments = call.to_vec();
        let values: Outcome<Vec<_>> = arguments.iter().map(|x| self.read_at(x, depth)).collect();
        let Names { power, exp, complex, sqrt, .. } = self.names;
        let head = call.head().as_symbol().unwrap_or(sym::LIST);
        let is_arithmetic =
            [sym::PLUS, sym::MINUS, sym::TIMES, sym::DIVIDE, power, complex].contains(&head);
        let values = match values {
            Err(Stop::Unsuitable) if !is_arithmetic => return self.plain(expr, None),
            values => values?,
        };
        match &values[..] {
            [a, b] if head == sym::PLUS => self.reduce(a.add(b)),
            [a, b] if head == sym::MINUS => self.reduce(a.add(&b.negate())),
            [a] if head == sym::MINUS => Ok(a.negate()),
            [a, b] if head == sym::TIMES => self.reduce(a.multiply(b)),
            [a, b] if head == sym::DIVIDE => {
                self.reduce(a.multiply(&b.inverse().ok_or(Stop::DivisionByZero)?))
            }
            [a, b] if head == complex => {
                let unit = self.raise(Some((Expr::Int(-1), integer(-1))), &half())?;
                self.reduce(a.add(&b.multiply(&unit)))
            }
            [a] if head == exp => self.raise(None, a),
            [a] if head == sqrt => self.raise(Some((arguments[0].clone(), a.clone())), &half()),
            [a, b] if head == power => {
                match self.raise(Some((arguments[0].clone(), a.clone())), b) {
                    Err(Stop::Unsuitable) => self.plain(expr, Some(values)),
                    value => value,
                }
            }
            _ => self.plain(expr, Some(values)),
        }
    }

    fn plain(&mut self, expr: &Expr, arguments: Option<Vec<Fraction>>) -> Outcome<Fraction> {
        let head = |expr: &Expr| expr.as_compound().and_then(|call| call.head().as_symbol());
        let is_comparable = head(expr).is_some() && arguments.is_some();
        for (index, kernel) in self.kernels.iter().enumerate() {
            if let Kernel::Plain { expr: known, arguments: values } = kernel
                && (is_comparable && head(known) == head(expr) && arguments == *values
                    || known.equals(expr)?)
            {
                return Ok(Poly::power_of(index, 1).into());
            }
        }
        self.kernels.push(Kernel::Plain { expr: expr.clone(), arguments });
        Ok(Poly::power_of(self.kernels.len() - 1, 1).into())
    }

    fn power(&mut self, base: &Fraction, exponent: &BigInt) -> Outcome<Fraction> {
        let size = exponent.abs().to_usize().filter(|&size| size <= MAX_EXPONENT);
        let size = size.ok_or(Stop::Unsuitable)?;
        let base = if exponent.is_negative() { base.inverse() } else { Some(base.clone()) };
        let (base, mut power) = (base.ok_or(Stop::DivisionByZero)?, integer(1));
        let times = |a: &Fraction, b: &Fraction| Fraction {
            above: &a.above * &b.above,
            below: &a.below * &b.below,
        };
        for bit in (0..usize::BITS - size.leading_zeros()).rev() {
            self.yacas.poll()?;
            power = times(&power, &power);
            if size >> bit & 1 == 1 {
                power = times(&power, &base);
            }
        }
        self.reduce(power)
    }

    /// A power with any exponent, as a product with a factor for each term of the exponent.
    fn raise(&mut self, base: Option<(Expr, Fraction)>, exponent: &Fraction) -> Outcome<Fraction> {
        if let Some((_, value)) = &base {
            if let Some((n, _)) = exponent.as_ratio().filter(|(_, d)| d.is_one()) {
                return self.power(value, &n);
            }
            if value.above.is_zero() {
                let is_positive = exponent.as_ratio().is_some_and(|(n, _)| n.is_positive());
                return if is_positive { Ok(integer(0)) } else { Err(Stop::Unsuitable) };
            }
        }
        let mut product = integer(1);
        for (base, multiplicity) in prime_bases(base) {
            for (monomial, coefficient) in exponent.above.terms() {
                let term = Poly::term(monomial.clone(), coefficient * multiplicity);
                let term = Fraction::new(&term, &exponent.below).ok_or(Stop::DivisionByZero)?;
                let factor = self.raise_to_term(&base, &term)?;
                product = product.multiply(&factor);
            }
        }
        self.reduce(product)
    }

    fn raise_to_term(
        &mut self,
        base: &Option<(Expr, Fraction)>,
        term: &Fraction,
    ) -> Outcome<Fraction> {
        let above = term.above.terms().map(|(_, c)| c.clone()).sum::<BigInt>();
        let below = term.below.common_term().1;
        let body = Fraction {
            above: term.above.over(&above.clone().into()),
            below: term.below.over(&below.clone().into()),
        };
        let needed = below.to_usize().filter(|&order| order <= 1000).ok_or(Stop::Unsuitable)?;
        if let Some((_, value)) = base.as_ref().filter(|_| needed == 1 && body == integer(1)) {
            return self.power(value, &above);
        }
        let value = |base: &Option<(Expr, Fraction)>| base.as_ref().map(|(_, value)| value.clone());
        for index in 0..self.kernels.len() {
            if let Kernel::Power { base: known, exponent, order } = &mut self.kernels[index]
                && *exponent == body
                && value(known) == value(base)
            {
                if !order.is_multiple_of(needed) {
                    let factor = order.lcm(&needed) / *order;
                    *order *= factor;
                    self.follow_root(index, factor)?;
                    return Err(Stop::Again);
                }
                let count = above * (*order / needed);
                return self.power(&Poly::power_of(index, 1).into(), &count);
            }
        }
        self.kernels.push(Kernel::Power { base: base.clone(), exponent: body, order: needed });
        self.raise_to_term(base, term)
    }

    /// A kernel has become a root of what it was, so the kernels that are made from it need a
    /// power of it. Else `Sin(Exp(x))` would be taken for `Sin(Exp(x/2))`.
    fn follow_root(&mut self, index: usize, factor: usize) -> Outcome<()> {
        let former = Poly::power_of(index, factor).into();
        for value in self.kernels[index + 1..].iter_mut().flat_map(Kernel::operands) {
            *value = value.substitute(index, 1, &former).ok_or(Stop::DivisionByZero)?;
        }
        Ok(())
    }

    /// For a root, its order and that power of it.
    pub(super) fn relation(&self, index: usize) -> Option<(usize, &Fraction)> {
        match &self.kernels[index] {
            Kernel::Power { base: Some((_, value)), exponent, order }
                if *exponent == integer(1) =>
            {
                Some((*order, value))
            }
            _ => None,
        }
    }

    /// With no root left at or above its order. A root's base holds only earlier kernels.
    pub(super) fn reduce(&self, mut value: Fraction) -> Outcome<Fraction> {
        for index in (0..self.kernels.len()).rev() {
            if let Some((order, base)) = self.relation(index) {
                value = value.substitute(index, order, base).ok_or(Stop::DivisionByZero)?;
            }
        }
        Ok(value)
    }

    pub(super) fn quotient(&self, above: &Poly, below: &Poly) -> Outcome<Fraction> {
        self.reduce(Fraction::new(above, below).ok_or(Stop::DivisionByZero)?)
    }
}

fn half() -> Fraction {
    Fraction { above: Poly::one(), below: BigInt::from(2).into() }
}

/// A rational base as powers of -1 and of primes, as far as they are cheap to find.
fn prime_bases(base: Option<(Expr, Fraction)>) -> Vec<(Option<(Expr, Fraction)>, i64)> {
    let Some((above, below)) = base.as_ref().and_then(|(_, value)| value.as_ratio()) else {
        return vec![(base, 1)];
    };
    let mut bases = if above.is_negative() { vec![(BigInt::from(-1), 1)] } else { Vec::new() };
    for (n, sign) in [(above.abs(), 1), (below, -1)] {
        let (primes, rest) = small_factors(&n);
        bases.extend(primes.into_iter().map(|(p, count)| (p, count as i64 * sign)));
        let is_power = |&k: &u32| rest.nth_root(k).pow(k) == rest;
        let k = (2..=(rest.bits() / 8).min(64) as u32).rfind(is_power).unwrap_or(1);
        bases.extend((!rest.is_one()).then(|| (rest.nth_root(k), i64::from(k) * sign)));
    }
    bases.into_iter().map(|(p, count)| (Some((p.clone().into(), integer(p))), count)).collect()
}
