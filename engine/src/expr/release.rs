//! Frees deep expressions. Plain recursive dropping would overflow the stack on a long sum.

use std::mem;
use std::rc::Rc;

use super::{Compound, Expr, Object};

/// How many levels are freed by recursion; what lies below waits in a list.
const ROOM: usize = 64;

impl Drop for Compound {
    #[inline]
    fn drop(&mut self) {
        let (head, args) = self.parts_mut();
        if is_container(head) || args.iter().any(is_container) {
            release_all([std::slice::from_mut(head), args]);
        }
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        if let Self::Array(cells) = self {
            release_all([cells.get_mut(), &mut []]);
        }
    }
}

#[inline]
fn is_container(part: &Expr) -> bool {
    matches!(part, Expr::Compound(_) | Expr::Object(_))
}

fn release_all(groups: [&mut [Expr]; 2]) {
    let mut deferred = Vec::new();
    for parts in groups {
        release(parts, ROOM, &mut deferred);
    }
    while let Some(part) = deferred.pop() {
        release(&mut [part], ROOM, &mut deferred);
    }
}

/// Takes the containers out of `parts`, and empties those that nothing else holds.
fn release(parts: &mut [Expr], room: usize, deferred: &mut Vec<Expr>) {
    for part in parts.iter_mut().filter(|part| is_container(part)) {
        let mut container = mem::replace(part, Expr::Int(0));
        match &mut container {
            _ if room == 0 => deferred.push(container),
            Expr::Compound(compound) => {
                let Some(compound) = Rc::get_mut(compound) else { continue };
                let (head, args) = compound.parts_mut();
                if is_container(head) {
                    release(std::slice::from_mut(head), room - 1, deferred);
                }
                release(args, room - 1, deferred);
            }
            Expr::Object(object) => {
                let Some(Object::Array(cells)) = Rc::get_mut(object) else { continue };
                release(cells.get_mut(), room - 1, deferred);
            }
            _ => {}
        }
    }
}
