//! The program's own symbols: those of this pass, and for forward references those of the last.

use std::collections::{BTreeMap, HashMap};

use crate::error::Outcome;
use crate::value::{Shape, Value};

/// How the labels that a macro creates begin.
pub const CREATED_PREFIX: &str = "..";

#[derive(Clone, Copy, PartialEq)]
struct Symbol {
    value: Value,
    is_label: bool,
}

#[derive(Default)]
pub struct Symbols {
    current: HashMap<String, Symbol>,
    previous: HashMap<String, Symbol>,
    /// The last ordinary label, to which local labels belong.
    scope: String,
}

fn is_local(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit())
}

fn is_ordinary(name: &str) -> bool {
    !is_local(name) && !name.starts_with(CREATED_PREFIX)
}

impl Symbols {
    pub fn successor(self) -> Self {
        Self { previous: self.current, ..Self::default() }
    }

    fn key(&self, name: &str) -> String {
        if is_local(name) { format!("{name} after {}", self.scope) } else { name.to_owned() }
    }

    pub fn value(&self, name: &str) -> Option<Value> {
        let key = self.key(name);
        self.current.get(&key).or_else(|| self.previous.get(&key)).map(|symbol| symbol.value)
    }

    pub fn is_defined_yet(&self, name: &str) -> bool {
        self.current.contains_key(&self.key(name))
    }

    pub fn assign(&mut self, name: &str, mut value: Value) -> Outcome {
        let key = self.key(name);
        if self.current.get(&key).is_some_and(|symbol| symbol.is_label) {
            return Err(format!("{name} is already a label").into());
        }
        if value.shape != Shape::Operand {
            value.shape = Shape::Number;
        }
        self.current.insert(key, Symbol { value, is_label: false });
        Ok(())
    }

    pub fn define_label(&mut self, name: &str, address: u64, may_open_scope: bool) -> Outcome {
        if self.is_defined_yet(name) {
            return Err(format!("{name} is already defined").into());
        }
        self.current.insert(self.key(name), Symbol { value: address.into(), is_label: true });
        if may_open_scope && is_ordinary(name) {
            name.clone_into(&mut self.scope);
        }
        Ok(())
    }

    /// A symbol that differs between this pass and the last, if any does.
    pub fn unsettled(&self) -> Option<&String> {
        let names = self.current.keys().chain(self.previous.keys());
        names.filter(|name| self.current.get(*name) != self.previous.get(*name)).min()
    }

    pub fn into_labels(self) -> BTreeMap<String, u32> {
        let symbols = self.current.into_iter();
        let labels = symbols.filter(|(name, symbol)| symbol.is_label && is_ordinary(name));
        labels.map(|(name, symbol)| (name, symbol.value.bits as u32)).collect()
    }
}
