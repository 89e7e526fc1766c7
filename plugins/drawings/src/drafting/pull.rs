//! Dragging elements of the model, or one of their grips, in a plan, section or elevation.

use corbel_authoring::Event;
use corbel_kernel::{plan, tolerance};
use corbel_model::{Error, Id, Result};
use corbel_scene::{Command, Figure, Grip, Pen, Pick, ProjectRef, Sight};
use glam::{DVec2, dvec2};

use super::{
    Desk, Mode, REACH,
    freedom::{Freedom, seen},
    lift::heights,
};
use crate::Rect;

/// A drag keeps to an axis while it strays by less than this share of its length.
const STRAY: f64 = 0.15;
/// A drag that moves more elements than this is checked only when it ends.
const MOST_CHECKED: usize = 100;

pub(super) struct Pull {
    sight: Sight,
    /// Where in the picture the button went down.
    from: DVec2,
    /// The element that it went down on.
    element: Id,
    held: Held,
    pub typed: String,
}

enum Held {
    Elements(Freedom),
    /// With its index.
    Grip(usize, Grip),
}

impl Pull {
    /// The directions in the picture in which it can go.
    fn axes(&self) -> Vec<DVec2> {
        match &self.held {
            Held::Elements(freedom) => freedom.axes.clone(),
            Held::Grip(_, grip) => (grip.along).map_or(DVec2::AXES.into(), |it| {
                vec![seen(it, &self.sight).normalize()]
            }),
        }
    }

    fn reason(&self) -> Error {
        Error::invalid(match &self.held {
            Held::Elements(freedom) => freedom.reason,
            Held::Grip(..) => "this handle slides only along one line",
        })
    }

    fn is_upright(&self) -> bool {
        self.sight.plan_cut().is_none()
    }

    /// Takes what is held so far in the picture.
    fn command(&self, project: ProjectRef<'_>, by: DVec2) -> Command {
        let (index, grip) = match &self.held {
            Held::Elements(freedom) => return freedom.command(project, by),
            Held::Grip(index, grip) => (*index, grip),
        };
        let step = grip.along.map_or(by.extend(0.0), |along| {
            let shown = seen(along, &self.sight);
            along * by.dot(shown) / shown.length_squared()
        });
        let to = grip.at + step;
        let to = plan::rounded(to.truncate()).extend(to.z);
        project.drag(self.element, index, Pick::new(to, None))
    }
}

impl Desk<'_, '_> {
    /// Takes hold of an element's grip, or else of all that is selected in the model.
    pub(super) fn begin_pull(
        &mut self,
        element: Id,
        grip: Option<(usize, Grip)>,
        from: DVec2,
    ) -> Option<Pull> {
        let sight = self.canvas.sight?;
        let held = match grip {
            Some((index, grip)) => Held::Grip(index, grip),
            None => {
                let selected = self.session.selection.iter().copied();
                let in_model = selected.filter(|&id| self.canvas.is_model(self.project.view(), id));
                let elements = in_model.collect();
                Held::Elements(Freedom::of(self.project, elements, &sight))
            }
        };
        Some(Pull {
            sight,
            from,
            element,
            held,
            typed: String::new(),
        })
    }

    pub(super) fn pull(&mut self, mut pull: Pull, event: Event) -> Mode {
        match event {
            Event::Escape => return Mode::default(),
            Event::Text(letter) => pull.typed.push(letter),
            Event::Backspace => _ = pull.typed.pop(),
            _ => {}
        }
        let by = self.travel(&pull);
        if event == Event::Release || event == Event::Enter && !pull.typed.is_empty() {
            *self.marks = Default::default();
            match by {
                Ok(DVec2::ZERO) => {}
                Ok(by) => _ = self.execute(&pull.command(self.project.view(), by)),
                Err(refusal) => self.session.refusal = Some(refusal),
            }
            return Mode::default();
        }
        self.marks.distance = Some(self.reading(&pull, by.as_ref().ok()));
        match by {
            Ok(by) => self.show_pull(&pull, by),
            Err(problem) => self.marks.problem = Some(problem),
        }
        Mode::Pull(pull)
    }

    /// How far it has gone in the picture: as typed, or else as the pointer has, snapped.
    fn travel(&mut self, pull: &Pull) -> Result<DVec2> {
        let (dragged, reach) = (self.point - pull.from, REACH * self.pixel);
        let mut parts = Vec::from_iter(pull.axes().into_iter().map(|it| (it, it.dot(dragged))));
        parts.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        let is_barred =
            |length: f64| dragged.length() > reach && length.abs() < STRAY * dragged.length();
        let &(axis, length) =
            (parts.first().filter(|it| !is_barred(it.1))).ok_or_else(|| pull.reason())?;
        if !pull.typed.is_empty() {
            return Ok(axis * length.signum() * self.session.units.parse(&pull.typed)?);
        }
        if let Some(by) = self.snap_to_corner(pull, dragged) {
            return Ok(by);
        }
        let least = reach.max(STRAY * length.abs());
        parts.retain(|it| it.0 == axis || !self.shift && it.1.abs() >= least);
        let snapped = |(axis, length): (DVec2, f64)| {
            let is_vertical = pull.is_upright() && axis.x == 0.0;
            let rise = is_vertical.then(|| self.snap_to_level(pull, length * axis.y));
            (rise.flatten()).map_or(axis * self.session.snaps.round(length), |it| dvec2(0.0, it))
        };
        Ok(parts.into_iter().map(snapped).sum())
    }

    /// The rise near this one that brings a grip, or an element's bottom or top, to a level.
    fn snap_to_level(&mut self, pull: &Pull, rise: f64) -> Option<f64> {
        let (project, reach) = (self.project.view(), REACH * self.pixel);
        let storeys = project.storeys();
        let marks = match pull.held {
            Held::Grip(_, grip) => [grip.at.z; 2],
            Held::Elements(_) if storeys.iter().any(|it| it.id == pull.element) => return None,
            Held::Elements(_) => heights(project, pull.element)?,
        };
        let rises = (storeys.iter()).flat_map(|it| marks.map(|z| (it.elevation, it.elevation - z)));
        let gap = |it: &(f64, f64)| (it.1 - rise).abs();
        let near = rises.filter(|it| gap(it) <= reach);
        let (elevation, rise) = near.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        self.marks.guides.extend(self.across(elevation));
        Some(if rise.abs() > tolerance::LENGTH {
            rise
        } else {
            0.0
        })
    }

    /// The way from a grip that is free in a plan to the end of another's line, if one is near.
    fn snap_to_corner(&mut self, pull: &Pull, dragged: DVec2) -> Option<DVec2> {
        let Held::Grip(
            _,
            Grip {
                at, along: None, ..
            },
        ) = pull.held
        else {
            return None;
        };
        let (project, to) = (self.project.view(), at.truncate() + dragged);
        let around = Rect::between(to, to).grown(REACH * self.pixel);
        let others = (self.canvas.meeting(around)).filter(|it| it.0 != pull.element);
        let ends = others
            .flat_map(|(id, _)| project.snaps(id))
            .flat_map(|it| it.ends);
        let near = ends
            .map(|it| it.truncate())
            .filter(|&it| around.contains(it));
        let corner = near.min_by(|a, b| a.distance(to).total_cmp(&b.distance(to)))?;
        self.marks.pointed = Some([corner; 2]);
        Some(corner - at.truncate())
    }

    /// A line right across the drawing, at an elevation.
    fn across(&self, elevation: f64) -> Option<[DVec2; 2]> {
        let bounds = self.canvas.bounds()?;
        Some([bounds.min, bounds.max].map(|it| it.with_y(elevation)))
    }

    /// What is being typed, or else the distance in words.
    fn reading(&self, pull: &Pull, by: Option<&DVec2>) -> String {
        let Some(by) = by.filter(|_| pull.typed.is_empty()) else {
            return pull.typed.clone();
        };
        let length = |it: f64| self.session.units.length(it.abs());
        if !pull.is_upright() || *by == DVec2::ZERO {
            return length(by.length());
        }
        let parts = [(by.x, ["left", "right"]), (by.y, ["down", "up"])].into_iter();
        let words = (parts.filter(|it| it.0 != 0.0))
            .map(|(part, ways)| format!("{} {}", length(part), ways[usize::from(part > 0.0)]));
        Vec::from_iter(words).join(", ")
    }

    fn show_pull(&mut self, pull: &Pull, by: DVec2) {
        let command = pull.command(self.project.view(), by);
        match &pull.held {
            Held::Elements(freedom) => self.show_moved(&freedom.elements, by, &command),
            Held::Grip(..) => self.show_reshaped(pull, &command),
        }
    }

    fn show_moved(&mut self, elements: &[Id], by: DVec2, command: &Command) {
        let project = self.project.view();
        let drawn = elements.iter().filter_map(|id| self.canvas.drawn.get(id));
        let figures = drawn.take(MOST_CHECKED).flat_map(|it| it.figures());
        // Lettering such as a level's elevation would be wrong in the new place.
        let figures = figures.filter(|it| matches!(it, Figure::Line(..)));
        self.marks.ghost = figures.map(|it| it.clone().mapped(|at| at + by)).collect();
        let levels = (project.storeys().into_iter()).filter(|it| elements.contains(&it.id));
        let lines = Vec::from_iter(levels.filter_map(|it| self.across(it.elevation + by.y)));
        self.marks.guides.extend(lines);

        let holders = elements.iter().flat_map(|&id| project.holders(id));
        if elements.len() + holders.take(MOST_CHECKED).count() <= MOST_CHECKED && by != DVec2::ZERO
        {
            self.marks.problem = self.project.preview(command).err();
            self.project.end_preview();
        }
    }

    /// Shows every edge that the element would have.
    fn show_reshaped(&mut self, pull: &Pull, command: &Command) {
        self.marks.problem = self.project.preview(command).err();
        self.project.keep_up();
        let (project, sight) = (self.project.view(), &pull.sight);
        let lines = project.snaps(pull.element).iter().map(|it| it.ends);
        let mut edges = Vec::from_iter(lines.filter(|_| project.solid(pull.element).is_none()));
        for body in project.solid(pull.element).into_iter() {
            for mesh in body.pieces.iter().map(|it| it.solid.mesh()) {
                let place = |index: u32| {
                    (body.world_from_local).transform_point3(mesh.positions()[index as usize])
                };
                edges.extend(mesh.edges().iter().map(|ends| ends.map(place)));
            }
        }
        let line = |ends: [_; 2]| Figure::line(ends.map(|it| sight.project(it)), Pen::Fine);
        self.marks.ghost = edges.into_iter().map(line).collect();
        self.project.end_preview();
    }
}
