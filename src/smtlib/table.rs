//! Names by scope.

use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How long a name lives.
#[derive(Clone, Copy, PartialEq)]
pub enum Lifetime {
    /// Until the scope of this depth is closed.
    Scope(u64),
    /// Until `reset`.
    Global,
}

struct Entry<T> {
    value: T,
    /// Whether it is from before a `reset-assertions`, so that the name may be declared anew.
    is_stale: bool,
}

struct Addition<T> {
    depth: u64,
    name: Rc<str>,
    hidden: Option<Entry<T>>,
}

/// What each name stands for.
pub struct Table<T> {
    entries: FxHashMap<Rc<str>, Entry<T>>,
    added: Vec<Addition<T>>,
}

impl<T> Default for Table<T> {
    fn default() -> Table<T> {
        Table { entries: FxHashMap::default(), added: Vec::new() }
    }
}

impl<T> Table<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.entries.get(name).map(|entry| &entry.value)
    }

    /// Like [`Table::get`], but only for a name that is not stale.
    pub fn taken(&self, name: &str) -> Option<&T> {
        self.entries.get(name).filter(|entry| !entry.is_stale).map(|entry| &entry.value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.entries.iter().map(|(name, entry)| (&**name, &entry.value))
    }

    pub fn add(&mut self, lifetime: Lifetime, name: &str, value: T) {
        let name: Rc<str> = name.into();
        let hidden = self.entries.insert(name.clone(), Entry { value, is_stale: false });
        if let Lifetime::Scope(depth) = lifetime {
            self.added.push(Addition { depth, name, hidden });
        }
    }

    /// Forgets the names that were added at this depth or deeper.
    pub fn forget_from(&mut self, depth: u64) {
        while let Some(Addition { name, hidden, .. }) = self.added.pop_if(|addition| addition.depth >= depth) {
            match hidden {
                Some(entry) => self.entries.insert(name, entry),
                None => self.entries.remove(&name),
            };
        }
    }

    /// Ends all scopes, but leaves their names as stale ones if `keeps` says so.
    pub fn make_stale(&mut self, keeps: impl Fn(&T) -> bool) {
        for Addition { name, .. } in self.added.drain(..) {
            if let Some(entry) = self.entries.get_mut(&name) {
                entry.is_stale = true;
            }
        }
        self.entries.retain(|_, entry| !entry.is_stale || keeps(&entry.value));
    }
}
