//! What sort of thing an element is, in IFC's words.

use std::borrow::Cow;

use corbel_model::{Id, Schema};
use corbel_scene::ProjectRef;

/// The class that an element's kind gives it.
pub(crate) fn stated(project: ProjectRef<'_>, id: Id) -> Option<&'static str> {
    project.ifc(id)?.class
}

/// That, or else the one that it had in the file that it came from.
pub(crate) fn of(project: ProjectRef<'_>, id: Id) -> Option<Cow<'static, str>> {
    stated(project, id).map(Cow::Borrowed).or_else(|| {
        let record = project.record(project.stands_for(id)).ok()?;
        let class = record.params.get(Schema::SOURCE)?["class"].as_str()?;
        Some(class.to_owned().into())
    })
}
