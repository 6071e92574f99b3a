//! What ends a calculation that would not end by itself: depth, time and interrupts.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Interpreter, Result};

/// Reading the clock costs as much as a few calls, so it is read once in this many.
const STEPS_BETWEEN_POLLS: u32 = 256;

/// How many bytes the current thread has allocated and not freed.
type MemoryGauge = fn() -> usize;

/// A package of the library loads well within this.
const GRACE: Duration = Duration::from_secs(2);

pub(crate) struct Limits {
    pub(crate) depth: usize,
    pub(crate) max_depth: usize,
    /// For locals and calls together.
    stack_size: usize,
    memory: Option<(MemoryGauge, usize)>,
    steps_to_poll: u32,
    pub(crate) deadline: Option<(Instant, Duration)>,
    pub(crate) interrupted: Arc<AtomicBool>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            depth: 0,
            max_depth: 1000,
            stack_size: 1 << 24,
            memory: None,
            steps_to_poll: STEPS_BETWEEN_POLLS,
            deadline: None,
            interrupted: Arc::default(),
        }
    }
}

impl Interpreter {
    /// Ends evaluations with [`ErrorKind::TimeLimit`] once `limit` has passed, counting from now.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.limits.deadline =
            limit.and_then(|limit| Some((Instant::now().checked_add(limit)?, limit)));
    }

    /// Fails evaluations while there are more locals and nested calls than this.
    #[doc(hidden)]
    pub fn set_stack_size(&mut self, places: usize) {
        self.limits.stack_size = places;
    }

    /// Fails evaluations while the gauge and the stack together show more than `bytes`.
    #[doc(hidden)]
    pub fn set_memory_limit(&mut self, gauge: MemoryGauge, bytes: usize) {
        self.limits.memory = Some((gauge, bytes));
    }

    /// Fails if `wanted` more bytes would pass the limit.
    pub(crate) fn check_memory(&self, wanted: usize) -> Result<()> {
        match self.limits.memory {
            Some((gauge, limit))
                if (gauge() + self.stack.size()).saturating_add(wanted) > limit =>
            {
                let message = format!("the calculation needs over {} MiB of memory", limit >> 20);
                Err(Error::of_kind(ErrorKind::Limit, message))
            }
            _ => Ok(()),
        }
    }

    /// A flag that any thread can set to end the evaluation with [`ErrorKind::Interrupted`].
    pub fn interrupt_flag(&self) -> Arc<AtomicBool> {
        self.limits.interrupted.clone()
    }

    /// Fails if time is up or the user has interrupted. A function that may run long calls this
    /// now and then.
    #[inline(always)]
    pub fn step(&mut self) -> Result<()> {
        self.limits.steps_to_poll -= 1;
        if self.limits.steps_to_poll == 0 { self.poll() } else { Ok(()) }
    }

    /// As [`Self::step`], for loops whose turns take long.
    #[cold]
    pub(crate) fn poll(&mut self) -> Result<()> {
        self.limits.steps_to_poll = STEPS_BETWEEN_POLLS;
        // A library package that stopped half-way would stay broken.
        let is_overdue = |(deadline, _)| Instant::now().duration_since(deadline) > GRACE;
        if self.library.is_loading() && !self.limits.deadline.is_some_and(is_overdue) {
            return Ok(());
        }
        if self.limits.interrupted.swap(false, Ordering::Relaxed) {
            return Err(Error::of_kind(ErrorKind::Interrupted, "interrupted"));
        }
        match self.limits.deadline {
            Some((deadline, limit)) if Instant::now() >= deadline => {
                Err(Error::of_kind(ErrorKind::TimeLimit, format!("no result within {limit:?}")))
            }
            _ if self.locals.len() + self.limits.depth > self.limits.stack_size => {
                let places = self.limits.stack_size;
                Err(Error::limit(format!("locals and calls need a stack of over {places} places")))
            }
            _ => self.check_memory(0),
        }
    }

    /// Runs `body` as one more level of recursion.
    #[inline(always)]
    pub(crate) fn one_level_down<T>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.go_down()?;
        let result = body(self);
        self.limits.depth -= 1;
        result
    }

    #[inline(always)]
    pub(super) fn go_down(&mut self) -> Result<()> {
        if self.limits.depth >= self.limits.max_depth {
            return Err(too_deep(self.limits.max_depth));
        }
        self.step()?;
        self.limits.depth += 1;
        Ok(())
    }
}

#[cold]
fn too_deep(max_depth: usize) -> Error {
    Error::limit(format!("calls are nested over {max_depth} deep; MaxEvalDepth raises the limit"))
}
