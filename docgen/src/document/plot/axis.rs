//! A range of values, with round numbers to mark it.

pub(super) struct Axis {
    low: f64,
    high: f64,
}

impl Axis {
    /// `None` if no value is finite.
    pub(super) fn over(values: impl Iterator<Item = f64>) -> Option<Self> {
        let ends = values.filter(|value| value.is_finite()).map(|value| (value, value));
        let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        let room = if high - low > 1e-12 * low.abs() { 0.0 } else { low.abs().max(1.0) };
        Some(Self { low: low - room, high: high + room }).filter(|axis| axis.length().is_normal())
    }

    pub(super) fn with_margin(self) -> Self {
        let margin = self.length() / 25.0;
        Self { low: self.low - margin, high: self.high + margin }
    }

    fn length(&self) -> f64 {
        self.high - self.low
    }

    /// 0 at the low end, and 1 at the high one.
    pub(super) fn share(&self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }

    /// The share and the text of up to eight multiples of 1, 2 or 5 times a power of ten.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let least = self.length() / 7.5;
        let magnitude = least.log10().floor() as i32;
        let steps = [(1, magnitude), (2, magnitude), (5, magnitude), (1, magnitude + 1)];
        let size = |(factor, power): (i32, i32)| f64::from(factor) * 10f64.powi(power);
        let (factor, power) =
            steps.into_iter().find(|&step| size(step) >= least).unwrap_or(steps[3]);
        let step = size((factor, power));
        let tick = |count: i64| {
            let value = count as f64 * step;
            let text = match power {
                _ if count == 0 => "0".into(),
                -4..=4 => format!("{value:.*}", (-power).max(0) as usize),
                _ => format!("{}e{power}", count * i64::from(factor)),
            };
            (self.share(value), text.replace('-', "−"))
        };
        let (first, last) = ((self.low / step - 1e-9).ceil(), (self.high / step + 1e-9).floor());
        (first as i64..=last as i64).take(9).map(tick).collect()
    }
}

#[cfg(test)]
mod tests {
    fn marks(low: f64, high: f64) -> String {
        let ticks = super::Axis::over([low, high].into_iter()).unwrap().ticks();
        ticks.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn marks_are_round() {
        assert_eq!(marks(-5.0, 5.0), "−4 −2 0 2 4");
        assert_eq!(marks(0.0, 0.6), "0 0.1 0.2 0.3 0.4 0.5 0.6");
        assert_eq!(marks(0.0, 3e9), "0 5e8 10e8 15e8 20e8 25e8 30e8");
        assert_eq!(marks(2.0, 2.0), "0 1 2 3 4");
    }
}
