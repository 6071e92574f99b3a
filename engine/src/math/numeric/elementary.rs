//! The elementary functions of a real ball, by argument reduction and Taylor series.

use super::{Real, constants};

impl Real {
    /// Adds terms, each made from the one before and its number, until they no longer count. They
    /// must fall by half or more each time.
    fn series(first: Self, mut next: impl FnMut(i64) -> Self) -> Self {
        let negligible = first.upper_log2() - first.bits as f64;
        let mut sum = first;
        for k in 1.. {
            let term = next(k);
            if term.upper_log2() <= negligible || !term.upper_log2().is_finite() {
                return sum.widened(term.upper_log2() + 1.0);
            }
            sum = sum + term;
        }
        sum
    }

    /// How often to halve the argument, so that the series and the doublings cost about the same.
    fn halvings(&self) -> i64 {
        (self.upper_log2() + (self.bits as f64).sqrt() / 2.0 + 1.0).max(0.0) as i64
    }

    pub(super) fn exp(&self) -> Self {
        if self.upper_log2() > 48.0 {
            return Self::unknown(self.bits);
        }
        let halvings = self.halvings();
        let x = self.at(self.bits + halvings as u64 + 16).shifted(-halvings);
        let mut term = Self::integer(1, x.bits);
        let mut power = Self::series(term.clone(), |k| {
            term = &term * &x / k;
            term.clone()
        });
        for _ in 0..halvings {
            power = &power * &power;
        }
        power.at(self.bits)
    }

    pub(super) fn sin_cos(&self) -> (Self, Self) {
        if self.error() > 0.0 || self.log2() > 1e7 {
            return (Self::unknown(self.bits), Self::unknown(self.bits));
        }
        let (mut x, mut quarter_turns) = (self.clone(), 0);
        if self.log2() > 0.0 {
            let bits = self.bits + self.log2() as u64 + 8;
            let right_angle = constants::pi(bits).shifted(-1);
            let count = (self / &right_angle).round();
            quarter_turns = u8::from(count.bit(0)) + 2 * u8::from(count.bit(1));
            x = (self - right_angle * Self::integer(count, bits)).at(self.bits);
        }
        let halvings = x.halvings();
        let x = x.at(self.bits + halvings as u64 + 16).shifted(-halvings);
        let (square, mut term) = (&x * &x, x.clone());
        let mut sin = Self::series(x, |k| {
            term = &term * &square / (-2 * k * (2 * k + 1));
            term.clone()
        });
        let mut cos = (-(&sin * &sin) + 1).sqrt();
        for _ in 0..halvings {
            (sin, cos) = ((&sin * cos).shifted(1), -(&sin * &sin).shifted(1) + 1);
        }
        for _ in 0..quarter_turns {
            (sin, cos) = (cos, -sin);
        }
        (sin.at(self.bits), cos.at(self.bits))
    }

    /// `t + sign*t^3/3 + t^5/5 + …`, for a small `t`: the inverse tangent or its hyperbolic twin.
    fn odd_series(self, sign: i64) -> Self {
        if self.upper_log2() > -1.0 {
            return Self::unknown(self.bits);
        }
        let (square, mut power) = (&self * &self * sign, self.clone());
        Self::series(self, |k| {
            power = &power * &square;
            &power / (2 * k + 1)
        })
    }

    /// A first guess at lower precision leaves only a few terms to the series that corrects it.
    fn guess(bits: u64, rough: f64, finer: impl FnOnce(u64) -> Self) -> Self {
        let guess = if bits < 512 { Self::from_f64(rough, 64) } else { finer(bits / 8).midpoint() };
        if rough.abs() < 1e-12 { Self::integer(0, bits) } else { guess.at(bits + 16) }
    }

    /// Of a positive value.
    pub(super) fn ln(&self) -> Self {
        if self.may_be_zero() {
            return Self::unknown(self.bits);
        }
        let guess =
            Self::guess(self.bits, self.log2() * std::f64::consts::LN_2, |bits| self.at(bits).ln());
        let power = guess.exp();
        (guess + ((self - &power) / (self + &power)).odd_series(1).shifted(1)).at(self.bits)
    }

    /// The angle of the point `(x, y)`; `Pi` on the negative axis.
    pub(super) fn angle(x: &Self, y: &Self) -> Self {
        let bits = x.bits.max(y.bits);
        if x.sign() < 0 && y.may_be_zero() {
            // A ball that straddles the cut may have either end of the range as its angle.
            return if y.is_exact_zero() { constants::pi(bits) } else { Self::unknown(bits) };
        }
        let size = x.upper_log2().max(y.upper_log2());
        let scaled = |part: &Self| part.sign() as f64 * (part.log2() - size).exp2();
        let rough = if x.sign() < 0 && scaled(y) == 0.0 {
            y.sign() as f64 * std::f64::consts::PI
        } else {
            scaled(y).atan2(scaled(x))
        };
        let guess = Self::guess(bits, rough, |bits| Self::angle(&x.at(bits), &y.at(bits)));
        let (sin, cos) = guess.sin_cos();
        (guess + ((y * &cos - x * &sin) / (x * cos + y * sin)).odd_series(-1)).at(bits)
    }
}
