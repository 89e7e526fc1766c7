//! Elements that live in others, as a door does in its wall.

use corbel_model::{Id, Param, Reference, Schema};
use corbel_scene::ProjectRef;
use glam::DVec2;

/// The parameters by which elements of a kind name what they live in.
pub(crate) fn host_params<'w>(
    project: ProjectRef<'w>,
    kind: &str,
) -> impl Iterator<Item = (&'w Param, Reference)> + use<'w> {
    let params = project.schemas().get(kind).map_or(&[][..], Schema::params);
    let references = |param: &'w Param| {
        param
            .value_type
            .references()
            .into_iter()
            .map(move |it| (param, it))
    };
    (params.iter().flat_map(references)).filter(|(_, it)| it.relationship.is_hosting())
}

/// What an element lives in.
pub fn host_of(project: ProjectRef<'_>, element: Id) -> Option<Id> {
    let mut hostings = host_params(project, project.kind(element)?);
    hostings.find_map(|(_, it)| project.target(element, it.relationship))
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
