//! Has the modeller work beside a large rebuild, so that the rebuild need not stop for it.

use corbel_kernel::Recipe;
use corbel_model::Id;
use rustc_hash::FxHashSet;

use super::{Deadline, Order, run};
use crate::{ProjectMut, ProjectRef};

/// Elements whose free-form solids are on their way.
pub(in crate::pipeline) struct Ahead {
    elements: FxHashSet<Id>,
    order: Order,
}

impl Ahead {
    /// Orders the free-form solids of these elements, as they are now described, if they have any.
    pub(in crate::pipeline) fn start(
        view: ProjectRef<'_>,
        ids: impl Iterator<Item = Id>,
    ) -> Option<Self> {
        let (mut elements, mut recipes) = (FxHashSet::default(), Vec::new());
        for id in ids {
            for recipe in view.recipes(id).into_iter().filter(Recipe::is_free_form) {
                elements.insert(id);
                recipes.push(recipe);
            }
        }
        let order = (!recipes.is_empty()).then(|| view.order(recipes))?;
        Some(Self { elements, order })
    }
}

/// Like [`run`] with no deadline. It leaves the elements that were ordered until last.
pub(in crate::pipeline) fn run_beside(
    project: &mut ProjectMut<'_>,
    mut reshaped: FxHashSet<Id>,
    Ahead { elements, order }: Ahead,
) -> Vec<Id> {
    reshaped.retain(|id| !elements.contains(id));
    let mut changed = run(project, reshaped, Deadline::NONE);
    project.take_delivery(order);
    changed.extend(run(project, elements, Deadline::NONE));
    project.forget_delivery();
    changed
}
