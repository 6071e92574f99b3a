//! Hash tables for the association lists that are searched again and again.
//!
//! A list and its entries are marked when they get a table. A destructive operation on a marked
//! compound is reported here, and drops what it may have made stale.

use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::{Compound, Expr};

/// A shorter list is searched faster than a key is hashed.
const LEAST_LENGTH: usize = 32;
/// Making a table costs about as much as this many searches.
const SEARCHES: u32 = 16;
const MAX_LISTS: usize = 4;

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Integer(i64),
    Name(usize),
    Text(Box<str>),
}

impl Key {
    fn of(expr: &Expr) -> Option<Self> {
        match expr {
            Expr::Int(n) => Some(Self::Integer(*n)),
            Expr::Symbol(name) => Some(Self::Name(name.index())),
            Expr::Text(text) => Some(Self::Text(text.as_str().into())),
            _ => None,
        }
    }
}

#[derive(Default)]
struct Table {
    /// The first entry for each key.
    entries: FxHashMap<Key, Weak<Compound>>,
    /// Some key is a float or a boxed integer, which may equal a machine integer.
    has_other_numbers: bool,
}

impl Table {
    fn add(&mut self, member: &Expr, comes_first: bool) {
        let Expr::Compound(entry) = member else { return };
        entry.mark(Compound::ENTRY);
        let Some(key) = entry.get(0) else { return };
        self.has_other_numbers |= matches!(key, Expr::Big(_) | Expr::Float(_));
        if let Some(key) =
            Key::of(&key).filter(|key| comes_first || !self.entries.contains_key(key))
        {
            self.entries.insert(key, Rc::downgrade(entry));
        }
    }
}

struct Searched {
    list: Weak<Compound>,
    searches: u32,
    table: Option<Table>,
}

/// The list that was searched last is first.
#[derive(Default)]
pub(crate) struct Keys(Vec<Searched>);

impl Keys {
    /// The first entry with this key, if any; or `None` if the list has to be searched.
    pub(crate) fn look_up(&mut self, list: &Rc<Compound>, key: &Expr) -> Option<Option<Expr>> {
        if list.len() < LEAST_LENGTH {
            return None;
        }
        match self.0.iter().position(|known| known.list.as_ptr() == Rc::as_ptr(list)) {
            Some(position) => self.0[..=position].rotate_right(1),
            None => {
                self.0.truncate(MAX_LISTS - 1);
                self.0.insert(0, Searched { list: Rc::downgrade(list), searches: 0, table: None });
            }
        }
        let known = &mut self.0[0];
        if known.searches < SEARCHES {
            known.searches += 1;
            return None;
        }
        let table = known.table.get_or_insert_with(|| {
            let mut table = Table::default();
            list.mark(Compound::INDEXED);
            list.args().iter().for_each(|member| table.add(member, false));
            table
        });
        let key = Key::of(key)
            .filter(|key| !(table.has_other_numbers && matches!(key, Key::Integer(_))))?;
        Some(table.entries.get(&key).and_then(Weak::upgrade).map(Expr::Compound))
    }

    /// `target` is about to change at `index`, where `inserted` may come in.
    #[inline]
    pub(crate) fn note_change(&mut self, target: &Compound, index: usize, inserted: Option<&Expr>) {
        if !target.is_marked(Compound::INDEXED | Compound::ENTRY) {
            return;
        }
        for Searched { list, searches, table } in &mut self.0 {
            let is_target = std::ptr::eq(list.as_ptr(), target);
            match (table.as_mut(), inserted) {
                (Some(table), Some(member))
                    if is_target && (index == 0 || index == target.len()) =>
                {
                    table.add(member, index == 0);
                }
                // It may be an entry of this list, with a new key.
                _ if is_target || index == 0 && target.is_marked(Compound::ENTRY) => {
                    (*searches, *table) = (0, None)
                }
                _ => {}
            }
        }
    }
}
