//! From JFNs back to names: JFNS, and WILD, which compares them.

use super::{Entry, NEXT};
use crate::call::Call;
use crate::disk::STRUCTURE;
use crate::disk::spec::{self, Generation, Spec, parse_field, printed};
use crate::failure::{Outcome, require};
use crate::fields::{Fields, placed, when};
use crate::jfn::Target;
use crate::stream::Stream;
use crate::symbols::call::{JFNS, WILD};
use crate::symbols::error::{ARGX02, RDTX1};
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[(JFNS, NEXT, jfns), (WILD, NEXT, wild)];

/// Everything that is not the default, punctuated.
const USUAL_FORMAT: u64 = placed(JSSSD, JS_DEV)
    | placed(JSSSD, JS_DIR)
    | placed(JSAOF, JS_NAM)
    | placed(JSAOF, JS_TYP)
    | placed(JSAOF, JS_GEN)
    | JS_TMP
    | JS_PAF;
pub const USUAL_PROTECTION: u64 = 0o777_700;
const LONGEST_COMPARED: usize = 512;

/// The fields in order, with the punctuation before and after each.
const FIELDS: [(u64, &str, &str); 7] = [
    (JS_DVN, "", ":"),
    (JS_DIR, "<", ">"),
    (JS_NAM, "", ""),
    (JS_TYP, ".", ""),
    (JS_GEN, ".", ""),
    (JS_PRO, ";P", ""),
    (JS_ACT, ";A", ""),
];

/// A field's text, and whether that is the default. `None` if the file has no such field.
type Field = Option<(Vec<u8>, bool)>;

struct Writer {
    format: u64,
    text: Vec<u8>,
}

impl Writer {
    fn add(&mut self, before: &str, body: &[u8], after: &str, punctuate: u64) {
        if self.format.has(JS_TBR | JS_TBP) && !self.text.is_empty() {
            self.text.push(b'\t');
        }
        let marks = |marks: &str| Vec::from(if self.format.has(punctuate) { marks } else { "" });
        self.text.extend([&marks(before), body, &marks(after)].concat());
    }

    fn add_fields(&mut self, fields: [Field; 7]) {
        for ((mask, before, after), field) in FIELDS.into_iter().zip(fields) {
            match (self.format.field(mask), field) {
                (JSNOF, _) => {}
                (JSSSD, Some((_, true))) | (_, None) => {
                    let keeps_its_column = self.format.has(JS_TBP) && !self.text.is_empty();
                    self.text.extend(keeps_its_column.then_some(b'\t'));
                }
                (_, Some((body, _))) => self.add(before, &body, after, JS_PAF),
            }
        }
    }
}

fn jfns(call: &mut Call) -> Outcome {
    let format = if call.ac(3) == 0 { USUAL_FORMAT } else { call.ac(3) };
    let mut writer = Writer { format, text: Vec::new() };
    if format.has(JS_PTR) {
        let given = call.string(call.ac(2))?;
        let field = FIELDS.into_iter().find(|field| format.has(field.0));
        let (_, before, after) = field.unwrap_or((0, ";", ""));
        writer.add(before, &given, after, u64::MAX);
    } else if let Ok(jfn) = call.jfn(call.ac(2)) {
        let spec = shown_spec(jfn.exact_spec(), &jfn.spec, call.ac(2));
        let mut fields = fields_of(call, &spec, matches!(jfn.target, Target::Disk(_)));
        if !matches!(jfn.target, Target::Disk(_) | Target::Name) {
            fields[1..].fill(None);
        }
        writer.add_fields(fields);
        if format.has(JS_TMP) && spec.temporary && jfn.file().is_ok() {
            writer.add(";", b"T", "", JS_PAF);
        }
        add_size_and_dates(call, &mut writer)?;
    } else {
        let is_null = matches!(call.file_stream(call.ac(2))?, Stream::Null);
        let mut fields: [Field; 7] = Default::default();
        fields[0] = Some((Vec::from(if is_null { "NUL" } else { "TTY" }), false));
        writer.add_fields(fields);
    }
    call.output(1, &writer.text)
}

/// The file's own fields, except those for which the flags in `handle` ask for what was typed.
fn shown_spec(exact: Spec, typed: &Spec, handle: u64) -> Spec {
    let choose =
        |flag, own, given: &Option<_>| if handle.has(flag) { given.clone().or(own) } else { own };
    let relative = [
        (GJ_VER, Generation::All),
        (GJ_UHV, Generation::Highest),
        (GJ_NHV, Generation::Next),
        (GJ_ULV, Generation::Lowest),
    ];
    let generation = relative.into_iter().find(|pair| handle.has(pair.0)).map(|pair| pair.1);
    Spec {
        directory: choose(GJ_DIR, exact.directory, &typed.directory),
        name: choose(GJ_NAM, exact.name, &typed.name),
        kind: choose(GJ_EXT, exact.kind, &typed.kind),
        generation: generation.or(exact.generation),
        ..exact
    }
}

fn fields_of(call: &Call, spec: &Spec, on_disk: bool) -> [Field; 7] {
    let plain = |field: &Option<String>| field.as_deref().map(|text| (printed(text), false));
    let defaulted = |field: &Option<String>, usual: &str| {
        let text = field.as_deref().unwrap_or(usual);
        Some((printed(text), text.eq_ignore_ascii_case(usual)))
    };
    let generation = spec.generation.map(|generation| match generation {
        Generation::Highest => ("0".into(), true),
        Generation::Next => ("-1".into(), true),
        Generation::Lowest => ("-2".into(), false),
        Generation::All => ("*".into(), false),
        Generation::Number(number) => (number.to_string().into(), false),
    });
    let protection = spec.protection.or(on_disk.then_some(USUAL_PROTECTION));
    [
        defaulted(&spec.device, STRUCTURE),
        defaulted(&spec.directory, &call.job().connected.name),
        plain(&spec.name),
        plain(&spec.kind).or(Some((Vec::new(), false))),
        generation,
        protection.map(|bits| (format!("{bits:o}").into(), bits == USUAL_PROTECTION)),
        plain(&spec.account),
    ]
}

fn add_size_and_dates(call: &mut Call, writer: &mut Writer) -> Outcome {
    let id = call.jfn_id(call.ac(2))?;
    let Ok(file) = call.job().jfns[id].file().cloned() else { return Ok(()) };
    if writer.format.has(JS_SIZ) {
        writer.add(",", call.measure(id)?.1.to_string().as_bytes(), "", JS_PSD);
    }
    for _ in 0..(writer.format & (JS_CDR | JS_LWR | JS_LRD)).count_ones() {
        let date = call.date_of(&file).to_zoned_datetime(call.monitor.clock.zone());
        writer.add(",", date.strftime("%e-%b-%y %H:%M:%S").to_string().as_bytes(), "", JS_PSD);
    }
    Ok(())
}

fn wild(call: &mut Call) -> Outcome {
    let differences = match call.ac(1).right() {
        WLSTR => compare_strings(call)?,
        WLJFN => compare_files(call)?,
        _ => return Err(ARGX02.into()),
    };
    call.answer(1, &[differences])
}

fn compare_strings(call: &mut Call) -> Outcome<u64> {
    let (mut pattern, mut text) = (call.string(call.ac(2))?, call.string(call.ac(3))?);
    require(pattern.len().max(text.len()) <= LONGEST_COMPARED, RDTX1)?;
    if !call.ac(1).has(WL_LCD) {
        pattern.make_ascii_uppercase();
        text.make_ascii_uppercase();
    }
    let (pattern, text) = (parse_field(&pattern), String::from_utf8_lossy(&text));
    let abbreviates = pattern.char_indices().any(|(end, _)| spec::fits(&pattern[..end], &text));
    Ok(when(!spec::fits(&pattern, &text), WL_NOM | when(abbreviates, WL_ABR)))
}

fn compare_files(call: &mut Call) -> Outcome<u64> {
    let (group, file) = (call.jfn(call.ac(2))?, call.jfn(call.ac(3))?.exact_spec());
    let pattern =
        shown_spec(group.exact_spec(), &group.spec, call.ac(2) & !(GJ_UHV | GJ_NHV | GJ_ULV));
    let differ = |pattern: Option<String>, own: Option<String>, flag| {
        when(!spec::matches(&pattern.unwrap_or_default(), &own.unwrap_or_default()), flag)
    };
    let any_generation = matches!(pattern.generation, None | Some(Generation::All));
    Ok(differ(pattern.device, file.device, WL_DEV)
        | differ(pattern.directory, file.directory, WL_DIR)
        | differ(pattern.name, file.name, WL_NAM)
        | differ(pattern.kind, file.kind, WL_EXT)
        | when(!any_generation && pattern.generation != file.generation, WL_GEN))
}
