use bevy::{
    ecs::{
        query::{QueryData, QueryFilter, ROQueryItem},
        system::SystemParam,
    },
    prelude::*,
};
use corbel_scene::Project;

/// A [`Query`] whose items are found by building and by mark or kind, without a scan.
///
/// ```
/// # use bevy::prelude::*;
/// # use corbel_asset::{Building, Elements};
/// fn hide_roof(house: Single<Entity, With<Building>>, mut elements: Elements<&mut Visibility>) {
///     if let Some(mut roof) = elements.marked_mut(*house, "roof-slab") {
///         *roof = Visibility::Hidden;
///     }
/// }
/// # bevy::ecs::system::assert_is_system(hide_roof);
/// ```
///
/// It serves any entity with a [`Project`]. One that is still loading has no elements.
#[derive(SystemParam)]
pub struct Elements<'w, 's, D: QueryData + 'static = Entity, F: QueryFilter + 'static = ()> {
    projects: Query<'w, 's, &'static Project>,
    elements: Query<'w, 's, D, F>,
}

impl<'s, D: QueryData, F: QueryFilter> Elements<'_, 's, D, F> {
    /// The building's element with this mark, if it matches the query.
    pub fn marked(&self, building: Entity, mark: &str) -> Option<ROQueryItem<'_, 's, D>> {
        let element = self.projects.get(building).ok()?.marked(mark)?;
        self.elements.get(element).ok()
    }

    /// Like [`marked`](Self::marked), for changing components that are not Corbel's own.
    pub fn marked_mut(&mut self, building: Entity, mark: &str) -> Option<D::Item<'_, 's>> {
        let element = self.projects.get(building).ok()?.marked(mark)?;
        self.elements.get_mut(element).ok()
    }

    /// The building's elements of this kind that match the query, in id order.
    pub fn of_kind(
        &self,
        building: Entity,
        kind: &str,
    ) -> impl Iterator<Item = ROQueryItem<'_, 's, D>> {
        let project = self.projects.get(building).ok();
        let members = project.map(|project| project.of_kind(kind));
        (members.into_iter().flatten()).filter_map(|element| self.elements.get(element).ok())
    }
}
