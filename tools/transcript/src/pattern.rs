//! Expected text with its wildcards, and whether an output fits it.

use crate::format::{SECTION_MARK, TYPED, header};

const ANY_LINES: &str = "...";
const ANY_TEXT: &str = "{{*}}";
pub const ANY_ORDER: &str = "~ ";
const NEVER: &str = "! ";

/// `line` trimmed, with each run of blanks made one.
pub fn tidy(line: &str) -> String {
    line.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A line of output in a form that, as expected text, is no mark and fits that line.
pub fn escaped(line: &str) -> String {
    let line = line.trim_end().replace(TYPED, ANY_TEXT);
    let tidied = tidy(&line);
    let is_mark = tidied == ANY_LINES
        || [ANY_ORDER, NEVER, "```"].iter().any(|mark| tidied.starts_with(mark))
        || header(&line, SECTION_MARK).is_some();
    if is_mark { format!("{ANY_TEXT}{}", line.trim_start()) } else { line }
}

/// What a command printed, less its blank lines.
pub struct Output<'a> {
    pub lines: Vec<&'a str>,
    pub tidied: Vec<String>,
}

impl<'a> Output<'a> {
    pub fn new(text: &'a str) -> Self {
        let lines = text.split(['\n', '\r', '\x0b', '\x0c']);
        let lines: Vec<_> = lines.filter(|line| !line.trim().is_empty()).collect();
        Self { tidied: lines.iter().map(|line| tidy(line)).collect(), lines }
    }
}

/// One line of expected text.
#[derive(Clone, Debug)]
pub struct Line {
    /// Its index in the section's body.
    pub index: usize,
    pub text: String,
}

impl Line {
    pub fn fits(&self, line: &str) -> bool {
        let mut pieces = self.text.split(ANY_TEXT);
        let Some(mut rest) = line.strip_prefix(pieces.next().unwrap_or_default()) else {
            return false;
        };
        let mut pieces = pieces.peekable();
        while let Some(piece) = pieces.next() {
            match rest.split_once(piece) {
                _ if pieces.peek().is_none() => return rest.ends_with(piece),
                Some((_, after)) => rest = after,
                None => return false,
            }
        }
        rest.is_empty()
    }
}

#[derive(Clone, Debug)]
pub enum Item {
    /// `...`, with its index in the body.
    Gap(usize),
    /// One line, or several that may come in any order.
    Lines(Vec<Line>),
}

/// Whether `output` begins with `lines` in some order.
pub fn begins_with(output: &[String], lines: &[Line]) -> bool {
    /// Finds a place for line `wanted`, moving the lines already placed if need be.
    fn place(
        wanted: usize,
        fits: &[Vec<bool>],
        holders: &mut [Option<usize>],
        tried: &mut [bool],
    ) -> bool {
        (0..holders.len()).any(|at| {
            let free = fits[wanted][at]
                && !std::mem::replace(&mut tried[at], true)
                && holders[at].is_none_or(|holder| place(holder, fits, holders, tried));
            if free {
                holders[at] = Some(wanted);
            }
            free
        })
    }
    let Some(output) = output.get(..lines.len()) else { return false };
    if !lines.iter().any(|line| line.fits(&output[0])) {
        return false;
    }
    let row = |line: &Line| output.iter().map(|found| line.fits(found)).collect();
    let fits: Vec<_> = lines.iter().map(row).collect();
    let mut holders = vec![None; lines.len()];
    (0..lines.len()).all(|wanted| place(wanted, &fits, &mut holders, &mut vec![false; lines.len()]))
}

/// The body of a section that checks output.
#[derive(Default)]
pub struct Pattern {
    pub items: Vec<Item>,
    banned: Vec<Line>,
}

impl Pattern {
    pub fn new(body: &[String]) -> Self {
        let mut pattern = Self::default();
        let mut in_group = false;
        for (index, written) in body.iter().enumerate() {
            let text = tidy(&written.replace(TYPED, ""));
            let line = |text: &str| Line { index, text: text.to_owned() };
            if let Some(banned) = text.strip_prefix(NEVER) {
                pattern.banned.push(line(banned));
            } else if !text.is_empty() {
                let member = text.strip_prefix(ANY_ORDER);
                match (member, pattern.items.last_mut()) {
                    (Some(member), Some(Item::Lines(group))) if in_group => {
                        group.push(line(member))
                    }
                    _ if text == ANY_LINES => pattern.items.push(Item::Gap(index)),
                    _ => pattern.items.push(Item::Lines(vec![line(member.unwrap_or(&text))])),
                }
                in_group = member.is_some();
            }
        }
        pattern
    }

    /// The first `!` line whose text was printed.
    pub fn broken_ban(&self, output: &Output) -> Option<&Line> {
        self.banned.iter().find(|ban| output.tidied.iter().any(|line| line.contains(&ban.text)))
    }

    /// Whether the output is what the lines other than bans describe.
    pub fn fits(&self, output: &Output) -> bool {
        let output = &output.tidied;
        let mut reached = vec![0];
        for item in &self.items {
            let Some(&first) = reached.first() else { break };
            reached = match item {
                Item::Gap(_) => (first..=output.len()).collect(),
                Item::Lines(lines) => {
                    let starts =
                        reached.into_iter().filter(|&at| begins_with(&output[at..], lines));
                    starts.map(|at| at + lines.len()).collect()
                }
            };
        }
        reached.last() == Some(&output.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn fits(body: &str, output: &str) -> bool {
        let pattern = Pattern::new(&body.lines().map(str::to_owned).collect::<Vec<_>>());
        let output = Output::new(output);
        pattern.fits(&output) && pattern.broken_ban(&output).is_none()
    }

    #[test]
    fn spacing_and_typing_marks_do_not_count() {
        assert!(fits("<1> »Go.\n\n a   b", "<1> Go.\r\na\tb \n\n"));
        assert!(!fits("a b", "ab"));
        assert!(!fits("a", "a\nb"));
    }

    #[test]
    fn wildcards() {
        assert!(fits("a\n...\nz\n...", "a\nz\nq\nz"));
        assert!(!fits("...\nz", "z\nq"));
        assert!(fits("a{{*}}b{{*}}b", "abxb"));
        assert!(!fits("ab{{*}}b", "ab"));
        assert!(fits("...\n! oops", "fine"));
        assert!(!fits("...\n! oops", "an oops here"));
    }

    #[test]
    fn a_group_finds_an_order_that_suits_every_line() {
        assert!(fits("~ a{{*}}\n~ ab\nend", "ab\nac\nend"));
        assert!(!fits("~ a\n~ b", "a\na"));
        assert!(!fits("~ a\nb\n~ c", "c\nb\na"));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(20),
            ..ProptestConfig::default()
        })]

        #[test]
        fn escaped_output_fits_itself(line in r"(\.\.\.|~ |! |»|--- file| |a){0,4}") {
            prop_assert!(fits(&escaped(&line), &line));
            let longer = format!("{line}\nmore");
            prop_assert!(!fits(&escaped(&line), &longer));
        }
    }
}
