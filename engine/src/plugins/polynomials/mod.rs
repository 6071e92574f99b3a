//! Arithmetic on expressions as rational functions of their kernels. A function that is given what
//! it is not meant for gives `False`, unless it only rewrites its argument, which it then returns.

mod reader;
mod writer;

use num_bigint::BigInt;
use num_traits::One;

use crate::argument::List;
use crate::math::matrix;
use crate::math::polynomial::modular::{Residues, balanced};
use crate::math::polynomial::{Fraction, Poly, factor, groebner};
use crate::{Expr, Interpreter, Native, Result};
use reader::{Field, Outcome, Stop, integer};

pub(super) const FUNCTIONS: &[Native] = &[
    native!("Fraction'Normal" => normal(expr)),
    native!("Fraction'Rationalize" => rationalize(expr)),
    native!("Fraction'IsZero" => is_zero(expr)),
    native!("Fraction'Parts" => parts(expr)),
    native!("Fraction'Terms" => terms(expr)),
    native!("Fraction'Kernels" => kernels(expr)),
    native!("Fraction'Substitute" => substitute(expr, kernel, degree, value)),
    native!("Fraction'Coefficients" => coefficients(expr, variable)),
    native!("Fraction'Divide" => divide(a, b, variable)),
    native!("Fraction'Gcd" => gcd(a, b)),
    native!("Fraction'Factors" => factors(expr)),
    native!("Fraction'SquareFree" => square_free(expr, variable)),
    native!("Fraction'FactorsModulo" => factors_modulo(expr, variable, prime)),
    native!("Fraction'Groebner" => groebner_basis(polynomials, variables)),
    native!("Fraction'Reduce" => reduce_matrix(rows)),
];

fn normal(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    Field::run(yacas, expr, |field| {
        let value = field.read(expr)?;
        field.write(&value)
    })
}

/// With no square root in the denominator.
fn rationalize(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    Field::run(yacas, expr, |field| {
        let value = field.read(expr)?;
        field.write(&field.rationalize(value, |_| true))
    })
}

fn is_zero(yacas: &mut Interpreter, expr: &Expr) -> Result<bool> {
    let test = |field: &mut Field| Ok(field.read(expr)?.above.is_zero().into());
    Ok(Field::run(yacas, &Expr::FALSE, test)?.is_true())
}

/// `{numerator, denominator}`.
fn parts(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    Field::run(yacas, &Expr::list(vec![expr.clone(), Expr::Int(1)]), |field| {
        let value = field.read(expr)?;
        let Fraction { above, below } = field.tidy(&value);
        Ok(Expr::list(vec![field.write_poly(&above)?, field.write_poly(&below)?]))
    })
}

fn terms(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    Field::run(yacas, &Expr::list(vec![expr.clone()]), |field| {
        let value = field.read(expr)?;
        Ok(Expr::list(field.write_terms(&value)?))
    })
}

fn kernels(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    Field::run(yacas, &Expr::list(Vec::new()), |field| {
        let Fraction { above, below } = field.read(expr)?;
        let used = &above.variables() | &below.variables();
        used.into_iter().map(|v| field.write_kernel(v)).collect::<Outcome<_>>().map(Expr::list)
    })
}

/// With `value` for each `degree`-th power of a kernel, outside of other kernels.
fn substitute(
    yacas: &mut Interpreter,
    expr: &Expr,
    kernel: &Expr,
    degree: usize,
    value: &Expr,
) -> Result<Expr> {
    Field::run(yacas, expr, |field| {
        let (whole, value, index) =
            (field.read(expr)?, field.read(value)?, field.variable(kernel)?);
        let changed = whole.substitute(index, degree.max(1), &value).ok_or(Stop::DivisionByZero)?;
        field.write(&field.reduce(changed)?)
    })
}

impl Field<'_> {
    /// Reads polynomials in `variable`, whose other kernels and denominators are free of it.
    fn read_polynomials<const N: usize>(
        &mut self,
        exprs: [&Expr; N],
        variable: &Expr,
    ) -> Outcome<(Vec<Fraction>, usize)> {
        let (index, values) = (self.variable(variable)?, self.read_all(&exprs.map(Expr::clone))?);
        for Fraction { above, below } in &values {
            for other in &above.variables() | &below.variables() {
                let is_free = if other == index {
                    below.degree(index) == 0
                } else {
                    variable.as_symbol().is_none()
                        || !self.write_kernel(other)?.contains(variable, 0)?
                };
                if !is_free {
                    return Err(Stop::Unsuitable);
                }
            }
        }
        Ok((values, index))
    }

    /// `{constant, {{factor, exponent}, ...}}`, given the factors of a fraction.
    fn write_factors(&mut self, value: &Fraction, mut found: Vec<(Poly, i64)>) -> Outcome<Expr> {
        found.sort_by_cached_key(|(f, _)| {
            let degree: usize = f.variables().into_iter().map(|v| f.degree(v)).sum();
            (degree, f.terms().len(), f.variables(), std::cmp::Reverse(f.clone()))
        });
        let (mut rest, mut pairs) = (value.clone(), Vec::new());
        for (f, exponent) in found {
            let f = if self.starts_negative(&f) { -&f } else { f };
            let side = if exponent > 0 { &mut rest.above } else { &mut rest.below };
            (0..exponent.abs()).for_each(|_| *side = side.over(&f));
            pairs.push(Expr::list(vec![self.write_poly(&f)?, exponent.into()]));
        }
        Ok(Expr::list(vec![self.write(&rest)?, Expr::list(pairs)]))
    }
}

/// From the constant term upwards; none for zero.
fn coefficients(yacas: &mut Interpreter, expr: &Expr, variable: &Expr) -> Result<Expr> {
    Field::run(yacas, &Expr::FALSE, |field| {
        let (values, index) = field.read_polynomials([expr], variable)?;
        let Fraction { above, below } = &values[0];
        let all: Outcome<Vec<_>> =
            above.coefficients(index).iter().map(|c| field.quotient(c, below)).collect();
        Ok(Expr::list(field.write_all(&all?)?))
    })
}

/// `{quotient, remainder}`.
fn divide(yacas: &mut Interpreter, a: &Expr, b: &Expr, variable: &Expr) -> Result<Expr> {
    Field::run(yacas, &Expr::FALSE, |field| {
        let (values, index) = field.read_polynomials([a, b], variable)?;
        let (a, b) = (&values[0], &values[1]);
        if b.above.is_zero() {
            return Err(Stop::Unsuitable);
        }
        let (quotient, rest, scale) = a.above.pseudo_divide(&b.above, index);
        let below = &scale * &a.below;
        let both =
            [field.quotient(&(&quotient * &b.below), &below)?, field.quotient(&rest, &below)?];
        Ok(Expr::list(field.write_all(&both)?))
    })
}

fn gcd(yacas: &mut Interpreter, a: &Expr, b: &Expr) -> Result<Expr> {
    Field::run(yacas, &Expr::FALSE, |field| {
        let (a, b) = (field.read(a)?, field.read(b)?);
        let common = a.above.gcd(&b.above);
        let common = if field.starts_negative(&common) { -&common } else { common };
        field.write(&field.quotient(&common, &(&a.below * &b.below.over(&a.below.gcd(&b.below))))?)
    })
}

/// Those of the denominator have negative exponents.
fn factors(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    Field::run(yacas, &Expr::FALSE, |field| {
        let (value, mut found) = (field.read(expr)?, Vec::new());
        for (side, sign) in [(&value.above, 1), (&value.below, -1)] {
            let factors = factor::factor(side, &mut || field.yacas.step())?;
            found.extend(factors.into_iter().map(|(f, count)| (f, count as i64 * sign)));
        }
        field.write_factors(&value, found)
    })
}

fn square_free(yacas: &mut Interpreter, expr: &Expr, variable: &Expr) -> Result<Expr> {
    Field::run(yacas, &Expr::FALSE, |field| {
        let (values, index) = field.read_polynomials([expr], variable)?;
        let parts = factor::square_free(&values[0].above, index);
        field.write_factors(&values[0], parts.into_iter().map(|(f, k)| (f, k as i64)).collect())
    })
}

/// The leading coefficient, and then each monic factor as often as it divides.
fn factors_modulo(yacas: &mut Interpreter, expr: &Expr, x: &Expr, prime: BigInt) -> Result<Expr> {
    Field::run(yacas, &Expr::FALSE, |field| {
        let (values, index) = field.read_polynomials([expr], x)?;
        let residues = Residues(prime.clone());
        let inverse = values[0].below.as_integer().and_then(|below| below.modinv(&prime));
        let (dense, inverse) =
            values[0].above.to_integers(index).zip(inverse).ok_or(Stop::Unsuitable)?;
        let dense = residues.reduce(dense.into_iter().map(|c| c * &inverse).collect());
        let mut found = residues.factor(&dense, &mut || field.yacas.poll())?;
        found.insert(0, dense.last().cloned().into_iter().collect());
        let write = |f: Vec<BigInt>| {
            let signed: Vec<_> = f.iter().map(|c| balanced(c, &prime)).collect();
            field.write_poly(&Poly::from_integers(&signed, index))
        };
        found.into_iter().map(write).collect::<Outcome<_>>().map(Expr::list)
    })
}

/// Other kernels rank below the variables.
fn groebner_basis(yacas: &mut Interpreter, List(polys): List, List(names): List) -> Result<Expr> {
    Field::run(yacas, &Expr::FALSE, |field| {
        field.read_all(&names.to_vec())?;
        let mut generators: Vec<_> =
            field.read_all(&polys.to_vec())?.into_iter().map(|f| f.above).collect();
        for index in 0..field.kernels.len() {
            generators.extend(
                field.relation(index).map(|(order, base)| {
                    &(&Poly::power_of(index, order) * &base.below) - &base.above
                }),
            );
        }
        let mut written = Vec::new();
        for f in groebner::basis(generators, &mut || field.yacas.step())? {
            let f = field.reduce(f.into())?.above;
            if !f.is_zero() {
                written.push(field.write_poly(&f)?);
            }
        }
        Ok(Expr::list(written))
    })
}

/// `{reduced echelon form, pivot columns, minor of those columns}`.
fn reduce_matrix(yacas: &mut Interpreter, List(rows): List) -> Result<Expr> {
    Field::run(yacas, &Expr::FALSE, |field| {
        let (mut entries, mut scale) = (Vec::<Vec<Poly>>::new(), Poly::one());
        for row in rows.to_vec() {
            let row = field.read_all(&row.to_list().ok_or(Stop::Unsuitable)?)?;
            if entries.first().is_some_and(|first| first.len() != row.len()) {
                return Err(Stop::Unsuitable);
            }
            let lcm = |common: Poly, x: &Fraction| &common * &x.below.over(&common.gcd(&x.below));
            let common = row.iter().fold(Poly::one(), lcm);
            entries.push(row.iter().map(|x| &x.above * &common.over(&x.below)).collect());
            scale = &scale * &common;
        }
        let mut is_zero = |x: &Poly| {
            field.yacas.poll()?;
            Ok(field.reduce(x.clone().into()).is_ok_and(|x| x.above.is_zero()))
        };
        let matrix::Reduction { pivots, divisor, negated } =
            matrix::reduce(&mut entries, &mut is_zero)?;
        let mut reduced = Vec::new();
        for row in entries {
            let row: Outcome<Vec<_>> = row.iter().map(|x| field.quotient(x, &divisor)).collect();
            reduced.push(Expr::list(field.write_all(&row?)?));
        }
        let sign = integer(if negated { -BigInt::one() } else { BigInt::one() });
        let minor = field.write(&field.quotient(&divisor, &scale)?.multiply(&sign))?;
        let pivots = pivots.into_iter().map(|column| (column + 1).into()).collect();
        Ok(Expr::list(vec![Expr::list(reduced), Expr::list(pivots), minor]))
    })
}
