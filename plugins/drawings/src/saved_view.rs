//! The `saved_view` kind: a way of looking at the model in 3D.

use corbel_authoring::{Camera, Cutaway, SectionBox, Session};
use corbel_elements::Level;
use corbel_kernel::tolerance;
use corbel_model::{Error, Range, Result};
use corbel_scene::{Command, Context, Contract, Description, Element, Link, Parameter};
use glam::{DVec2, DVec3};

/// A view of the model in 3D, to come back to.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "saved_view")]
#[non_exhaustive]
pub struct SavedView {
    /// Where it is seen from.
    pub eye: DVec3,
    /// What is in the middle of the view.
    pub target: DVec3,
    /// For a view straight down or up, the direction in plan of the picture's top.
    #[param(only_with = ["up"])]
    pub up: Option<DVec2>,
    /// Whether it has no perspective. All then has the scale that a perspective has at the target.
    #[param(default = false)]
    pub parallel: Option<bool>,
    /// The box outside which all is cut away.
    #[param(advanced, only_with = ["section_box"])]
    pub section_box: Option<SectionBox>,
    /// The level above which all is cut away.
    #[param(unset = "No level")]
    pub cut_above: Option<Link<Level>>,
    /// How far above that level it cuts. By default 1.2 m.
    #[param(range = Range::OFFSET, default = 1.2, only_with = ["cut_above"])]
    pub cut_height: Option<f64>,
    /// The names of the kinds that it leaves out, such as roof.
    pub hidden_kinds: Option<Vec<String>>,
}

impl SavedView {
    /// What a session shows through a 3D camera.
    #[doc(hidden)]
    pub fn of(camera: &Camera, session: &Session) -> Self {
        let (frame, kinds) = (camera.world_from_camera(), &session.scope.hidden_kinds);
        let (section_box, cut_height) = match session.cutaway {
            Some(Cutaway::Outside(section_box)) => (Some(section_box), None),
            Some(Cutaway::AboveLevel(height)) => (None, Some(height)),
            None => (None, None),
        };
        let is_plumb = is_plumb(frame.translation - camera.focus);
        Self {
            eye: frame.translation,
            target: camera.focus,
            up: is_plumb.then(|| frame.matrix3.y_axis.truncate()),
            parallel: camera.is_parallel.then_some(true),
            section_box,
            cut_above: cut_height.and(session.scope.level).map(Link::new),
            cut_height,
            hidden_kinds: (!kinds.is_empty()).then(|| kinds.iter().cloned().collect()),
        }
    }

    /// Gives all its parameters to a command that creates or sets a saved view.
    #[doc(hidden)]
    pub fn store(&self, command: Command) -> Command {
        command
            .with("eye", self.eye.write())
            .with("target", self.target.write())
            .with("up", self.up.write())
            .with("parallel", self.parallel.write())
            .with("section_box", self.section_box.write())
            .with("cut_above", self.cut_above.write())
            .with("cut_height", self.cut_height.write())
            .with("hidden_kinds", self.hidden_kinds.write())
    }

    /// Has a session show this. It keeps the size of its view, and any hidden elements.
    pub fn restore(&self, session: &mut Session) {
        let (camera, back) = (&mut session.camera, self.eye - self.target);
        (camera.focus, camera.distance) = (self.target, back.length().max(tolerance::JOIN));
        (camera.cut, camera.is_parallel) = (None, self.parallel == Some(true));
        camera.look_from(back);
        if is_plumb(back) {
            let up = self.up.unwrap_or(DVec2::Y * back.z.signum());
            camera.yaw = DVec2::Y.angle_to(up * back.z.signum());
        }
        let height = self.cut_height.unwrap_or(Camera::CUT_HEIGHT);
        let above = self.cut_above.map(|_| Cutaway::AboveLevel(height));
        session.cutaway = self.section_box.map(Cutaway::Outside).or(above);
        session.scope.level = self.cut_above.map(Link::id).or(session.scope.level);
        session.scope.hidden_kinds = self.hidden_kinds.iter().flatten().cloned().collect();
    }

    fn fault(&self) -> Option<&'static str> {
        Some(match self {
            _ if self.eye.distance(self.target) <= tolerance::JOIN => {
                "`eye` and `target` must be apart"
            }
            _ if self.up.is_some_and(|it| it.length() <= tolerance::LENGTH) => {
                "`up` must be a direction, such as [0, 1]"
            }
            _ if self.section_box.is_some() && self.cut_above.is_some() => {
                "give it a `section_box` or a level to `cut_above`, not both"
            }
            _ => return None,
        })
    }
}

fn is_plumb(direction: DVec3) -> bool {
    direction.truncate().length() <= tolerance::LENGTH
}

impl Element for SavedView {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        if let Some(fault) = self.fault() {
            return Err(Error::invalid(fault));
        }
        // It may be a plugin's kind, which this program lacks.
        let unknown =
            (self.hidden_kinds.iter().flatten()).filter(|it| cx.schemas().get(it).is_none());
        let warnings = unknown.map(|it| {
            Error::invalid(format!(
                "`hidden_kinds` has {it:?}, but no kind has that name"
            ))
        });
        Ok(warnings.fold(Description::default(), Description::warning))
    }
}
