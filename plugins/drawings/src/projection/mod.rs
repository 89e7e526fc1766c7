//! Derives a view's picture from the model, element by element.
//!
//! Each element becomes a [`Shape`] in the view's space, which depends on nothing else. Its edges
//! are then tested against the shapes around it. So an edit projects what it rebuilt, and retraces
//! only the edges near where those shapes [differ](difference) from what they were.

mod backlog;
mod cap;
mod category;
mod difference;
mod flush;
mod framing;
mod hatching;
pub(crate) mod marks;
mod rects;
mod scenery;
mod shape;
mod tag;
mod trace;

use std::{
    collections::{BTreeMap, BTreeSet},
    mem,
    sync::Arc,
};

use backlog::Backlog;
pub(crate) use backlog::Deadline;
pub(crate) use category::is_wall;
use corbel_authoring::Scope;
use corbel_model::Id;
use corbel_scene::{Appearance, Bookmark, ProjectRef};
use framing::Projected;
use rayon::prelude::*;
use scenery::Scenery;
use trace::Strokes;

use crate::{Group, Picture, Redrawn, subject::Framing};

/// Threads take elements about this many at a time. Fewer are not worth waking one for, and with
/// more, one may be left with all the long walls.
const GRAIN: usize = 4;

pub(crate) struct Projection {
    framing: Framing,
    /// What it leaves out.
    scope: Scope,
    bookmark: Option<Bookmark>,
    backlog: Backlog,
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
            scope: Scope::default(),
            bookmark: None,
            backlog: Backlog::default(),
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
        projection.update(project, framing, &Scope::default(), Deadline::default());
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

    /// Brings the picture up to date, or as far toward that as there is time for.
    pub(crate) fn update(
        &mut self,
        project: ProjectRef<'_>,
        framing: Framing,
        scope: &Scope,
        deadline: Deadline,
    ) -> Redrawn {
        let mut redrawn = Redrawn::default();
        let mut has_datums = !self.note_changes(project, framing, scope) && self.backlog.is_empty();
        loop {
            let touched = deadline.take(&mut self.backlog.unprojected);
            let mut stale = self.project(project, &touched);
            redrawn.projected += touched.len();
            let is_projected = self.backlog.unprojected.is_empty();
            if is_projected && !mem::replace(&mut has_datums, true) {
                stale.extend(self.mark_datums(project));
            }
            self.backlog.untraced.extend(stale);
            if is_projected {
                let stale = deadline.take(&mut self.backlog.untraced);
                self.retrace(&stale, &mut redrawn);
            }
            if self.backlog.is_empty() || deadline.has_passed() {
                break;
            }
        }
        redrawn.is_unfinished = !self.backlog.is_empty();
        if self.backlog.is_whole {
            redrawn.elements.clear();
            self.backlog.is_whole = redrawn.is_unfinished;
            redrawn.is_whole = !redrawn.is_unfinished;
        }
        redrawn
    }

    /// Puts whatever may look different in the backlog. Returns whether anything has changed.
    fn note_changes(&mut self, project: ProjectRef<'_>, framing: Framing, scope: &Scope) -> bool {
        let now = Some(project.bookmark());
        let shows_the_same = self.scope.shows_the_same_as(scope);
        if shows_the_same && (self.bookmark, self.framing) == (now, framing) {
            return false;
        }
        // A material changes how its elements are drawn without rebuilding them.
        let is_material = |&id: &Id| project.get::<Appearance>(id).is_some();
        let touched = (self.bookmark.filter(|_| framing == self.framing))
            .and_then(|moment| project.touched_since(moment))
            .filter(|touched| !touched.iter().any(is_material));
        if touched.is_none() {
            *self = Self::new(framing);
            self.backlog.is_whole = true;
        } else if !shows_the_same {
            let differs = |&id: &Id| self.scope.shows(project, id) != scope.shows(project, id);
            let switched = framing.candidates(project).into_iter().filter(differs);
            self.backlog.unprojected.extend(switched);
        }
        let touched = touched.unwrap_or_else(|| framing.candidates(project));
        self.backlog.unprojected.extend(touched);
        self.bookmark = now;
        self.scope.clone_from(scope);
        true
    }

    /// Takes these elements in afresh. Returns those whose groups may differ for it.
    fn project(&mut self, project: ProjectRef<'_>, touched: &[Id]) -> BTreeSet<Id> {
        let projected: Vec<_> = (touched.par_iter().with_min_len(GRAIN).with_max_len(GRAIN))
            .map(|&id| match self.scope.shows(project, id) {
                true => self.framing.project(project, id, self.scenery.get(id)),
                false => Projected::nothing(self.scenery.get(id)),
            })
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
        let mut new = marks::datums(project, &sight, extent, crop);
        new.retain(|&id, _| self.scope.shows(project, id));
        let old = mem::replace(&mut self.datums, new);
        let all = old.keys().chain(self.datums.keys()).copied();
        all.filter(|id| old.get(id) != self.datums.get(id))
            .collect()
    }

    /// Notes the elements whose groups changed, and how many comparisons that took.
    fn retrace(&mut self, stale: &[Id], redrawn: &mut Redrawn) {
        let traced: Vec<_> = (stale.par_iter().with_min_len(GRAIN).with_max_len(GRAIN))
            .map(|&id| (id, self.trace(id)))
            .collect();
        for (id, traced) in traced {
            let Traced {
                groups,
                strokes,
                comparisons,
            } = traced;
            if !strokes.is_empty() {
                self.scenery.keep_strokes(id, strokes);
            }
            (redrawn.elements).extend((!are_equal(self.groups_of(id), &groups)).then_some(id));
            put(
                &mut self.groups,
                id,
                Some(groups).filter(|it| !it.is_empty()),
            );
            redrawn.comparisons += comparisons;
        }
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
