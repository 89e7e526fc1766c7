//! What a session holds, and what can be read from that alone.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use corbel_model::{Error, Id, Result};
use corbel_scene::{Identity, Postponed, ProjectRef};
use glam::DVec2;

use super::{
    action::Action,
    clipboard::Clipboard,
    gesture::{Editability, Gesture, Nudging},
    hovering::Hovering,
    naming::Naming,
    overlay::Overlay,
    progress::Progress,
    question::Question,
};
use crate::{
    camera::Camera,
    dimensions::MeasureTo,
    scope::Scope,
    section_box::Cutaway,
    snap::{SnapSettings, Snapper},
    units::Units,
};

pub(super) enum Mode {
    Select(Gesture),
    Tool(Progress),
}

impl Default for Mode {
    fn default() -> Self {
        Self::Select(Gesture::Idle)
    }
}

/// A command that waits for its solids.
pub(super) struct Waiting {
    pub command: Postponed,
    /// The tool that sent it, with all its picks.
    pub tool: Option<Progress>,
}

/// One user's tools, selection and view of a project.
#[derive(Default)]
pub struct Session {
    /// The view. Its `cut` follows the active level for as long as it has one.
    pub camera: Camera,
    /// The active level, and what is hidden.
    pub scope: Scope,
    /// What is cut from the 3D view. The camera's section box follows it.
    #[doc(hidden)]
    pub cutaway: Option<Cutaway>,
    /// What the last command made, until it is taken.
    #[doc(hidden)]
    pub created: Vec<Id>,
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
    /// Whether a command may be [postponed](Self::postponed). Whoever sets this must then
    /// [`resume`](Self::resume) it.
    #[doc(hidden)]
    pub may_postpone: bool,
    /// Whether a tool may wait for the name of what it places. Whoever sets this must then call
    /// [`give_name`](Self::give_name), and send no clicks or keys until then.
    #[doc(hidden)]
    pub asks_for_names: bool,
    /// What waits for a name.
    #[doc(hidden)]
    pub naming: Option<Naming>,
    /// What a plan's drawing has at a pixel, nearest first, such as a door whose swing is there.
    /// Whoever shows the drawing sets this before each [`Event::Move`](super::Event::Move).
    #[doc(hidden)]
    pub drawn_at: (DVec2, Vec<Id>),
    /// Whether what is surely a mistake waits as a [doubt](Self::doubt). Whoever sets this must then
    /// [`answer`](Self::answer) it.
    #[doc(hidden)]
    pub may_ask: bool,
    pub(super) question: Option<Question>,
    /// How far above its level the plan is cut, if its drawing has a height of its own.
    #[doc(hidden)]
    pub cut_height: Option<f64>,
    pub(super) waiting: Option<Waiting>,
    pub(super) mode: Mode,
    pub(super) last_action: Option<Action>,
    pub(super) clipboard: Option<Clipboard>,
    /// Each a cutter and its target, of which just one was last cut to the clipboard.
    pub(super) carvings: BTreeSet<(Id, Id)>,
    pub(super) overlay: Overlay,
    pub(super) hovering: Hovering,
    pub(super) nudging: Nudging,
    pub(super) editability: Editability,
    pub(super) measure_to: MeasureTo,
    pub(super) typed: String,
    pub(super) snapper: Snapper,
    pub(super) pointer: DVec2,
    pub(super) shift: bool,
    pub(super) control: bool,
    pub(super) now: Duration,
    pub(super) seen_revision: u64,
}

impl Session {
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
            && (!self.typed.is_empty() || letter.is_ascii_digit() || "-.,<".contains(letter))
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
            Mode::Select(gesture) => gesture
                .hint(
                    self.selection.is_empty(),
                    self.camera.cut.is_some(),
                    self.editability,
                )
                .into(),
        };
        let measures = || format!("Tab measures to {}.", self.measure_to.next().name());
        match (self.hovering.tab_measures, self.hovering.has_several()) {
            (true, true) => format!("{hint} {} Shift+Tab picks what is behind.", measures()),
            (true, false) => format!("{hint} {}", measures()),
            (false, true) => format!("{hint} Tab picks what is behind."),
            (false, false) => hint,
        }
    }

    /// The type that new elements of a kind get: the chosen one, or else the first by name.
    pub fn type_for(&self, project: ProjectRef<'_>, kind: &str) -> Option<Id> {
        let kind = project
            .schemas()
            .type_of(project.schemas().get(kind)?)?
            .kind();
        let name = |id| project.get::<Identity>(id).map(|it| (&it.name, &it.mark));
        let chosen = self
            .types
            .get(kind)
            .copied()
            .filter(|&id| project.contains(id));
        chosen.or_else(|| project.of_kind(kind).min_by_key(|&id| name(id)))
    }

    /// Has a tool go back to its first step.
    pub(super) fn restart_tool(&mut self) {
        if let Mode::Tool(progress) = &mut self.mode {
            *progress = Progress::new(progress.action);
        }
    }

    pub(super) fn selected(&self) -> Result<&BTreeSet<Id>> {
        Some(&self.selection)
            .filter(|it| !it.is_empty())
            .ok_or_else(|| Error::invalid("select something first"))
    }

    /// Whether the tool in use has been given points of which it has made nothing yet.
    #[doc(hidden)]
    pub fn has_loose_points(&self) -> bool {
        matches!(&self.mode, Mode::Tool(it) if it.chain.is_empty() && !it.picks.is_empty())
    }

    /// Whether each click of the tool in use makes an element.
    #[doc(hidden)]
    pub fn places_by_one_click(&self) -> bool {
        matches!(&self.mode, Mode::Tool(it) if matches!(it.action, Action::Place(..)) && it.needed() == 1 && !it.is_open_ended())
    }

    /// Whether there is anything to paste.
    #[doc(hidden)]
    pub fn has_copy(&self) -> bool {
        self.clipboard.is_some()
    }

    pub(super) fn clipboard(&self) -> Result<&Clipboard> {
        self.clipboard
            .as_ref()
            .ok_or_else(|| Error::invalid("copy something first"))
    }
}
