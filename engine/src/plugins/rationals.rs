//! Exact arithmetic on fractions, which the library writes as `n/d`.

use num_bigint::BigInt;
use num_traits::One;

use crate::expr::{Classes, sym};
use crate::number::{Number, Rational, decimal, integer};
use crate::{Expr, FromArgument, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Rational'Is" => is_rational(expr)),
    native!("Rational'Both" => are_rational(a, b)),
    native!("Rational'Add" => add(r, s)),
    native!("Rational'Subtract" => subtract(r, s)),
    native!("Rational'Multiply" => multiply(r, s)),
    native!("Rational'Divide" => divide(r, s)).on_integers(small_quotient),
    native!("Rational'Power" => power(r, n)),
    native!("Rational'Compare" => compare(r, s)),
    native!("Number'ToRational" => to_rational(x)),
];

impl FromArgument<'_> for Rational {
    const EXPECTED: &'static str = "an integer or a fraction";

    fn from_argument(expr: &Expr, _: &mut Interpreter) -> Option<Self> {
        match expr.operands(sym::DIVIDE) {
            Some([n, d]) => Self::new(n.to_integer()?, d.to_integer()?).ok(),
            None => expr.to_integer().map(Self::from),
        }
    }
}

impl From<Rational> for Expr {
    fn from(r: Rational) -> Self {
        let (n, d) = r.into_parts();
        if d.is_one() { n.into() } else { Self::call(sym::DIVIDE, [n.into(), d.into()]) }
    }
}

fn is_rational(_: &mut Interpreter, expr: &Expr) -> bool {
    let is_integer = |expr| Classes::INTEGER.contains(expr);
    is_integer(expr)
        || expr.as_call_of(sym::DIVIDE).is_some_and(|call| match &*call.args() {
            [n, d] => {
                Classes::INTEGER.contains(n)
                    && Classes::INTEGER.contains(d)
                    && d.as_i64() != Some(0)
            }
            _ => false,
        })
}

fn are_rational(yacas: &mut Interpreter, a: &Expr, b: &Expr) -> bool {
    is_rational(yacas, a) && is_rational(yacas, b)
}

fn add(_: &mut Interpreter, r: Rational, s: Rational) -> Result<Rational> {
    r.add(&s)
}

fn subtract(_: &mut Interpreter, r: Rational, s: Rational) -> Result<Rational> {
    r.add(&-s)
}

fn multiply(_: &mut Interpreter, r: Rational, s: Rational) -> Result<Rational> {
    r.multiply(&s)
}

fn divide(_: &mut Interpreter, r: Rational, s: Rational) -> Result<Rational> {
    r.multiply(&s.inverse()?)
}

fn small_quotient(n: i64, d: i64) -> Option<Expr> {
    let common = (d > 0).then(|| num_integer::gcd(n % d, d))?;
    let (n, d) = (Expr::Int(n / common), d / common);
    Some(if d == 1 { n } else { Expr::call(sym::DIVIDE, [n, d.into()]) })
}

fn power(_: &mut Interpreter, r: Rational, n: BigInt) -> Result<Rational> {
    r.power(&n)
}

fn compare(_: &mut Interpreter, r: Rational, s: Rational) -> i64 {
    r.cmp(&s) as i64
}

/// The value of the digits that are shown.
fn to_rational(_: &mut Interpreter, x: Number) -> Result<Rational> {
    let (mantissa, exponent) = x.float().shown();
    integer::check_size(4.0 * exponent.abs() as f64)?;
    let scale = |exponent: i64| decimal::power_of_ten(exponent.max(0) as u64);
    Rational::new(mantissa * scale(exponent), scale(-exponent))
}
