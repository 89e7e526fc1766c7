//! Elements that live in others, as a door does in its wall.

use corbel_model::Id;
use corbel_scene::ProjectRef;
use glam::DVec2;

/// What an element lives in.
pub fn host_of(project: ProjectRef<'_>, element: Id) -> Option<Id> {
    let schema = project.schemas().get(project.kind(element)?)?;
    let references = schema
        .params()
        .iter()
        .flat_map(|it| it.value_type.references());
    let mut hostings = references
        .map(|it| it.relationship)
        .filter(|it| it.is_hosting());
    hostings.find_map(|how| project.target(element, how))
}

/// What lives in an element.
pub fn hosted_by(project: ProjectRef<'_>, host: Id) -> impl Iterator<Item = Id> {
    let hosted = project.holders(host).filter(|(_, how)| how.is_hosting());
    hosted.map(|(id, _)| id)
}

/// The direction in plan in which an element slides along its host, if it does.
pub fn slide_direction(project: ProjectRef<'_>, element: Id) -> Option<DVec2> {
    host_of(project, element)?;
    let mut directions = project.grips(element).into_iter().filter_map(|it| it.along);
    directions.find_map(|it| it.truncate().try_normalize())
}
