//! The ways in which elements of the model can go in a view, and the command that takes them there.

use corbel_authoring::slide_direction;
use corbel_kernel::{plan, tolerance};
use corbel_model::Id;
use corbel_scene::{Command, Grip, ProjectMut, ProjectRef, Sight};
use glam::{DVec2, DVec3};

use super::lift::Lift;

/// A line that the view shortens to less than this share is seen too nearly end on to drag along.
const LEAST_SEEN: f64 = 0.25;
/// Finding out how to raise more elements than this would hold up the start of a drag.
const MOST_LIFTED: usize = 60;

/// Elements that are dragged together.
pub(super) struct Freedom {
    pub elements: Vec<Id>,
    /// The directions in the picture in which they can go: two that are square, one, or none.
    pub axes: Vec<DVec2>,
    /// Why they cannot go in any other.
    pub reason: &'static str,
    /// How far they go in plan for a metre along the picture's x, and along its y.
    in_plan: [DVec2; 2],
    lifts: Vec<Lift>,
}

impl Freedom {
    pub(super) fn of(project: &mut ProjectMut<'_>, elements: Vec<Id>, sight: &Sight) -> Self {
        let slide = common_slide(project.view(), &elements);
        match sight.plan_cut() {
            Some(_) => Self {
                elements,
                axes: slide.map_or(DVec2::AXES.into(), |it| vec![it]),
                reason: "it slides only along its host",
                in_plan: DVec2::AXES,
                lifts: Vec::new(),
            },
            None => Self::upright(project, elements, slide, sight),
        }
    }

    /// In a section or an elevation.
    fn upright(
        project: &mut ProjectMut<'_>,
        elements: Vec<Id>,
        slide: Option<DVec2>,
        sight: &Sight,
    ) -> Self {
        let (right, storeys) = (rightwards(sight).truncate(), project.view().storeys());
        let has_level = storeys.iter().any(|it| elements.contains(&it.id));
        let sideways = match slide {
            _ if has_level => Err("a level goes only up or down"),
            Some(along) if along.dot(right).abs() < LEAST_SEEN => {
                Err("it slides only along its host, which this view sees end on")
            }
            Some(along) => Ok(along / along.dot(right)),
            None => Ok(right),
        };
        let lifts = lifts(project, &elements);
        let axes = [(DVec2::X, sideways.is_ok()), (DVec2::Y, lifts.is_ok())];
        Self {
            elements,
            axes: axes.into_iter().filter(|it| it.1).map(|it| it.0).collect(),
            reason: (sideways.err().or(lifts.as_ref().err().copied())).unwrap_or_default(),
            in_plan: [sideways.unwrap_or_default(), DVec2::ZERO],
            lifts: lifts.unwrap_or_default(),
        }
    }

    /// Takes them so far in the picture. They are raised first, since a grip's command also says
    /// where in plan it is.
    pub(super) fn command(&self, project: ProjectRef<'_>, by: DVec2) -> Command {
        let lifts = self.lifts.iter().filter(|_| by.y != 0.0);
        let in_plan = plan::rounded(self.in_plan[0] * by.x + self.in_plan[1] * by.y);
        let moved = (in_plan != DVec2::ZERO).then(|| Command::move_by(&self.elements, in_plan));
        Command::batch(lifts.map(|it| it.command(project, by.y)).chain(moved))
    }
}

/// The direction in which all these slide along their hosts, if there is one.
fn common_slide(project: ProjectRef<'_>, elements: &[Id]) -> Option<DVec2> {
    let first = slide_direction(project, *elements.first()?)?;
    let is_parallel = |it: DVec2| it.perp_dot(first).abs() <= tolerance::LENGTH;
    let slides = |&id: &Id| slide_direction(project, id).is_some_and(is_parallel);
    elements.iter().all(slides).then_some(first)
}

fn lifts(project: &mut ProjectMut<'_>, elements: &[Id]) -> Result<Vec<Lift>, &'static str> {
    if elements.len() > MOST_LIFTED {
        return Err("so many elements go only sideways together; raise fewer, or their level");
    }
    // What is on a level that is raised goes with it.
    let is_carried = |id| (project.view().level_of(id)).is_some_and(|it| elements.contains(&it));
    let loose = Vec::from_iter(elements.iter().copied().filter(|&id| !is_carried(id)));
    let lifts = loose.into_iter().map(|id| Lift::find(project, id));
    (lifts.collect::<Option<_>>())
        .ok_or("it cannot go up or down as a whole; drag a handle, or change its properties")
}

/// The direction in the model that is to the right in a view.
fn rightwards(sight: &Sight) -> DVec3 {
    sight.unproject(DVec2::X) - sight.unproject(DVec2::ZERO)
}

/// How a view shows a step of a metre in a direction.
pub(super) fn seen(direction: DVec3, sight: &Sight) -> DVec2 {
    (sight.view_from_world.transform_vector3(direction)).truncate()
}

/// The grips of an element of the model that can be dragged in a view, each with its index. In a
/// section or elevation, those that move in plan slide sideways.
pub(super) fn grips_in_view(
    project: ProjectRef<'_>,
    element: Id,
    sight: &Sight,
) -> Vec<(usize, Grip)> {
    // An opening is dragged by its whole body, and a sketch only in its own plane.
    if slide_direction(project, element).is_some() || project.drawing(element).is_some() {
        return Vec::new();
    }
    let grips = project.grips(element);
    // Of two that are in line with the viewer, nobody could tell which a drag would take.
    let is_alone = |grip: &Grip| {
        let is_with = |it: &&Grip| {
            it.along.is_none() && seen(it.at - grip.at, sight).x.abs() <= tolerance::JOIN
        };
        grips.iter().filter(is_with).count() == 1
    };
    let usable = |(index, &grip): (usize, &Grip)| match (grip.along, sight.plan_cut()) {
        (Some(along), _) => (seen(along, sight).length() >= LEAST_SEEN).then_some((index, grip)),
        (None, Some(_)) => Some((index, grip)),
        (None, None) => is_alone(&grip).then(|| (index, Grip::sliding(grip.at, rightwards(sight)))),
    };
    grips.iter().enumerate().filter_map(usable).collect()
}
