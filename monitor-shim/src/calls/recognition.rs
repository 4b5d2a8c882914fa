//! Recognition: what typing ESC adds to the beginning of a file specification.

use crate::call::Call;
use crate::disk::spec::{self, Generation, QUOTE, Spec};
use crate::disk::{FileName, STRUCTURE};
use crate::fields::Fields;
use crate::jfn::Jfn;
use crate::symbols::field::{GJ_DEL, GJ_IFG, GJ_OLD};

/// What recognition adds to the beginning of a specification.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Completion {
    pub text: Vec<u8>,
    /// Whether it then names one file.
    pub whole: bool,
}

impl Call<'_> {
    /// The existing files whose specifications begin with `text`.
    pub fn files_beginning(&self, text: &[u8], defaults: &Spec, flags: u64) -> Vec<FileName> {
        let search = |defaults: &Spec| -> Option<Vec<FileName>> {
            let typed = Spec::parse(&[text, b"*"].concat()).ok()?;
            let generation = Some(Generation::Highest);
            let specs = self.candidates(Spec { generation, ..typed }, defaults, flags).ok()?;
            let (disk, flags) = (&self.monitor.disk, flags & GJ_DEL | GJ_OLD);
            let on_disk = specs.iter().filter(|spec| spec.device.as_deref() == Some(STRUCTURE));
            let found =
                on_disk.filter_map(|spec| disk.find(spec, flags, &self.job().connected).ok());
            Some(found.flatten().collect()).filter(|files: &Vec<_>| !files.is_empty())
        };
        let any_type = Spec { kind: Some(spec::ANY.to_string()), ..defaults.clone() };
        defaults
            .kind
            .as_ref()
            .and_then(|_| search(defaults))
            .or_else(|| search(&any_type))
            .unwrap_or_default()
    }

    /// What typing ESC adds to the beginning of a specification.
    pub fn complete_file_name(&self, text: &[u8], defaults: &Spec, flags: u64) -> Completion {
        let start = text.iter().rposition(|byte| b":>]/".contains(byte)).map_or(0, |last| last + 1);
        let typed = text[start..].to_ascii_uppercase();
        let name_of =
            |file: &FileName| [spec::printed(&file.name), spec::printed(&file.kind)].join(&b'.');
        let mut names: Vec<_> =
            self.files_beginning(text, defaults, flags).iter().map(name_of).collect();
        if names.is_empty() || typed.is_empty() && defaults.name.is_some() {
            let whole = self.look_up(text, defaults, flags);
            names = whole.iter().filter_map(|jfn| jfn.file().ok()).map(name_of).collect();
        }
        names.sort();
        let (Some(first), Some(last)) = (names.first(), names.last()) else {
            return Completion::default();
        };
        let common = first.iter().zip(last).take_while(|(a, b)| a == b).count();
        let added = first[..common].strip_prefix(&typed[..]).unwrap_or_default();
        let added = added.strip_suffix(&[QUOTE]).unwrap_or(added);
        let mut completion = Completion { text: added.to_vec(), whole: first == last };
        let named = self.look_up(&[text, added].concat(), defaults, flags).ok();
        if let Some(Ok(file)) = named.as_ref().filter(|_| first == last).map(Jfn::file)
            && first.starts_with(&typed)
            && !flags.has(GJ_IFG)
        {
            completion.text.extend(format!(".{}", file.generation).bytes());
        }
        completion
    }
}
