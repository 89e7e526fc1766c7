//! Solids that no element has, such as that of a wall before its doors are cut.

use corbel_kernel::Recipe;

use super::{Built, build_missing, solids_at_hand};
use crate::ProjectRef;

impl ProjectRef<'_> {
    /// Waits for the solid of each recipe. Those that the project or its file has already are not
    /// built again, and the others are built once each, on all cores.
    #[doc(hidden)]
    pub fn build_all(self, recipes: &[Recipe]) -> Vec<Built> {
        let mut solids = solids_at_hand(self, recipes);
        build_missing(self.kernel(), recipes, &mut solids);
        solids.into_iter().flatten().collect()
    }
}
