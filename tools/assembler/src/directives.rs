//! The table of directives, and those that steer the assembly.

use std::path::Path;

use crate::data::Code;
use crate::error::{Fault, Outcome, Place};
use crate::pass::{DEFAULT_ORIGIN, Operator, Pass};
use crate::value::{ADDRESS_MASK, HALF_BITS, Shape};
use crate::{Entry, source};

/// The longest `BLOCK` in a literal, where its words are stored.
const LONGEST_ENCLOSED_BLOCK: u64 = 0o1000;

/// Where the high segment of a two-segment program begins.
const HIGH_SEGMENT: u64 = 0o400000;

/// The directives that speak to a listing or a linker, of which there are none.
const IGNORED: &[&str] = &[
    "TITLE",
    "SUBTTL",
    "REMARK",
    "PRINTX",
    "PAGE",
    "LIST",
    "XLIST",
    "SALL",
    "LALL",
    "XALL",
    "NOSYM",
    ".CREF",
    ".XCREF",
    ".DIRECT",
    ".DIRECTIVE",
    ".TEXT",
    ".REQUIRE",
    ".REQUEST",
    "TWOSEG",
    "INTERN",
    "INTERNAL",
    "EXTERN",
    "EXTERNAL",
    "ENTRY",
];

pub type Directive = fn(&mut Pass) -> Outcome;

pub fn find(name: &str) -> Option<Operator> {
    whole_statement(name).map(Operator::Directive).or_else(|| prefix(name).map(Operator::Prefix))
}

/// The directives that stand for text, or for none, and leave the statement open.
fn prefix(name: &str) -> Option<Directive> {
    Some(match name {
        "IFE" => |pass| pass.if_value(|value| value == 0),
        "IFN" => |pass| pass.if_value(|value| value != 0),
        "IFG" => |pass| pass.if_value(|value| value > 0),
        "IFGE" => |pass| pass.if_value(|value| value >= 0),
        "IFL" => |pass| pass.if_value(|value| value < 0),
        "IFLE" => |pass| pass.if_value(|value| value <= 0),
        "IFDEF" => |pass| pass.if_defined(true),
        "IFNDEF" => |pass| pass.if_defined(false),
        "IFB" => |pass| pass.if_blank(true),
        "IFNB" => |pass| pass.if_blank(false),
        "IFIDN" => |pass| pass.if_identical(true),
        "IFDIF" => |pass| pass.if_identical(false),
        "IF1" | "IF2" => |pass| pass.assemble_times(1),
        "REPEAT" => Pass::repeat,
        "DEFINE" => Pass::define_macro,
        "COMMENT" => |pass| pass.input.delimited().map(drop),
        ".INCLUDE" => include,
        "SEARCH" => search,
        _ => return None,
    })
}

fn whole_statement(name: &str) -> Option<Directive> {
    Some(match name {
        "ASCII" => |pass| pass.text(Code::Ascii, b""),
        "ASCIZ" => |pass| pass.text(Code::Ascii, b"\0"),
        "SIXBIT" => |pass| pass.text(Code::Sixbit, b""),
        "BYTE" => Pass::bytes,
        "POINT" => Pass::byte_pointer,
        "IOWD" => Pass::stack_pointer,
        "XWD" => Pass::half_words,
        "EXP" => Pass::word_list,
        "DEC" => |pass| pass.in_radix(10, Pass::word_list),
        "OCT" => |pass| pass.in_radix(8, Pass::word_list),
        "Z" => |pass| pass.instruction(0),

        "IRP" | "IRPC" => |_| Err("IRP and IRPC need an argument of the enclosing macro".into()),

        "OPDEF" => define_instruction,
        "BLOCK" => block,
        "LOC" => set_location,
        "RELOC" => relocate,
        "VAR" => |pass| outside_brackets(pass, "VAR")?.place_variables(),
        "PURGE" => purge,
        "LIT" => |pass| outside_brackets(pass, "LIT")?.place_literals(),
        "RADIX" => set_radix,
        "END" => end,
        ".ERROR" => |pass| {
            let text = pass.input.delimited()?;
            Err(String::from_utf8_lossy(&text).into())
        },
        _ if IGNORED.contains(&name) => |pass| {
            pass.input.skip_rest_of_line();
            Ok(())
        },
        _ => return None,
    })
}

fn outside_brackets<'a>(pass: &'a mut Pass, name: &str) -> Outcome<&'a mut Pass> {
    if pass.enclosures.is_empty() { Ok(pass) } else { Err(format!("{name} is in brackets").into()) }
}

fn address(bits: u64) -> Outcome<u64> {
    if bits <= ADDRESS_MASK { Ok(bits) } else { Err(format!("{bits:o} is not an address").into()) }
}

/// `OPDEF NAME [INSTRUCTION]`.
fn define_instruction(pass: &mut Pass) -> Outcome {
    let name = pass.input.name()?;
    pass.input.accept(",");
    pass.input.expect("[")?;
    let word = pass.word()?.bits;
    pass.operators.insert(name, Operator::Instruction(word));
    pass.input.expect("]")
}

fn block(pass: &mut Pass) -> Outcome {
    let size = pass.halves()?;
    let enclosed = !pass.enclosures.is_empty();
    let room = if enclosed { LONGEST_ENCLOSED_BLOCK } else { ADDRESS_MASK + 1 - pass.location };
    if size.bits > room {
        return Err(format!("there is no room for a block of {} words", size.signed()).into());
    }
    if enclosed {
        return (0..size.bits).try_for_each(|_| pass.emit(0u64));
    }
    // A section exists only if the save file has a page in it, so each gets one word.
    let end = pass.location + size.bits;
    while pass.location < end {
        pass.program.words.entry(pass.location as u32).or_default();
        pass.location = end.min(((pass.location >> HALF_BITS) + 1) << HALF_BITS);
    }
    Ok(())
}

fn set_location(pass: &mut Pass) -> Outcome {
    let location = address(outside_brackets(pass, "LOC")?.halves()?.bits)?;
    pass.relocatable.get_or_insert(pass.location);
    pass.location = location;
    Ok(())
}

/// `RELOC OFFSET` goes where the linker would put that offset, and `RELOC` back to where the
/// program was before the last `LOC` or `RELOC`.
fn relocate(pass: &mut Pass) -> Outcome {
    let location = if outside_brackets(pass, "RELOC")?.input.at_statement_end() {
        pass.relocatable.unwrap_or(pass.location)
    } else {
        let offset = address(pass.halves()?.bits)?;
        if offset < HIGH_SEGMENT { offset + DEFAULT_ORIGIN } else { offset }
    };
    pass.relocatable = Some(std::mem::replace(&mut pass.location, location));
    Ok(())
}

/// `SEARCH MONSYM,MACSYM`. The monitor's symbols are always known.
fn search(pass: &mut Pass) -> Outcome {
    let mut library = None;
    for name in pass.input.names()? {
        match name.as_str() {
            "MONSYM" => {}
            "MACSYM" => library = Some(include_str!("macsym.mac")),
            _ => return Err(format!("only MONSYM and MACSYM can be searched, not {name}").into()),
        }
    }
    let Some(text) = library else { return Ok(()) };
    pass.input.insert(text.as_bytes(), Place::start_of(Path::new("MACSYM")))
}

/// `PURGE` forgets macros and `OPDEF`s. A symbol needs no purging, since it can be set again.
fn purge(pass: &mut Pass) -> Outcome {
    for name in pass.input.names()? {
        pass.operators.remove(&name);
    }
    Ok(())
}

fn set_radix(pass: &mut Pass) -> Outcome {
    pass.radix = match pass.decimal_expression()? {
        radix @ 2..=10 => radix as u32,
        radix => return Err(format!("the radix {radix} is not from 2 to 10").into()),
    };
    Ok(())
}

/// `END`, `END START` or `END LENGTH,,VECTOR`.
fn end(pass: &mut Pass) -> Outcome {
    if !outside_brackets(pass, "END")?.input.at_statement_end() {
        let operand = pass.halves()?;
        let (length, start) = match operand.shape {
            Shape::Halves { right } => (operand.left(), right),
            _ => (1, operand.bits),
        };
        pass.program.entry = Some(Entry { address: address(start)? as u32, length: length as u32 });
    }
    pass.input.abandon();
    Ok(())
}

/// `.INCLUDE "FILE"`, relative to the file that says so.
fn include(pass: &mut Pass) -> Outcome {
    let name = String::from_utf8_lossy(&pass.input.delimited()?).into_owned();
    let path = pass.place.file.parent().unwrap_or(Path::new("")).join(&name);
    if pass.input.is_reading(&path) {
        return Err(Fault::Fatal(format!("{name} includes itself")));
    }
    let text = source::read(&path).map_err(|cause| Fault::Fatal(format!("{name} {cause}")))?;
    pass.input.insert(&source::cleaned(&text), Place::start_of(&path))
}
