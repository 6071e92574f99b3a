//! Counts and times the calls of each function.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Observer;
use crate::expr::Symbol;
use crate::{Expr, Interpreter, Native, Result};

pub(super) const FUNCTIONS: &[Native] = &[native!("CustomEval'Profile" => profile(expr)).held()];

fn profile(yacas: &mut Interpreter, expr: &Expr) -> Result<Expr> {
    yacas.observe(Profiler::default(), expr)
}

#[derive(Default)]
struct Profiler {
    /// By the index of the function's name.
    tallies: FxHashMap<usize, Tally>,
    /// When each call that is under way began, and how long its own calls have taken.
    open: Vec<(Instant, Duration)>,
}

struct Tally {
    name: Symbol,
    calls: u64,
    /// The calls under way. Only the outermost of a recursion adds to the total.
    open: usize,
    total: Duration,
    own: Duration,
}

impl Profiler {
    fn tally(&mut self, yacas: &Interpreter) -> Option<&mut Tally> {
        let name = yacas.watch.current()?.as_compound()?.head().as_symbol()?;
        let new = Tally { name, calls: 0, open: 0, total: Duration::ZERO, own: Duration::ZERO };
        Some(self.tallies.entry(name.index()).or_insert(new))
    }
}

impl Observer for Profiler {
    fn enter(&mut self, yacas: &mut Interpreter) -> Result<()> {
        if let Some(tally) = self.tally(yacas) {
            tally.calls += 1;
            tally.open += 1;
            self.open.push((Instant::now(), Duration::ZERO));
        }
        Ok(())
    }

    fn leave(&mut self, yacas: &mut Interpreter, _: &Result<Expr>) -> Result<bool> {
        if let Some(&(start, inner)) = self.open.last()
            && let Some(tally) = self.tally(yacas)
        {
            let time = start.elapsed();
            tally.open -= 1;
            tally.own += time.saturating_sub(inner);
            tally.total += if tally.open == 0 { time } else { Duration::ZERO };
            self.open.pop();
            self.open.last_mut().into_iter().for_each(|(_, inner)| *inner += time);
        }
        Ok(false)
    }

    fn finish(&mut self, yacas: &mut Interpreter, _: &Result<Expr>) -> Result<()> {
        let mut tallies: Vec<_> = self.tallies.values().collect();
        tallies.sort_by_key(|tally| (Reverse(tally.calls), yacas.symbols.name(tally.name)));
        let line = |Tally { name, calls, total, own, .. }: &Tally| {
            let (name, [total, own]) =
                (yacas.symbols.name(*name), [total, own].map(|t| t.as_secs_f64() * 1e3));
            format!("Function {name} called {calls} times: {total:.3} ms, {own:.3} ms in itself\n")
        };
        yacas.write(&tallies.into_iter().map(line).collect::<String>())
    }
}
