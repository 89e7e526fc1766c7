//! Where elements are and what they are made of, as of the last rebuild.

use corbel_kernel::{Aabb, Recipe};
use corbel_model::Id;

use super::ProjectRef;
use crate::{Appearance, Snap};

impl<'w> ProjectRef<'w> {
    /// The elements whose boxes pass a test, which must also pass any box around one that does.
    pub fn search(self, test: impl Fn(&Aabb) -> bool + 'w) -> impl Iterator<Item = Id> + 'w {
        self.pipeline().descriptions.bounds().passing(test)
    }

    /// A box around all solids and snaps.
    pub fn extent(self) -> Option<Aabb> {
        self.pipeline().descriptions.bounds().extent()
    }

    /// The elements whose snaps and uncut solids have boxes that meet `bounds`. In no order.
    pub fn near(self, bounds: Aabb) -> impl Iterator<Item = Id> + 'w {
        self.pipeline().descriptions.bounds().meeting(bounds)
    }

    /// The box by which [`search`](Self::search) finds an element, as of the last rebuild.
    pub fn bounds(self, element: Id) -> Option<Aabb> {
        self.described(element)?.bounds()
    }

    /// What an element offers to snap to, as of the last rebuild.
    pub fn snaps(self, element: Id) -> &'w [Snap] {
        self.described(element).map_or(&[], |it| &it.snaps)
    }

    /// An element's parts before anything is cut from them, as of the last rebuild: each one's
    /// recipe, its material, and how it looks without one.
    pub fn parts(
        self,
        element: Id,
    ) -> impl Iterator<Item = (&'w Recipe, Option<Id>, &'static Appearance)> {
        let parts = (self.described(element).into_iter()).flat_map(|it| &it.shape.parts);
        parts.map(|part| (&part.recipe, part.material, part.default_appearance))
    }
}
