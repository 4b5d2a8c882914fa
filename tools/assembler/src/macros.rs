//! Macros: their definition, the arguments of a call, and substitution with `IRP` and `IRPC`.

use std::rc::Rc;

use crate::error::{Fault, Outcome, Place};
use crate::input::{Input, bracketed_length, is_name_char};
use crate::pass::{Operator, Pass};
use crate::symbols::CREATED_PREFIX;

const LONGEST_EXPANSION: usize = 16 << 20;
const MOST_LOOPS: usize = 8;
/// Joins an argument to the text beside it, and is dropped.
const JOIN: u8 = b'\'';

struct Parameter {
    name: String,
    default: Vec<u8>,
}

pub struct Macro {
    name: Rc<str>,
    parameters: Vec<Parameter>,
    body: Vec<u8>,
}

impl Pass {
    /// `DEFINE NAME(A,B<DEFAULT>,%LABEL)<BODY>`.
    pub fn define_macro(&mut self) -> Outcome {
        let name = self.input.name()?;
        let mut parameters = Vec::new();
        if self.input.accept("(") {
            while !self.input.accept(")") {
                let name = self.input.name()?;
                let has_default = self.input.peek_past_blanks() == Some(b'<');
                let default = if has_default { self.input.bracketed()?.0 } else { Vec::new() };
                parameters.push(Parameter { name, default });
                self.input.accept(",");
            }
        }
        self.input.accept(",");
        let (body, _) = self.input.bracketed()?;
        let definition = Macro { name: name.as_str().into(), parameters, body };
        self.operators.insert(name, Operator::Macro(definition.into()));
        Ok(())
    }

    /// Reads the arguments of a call, and puts the macro's text in its place.
    pub fn expand(&mut self, definition: &Macro) -> Outcome {
        let mut arguments = self.arguments(definition)?.into_iter();
        let mut bindings = Vec::new();
        for Parameter { name, default } in &definition.parameters {
            let given = arguments.next().filter(|text| !text.is_empty());
            let text = given.unwrap_or_else(|| self.missing_argument(name, default));
            bindings.push((name.as_str(), text));
        }
        let mut expansion = Expansion { bindings, text: Vec::new(), work: 0, loops: 0 };
        expansion.substitute(&definition.body)?;
        let place = Place { within: Some(definition.name.clone()), ..self.place.clone() };
        self.input.insert(&expansion.text, place)
    }

    fn missing_argument(&mut self, name: &str, default: &[u8]) -> Vec<u8> {
        if !name.starts_with('%') {
            return default.to_vec();
        }
        self.created_labels += 1;
        format!("{CREATED_PREFIX}{:04}", self.created_labels).into_bytes()
    }

    fn arguments(&mut self, definition: &Macro) -> Outcome<Vec<Vec<u8>>> {
        let (name, most) = (&definition.name, definition.parameters.len());
        if most == 0 {
            self.input.accept_adjacent("()");
            return Ok(Vec::new());
        }
        let parenthesised = self.input.accept("(");
        let mut arguments = vec![self.argument()?];
        while self.input.accept(",") {
            arguments.push(self.argument()?);
        }
        if arguments.len() > most {
            return Err(format!("{name} is given {} arguments, not {most}", arguments.len()).into());
        }
        if parenthesised {
            self.input.expect(")")?;
        }
        Ok(arguments)
    }

    /// One argument: text, or for `\EXPRESSION` the digits of its value.
    fn argument(&mut self) -> Outcome<Vec<u8>> {
        if !self.input.accept("\\") {
            return argument_text(&mut self.input);
        }
        let (value, radix) = (self.nested(Self::expression)?.bits, u64::from(self.radix));
        let quotients = std::iter::successors(Some(value), |&n| (n >= radix).then_some(n / radix));
        let mut digits: Vec<u8> = quotients.map(|n| b'0' + (n % radix) as u8).collect();
        digits.reverse();
        Ok(digits)
    }
}

/// The text up to a comma or the statement's end, less one pair of angle brackets round it all.
fn argument_text(input: &mut Input) -> Outcome<Vec<u8>> {
    let mut text = Vec::new();
    let mut depth = 0;
    while let Some(next) = input.peek() {
        let mut length = 1;
        match next {
            b',' | b'\n' | b';' | b')' | b']' | b'>' if depth == 0 => break,
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b'"' => length = quoted_length(input),
            b'<' => {
                let inside = bracketed_length(input.ahead().skip(1));
                length = inside.ok_or(Fault::Fatal("no closing >".into()))? + 2;
            }
            _ => {}
        }
        text.extend(input.take_many(length));
    }
    if depth > 0 {
        return Err(Fault::Fatal("a bracket in a macro's argument is never closed".into()));
    }
    Ok(match text.trim_ascii() {
        [b'<', rest @ ..] if bracketed_length(rest.iter().copied()) == Some(rest.len() - 1) => {
            rest[..rest.len() - 1].to_vec()
        }
        bare => bare.to_vec(),
    })
}

/// The length of the quoted text that comes next, or of the quote if the line has no other.
fn quoted_length(input: &Input) -> usize {
    let mut line = input.ahead().skip(1).take_while(|&byte| byte != b'\n');
    line.position(|byte| byte == b'"').map_or(1, |inside| inside + 2)
}

/// The items of the list that `IRP` is given.
fn list_items(list: &[u8]) -> Outcome<Vec<Vec<u8>>> {
    let mut input = Input::default();
    input.insert(list, Place::default())?;
    let mut items = Vec::new();
    loop {
        input.take_while(|byte| byte.is_ascii_whitespace());
        match input.peek() {
            None => return Ok(items),
            Some(b';') => input.skip_rest_of_line(),
            Some(b')' | b']' | b'>') => return Err(input.unexpected("an item of a list")),
            Some(_) => {
                items.push(argument_text(&mut input)?);
                input.accept(",");
            }
        }
    }
}

/// A macro's body as it is being rewritten.
struct Expansion<'a> {
    bindings: Vec<(&'a str, Vec<u8>)>,
    text: Vec<u8>,
    /// How much of the body has been read, counting each turn of a loop.
    work: usize,
    loops: usize,
}

fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|&&byte| is_name_char(byte)).count())
}

impl Expansion<'_> {
    fn binding(&self, word: &[u8]) -> Option<usize> {
        self.bindings.iter().position(|(name, _)| name.as_bytes().eq_ignore_ascii_case(word))
    }

    fn substitute(&mut self, mut body: &[u8]) -> Outcome {
        self.work += body.len() + 1;
        loop {
            if self.work + self.text.len() > LONGEST_EXPANSION || self.loops > MOST_LOOPS {
                return Err(Fault::Fatal("the macro's expansion is too large".into()));
            }
            let Some((&first, after_first)) = body.split_first() else { return Ok(()) };
            let (word, rest) = split_name(if first == JOIN { after_first } else { body });
            body = if let Some(index) = self.binding(word) {
                self.text.extend(&self.bindings[index].1);
                rest.strip_prefix(&[JOIN]).unwrap_or(rest)
            } else if !is_name_char(first) {
                self.text.push(first);
                after_first
            } else if let Some(after_loop) = self.iterate(word, rest)? {
                after_loop
            } else {
                self.text.extend(word);
                rest
            };
        }
    }

    /// If `word` and `rest` are `IRP ARGUMENT,<TEXT>`, expands that and returns what follows.
    fn iterate<'b>(&mut self, word: &[u8], rest: &'b [u8]) -> Outcome<Option<&'b [u8]>> {
        let by_character = word.eq_ignore_ascii_case(b"IRPC");
        if !by_character && !word.eq_ignore_ascii_case(b"IRP") {
            return Ok(None);
        }
        let Some((index, text, after_loop)) = self.loop_parts(rest) else { return Ok(None) };
        let list = self.bindings[index].1.clone();
        let characters = || list.iter().map(|&character| vec![character]).collect();
        self.loops += 1;
        for item in if by_character { characters() } else { list_items(&list)? } {
            self.bindings[index].1 = item;
            self.substitute(text)?;
        }
        self.loops -= 1;
        self.bindings[index].1 = list;
        Ok(Some(after_loop))
    }

    /// Splits `ARGUMENT,<TEXT>REST`.
    fn loop_parts<'b>(&self, source: &'b [u8]) -> Option<(usize, &'b [u8], &'b [u8])> {
        let (name, rest) = split_name(source.trim_ascii_start());
        let rest = rest.trim_ascii_start();
        let rest = rest.strip_prefix(b",").unwrap_or(rest).trim_ascii_start().strip_prefix(b"<")?;
        let length = bracketed_length(rest.iter().copied())?;
        Some((self.binding(name)?, &rest[..length], &rest[length + 1..]))
    }
}
