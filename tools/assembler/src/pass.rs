//! One reading of the source: statements, labels, assignments, and where their words go.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::rc::Rc;

use crate::error::{Error, Errors, Fault, Outcome, Place};
use crate::input::{Input, is_blank};
use crate::literals::Literals;
use crate::macros::Macro;
use crate::symbols::Symbols;
use crate::value::{ADDRESS_MASK, Value};
use crate::{Program, builtin, directives, source};

/// The first word after the job data area, where a program goes unless it says otherwise.
pub const DEFAULT_ORIGIN: u64 = 0o140;
const DEFAULT_RADIX: u32 = 8;
const MOST_ERRORS: usize = 50;
const MOST_NESTING: usize = 100;

/// What a name means at the start of a statement.
#[derive(Clone)]
pub enum Operator {
    Macro(Rc<Macro>),
    Instruction(u64),
    Directive(directives::Directive),
    /// A directive after which the statement goes on, as after a macro.
    Prefix(directives::Directive),
}

/// The words of a bracketed part of a statement.
#[derive(Default)]
pub struct Enclosure {
    pub values: Vec<Value>,
    /// Which literal this is, unless it only groups.
    literal: Option<usize>,
    has_label: bool,
}

#[derive(Default)]
pub struct Pass {
    pub input: Input,
    pub symbols: Symbols,
    /// Macros and `OPDEF`s.
    pub operators: HashMap<String, Operator>,
    pub literals: Literals,
    pub program: Program,
    pub location: u64,
    /// Where a bare `RELOC` goes.
    pub relocatable: Option<u64>,
    /// The names written `NAME#` that may still need a word each.
    pub variables: BTreeSet<String>,
    pub radix: u32,
    /// Where the current statement began.
    pub place: Place,
    pub created_labels: usize,
    pub enclosures: Vec<Enclosure>,
    nesting: usize,
    errors: Vec<Error>,
}

impl Pass {
    /// The next pass, which knows what this one found.
    pub fn successor(self, pooling: bool) -> Self {
        Self {
            symbols: self.symbols.successor(),
            literals: self.literals.successor(pooling),
            location: DEFAULT_ORIGIN,
            radix: DEFAULT_RADIX,
            ..Self::default()
        }
    }

    /// Reads the whole source. Fails only on an error that no later pass could mend.
    pub fn read(&mut self, text: &str, path: &Path) -> Result<(), Errors> {
        self.place = Place::start_of(path);
        let outcome = (self.input.insert(&source::cleaned(text), self.place.clone()))
            .and_then(|()| self.statements(None))
            .and_then(|()| self.place_literals())
            .and_then(|()| self.place_variables());
        outcome.map_err(|(Fault::Fatal(cause) | Fault::Statement(cause))| {
            Error::at(&self.place, &cause).into()
        })
    }

    pub fn unsettled(&self) -> Option<String> {
        let literal = || (!self.literals.are_settled()).then(|| "a literal".to_owned());
        self.symbols.unsettled().cloned().or_else(literal)
    }

    pub fn finish(self) -> Result<Program, Errors> {
        if !self.errors.is_empty() {
            return Err(Errors(self.errors));
        }
        Ok(Program { labels: self.symbols.into_labels(), ..self.program })
    }

    /// Records an error without abandoning the statement, which so keeps its size.
    pub fn complain(&mut self, cause: &str) {
        let error = Error::at(&self.place, cause);
        if self.errors.len() < MOST_ERRORS && self.errors.last() != Some(&error) {
            self.errors.push(error);
        }
    }

    /// Runs `inner` one level deeper, within a limit that protects the host's stack.
    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.nesting == MOST_NESTING {
            return Err(Fault::Fatal(format!("nested more than {MOST_NESTING} deep")));
        }
        self.nesting += 1;
        let outcome = inner(self);
        self.nesting -= 1;
        outcome
    }

    /// Assembles statements up to and including `closer`, or else to the end of the source.
    fn statements(&mut self, closer: Option<u8>) -> Outcome {
        let opening = self.place.clone();
        loop {
            match self.input.peek_past_blanks() {
                next if next == closer => break,
                None => {
                    self.place = opening;
                    return Err(Fault::Fatal("no closing ]".into()));
                }
                Some(b'\n') => drop(self.input.take()),
                Some(b';') => self.input.skip_rest_of_line(),
                Some(_) => self.recovering_statement(closer)?,
            }
        }
        self.input.take();
        self.place = opening;
        Ok(())
    }

    fn recovering_statement(&mut self, closer: Option<u8>) -> Outcome {
        let outcome = self.statement().and_then(|()| match self.input.peek_past_blanks() {
            Some(next) if !b"\n;".contains(&next) && Some(next) != closer => {
                Err(self.input.unexpected("the end of the statement"))
            }
            _ => Ok(()),
        });
        let Err(Fault::Statement(cause)) = outcome else { return outcome };
        self.complain(&cause);
        self.input.take_while(|byte| !b"\n;".contains(&byte) && Some(byte) != closer);
        Ok(())
    }

    /// Assembles labels, and macros and conditionals, until something ends the statement.
    fn statement(&mut self) -> Outcome {
        while !self.input.at_statement_end() {
            if !self.is_grouping() {
                self.place = self.input.place().unwrap_or_default();
            }
            let Some(name) = self.input.peek_name() else { return self.data_word() };
            let follower = self.input.ahead().skip(name.len()).find(|&byte| !is_blank(byte));
            match follower {
                Some(b':') => self.label()?,
                Some(b'=') => return self.assignment(),
                _ => {
                    let Some(operator) = self.operator(&name, follower) else {
                        return self.data_word();
                    };
                    self.input.take_name();
                    match operator {
                        Operator::Macro(definition) => self.expand(&definition)?,
                        Operator::Instruction(word) => return self.instruction(word),
                        Operator::Directive(directive) => return directive(self),
                        Operator::Prefix(directive) => directive(self)?,
                    }
                }
            }
        }
        Ok(())
    }

    /// What `name` does at the start of a statement, unless it is a symbol there. A name that is
    /// both is a symbol when it has no operands, so a table may list a label called `FIX`.
    fn operator(&self, name: &str, follower: Option<u8>) -> Option<Operator> {
        let own = self.operators.get(name).cloned();
        if self.symbols.value(name).is_some() {
            let adjacent = self.input.ahead().nth(name.len());
            let in_expression = adjacent.is_some_and(|byte| b"+-*/&!^_,".contains(&byte));
            let alone = follower.is_none_or(|byte| b"\n;]>)".contains(&byte));
            if in_expression || alone && (own.is_none() || self.is_grouping()) {
                return None;
            }
        }
        own.or_else(|| directives::find(name))
            .or_else(|| builtin::instruction(name).map(Operator::Instruction))
    }

    fn is_grouping(&self) -> bool {
        self.enclosures.last().is_some_and(|enclosure| enclosure.literal.is_none())
    }

    fn label(&mut self) -> Outcome {
        let name = self.input.name()?;
        self.input.expect(":")?;
        self.input.take_while(|byte| byte == b':' || byte == b'!');
        let address = match self.enclosures.last_mut() {
            Some(Enclosure { values, literal: Some(number), has_label }) => {
                *has_label = true;
                self.literals.address(*number) + values.len() as u64
            }
            _ => self.location,
        };
        self.symbols.define_label(&name, address, self.enclosures.is_empty())
    }

    fn assignment(&mut self) -> Outcome {
        let name = self.input.name()?;
        self.input.expect("=")?;
        self.input.take_while(|byte| b"=:!".contains(&byte));
        let value = self.word()?;
        self.symbols.assign(&name, value)?;
        if self.is_grouping() { self.emit(value) } else { Ok(()) }
    }

    /// The first word of the statement that comes next, which is not stored.
    pub fn word(&mut self) -> Outcome<Value> {
        let group = self.enclose(Enclosure::default(), Self::statement)?;
        group.values.first().copied().ok_or_else(|| self.input.unexpected("a value"))
    }

    /// The address of the literal whose `[` has just been read.
    pub fn literal(&mut self) -> Outcome<Value> {
        let number = self.literals.open();
        let empty = Enclosure { literal: Some(number), ..Enclosure::default() };
        let literal = self.enclose(empty, |pass| pass.statements(Some(b']')))?;
        let mut words: Vec<u64> = literal.values.iter().map(|value| value.bits).collect();
        words.resize(words.len().max(1), 0);
        self.literals.close(number, words, literal.has_label);
        Ok(self.literals.address(number).into())
    }

    fn enclose(&mut self, empty: Enclosure, fill: fn(&mut Self) -> Outcome) -> Outcome<Enclosure> {
        self.enclosures.push(empty);
        let outcome = self.nested(fill);
        let filled = self.enclosures.pop().unwrap_or_default();
        outcome.map(|()| filled)
    }

    pub fn place_literals(&mut self) -> Outcome {
        self.literals.place(self.location).into_iter().try_for_each(|word| self.emit(word))
    }

    pub fn place_variables(&mut self) -> Outcome {
        for name in std::mem::take(&mut self.variables) {
            if !self.symbols.is_defined_yet(&name) {
                self.symbols.define_label(&name, self.location, false)?;
                self.emit(0u64)?;
            }
        }
        Ok(())
    }

    /// Adds a word to the innermost brackets, or else to the program.
    pub fn emit(&mut self, value: impl Into<Value>) -> Outcome {
        if let Some(enclosure) = self.enclosures.last_mut() {
            enclosure.values.push(value.into());
        } else if self.location > ADDRESS_MASK {
            return Err("the program runs past the end of memory".into());
        } else {
            self.program.words.insert(self.location as u32, value.into().bits);
            self.location += 1;
        }
        Ok(())
    }
}
