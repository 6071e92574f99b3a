//! Recursion that ends in an error, never in a stack overflow.

use crate::{Error, ErrorKind, Result};

/// How deep an expression may be. A sum of n terms is n deep, so this is generous.
const MAX_NESTING: usize = 1_000_000;
/// Room for the deepest run of native code between two checks.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 16 << 20;
const MAX_SEGMENTS: usize = 64;

/// Runs one level of a walk over an expression, `depth` levels down.
#[inline]
pub(crate) fn descend<T>(depth: usize, step: impl FnOnce() -> Result<T>) -> Result<T> {
    if depth % 32 != 31 {
        step()
    } else if depth > MAX_NESTING {
        Err(Error::of_kind(
            ErrorKind::Limit,
            "the expression is nested too deeply, or contains itself",
        ))
    } else {
        with_room(step)
    }
}

/// Runs one level of a recursion whose depth the caller limits.
pub(crate) fn with_room<T>(step: impl FnOnce() -> Result<T>) -> Result<T> {
    with_stack(RED_ZONE, step)?
}

/// Runs `step` with at least this many bytes of stack.
pub fn with_stack<T>(bytes: usize, step: impl FnOnce() -> T) -> Result<T> {
    match stacker::remaining_stack() {
        Some(room) if room >= bytes => Ok(step()),
        _ => on_new_segment(bytes.max(SEGMENT), step),
    }
}

/// Under a cap on the process, stacker would panic; so the room is asked for first.
fn on_new_segment<T>(bytes: usize, step: impl FnOnce() -> T) -> Result<T> {
    let refusal = |_| Error::of_kind(ErrorKind::Limit, "out of memory for the stack");
    drop(memmap2::MmapMut::map_anon(bytes + SEGMENT).map_err(refusal)?);
    Ok(stacker::grow(bytes, step))
}

/// The addresses on which the evaluator is known to have room. Comparing the stack pointer with
/// them is cheaper than counting levels, and needs no undoing.
#[derive(Clone, Copy, Default)]
pub(crate) struct SafeStack {
    floor: usize,
    span: usize,
    segments: usize,
}

impl SafeStack {
    #[inline(always)]
    pub(crate) fn has_room(&self) -> bool {
        stack_pointer().wrapping_sub(self.floor) < self.span
    }

    /// The bytes of the segments in use.
    pub(crate) fn size(&self) -> usize {
        self.segments * SEGMENT
    }

    /// Runs `step` with room to spare, on a new segment if need be, and tells it the safe range.
    pub(crate) fn extend<T>(self, step: impl FnOnce(Self) -> Result<T>) -> Result<T> {
        let measure = |segments| {
            let room = stacker::remaining_stack().unwrap_or(SEGMENT);
            let span = room.saturating_sub(RED_ZONE);
            let floor = stack_pointer() - span;
            Self { floor, span, segments }
        };
        if stacker::remaining_stack().is_some_and(|room| room > 2 * RED_ZONE) {
            step(measure(self.segments))
        } else if self.segments < MAX_SEGMENTS {
            on_new_segment(SEGMENT, || step(measure(self.segments + 1)))?
        } else {
            Err(Error::of_kind(
                ErrorKind::Limit,
                "the evaluation is nested too deeply: it needs over 1 GiB of stack",
            ))
        }
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}
