//! Derives a view's picture from the model, element by element.
//!
//! Each element becomes a [`Shape`] in the view's space, which depends on nothing else. Its edges
//! are then tested against the shapes around it. So an edit projects what it rebuilt, and retraces
//! only the edges near where those shapes [differ](difference) from what they were.

mod cap;
mod category;
mod difference;
mod flush;
mod hatching;
pub(crate) mod marks;
mod rects;
mod scenery;
mod shape;
mod size;
mod tag;
mod trace;

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

pub(crate) use category::is_wall;
use category::{Category, Weight};
use corbel_kernel::Aabb;
use corbel_model::Id;
use corbel_scene::{
    Appearance, Body, Bookmark, Contract, Figure, ProjectRef, Sight, Symbol, facet::Heights,
};
use glam::DVec3;
use rayon::prelude::*;
use scenery::Scenery;
use shape::Shape;
use trace::Strokes;

use crate::{Group, Picture, Rect, Redrawn, View, subject::Framing};

/// How far above its cut a plan looks for symbols, such as those of high windows.
const OVERHEAD: f64 = 1.3;
/// Threads take elements about this many at a time. Fewer are not worth waking one for, and with
/// more, one may be left with all the long walls.
const GRAIN: usize = 4;
const PATTERNS: &str = "A-DETL-PATT";

pub(crate) struct Projection {
    framing: Framing,
    bookmark: Option<Bookmark>,
    scenery: Scenery,
    /// The fills and hatching of each shape that is cut.
    patterns: BTreeMap<Id, Group>,
    /// Each element's symbol and tag.
    symbols: BTreeMap<Id, Group>,
    /// Grid lines and levels, which are as long as the building is large.
    datums: BTreeMap<Id, Group>,
    /// Those, and the edges that show.
    groups: BTreeMap<Id, Vec<Group>>,
}

impl Projection {
    pub(crate) fn new(framing: Framing) -> Self {
        Self {
            framing,
            bookmark: None,
            scenery: Scenery::default(),
            patterns: BTreeMap::new(),
            symbols: BTreeMap::new(),
            datums: BTreeMap::new(),
            groups: BTreeMap::new(),
        }
    }

    /// A picture that is wanted only once.
    pub(crate) fn once(project: ProjectRef<'_>, framing: Framing) -> Picture {
        let mut projection = Self::new(framing);
        projection.update(project, framing);
        projection.picture()
    }

    pub(crate) fn picture(&self) -> Picture {
        Picture {
            scale: self.framing.sight.scale,
            paper: None,
            groups: self.groups.values().flatten().cloned().collect(),
        }
    }

    pub(crate) fn groups_of(&self, element: Id) -> &[Group] {
        self.groups.get(&element).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn update(&mut self, project: ProjectRef<'_>, framing: Framing) -> Redrawn {
        // A material changes how its elements are drawn without rebuilding them.
        let is_material = |&id: &Id| project.get::<Appearance>(id).is_some();
        let touched = (self.bookmark.filter(|_| framing == self.framing))
            .and_then(|moment| project.touched_since(moment))
            .filter(|touched| !touched.iter().any(is_material));
        let is_whole = touched.is_none();
        if is_whole {
            *self = Self::new(framing);
        }
        self.bookmark = Some(project.bookmark());
        let touched = touched.unwrap_or_else(|| framing.candidates(project));
        let mut stale = self.project(project, &touched);
        stale.extend(self.mark_datums(project));
        let (elements, comparisons) = self.retrace(stale);
        Redrawn {
            is_whole,
            elements: if is_whole { Vec::new() } else { elements },
            projected: touched.len(),
            comparisons,
        }
    }

    /// Takes these elements in afresh. Returns those whose groups may differ for it.
    fn project(&mut self, project: ProjectRef<'_>, touched: &[Id]) -> BTreeSet<Id> {
        let projected: Vec<_> = (touched.par_iter().with_min_len(GRAIN).with_max_len(GRAIN))
            .map(|&id| self.framing.project(project, id, self.scenery.get(id)))
            .collect();
        let (mut stale, mut shapes) = (Vec::new(), Vec::new());
        for (&id, Projected { symbol, solids }) in touched.iter().zip(projected) {
            stale.extend((self.symbols.get(&id) != symbol.as_ref()).then_some(id));
            put(&mut self.symbols, id, symbol);
            if let Some((shape, patterns)) = solids {
                put(&mut self.patterns, id, patterns);
                shapes.push((id, shape));
            }
        }
        let mut retraced = self.scenery.replace(shapes);
        retraced.extend(stale);
        retraced
    }

    /// Returns the datums that changed.
    fn mark_datums(&mut self, project: ProjectRef<'_>) -> Vec<Id> {
        let Framing { sight, crop, .. } = self.framing;
        let extent = (self.scenery.extent()).and_then(|it| it.intersection(crop.unwrap_or(it)));
        let new = marks::datums(project, &sight, extent, crop);
        let old = std::mem::replace(&mut self.datums, new);
        let all = old.keys().chain(self.datums.keys()).copied();
        all.filter(|id| old.get(id) != self.datums.get(id))
            .collect()
    }

    /// Returns the elements whose groups changed, and how many comparisons that took.
    fn retrace(&mut self, stale: BTreeSet<Id>) -> (Vec<Id>, usize) {
        let stale = Vec::from_iter(stale);
        let traced: Vec<_> = (stale.par_iter().with_min_len(GRAIN).with_max_len(GRAIN))
            .map(|&id| (id, self.trace(id)))
            .collect();
        let (mut changed, mut work) = (Vec::new(), 0);
        for (id, traced) in traced {
            let Traced {
                groups,
                strokes,
                comparisons,
            } = traced;
            if !strokes.is_empty() {
                self.scenery.keep_strokes(id, strokes);
            }
            changed.extend((!are_equal(self.groups_of(id), &groups)).then_some(id));
            put(
                &mut self.groups,
                id,
                Some(groups).filter(|it| !it.is_empty()),
            );
            work += comparisons;
        }
        (changed, work)
    }

    fn trace(&self, id: Id) -> Traced {
        let own = [&self.patterns, &self.symbols, &self.datums].map(|it| it.get(&id));
        let mut traced = Traced {
            groups: own.into_iter().flatten().cloned().collect(),
            ..Traced::default()
        };
        if let Some(shape) = self.scenery.get(id) {
            let known = self.scenery.strokes(id);
            (traced.strokes, traced.comparisons) = trace::strokes(shape, known, &self.scenery);
            let lines = self.framing.cropped(trace::figures(shape, &traced.strokes));
            (traced.groups).extend(Group::of(Some(id), shape.category.layer.clone(), lines));
        }
        traced
    }
}

/// What an element draws whatever is around it.
struct Projected {
    symbol: Option<Group>,
    /// Its shape and that one's patterns, unless they are as they were.
    solids: Option<(Option<Shape>, Option<Group>)>,
}

/// All that an element draws.
#[derive(Default)]
struct Traced {
    groups: Vec<Group>,
    strokes: Vec<Option<Strokes>>,
    comparisons: usize,
}

fn put<T>(all: &mut BTreeMap<Id, T>, id: Id, value: Option<T>) {
    match value {
        Some(value) => all.insert(id, value),
        None => all.remove(&id),
    };
}

/// Hatching that was kept has thousands of figures, which need no comparing.
fn are_equal(old: &[Group], new: &[Group]) -> bool {
    let is_equal = |(a, b): (&Group, &Group)| Arc::ptr_eq(&a.figures, &b.figures) || a == b;
    old.len() == new.len() && old.iter().zip(new).all(is_equal)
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
    fn candidates(self, project: ProjectRef<'_>) -> Vec<Id> {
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

    fn cropped(&self, figures: Vec<Figure>) -> Vec<Figure> {
        match self.crop {
            Some(crop) => crop.crop(figures),
            None => figures,
        }
    }

    /// `old` is the shape that the element had.
    fn project(&self, project: ProjectRef<'_>, id: Id, old: Option<&Shape>) -> Projected {
        let is_annotation = self.is_annotation(project, id);
        let bounds = project.bounds(id);
        if !is_annotation && !bounds.is_some_and(|it| self.takes_in(&it)) {
            let solids = old.map(|_| (None, None));
            return Projected {
                symbol: None,
                solids,
            };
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
