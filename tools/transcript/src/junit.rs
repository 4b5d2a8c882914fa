//! Writes verdicts as JUnit XML, which CI systems read.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::suite::Verdict;

pub fn write(verdicts: &[Verdict], out: impl Write) -> io::Result<()> {
    let failures = verdicts.iter().filter(|verdict| verdict.failure.is_some()).count();
    let mut xml = Writer::new_with_indent(out, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuite")
        .with_attribute(("name", "dec20"))
        .with_attribute(("tests", &*verdicts.len().to_string()))
        .with_attribute(("failures", &*failures.to_string()))
        .write_inner_content(|xml| verdicts.iter().try_for_each(|verdict| case(verdict, xml)))?;
    writeln!(xml.get_mut())
}

fn case(verdict: &Verdict, xml: &mut Writer<impl Write>) -> io::Result<()> {
    let element = (xml.create_element("testcase"))
        .with_attribute(("name", &*plain(&verdict.path.to_string_lossy())))
        .with_attribute(("classname", "dec20"))
        .with_attribute(("time", &*format!("{:.3}", verdict.time.as_secs_f64())));
    let Some(failure) = &verdict.failure else { return element.write_empty().map(drop) };
    let message = plain(&format!("line {}: {}", failure.line, failure.cause));
    let describe = |xml: &mut Writer<_>| {
        let element = xml.create_element("failure").with_attribute(("message", &*message));
        element.write_text_content(BytesText::new(&plain(&failure.diff))).map(drop)
    };
    element.write_inner_content(describe).map(drop)
}

/// XML has no way to hold colours or other control characters.
fn plain(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}
