//! Logical names, and the specifications that one stands for.

use std::collections::BTreeMap;

use crate::disk::STRUCTURE;
use crate::disk::spec::Spec;
use crate::failure::{Outcome, require};
use crate::symbols::error::GJFX39;

/// How many definitions one lookup may go through.
const MOST_EXPANSIONS: usize = 200;

/// Names in capitals, and their definitions.
#[derive(Clone, Debug, Default)]
pub struct LogicalNames(pub BTreeMap<String, Vec<u8>>);

impl LogicalNames {
    /// Adds a place to the end of a name's search list.
    pub fn extend(&mut self, name: &str, place: &str) {
        let definition = self.0.entry(name.to_owned()).or_default();
        if !definition.is_empty() {
            definition.push(b',');
        }
        definition.extend(place.as_bytes());
    }
}

/// The specifications of a search list.
pub fn parse_definition(definition: &[u8]) -> Outcome<Vec<Spec>> {
    definition.split(|&byte| byte == b',').map(|part| Spec::parse(part.trim_ascii())).collect()
}

/// The specifications, free of logical names, that `spec` stands for. `scopes` are searched in
/// order, and a name within its own definition means what it does in the next.
pub fn expand(spec: Spec, scopes: &[&LogicalNames]) -> Outcome<Vec<Spec>> {
    let (mut found, mut to_do) = (Vec::new(), vec![(spec, Vec::new())]);
    let mut expansions = 0;
    while let Some((mut spec, mut used)) = to_do.pop() {
        let device = spec.device.clone().unwrap_or_default();
        let known =
            scopes.iter().enumerate().filter_map(|(n, names)| Some((n, names.0.get(&device)?)));
        let mut unused = known.filter(|(scope, _)| !used.contains(&(*scope, device.clone())));
        let Some((scope, definition)) = unused.next() else {
            if device == "DSK" {
                spec.device = Some(STRUCTURE.to_owned());
            }
            found.push(spec);
            continue;
        };
        used.push((scope, device));
        spec.device = None;
        for defaults in parse_definition(definition)?.iter().rev() {
            expansions += 1;
            require(expansions <= MOST_EXPANSIONS, GJFX39)?;
            to_do.push((spec.clone().or(defaults), used.clone()));
        }
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_may_extend_a_system_name() {
        let (mut job, mut system) = (LogicalNames::default(), LogicalNames::default());
        job.extend("SYS", "DSK:<A>, SYS:");
        system.extend("SYS", "PS:<B>.EXE");
        let found = expand(Spec::parse(b"sys:x").unwrap(), &[&job, &system]).unwrap();
        assert_eq!(found, [&b"PS:<A>x"[..], b"PS:<B>x.EXE"].map(|text| Spec::parse(text).unwrap()));
    }
}
