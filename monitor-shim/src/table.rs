//! Things that are known by small numbers, which are used again.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// The number of a `T` in its [`Table`].
pub struct Id<T>(usize, PhantomData<fn() -> T>);

impl<T> Id<T> {
    pub fn new(number: usize) -> Self {
        Self(number, PhantomData)
    }

    pub fn number(self) -> usize {
        self.0
    }
}

// Deriving these would demand the same of `T`.
impl<T> Copy for Id<T> {}
impl<T> Eq for Id<T> {}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

pub struct Table<T>(Vec<Option<Box<T>>>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Table<T> {
    /// The lowest number that is not in use.
    pub fn next_id(&self) -> Id<T> {
        Id::new(self.0.iter().position(Option::is_none).unwrap_or(self.0.len()))
    }

    pub fn insert(&mut self, id: Id<T>, value: T) {
        if self.0.len() <= id.0 {
            self.0.resize_with(id.0 + 1, || None);
        }
        self.0[id.0] = Some(Box::new(value));
    }

    pub fn remove(&mut self, id: Id<T>) -> Option<T> {
        self.0.get_mut(id.0)?.take().map(|value| *value)
    }

    pub fn get(&self, id: Id<T>) -> Option<&T> {
        self.0.get(id.0)?.as_deref()
    }

    pub fn get_mut(&mut self, id: Id<T>) -> Option<&mut T> {
        self.0.get_mut(id.0)?.as_deref_mut()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id<T>, &T)> {
        let slots = self.0.iter().enumerate();
        slots.filter_map(|(number, slot)| Some((Id::new(number), slot.as_deref()?)))
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.iter().map(|(_, value)| value)
    }

    /// The numbers of the things that are `wanted`.
    pub fn select(&self, wanted: impl Fn(&T) -> bool) -> Vec<Id<T>> {
        self.iter().filter(|(_, value)| wanted(value)).map(|(id, _)| id).collect()
    }
}

impl<T> Index<Id<T>> for Table<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        self.get(id).expect("a number is dropped with the thing that it names")
    }
}

impl<T> IndexMut<Id<T>> for Table<T> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        self.get_mut(id).expect("a number is dropped with the thing that it names")
    }
}
