//! Lines up expected text with an output that does not fit it. The result is both the diff that
//! a failure shows and the new text that `--update` writes.

use crate::format::TYPED;
use crate::pattern::{ANY_ORDER, Item, Line, Output, Pattern, begins_with, escaped};

/// The most cells of the table. Output past that is taken as added.
const MOST_CELLS: usize = 10_000_000;
const ADD_COST: u32 = 100;
const REMOVE_COST: u32 = 100;
/// Cheaper than a removal, so that a changed line is rewritten rather than lost in a `...`.
const REPLACE_COST: u32 = 90;
/// What is typed belongs to the test, so nearly anything is better than to lose its line.
const REMOVE_TYPED_COST: u32 = 10_000;

/// One line of the comparison. An index is into the section's body.
#[derive(Debug, PartialEq, Eq)]
pub enum Edit {
    Keep(usize),
    Remove(usize),
    Add(String),
}

#[derive(Clone, Copy)]
enum Step {
    Match,
    Absorb,
    Replace,
    Remove,
    Add,
}

struct Aligner<'a> {
    body: &'a [String],
    items: Vec<Item>,
    output: &'a Output<'a>,
    /// How many lines of output take part.
    length: usize,
}

/// The cheapest edits that make `body` fit `output`. Blank lines and bans are left out.
pub fn edits(body: &[String], output: &Output) -> Vec<Edit> {
    let items: Vec<_> = (Pattern::new(body).items.into_iter())
        .flat_map(|item| split_if_unmatched(item, &output.tidied))
        .collect();
    let length = output.lines.len().min(MOST_CELLS / (items.len() + 1));
    let mut edits = Aligner { body, items, output, length }.edits();
    edits.extend(output.lines[length..].iter().map(|line| Edit::Add(escaped(line))));
    edits
}

/// `body` with `edits` made. A line that types is never removed, only rewritten.
pub fn updated(body: &[String], edits: &[Edit]) -> Vec<String> {
    let mut lines = Vec::new();
    let mut copied = 0;
    for (position, edit) in edits.iter().enumerate() {
        match *edit {
            Edit::Add(ref line) => lines.push(line.clone()),
            Edit::Keep(index) | Edit::Remove(index) => {
                let next = edits.get(position + 1);
                let retyped = matches!(next, Some(Edit::Add(line)) if line.contains(TYPED));
                let stays = *edit == Edit::Keep(index) || body[index].contains(TYPED) && !retyped;
                lines.extend_from_slice(&body[copied..index + usize::from(stays)]);
                copied = index + 1;
            }
        }
    }
    lines.extend_from_slice(&body[copied..]);
    lines
}

/// A group that fits nowhere as a whole is compared line by line.
fn split_if_unmatched(item: Item, output: &[String]) -> Vec<Item> {
    match item {
        Item::Lines(lines) if !(0..output.len()).any(|at| begins_with(&output[at..], &lines)) => {
            lines.into_iter().map(|line| Item::Lines(vec![line])).collect()
        }
        whole => vec![whole],
    }
}

impl Aligner<'_> {
    /// What `line` becomes if it is to fit line `at` of the output and type what it did.
    fn rewritten(&self, line: &Line, at: usize) -> Option<String> {
        let (old, new) = (&self.body[line.index], self.output.lines[at]);
        match old.split_once(TYPED) {
            Some((_, typed)) => {
                let prompt = new.trim_end().strip_suffix(typed.trim_end())?;
                Some(format!("{prompt}{TYPED}{typed}"))
            }
            None if old.starts_with(ANY_ORDER) => Some(format!("{ANY_ORDER}{}", escaped(new))),
            None => Some(escaped(new)),
        }
    }

    /// Less for lines that begin alike.
    fn replacement_cost(&self, line: &Line, at: usize) -> Option<u32> {
        if self.body[line.index].contains(TYPED) {
            self.rewritten(line, at)?;
        }
        let pairs = line.text.bytes().zip(self.output.tidied[at].bytes());
        let shared = pairs.take(REPLACE_COST as usize / 2).take_while(|(a, b)| a == b).count();
        Some(REPLACE_COST - shared as u32)
    }

    fn removal_cost(&self, line: &Line) -> u32 {
        if self.body[line.index].contains(TYPED) { REMOVE_TYPED_COST } else { REMOVE_COST }
    }

    /// The cost of `step` from an item and a line of output, and where it leads.
    fn attempt(&self, step: Step, (item, at): (usize, usize)) -> Option<(u32, (usize, usize))> {
        let more = at < self.length;
        match (step, self.items.get(item)) {
            (Step::Add, _) if more => Some((ADD_COST, (item, at + 1))),
            (Step::Absorb, Some(Item::Gap(_))) if more => Some((0, (item, at + 1))),
            (Step::Match, Some(Item::Gap(_))) => Some((0, (item + 1, at))),
            (Step::Match, Some(Item::Lines(lines))) => {
                let fits = begins_with(&self.output.tidied[at..self.length], lines);
                fits.then_some((0, (item + 1, at + lines.len())))
            }
            (Step::Replace, Some(Item::Lines(lines))) if more && lines.len() == 1 => {
                Some((self.replacement_cost(&lines[0], at)?, (item + 1, at + 1)))
            }
            (Step::Remove, Some(Item::Lines(lines))) => {
                Some((lines.iter().map(|line| self.removal_cost(line)).sum(), (item + 1, at)))
            }
            _ => None,
        }
    }

    /// The step that begins the cheapest way to the end, given the `costs` of later positions.
    fn best(
        &self,
        from: (usize, usize),
        costs: &[Vec<u32>],
    ) -> Option<(u32, Step, (usize, usize))> {
        let steps = [Step::Match, Step::Absorb, Step::Replace, Step::Remove, Step::Add];
        let choices = steps.into_iter().filter_map(|step| {
            let (cost, to) = self.attempt(step, from)?;
            Some((cost.saturating_add(costs[to.0][to.1]), step, to))
        });
        choices.min_by_key(|(cost, ..)| *cost)
    }

    fn edits(&self) -> Vec<Edit> {
        let mut costs = vec![vec![0; self.length + 1]; self.items.len() + 1];
        for item in (0..=self.items.len()).rev() {
            for at in (0..=self.length).rev() {
                costs[item][at] = self.best((item, at), &costs).map_or(0, |(cost, ..)| cost);
            }
        }
        let mut edits = Vec::new();
        let mut from = (0, 0);
        while let Some((_, step, to)) = self.best(from, &costs) {
            self.record(step, from, &mut edits);
            from = to;
        }
        edits
    }

    fn record(&self, step: Step, (item, at): (usize, usize), edits: &mut Vec<Edit>) {
        match (step, self.items.get(item)) {
            (Step::Add, _) => edits.push(Edit::Add(escaped(self.output.lines[at]))),
            (Step::Match, Some(Item::Gap(index))) => edits.push(Edit::Keep(*index)),
            (Step::Match, Some(Item::Lines(lines))) => {
                edits.extend(lines.iter().map(|line| Edit::Keep(line.index)));
            }
            (Step::Remove, Some(Item::Lines(lines))) => {
                edits.extend(lines.iter().map(|line| Edit::Remove(line.index)));
            }
            (Step::Replace, Some(Item::Lines(lines))) => {
                edits.push(Edit::Remove(lines[0].index));
                edits.extend(self.rewritten(&lines[0], at).map(Edit::Add));
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn update(body: &str, output: &str) -> String {
        let body: Vec<_> = body.split('|').map(str::to_owned).collect();
        let output = output.replace('|', "\n");
        updated(&body, &edits(&body, &Output::new(&output))).join("|")
    }

    #[test]
    fn wildcards_that_still_fit_are_kept() {
        let body = "took {{*}} s||old|~ b|~ a|! oops|...|end";
        let output = "took 3 s|new|extra|a|b|x|y|end";
        assert_eq!(update(body, output), "took {{*}} s||new|extra|~ b|~ a|! oops|...|end");
    }

    #[test]
    fn a_changed_line_between_gaps_is_rewritten() {
        assert_eq!(update("...|total 4|...", "x|total 5|y"), "...|total 5|...");
    }

    #[test]
    fn what_is_typed_survives() {
        assert_eq!(update("<1> »Go.|<2> »Stop.", "_Go.|gone|_Stop."), "_»Go.|gone|_»Stop.");
        assert_eq!(update("»Go.|»Stop.", "> Go."), "> »Go.|»Stop.");
    }

    #[test]
    fn output_that_looks_like_a_mark_is_escaped() {
        assert_eq!(update("a", "a|...|--- file x"), "a|{{*}}...|{{*}}--- file x");
    }
}
