//! The view or sheet that is open, and what is where in it.

use std::{collections::BTreeMap, time::Duration};

use corbel_authoring::Scope;
use corbel_model::{Error, Id, Result};
use corbel_scene::{Bookmark, Diagnostics, Figure, ProjectRef, Sight};
use glam::DVec2;

use super::{damage::Damage, tints::Tints};
use crate::{
    DimensionChain, Drawer, Group, Picture, Rect, Redrawn, View, annotation, lettering,
    projection::Deadline, region::sides, subject::Framing,
};

/// While more elements than this wait to be built, drawing them would be work done twice.
const MOST_UNBUILT: usize = 256;

/// All that one element draws.
pub(super) struct Drawn {
    pub bounds: Rect,
    pub groups: Vec<Group>,
}

/// A drawing that is kept current, to be shown on a screen.
pub struct Canvas {
    /// The view or sheet, or else the level of a plan that is no view.
    pub(super) id: Id,
    /// A sheet has none.
    pub(super) sight: Option<Sight>,
    pub(super) drawn: BTreeMap<Id, Drawn>,
    /// The dimensions that draw nothing, since they cannot be measured, and where they were.
    pub(super) lost: Vec<(Id, DVec2)>,
    /// Why it cannot be drawn.
    pub(super) fault: Option<Error>,
    /// The picture without its elements' groups.
    pub(super) blank: Picture,
    pub(super) tints: Tints,
    pub(super) damage: Damage,
    /// The most pixels that a millimetre of a pen's width may take, on a screen of usual density.
    pub(super) broadest: f64,
    has_picture: bool,
    is_behind: bool,
    projected: usize,
    drawer: Drawer,
    bookmark: Option<Bookmark>,
}

impl Canvas {
    pub(super) fn new(id: Id) -> Self {
        Self {
            id,
            sight: None,
            drawn: BTreeMap::new(),
            lost: Vec::new(),
            fault: None,
            blank: Picture::default(),
            tints: Tints::default(),
            damage: Damage::Whole,
            broadest: f64::INFINITY,
            has_picture: false,
            is_behind: true,
            projected: 0,
            drawer: Drawer::default(),
            bookmark: None,
        }
    }

    /// Whether its first picture is done.
    pub fn has_picture(&self) -> bool {
        self.has_picture
    }

    /// Whether the last update left work for the next.
    pub fn is_behind(&self) -> bool {
        self.is_behind
    }

    /// How many times it has asked an element for its solids and symbols.
    pub fn projected(&self) -> usize {
        self.projected
    }

    /// Takes in what has been rebuilt, for about so long. Returns whether the picture changed.
    pub(super) fn update(&mut self, project: ProjectRef<'_>, patience: Option<Duration>) -> bool {
        let is_current = self.bookmark == Some(project.bookmark()) && !self.is_behind;
        if is_current || self.must_wait(project, patience) {
            return false;
        }
        let redrawn = (self.drawer).draw_until(project, self.id, Deadline::after(patience));
        self.sight = View::sight(project, self.id).ok();
        self.take_in(project, redrawn)
    }

    /// The same, for a view that is framed by the caller, and leaves out what a scope hides.
    pub(super) fn update_as(
        &mut self,
        project: ProjectRef<'_>,
        framing: Framing,
        scope: &Scope,
        patience: Option<Duration>,
    ) {
        if !self.must_wait(project, patience) {
            let deadline = Deadline::after(patience);
            let redrawn = (self.drawer).draw_view(project, self.id, framing, scope, deadline);
            self.sight = Some(framing.sight);
            self.take_in(project, Ok(redrawn));
        }
    }

    fn must_wait(&mut self, project: ProjectRef<'_>, patience: Option<Duration>) -> bool {
        self.is_behind = patience.is_some() && project.backlog() > MOST_UNBUILT;
        self.is_behind
    }

    fn take_in(&mut self, project: ProjectRef<'_>, redrawn: Result<Redrawn>) -> bool {
        if self.bookmark.replace(project.bookmark()) != Some(project.bookmark()) {
            let lost = |id| {
                project.get::<Diagnostics>(id)?;
                Some((id, project.get::<DimensionChain>(id)?.at))
            };
            let annotations = annotation::in_view(project, self.id);
            self.lost = annotations.filter_map(lost).collect();
        }
        self.fault = redrawn.as_ref().err().cloned();
        self.is_behind = redrawn.as_ref().is_ok_and(|it| it.is_unfinished);
        self.projected += redrawn.as_ref().map_or(0, |it| it.projected);
        let Some(redrawn) = redrawn.ok().filter(|it| !it.is_whole) else {
            self.index_all();
            return true;
        };
        for &id in &redrawn.elements {
            let groups = self.drawer.groups_of(id);
            let old = self.drawn.get(&id).map_or(&[][..], |it| &it.groups);
            self.damage.add_difference(old, &groups, self.blank.scale);
            self.index(id, groups);
        }
        !redrawn.is_empty()
    }

    fn index_all(&mut self) {
        (self.has_picture, self.damage) = (true, Damage::Whole);
        self.blank = self.drawer.picture();
        self.drawn.clear();
        let mut owned = BTreeMap::<Id, Vec<Group>>::new();
        for group in std::mem::take(&mut self.blank.groups) {
            match group.element {
                Some(id) => owned.entry(id).or_default().push(group),
                None => self.blank.groups.push(group),
            }
        }
        owned
            .into_iter()
            .for_each(|(id, groups)| self.index(id, groups));
    }

    fn index(&mut self, id: Id, groups: Vec<Group>) {
        match Drawn::new(groups, self.blank.scale) {
            Some(drawn) => self.drawn.insert(id, drawn),
            None => self.drawn.remove(&id),
        };
    }

    /// The paper, or else all that is drawn.
    pub(super) fn bounds(&self) -> Option<Rect> {
        let paper = self
            .blank
            .paper
            .map(|size| Rect::between(DVec2::ZERO, size));
        paper.or_else(|| self.drawn.values().map(|it| it.bounds).reduce(Rect::union))
    }

    /// The elements whose boxes meet a part of the picture.
    pub(super) fn meeting(&self, part: Rect) -> impl Iterator<Item = (Id, &Drawn)> {
        let all = self.drawn.iter().map(|(&id, drawn)| (id, drawn));
        all.filter(move |(_, drawn)| drawn.bounds.meets(part))
    }
}

impl Drawn {
    /// In a picture at 1:`scale`, unless there is nothing to draw.
    pub(super) fn new(groups: Vec<Group>, scale: f64) -> Option<Self> {
        let each = groups.iter().filter_map(|it| it.bounds(scale));
        let bounds = each.reduce(Rect::union)?;
        Some(Self { bounds, groups })
    }

    pub(super) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.groups.iter().flat_map(|it| it.figures.iter())
    }

    /// How far a point is from its nearest line.
    pub(super) fn distance_to_lines(&self, point: DVec2) -> f64 {
        let distance = |figure: &Figure| match figure {
            Figure::Line(points, _) => nearest(points.array_windows().copied(), point),
            _ => f64::INFINITY,
        };
        self.figures().map(distance).fold(f64::INFINITY, f64::min)
    }

    /// Whether a point is on its lettering or in a fill, in a picture at 1:`scale`.
    pub(super) fn covers(&self, point: DVec2, scale: f64) -> bool {
        self.figures().any(|figure| match figure {
            Figure::Line(..) => false,
            Figure::Fill(loops, _) => encloses(loops.iter().flat_map(|it| sides(it)), point),
            Figure::Text(text) => encloses(sides(&lettering::corners(text, scale)), point),
        })
    }
}

fn nearest(lines: impl Iterator<Item = [DVec2; 2]>, point: DVec2) -> f64 {
    let distance = |[from, to]: [DVec2; 2]| {
        let along = (point - from).dot(to - from) / from.distance_squared(to);
        from.lerp(to, along.clamp(0.0, 1.0)).distance(point)
    };
    lines.map(distance).fold(f64::INFINITY, f64::min)
}

fn encloses(sides: impl Iterator<Item = [DVec2; 2]>, point: DVec2) -> bool {
    let is_passed = |&[from, to]: &[DVec2; 2]| {
        (from.y > point.y) != (to.y > point.y)
            && ((to - from).perp_dot(point - from) > 0.0) == (to.y > from.y)
    };
    sides.filter(is_passed).count() % 2 == 1
}
