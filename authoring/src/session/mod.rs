//! One user's state while editing. Each gesture is a preview laid over the document, and ends in
//! one command or in nothing.

mod action;
mod commands;
mod edits;
mod modelling;
mod select;
mod sight;
mod spaces;
mod tool;

use std::{
    collections::{BTreeMap, BTreeSet},
    mem,
    time::Duration,
};

pub use action::Action;
use corbel_model::{Error, Id, Result};
use corbel_scene::{Command, Dimension, Grip, Outcome, Pick, ProjectMut, ProjectRef};
use glam::{DVec2, DVec3};
use select::{Freedom, Gesture};

use crate::{
    Camera, Scope, SnapSettings, Snapped, Units,
    dimensions::{self, Reference},
    snap::{Query, Snapper},
};

/// With more elements selected than this, their grips would hide the model.
const MOST_WITH_GRIPS: usize = 40;

/// Something that the user did in the view.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The pointer went to a pixel.
    Move(DVec2),
    /// The main button went down.
    Press,
    /// It came up.
    Release,
    /// Shift went down or up.
    Shift(bool),
    /// A character was typed.
    Text(char),
    /// Takes back a character, or else a point.
    Backspace,
    /// Uses what was typed, or else finishes what is being drawn, or else repeats the last tool.
    Enter,
    /// Ends the tool or gesture, or else clears the selection.
    Escape,
    /// Changes what dimensions measure to.
    Tab,
    /// The time since some fixed moment.
    Clock(Duration),
}

/// What to draw over the model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overlay {
    /// Where the next point would go.
    pub snapped: Option<Snapped>,
    /// The points given so far, and that one.
    pub path: Vec<DVec3>,
    /// The selected elements' grips, each with its element and index.
    pub grips: Vec<(Id, usize, Grip)>,
    /// Dimensions, each with its element.
    pub dimensions: Vec<(Id, Dimension)>,
    /// Where a selection box began and where it is now, in pixels.
    pub marquee: Option<[DVec2; 2]>,
    /// The elements that exist only in the preview.
    pub previewed: Vec<Id>,
    /// The triangles of the faces that are picked or pointed at.
    pub faces: Vec<[DVec3; 3]>,
    /// The segments of the edges that are.
    pub edges: Vec<[DVec3; 2]>,
    /// The element that a click would act on.
    pub target: Option<Id>,
    /// Why the gesture cannot end where the pointer is.
    pub problem: Option<Error>,
}

enum Mode {
    Select(Gesture),
    Tool(tool::Progress),
}

impl Default for Mode {
    fn default() -> Self {
        Self::Select(Gesture::Idle)
    }
}

/// One user's tools, selection and view of a project.
#[derive(Default)]
pub struct Session {
    /// The view. Its `cut` follows the active level for as long as it has one.
    pub camera: Camera,
    /// The active level, and what is hidden.
    pub scope: Scope,
    /// Which snaps are in use.
    pub snaps: SnapSettings,
    /// How lengths are shown and typed.
    pub units: Units,
    /// The selected elements.
    pub selection: BTreeSet<Id>,
    /// For each kind of type, the one that new elements get.
    pub types: BTreeMap<&'static str, Id>,
    /// The last refusal, until it is taken or something succeeds.
    pub refusal: Option<Error>,
    /// What the last command left undone, until it is taken.
    pub warnings: Vec<String>,
    mode: Mode,
    last_action: Option<Action>,
    clipboard: Option<edits::Clipboard>,
    overlay: Overlay,
    freedom: Freedom,
    reference: Reference,
    typed: String,
    snapper: Snapper,
    pointer: DVec2,
    shift: bool,
    now: Duration,
    seen_revision: u64,
}

impl Session {
    /// Responds to an event.
    pub fn handle(&mut self, project: &mut ProjectMut<'_>, event: Event) {
        match event {
            Event::Clock(now) => return self.now = now,
            Event::Move(pixel) => self.pointer = pixel,
            Event::Shift(held) => self.shift = held,
            Event::Tab => self.reference = self.reference.next(),
            Event::Text(letter) if self.takes_text(letter) => self.typed.push(letter),
            _ => {}
        }
        let event = match event {
            Event::Backspace if self.typed.pop().is_some() => Event::Move(self.pointer),
            other => other,
        };
        self.clear_preview(project);
        self.mode = match mem::take(&mut self.mode) {
            Mode::Select(gesture) => self.select(project, gesture, event),
            Mode::Tool(progress) => self.use_tool(project, progress, event),
        };
        if matches!(
            event,
            Event::Press | Event::Release | Event::Enter | Event::Escape
        ) {
            self.typed.clear();
        }
        self.preview(project);
    }

    /// Brings the session up to date with changes made by anything else, the camera included.
    pub fn refresh(&mut self, project: &mut ProjectMut<'_>) {
        let view = project.view();
        // Once shown as active, a level stays so however levels are raised or added.
        self.scope.level = self.scope.active(view).map(|level| level.id);
        if self.camera.cut.is_some() {
            self.camera.cut = Some(self.elevation(view) + Camera::CUT_HEIGHT);
        }
        if mem::replace(&mut self.seen_revision, view.revision()) != view.revision() {
            self.clear_preview(project);
            self.selection.retain(|&id| project.view().contains(id));
            self.preview(project);
        }
        self.annotate(project.view());
    }

    /// Runs a command, ending any preview. A refusal is kept in [`refusal`](Self::refusal).
    pub fn execute(&mut self, project: &mut ProjectMut<'_>, command: &Command) -> Option<Outcome> {
        self.attempt(project, Ok(command.clone()))
    }

    /// What to draw over the model.
    pub fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    /// What has been typed and not yet entered.
    pub fn typed(&self) -> &str {
        &self.typed
    }

    /// Whether a character would go into a length, rather than be a shortcut.
    pub fn takes_text(&self, letter: char) -> bool {
        let wanted = match &self.mode {
            Mode::Tool(progress) => {
                progress.anchor().is_some() || !self.overlay.dimensions.is_empty()
            }
            Mode::Select(gesture) => gesture.is_drag() || !self.overlay.dimensions.is_empty(),
        };
        wanted
            && !letter.is_control()
            && (!self.typed.is_empty() || letter.is_ascii_digit() || "-.,".contains(letter))
    }

    /// The tool in use.
    pub fn action(&self) -> Option<Action> {
        match &self.mode {
            Mode::Tool(progress) => Some(progress.action),
            Mode::Select(_) => None,
        }
    }

    /// Whether no tool or gesture is under way.
    pub fn is_idle(&self) -> bool {
        matches!(self.mode, Mode::Select(Gesture::Idle))
    }

    /// What the user can do next.
    pub fn hint(&self) -> String {
        let hint = match &self.mode {
            Mode::Tool(progress) => progress.hint(),
            Mode::Select(gesture) => gesture.hint(self.selection.is_empty(), self.freedom).into(),
        };
        match self
            .overlay
            .dimensions
            .iter()
            .any(|(_, it)| it.drive == corbel_scene::Drive::Move)
        {
            true => format!("{hint} Tab measures to {}.", self.reference.next().name()),
            false => hint,
        }
    }

    fn attempt(
        &mut self,
        project: &mut ProjectMut<'_>,
        command: Result<Command>,
    ) -> Option<Outcome> {
        let result = command.and_then(|command| project.execute(&command));
        self.clear_preview(project);
        self.refusal = result.as_ref().err().cloned();
        self.warnings = result.iter().flat_map(|it| it.warnings.clone()).collect();
        result.ok()
    }

    /// Snapping and picking look at the model as it is stored.
    fn clear_preview(&mut self, project: &mut ProjectMut<'_>) {
        project.end_preview();
        project.keep_up();
    }

    /// Shows what would happen if the gesture ended where the pointer is.
    fn preview(&mut self, project: &mut ProjectMut<'_>) {
        self.overlay = Overlay::default();
        let mode = mem::take(&mut self.mode);
        let command = match &mode {
            Mode::Select(gesture) => self.preview_gesture(project, gesture),
            Mode::Tool(progress) => self.preview_tool(project.view(), progress),
        };
        self.mode = mode;
        match command.map(|command| project.preview(&command?)) {
            Some(Ok(outcome)) => self.overlay.previewed = outcome.created,
            Some(Err(problem)) => self.overlay.problem = Some(problem),
            None => {}
        }
        project.keep_up();
        self.annotate(project.view());
    }

    fn annotate(&mut self, project: ProjectRef<'_>) {
        // This runs every frame, so a large selection is judged by a few.
        self.freedom = Freedom::of(
            project,
            self.selection.iter().copied().take(MOST_WITH_GRIPS),
        );
        let selecting = matches!(self.mode, Mode::Select(_));
        let with_grips = self
            .selection
            .iter()
            .filter(|_| selecting && self.selection.len() <= MOST_WITH_GRIPS);
        let grips = with_grips.flat_map(|&id| {
            project
                .grips(id)
                .into_iter()
                .enumerate()
                .map(move |(n, it)| (id, n, it))
        });
        let is_usable =
            |grip: &Grip| self.camera.cut.is_none() || grip.along.is_none_or(|it| it.z.abs() < 0.5);
        self.overlay.grips = grips.filter(|(.., grip)| is_usable(grip)).collect();

        let measured: Vec<Id> = match (&self.mode, &self.overlay.previewed[..]) {
            (Mode::Select(Gesture::Reshaping { grips, .. }), _) => {
                grips.iter().map(|it| it.0).take(4).collect()
            }
            (Mode::Tool(progress), previewed) if matches!(progress.action, Action::Place(..)) => {
                previewed.iter().copied().take(2).collect()
            }
            _ if self.selection.len() == 1 => self.selection.iter().copied().collect(),
            _ => Vec::new(),
        };
        self.overlay.dimensions.clear();
        for &id in &measured {
            let all = match measured.len() {
                1 => dimensions::of(project, &self.scope, id, self.reference),
                _ => project.dimensions(id),
            };
            let is_upright = |it: &Dimension| (it.to - it.from).normalize_or_zero().z.abs() > 0.9;
            let shown = all.into_iter().filter(|it| {
                !is_upright(it) || selecting && measured.len() == 1 && self.camera.cut.is_none()
            });
            self.overlay
                .dimensions
                .extend(shown.map(|dimension| (id, dimension)));
        }
    }

    fn snap(
        &mut self,
        project: ProjectRef<'_>,
        elevation: f64,
        anchor: Option<DVec3>,
        reshaped: &[Id],
    ) -> Option<Snapped> {
        let query = Query {
            camera: &self.camera,
            scope: &self.scope,
            settings: &self.snaps,
            pixel: self.pointer,
            elevation,
            anchor: anchor.map(|anchor| anchor.truncate()),
            shift: self.shift,
            now: self.now,
            reshaped,
        };
        self.overlay.snapped = self.snapper.snap(project, &query);
        self.overlay.snapped.clone()
    }

    /// The point that the typed text gives: a length from `anchor` towards another point, or two
    /// lengths along the axes, as in `6 x 4`.
    fn typed_point(&self, anchor: DVec3, towards: DVec3) -> Result<Pick> {
        let way = (towards - anchor).truncate();
        let offset = match self.typed.split_once(['x', 'X', '*']) {
            Some((x, y)) => DVec2::new(self.units.parse(x)?, self.units.parse(y)?) * way.signum(),
            None => {
                let aimless = || Error::invalid("move the pointer to give the length a direction");
                way.try_normalize().ok_or_else(aimless)? * self.units.parse(&self.typed)?
            }
        };
        Ok(Pick::new(
            corbel_kernel::plan::rounded(anchor.truncate() + offset).extend(anchor.z),
            None,
        ))
    }

    /// Runs `command`, and in the same step gives the first dimension of `element` the typed length.
    fn with_typed_dimension(
        &self,
        project: &mut ProjectMut<'_>,
        command: Command,
        element: Id,
    ) -> Result<Command> {
        let length = self.units.parse(&self.typed)?;
        project.preview(&command)?;
        project.rebuild();
        let first = dimensions::of(project.view(), &self.scope, element, self.reference)
            .into_iter()
            .next();
        let first = first.ok_or_else(|| Error::invalid("there is no dimension to type into"))?;
        Ok(Command::batch([
            command,
            dimensions::drive(project.view(), element, first, length)?,
        ]))
    }
}
