//! The plan that the modelling tools work in. It is the drawing that prints.

use std::{collections::BTreeMap, time::Duration};

use corbel_authoring::{Camera, Scope};
use corbel_kernel::tolerance;
use corbel_model::Id;
use corbel_scene::{Contract, Datum, Figure, ProjectRef};
use glam::DVec2;

use super::canvas::Canvas;
use crate::{
    Rect, View,
    annotation::ANNOTATES,
    subject::{Subject, USUAL_SCALE},
};

/// How many pixels from a line the pointer is still on it.
const REACH: f64 = 4.0;
/// A millimetre of a pen's width takes at most this many pixels, so that from close by a line does
/// not hide the corner that is being aimed at.
const BROADEST: f64 = 6.0;

/// The plan of a scope's active level, without what that hides.
///
/// If the level has a [`View`], this shows it with its dimensions and notes, but uncropped, so that
/// nothing is drawn out of sight. Its scale is at least 1:100, since at 1:500 a tag is larger
/// than its room. With no view, it shows what one would.
#[derive(Default)]
pub struct WorkingPlan {
    /// How long one refresh may take. By default it always finishes.
    pub patience: Option<Duration>,
    /// The views that the user chose, by level.
    chosen: BTreeMap<Id, Id>,
    canvas: Option<Canvas>,
}

impl WorkingPlan {
    /// The views that are plans of a level. Those that show most of it come first.
    pub fn views_of(project: ProjectRef<'_>, level: Id) -> Vec<Id> {
        let rank = |id| {
            let view = project.get::<View>(id)?;
            let is_such = view.level?.id() == level && view.shows().is_ok();
            let is_cut_unusually = view.cut_height.is_some();
            is_such.then_some((view.crop.is_some(), is_cut_unusually, id))
        };
        let mut views = Vec::from_iter(project.of_kind(View::KIND).filter_map(rank));
        views.sort_unstable();
        views.into_iter().map(|(.., id)| id).collect()
    }

    /// Has it show this one of a level's views from now on.
    pub fn choose(&mut self, level: Id, view: Id) {
        self.chosen.insert(level, view);
    }

    /// Takes in changes to the project and the scope. While there are none, it draws nothing.
    pub fn refresh(&mut self, project: ProjectRef<'_>, scope: &Scope) {
        let Some((id, subject)) = scope
            .active(project)
            .and_then(|it| self.subject(project, it.id))
        else {
            self.canvas = None;
            return;
        };
        self.canvas.take_if(|it| it.id != id);
        let canvas = self.canvas.get_or_insert_with(|| Canvas::new(id));
        let mut framing = subject.framing;
        (framing.crop, canvas.broadest) = (None, BROADEST);
        framing.sight.scale = framing.sight.scale.min(USUAL_SCALE);
        canvas.update_as(project, framing, scope, self.patience);
    }

    fn subject(&self, project: ProjectRef<'_>, level: Id) -> Option<(Id, Subject)> {
        let views = Self::views_of(project, level);
        let chosen = self.chosen.get(&level).filter(|it| views.contains(it));
        match chosen.or(views.first()) {
            Some(&view) => Some((view, Subject::stored(project, view).ok()?)),
            None => Some((level, Subject::plan(project, level, None).ok()?)),
        }
    }

    /// Shows these elements in these colours, if they are drawn or are on the scope's level.
    pub fn tint(
        &mut self,
        project: ProjectRef<'_>,
        scope: &Scope,
        colors: impl IntoIterator<Item = (Id, [u8; 3])>,
    ) {
        if let Some(canvas) = &mut self.canvas {
            let is_here = |id| project.level_of(id) == scope.level && scope.shows(project, id);
            let is_shown = |&(id, _): &(Id, _)| canvas.drawn.contains_key(&id) || is_here(id);
            canvas.tint(project, colors.into_iter().filter(is_shown).collect());
        }
    }

    /// The drawing, unless the project has no level.
    pub fn canvas(&mut self) -> Option<&mut Canvas> {
        self.canvas.as_mut()
    }

    /// The view that it shows, if the level has one.
    pub fn view(&self) -> Option<Id> {
        self.canvas.as_ref()?.sight?.view
    }

    /// The view that a dimension or note is in, if that is not the one that it shows.
    pub fn other_view_of(&self, project: ProjectRef<'_>, element: Id) -> Option<Id> {
        (project.target(element, &ANNOTATES)).filter(|&view| Some(view) != self.view())
    }

    /// Whether there is nothing in it.
    pub fn is_empty(&self) -> bool {
        self.canvas.as_ref().is_none_or(|it| it.drawn.is_empty())
    }

    /// What an element draws in it.
    pub fn figures(&self, element: Id) -> impl Iterator<Item = &Figure> {
        let drawn = self.canvas.as_ref().and_then(|it| it.drawn.get(&element));
        drawn.into_iter().flat_map(|it| it.figures())
    }

    /// The elements whose lines, fills or lettering are at a pixel. The nearest come first, and of
    /// those the smallest. Grid lines run through everything, and are left to the caller.
    pub fn elements_at(&self, project: ProjectRef<'_>, camera: &Camera, pixel: DVec2) -> Vec<Id> {
        let Some(canvas) = &self.canvas else {
            return Vec::new();
        };
        let lens = super::Lens::of_plan(camera);
        let (point, reach) = (lens.point(pixel), lens.length(REACH));
        let near = canvas.meeting(Rect::between(point, point).grown(reach));
        let hits = near.filter_map(|(id, drawn)| {
            let distance = match drawn.covers(point, canvas.blank.scale) {
                true => 0.0,
                false => drawn.distance_to_lines(point),
            };
            let size = drawn.bounds.size().length() / tolerance::JOIN;
            (distance <= reach && project.get::<Datum>(id).is_none())
                .then(|| ((distance / lens.length(1.0)) as u32, size as u64, id))
        });
        let mut hits = Vec::from_iter(hits);
        hits.sort_unstable();
        hits.into_iter().map(|(.., id)| id).collect()
    }
}
