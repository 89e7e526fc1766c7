//! Finds out how an element is raised as a whole.
//!
//! No command moves things upwards, since each kind has its own idea of height: a window has a sill,
//! a floor an offset and a beam two ends. So each way that a kind offers is tried in a preview, and
//! the one that takes both the bottom and the top along is kept. That serves a plugin's kinds too.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Id, Param, Unit, ValueType};
use corbel_scene::{Command, Pick, ProjectMut, ProjectRef};
use glam::{DVec2, DVec3};

/// How far an element is raised or lowered on trial, in metres.
const TRIAL: f64 = 0.01;

pub(super) struct Lift {
    element: Id,
    by: Means,
}

enum Means {
    /// A length, with the value that is in force.
    Param(&'static str, f64),
    /// All of its upright grips, each with its index and place.
    Grips(Vec<(usize, DVec3)>),
}

impl Lift {
    /// The way to raise an element, if it has one.
    pub(super) fn find(project: &mut ProjectMut<'_>, element: Id) -> Option<Self> {
        let params = signed_lengths(project.view(), element).into_iter();
        let grips = project.view().grips(element).into_iter().enumerate();
        let upright = grips.filter(|(_, grip)| grip.along == Some(DVec3::Z));
        let upright = Vec::from_iter(upright.map(|(index, grip)| (index, grip.at)));

        let lengths = params
            .filter_map(|name| Some(Means::Param(name, value_in_force(project, element, name)?)));
        let mut means = Vec::from_iter(lengths);
        means.extend((!upright.is_empty()).then_some(Means::Grips(upright)));
        let mut lifts = means.into_iter().map(|by| Self { element, by });
        lifts.find(|lift| lift.works(project))
    }

    pub(super) fn command(&self, project: ProjectRef<'_>, rise: f64) -> Command {
        match &self.by {
            Means::Param(name, value) => {
                Command::set(self.element).with(*name, plan::rounded(DVec2::splat(value + rise)).x)
            }
            Means::Grips(grips) => Command::batch(grips.iter().map(|&(index, at)| {
                project.drag(self.element, index, Pick::new(at + DVec3::Z * rise, None))
            })),
        }
    }

    /// An element may have room to go only one way, as a door on the floor has.
    fn works(&self, project: &mut ProjectMut<'_>) -> bool {
        [TRIAL, -TRIAL].into_iter().any(|rise| {
            let command = self.command(project.view(), rise);
            rise_under(project, self.element, &command)
                .is_some_and(|it| (it - rise).abs() <= tolerance::LENGTH)
        })
    }
}

/// The elevations of an element's bottom and top. A level's are the same.
pub(super) fn heights(project: ProjectRef<'_>, element: Id) -> Option<[f64; 2]> {
    let level = project.storeys().into_iter().find(|it| it.id == element);
    let solid = || project.bounds(element).map(|it| [it.min.z, it.max.z]);
    level.map(|it| [it.elevation; 2]).or_else(solid)
}

/// The parameters that could be an offset or an elevation, since they may be negative.
fn signed_lengths(project: ProjectRef<'_>, element: Id) -> Vec<&'static str> {
    let is_signed = |param: &&Param| matches!(param.value_type, ValueType::Number(Unit::Length, range) if range.min < 0.0);
    let schema = project
        .kind(element)
        .and_then(|it| project.schemas().get(it));
    let params = schema.into_iter().flat_map(|it| it.params());
    params.filter(is_signed).map(|it| it.name).collect()
}

/// A parameter's value. For one that is unset, the value that would leave the element where it is.
fn value_in_force(project: &mut ProjectMut<'_>, element: Id, name: &str) -> Option<f64> {
    let view = project.view();
    if let Some(value) = view.record(element).ok()?.params.get(name) {
        return value.as_f64();
    }
    let level = view.level_of(element).and_then(|it| heights(view, it));
    let guess = heights(view, element)?[0] - level.map_or(0.0, |it| it[0]);
    let command = Command::set(element).with(name, guess);
    Some(guess - rise_under(project, element, &command)?)
}

/// How far a command would raise an element, unless it is refused or changes the element's height.
fn rise_under(project: &mut ProjectMut<'_>, element: Id, command: &Command) -> Option<f64> {
    let before = heights(project.view(), element)?;
    // A level knows its elevation at once, so all that is on it need not be built.
    let is_level = project.view().storeys().iter().any(|it| it.id == element);
    let settle = |project: &mut ProjectMut<'_>| {
        if !is_level {
            project.rebuild();
        }
    };
    project.preview(command).ok()?;
    settle(project);
    let after = heights(project.view(), element);
    project.end_preview();
    settle(project);
    let [bottom, top] = after.map(|it| [it[0] - before[0], it[1] - before[1]])?;
    ((bottom - top).abs() <= tolerance::LENGTH).then_some(bottom)
}
