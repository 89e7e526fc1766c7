//! A view made ready for drawing, whether it is an element or was made for the occasion.

use corbel_elements::Level;
use corbel_kernel::tolerance;
use corbel_model::{Code, Error, Id, Result};
use corbel_scene::{Identity, ProjectRef, Sight};
use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2};

use crate::{Compass, Rect, Sheet, View, view::Shows};

pub(crate) const USUAL_SCALE: f64 = 100.0;
pub(crate) const CUT_HEIGHT: f64 = 1.2;
/// How far below the lowest level its plan sees.
const FOOTING_DEPTH: f64 = 1.0;

/// All that a view's picture depends on, beside the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Framing {
    pub sight: Sight,
    pub crop: Option<Rect>,
    /// The elevations between which a section must pass to be marked: those of a plan's storey.
    pub storey: [f64; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Subject {
    pub title: String,
    pub framing: Framing,
}

/// What a view or sheet is called: its name, or else one that says what it shows.
pub fn title(project: ProjectRef<'_>, element: Id) -> String {
    match (Subject::stored(project, element), name(project, element)) {
        (Ok(subject), _) => subject.title,
        (_, Some(name)) => name.into(),
        _ if project.get::<Sheet>(element).is_some() => "Untitled".into(),
        _ => project.label(element),
    }
}

/// The name that a user gave an element.
pub(crate) fn given_name<'w>(project: ProjectRef<'w>, element: Id) -> Option<&'w str> {
    project.get::<Identity>(element)?.name.as_deref()
}

/// An element's name, or else its mark.
pub(crate) fn name<'w>(project: ProjectRef<'w>, element: Id) -> Option<&'w str> {
    let identity = project.get::<Identity>(element)?;
    identity.name.as_deref().or(identity.mark.as_deref())
}

impl Subject {
    pub(crate) fn stored(project: ProjectRef<'_>, id: Id) -> Result<Self> {
        let label = || project.label(id);
        let view = project.get::<View>(id).ok_or_else(|| {
            let message = format!("{} is not a view or a sheet", label());
            Error::new(Code::UNKNOWN_ELEMENT, message)
        })?;
        let mut subject = match view.shows().map_err(|error| error.at(label()))? {
            Shows::Plan(level) => Self::plan(project, level.id(), view.cut_height)
                .map_err(|error| error.at(label()))?,
            Shows::Section(line) => Self::section(line, view.label.as_deref()),
            Shows::Elevation(side) => Self::elevation(side),
        };
        let Framing { sight, crop, .. } = &mut subject.framing;
        sight.view = Some(id);
        sight.scale = view.scale.unwrap_or(USUAL_SCALE);
        sight.depth = view.depth.unwrap_or(sight.depth);
        *crop = Rect::around(view.crop.iter().flatten().copied()).or(*crop);
        if let Some(name) = given_name(project, id) {
            subject.title = name.into();
        }
        Ok(subject)
    }

    pub(crate) fn plan(project: ProjectRef<'_>, level: Id, cut: Option<f64>) -> Result<Self> {
        let floor = project.get::<Level>(level).ok_or_else(|| {
            let message = format!("its level {level} is missing; choose another");
            Error::new(Code::MISSING_REFERENCE, message)
        })?;
        let cut = floor.elevation + cut.unwrap_or(CUT_HEIGHT);
        let lowest = floor.elevation.min(cut);
        let storeys = project.storeys();
        let elevations = || storeys.iter().map(|it| it.elevation);
        let below = elevations().rfind(|&it| it < lowest - FOOTING_DEPTH);
        let above = elevations().find(|&it| it > floor.elevation.max(cut));
        // The floor below, and what lies on it, belong to another plan.
        let bottom = below.map_or(lowest - FOOTING_DEPTH, |it| it + tolerance::JOIN);
        let mut sight = looking_down(cut);
        sight.depth = cut - bottom;
        let title = name(project, level).map_or("Plan".into(), |it| format!("{it} plan"));
        let mut plan = Self::new(title, sight);
        plan.framing.storey = [
            below.map_or(f64::NEG_INFINITY, |_| lowest),
            above.unwrap_or(f64::INFINITY),
        ];
        Ok(plan)
    }

    /// A level's plan that cuts nothing and sees down to the ground.
    pub(crate) fn roof_plan(project: ProjectRef<'_>, level: Id) -> Result<Self> {
        let mut plan = Self::plan(project, level, None)?;
        if let Some(extent) = project.extent() {
            plan.framing.sight = looking_down(extent.max.z + CUT_HEIGHT);
        }
        Ok(plan)
    }

    pub(crate) fn section([start, end]: [DVec2; 2], label: Option<&str>) -> Self {
        let right = (end - start).normalize();
        let mut frame = upright(right);
        frame.translation.z = -frame.transform_point3(start.extend(0.0)).z;
        let title = label.map_or("Section".into(), |it| format!("Section {it}–{it}"));
        let mut section = Self::new(title, Sight::new(frame, USUAL_SCALE));
        section.framing.crop = Some(Rect::between(
            dvec2(right.dot(start), -tolerance::RANGE),
            dvec2(right.dot(end), tolerance::RANGE),
        ));
        section
    }

    pub(crate) fn elevation(side: Compass) -> Self {
        Self::uncut(format!("{side:?} elevation"), upright(side.right()))
    }

    /// The whole model, seen from outside.
    pub(crate) fn uncut(title: String, view_from_world: DAffine3) -> Self {
        let mut sight = Sight::new(view_from_world, USUAL_SCALE);
        sight.is_cut = false;
        Self::new(title, sight)
    }

    fn new(title: String, sight: Sight) -> Self {
        let framing = Framing {
            sight,
            crop: None,
            storey: [f64::NEG_INFINITY, f64::INFINITY],
        };
        Self { title, framing }
    }

    /// At another scale, unless it is an element and so has its own.
    pub(crate) fn preferring(mut self, scale: f64) -> Self {
        if self.framing.sight.view.is_none() {
            self.framing.sight.scale = scale;
        }
        self
    }
}

/// The sight of a plan that cuts at an elevation.
pub(crate) fn looking_down(cut: f64) -> Sight {
    Sight::new(DAffine3::from_translation(DVec3::NEG_Z * cut), USUAL_SCALE)
}

/// The frame of a level look, with this direction of the plan to the right.
fn upright(right: DVec2) -> DAffine3 {
    let x = right.extend(0.0);
    DAffine3::from_mat3(DMat3::from_cols(x, DVec3::Z, x.cross(DVec3::Z)).transpose())
}
