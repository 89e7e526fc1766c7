//! The shapes in a view, indexed by where they are, and what is known to show of their edges.

use std::collections::BTreeSet;

use corbel_kernel::{Aabb, tolerance};
use corbel_model::Id;
use glam::DVec3;
use rstar::{
    AABB, RTree,
    primitives::{GeomWithData, Rectangle},
};
use rustc_hash::FxHashMap;

use super::{difference::Difference, shape::Shape, trace::Strokes};
use crate::Rect;

/// Shapes this near to an edge can change how it is drawn.
pub(super) const NEAR: f64 = tolerance::JOIN;
/// Beyond every shape.
const FAR: f64 = 10.0 * tolerance::RANGE;

type Leaf = GeomWithData<Rectangle<[f64; 3]>, Id>;

#[derive(Default)]
pub(super) struct Scenery {
    shapes: FxHashMap<Id, Shape>,
    tree: RTree<Leaf>,
    /// For each edge of a shape that has been traced, its strokes, unless something has changed
    /// around it since.
    strokes: FxHashMap<Id, Vec<Option<Strokes>>>,
}

fn leaf(id: Id, shape: &Shape) -> Leaf {
    let Aabb { min, max } = shape.bounds;
    Leaf::new(Rectangle::from_corners(min.into(), max.into()), id)
}

impl Scenery {
    pub(super) fn get(&self, id: Id) -> Option<&Shape> {
        self.shapes.get(&id)
    }

    pub(super) fn strokes(&self, id: Id) -> &[Option<Strokes>] {
        self.strokes.get(&id).map_or(&[], Vec::as_slice)
    }

    pub(super) fn keep_strokes(&mut self, id: Id, strokes: Vec<Option<Strokes>>) {
        self.strokes.insert(id, strokes);
    }

    pub(super) fn extent(&self) -> Option<Rect> {
        let all = (self.tree.size() > 0).then(|| self.tree.root().envelope())?;
        let [min, max] = [all.lower(), all.upper()].map(DVec3::from);
        Some(Rect::behind(Aabb { min, max }))
    }

    /// Gives elements other shapes, or none. Returns those whose lines may differ for it.
    pub(super) fn replace(&mut self, shapes: Vec<(Id, Option<Shape>)>) -> BTreeSet<Id> {
        if self.shapes.is_empty() {
            self.shapes = (shapes.into_iter())
                .filter_map(|(id, shape)| Some((id, shape?)))
                .collect();
            self.tree = RTree::bulk_load(self.shapes.iter().map(|it| leaf(*it.0, it.1)).collect());
            return self.shapes.keys().copied().collect();
        }
        let (mut stale, mut disturbed) = (BTreeSet::new(), Vec::new());
        for (id, new) in shapes {
            stale.insert(id);
            disturbed.extend(self.replace_one(id, new));
        }
        for bounds in disturbed {
            self.forget_strokes_behind(bounds, &mut stale);
        }
        stale
    }

    /// Returns the boxes in which that changed anything.
    fn replace_one(&mut self, id: Id, new: Option<Shape>) -> Vec<Aabb> {
        let (old, known) = (self.shapes.remove(&id), self.strokes.remove(&id));
        let both = old.as_ref().zip(new.as_ref());
        let disturbed = match both.and_then(|(old, new)| Difference::between(old, new)) {
            Some(Difference { boxes, old_edges }) => {
                let known = known.unwrap_or_default();
                let kept = old_edges.into_iter().map(|it| known.get(it?)?.clone());
                self.strokes.insert(id, kept.collect());
                boxes
            }
            None => old.iter().chain(&new).map(|it| it.bounds).collect(),
        };
        if let Some(old) = old {
            self.tree.remove(&leaf(id, &old));
        }
        if let Some(new) = new {
            self.tree.insert(leaf(id, &new));
            self.shapes.insert(id, new);
        }
        disturbed
    }

    /// Forgets the strokes of the edges that something in this box could hide or adjoin, and notes
    /// their shapes.
    fn forget_strokes_behind(&mut self, bounds: Aabb, found: &mut BTreeSet<Id>) {
        let (area, front) = (
            Rect::behind(bounds).grown(2.0 * NEAR),
            bounds.max.z + 2.0 * NEAR,
        );
        let is_behind = |[from, to]: [DVec3; 2]| {
            let ends = [from.truncate(), to.truncate()];
            from.z.min(to.z) <= front
                && area.meets(Rect::between(ends[0], ends[1]))
                && area.span(ends).is_some()
        };
        for id in Vec::from_iter(self.within(area, [-FAR, front]).map(|it| it.0)) {
            let strokes = self.strokes.get_mut(&id).into_iter().flatten();
            let mut has_forgotten = false;
            for (edge, strokes) in self.shapes[&id].edges.iter().zip(strokes) {
                has_forgotten |= strokes.take_if(|_| is_behind(edge.ends)).is_some();
            }
            found.extend(has_forgotten.then_some(id));
        }
    }

    /// The shapes that reach into a rectangle at or before a depth.
    pub(super) fn before(&self, area: Rect, z: f64) -> impl Iterator<Item = &Shape> {
        self.within(area, [z - NEAR, FAR]).map(|(_, shape)| shape)
    }

    fn within(&self, area: Rect, [back, front]: [f64; 2]) -> impl Iterator<Item = (Id, &Shape)> {
        let room = AABB::from_corners(area.min.extend(back).into(), area.max.extend(front).into());
        let leaves = self.tree.locate_in_envelope_intersecting(room);
        leaves.filter_map(|leaf| Some((leaf.data, self.get(leaf.data)?)))
    }
}
