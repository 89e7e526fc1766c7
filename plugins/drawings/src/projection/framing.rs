//! Which elements a view takes in, and what each draws there by itself.

use corbel_kernel::Aabb;
use corbel_model::Id;
use corbel_scene::{Body, Contract, Figure, ProjectRef, Sight, Symbol, facet::Heights};
use glam::DVec3;

use super::{
    category::{Category, Weight},
    shape::Shape,
    tag,
};
use crate::{Group, Rect, View, subject::Framing};

/// How far above its cut a plan looks for symbols, such as those of high windows.
const OVERHEAD: f64 = 1.3;
const PATTERNS: &str = "A-DETL-PATT";

/// What an element draws whatever is around it.
pub(super) struct Projected {
    pub symbol: Option<Group>,
    /// Its shape and that one's patterns, unless they are as they were.
    pub solids: Option<(Option<Shape>, Option<Group>)>,
}

impl Projected {
    /// `old` is the shape that the element had.
    pub(super) fn nothing(old: Option<&Shape>) -> Self {
        let (symbol, solids) = (None, old.map(|_| (None, None)));
        Self { symbol, solids }
    }
}

impl Framing {
    /// The elevations that it sees, if it is a plan.
    pub(crate) fn heights(&self) -> Option<Heights> {
        let cut = self.sight.plan_cut()?;
        Some(Heights::around([cut - self.sight.depth, cut + OVERHEAD]))
    }

    /// The dimensions and notes of its view.
    pub(crate) fn annotations(self, project: ProjectRef<'_>) -> impl Iterator<Item = Id> {
        let holders = (self.sight.view.into_iter()).flat_map(move |view| project.holders(view));
        holders.map(|(holder, _)| holder)
    }

    /// Every element that could show, in id order.
    pub(super) fn candidates(self, project: ProjectRef<'_>) -> Vec<Id> {
        let mut ids: Vec<Id> = (project.search(move |bounds| self.takes_in(bounds)))
            .chain(self.annotations(project))
            .chain(project.of_kind(View::KIND))
            .collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// Whether a box of the model is in range.
    fn takes_in(&self, bounds: &Aabb) -> bool {
        let (sight, frame) = (&self.sight, self.sight.view_from_world);
        let centre = frame.transform_point3(bounds.center());
        let half: DVec3 = frame.matrix3.abs() * bounds.size() / 2.0;
        let (min, max) = (centre - half, centre + half);
        let front = sight.plan_cut().map_or(0.0, |_| OVERHEAD);
        let across = Rect::between(min.truncate(), max.truncate());
        (!sight.is_cut || min.z <= front)
            && max.z >= -sight.depth
            && self.crop.is_none_or(|crop| crop.meets(across))
    }

    /// Whether it is a plan, and a box under its cut stands on a floor that it does not reach.
    fn is_below(&self, bounds: &Aabb) -> bool {
        let is_below = |cut| bounds.max.z < cut && bounds.min.z < cut - self.sight.depth;
        self.sight.plan_cut().is_some_and(is_below)
    }

    /// Whether an element is drawn wherever it is, and not cropped.
    fn is_annotation(&self, project: ProjectRef<'_>, id: Id) -> bool {
        project.get::<View>(id).is_some()
            || (self.sight.view).is_some_and(|view| project.refers_to(id, view))
    }

    pub(super) fn cropped(&self, figures: Vec<Figure>) -> Vec<Figure> {
        match self.crop {
            Some(crop) => crop.crop(figures),
            None => figures,
        }
    }

    /// `old` is the shape that the element had.
    pub(super) fn project(
        &self,
        project: ProjectRef<'_>,
        id: Id,
        old: Option<&Shape>,
    ) -> Projected {
        let is_annotation = self.is_annotation(project, id);
        let bounds = project.bounds(id);
        if !is_annotation && !bounds.is_some_and(|it| self.takes_in(&it)) {
            return Projected::nothing(old);
        }
        let (sight, category) = (&self.sight, Category::of(project, id));
        let symbol = match project.get::<View>(id) {
            Some(view) => view.mark(self, project).unwrap_or_default(),
            None => symbol(project, id, sight),
        };
        // A door that a feature has reshaped is still drawn by the door's symbol.
        let original = project.stands_for(id);
        let has_symbol = original != id && project.symbol(original, sight).replaces_solids;
        let layer = symbol.layer.map_or(category.layer.clone(), Into::into);
        let figures = match is_annotation {
            true => symbol.figures,
            false => self.cropped(symbol.figures),
        };
        let is_left_out = symbol.replaces_solids
            || has_symbol
            || category.weight == Weight::Fitting && bounds.is_some_and(|it| self.is_below(&it));
        let body = project.get::<Body>(id).filter(|_| !is_left_out);
        let is_as_before = match old.zip(body) {
            Some((old, body)) => old.is_made_of(body, &category),
            None => old.is_none() && body.is_none(),
        };
        let solids = (!is_as_before).then(|| {
            let shape = body.and_then(|body| Shape::new(project, body, category, sight));
            let patterns = shape.as_ref().map(|it| it.patterns(sight));
            let patterns = self.cropped(patterns.unwrap_or_default());
            (shape, Group::of(Some(id), PATTERNS, patterns))
        });
        Projected {
            symbol: Group::of(Some(id), layer, figures),
            solids,
        }
    }
}

fn symbol(project: ProjectRef<'_>, id: Id, sight: &Sight) -> Symbol {
    let mut symbol = project.symbol(id, sight);
    symbol.figures.extend(tag::figures(project, id, sight));
    // A kind of another's making must not spoil the whole drawing.
    symbol.figures.retain(|figure| match figure {
        Figure::Line(points, _) => points.iter().all(|it| it.is_finite()),
        Figure::Fill(loops, _) => loops.iter().flatten().all(|it| it.is_finite()),
        Figure::Text(text) => text.at.is_finite() && (text.height_mm + text.angle).is_finite(),
    });
    symbol
}
