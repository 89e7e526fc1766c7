//! What a new generator starts from.

use corbel_elements::{Formula, Synth};
use corbel_scene::ProjectRef;
use serde_json::json;

pub(super) fn starter() -> Synth {
    let mut synth = Synth::default();
    synth.ranges.insert("i".into(), first_range());
    synth
}

pub(super) fn first_range() -> Formula {
    Formula(json!({"from": 1, "to": 3}))
}

/// The first of `stem1`, `stem2` and so on that no element has.
pub(super) fn free_mark(project: ProjectRef<'_>, stem: &str) -> String {
    let mut marks = (1_usize..).map(|number| format!("{stem}{number}"));
    (marks.find(|it| project.find(it).is_err())).unwrap_or_default()
}
