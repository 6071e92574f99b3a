//! What a source format cannot say.

use std::collections::BTreeMap;

/// What a format could not carry, and how often.
#[derive(Default)]
pub(crate) struct Losses(pub(crate) BTreeMap<&'static str, usize>);

impl Losses {
    pub(crate) fn note(&mut self, loss: &'static str) {
        *self.0.entry(loss).or_default() += 1;
    }

    pub(crate) fn note_if(&mut self, is_lost: bool, loss: &'static str) {
        if is_lost {
            self.note(loss);
        }
    }
}
