//! Conditional and repeated assembly.

use crate::error::Outcome;
use crate::pass::Pass;
use crate::{builtin, directives};

impl Pass {
    /// Reads `,<TEXT>` and assembles the text `count` times.
    pub fn assemble_times(&mut self, count: i64) -> Outcome {
        self.input.accept(",");
        let (mut text, place) = self.input.bracketed()?;
        // The text is inserted in front, so the last copy goes first.
        for copy in 0..count {
            if copy == 1 {
                text.push(b'\n');
            }
            self.input.insert(&text, place.clone())?;
        }
        Ok(())
    }

    pub fn repeat(&mut self) -> Outcome {
        let count = self.expression()?.signed();
        self.assemble_times(count)
    }

    pub fn if_value(&mut self, holds: fn(i64) -> bool) -> Outcome {
        let value = self.expression()?.signed();
        self.assemble_times(holds(value).into())
    }

    pub fn if_defined(&mut self, wanted: bool) -> Outcome {
        let name = self.input.name()?;
        let defined = self.symbols.is_defined_yet(&name)
            || self.operators.contains_key(&name)
            || directives::find(&name).is_some()
            || builtin::value(&name).is_some();
        self.assemble_times((defined == wanted).into())
    }

    pub fn if_blank(&mut self, wanted: bool) -> Outcome {
        let blank = self.input.bracketed()?.0.trim_ascii().is_empty();
        self.assemble_times((blank == wanted).into())
    }

    pub fn if_identical(&mut self, wanted: bool) -> Outcome {
        let (first, _) = self.input.bracketed()?;
        self.input.accept(",");
        let identical = first.eq_ignore_ascii_case(&self.input.bracketed()?.0);
        self.assemble_times((identical == wanted).into())
    }
}
