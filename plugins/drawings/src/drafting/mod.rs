//! Working on a view or sheet by hand, with no window. [`Drafting`] takes the same [`Event`]s as a
//! [`Session`], whose selection it shares, sends commands, and tells what to show.

mod anchor;
mod canvas;
mod contents;
mod damage;
mod drag;
mod freedom;
mod guides;
mod lens;
mod lift;
mod measure;
mod painting;
mod plan;
mod pull;
mod select;
mod tints;
mod tools;

use std::{collections::BTreeMap, mem, time::Duration};

use anchor::Anchors;
pub use canvas::Canvas;
pub use contents::{Contents, Entry, add_elevation, add_plan, add_sheet, add_standard_set, place};
use corbel_authoring::{Event, Session};
use corbel_model::{Error, Id};
use corbel_scene::{Command, Figure, ProjectMut, ProjectRef};
pub use damage::Damage;
use glam::DVec2;
pub use lens::Lens;
use measure::Measuring;
pub use plan::WorkingPlan;
use pull::Pull;
use select::Gesture;
pub use tools::{DraftingTool, Writing};

use crate::Rect;

/// How many pixels from something the pointer may be, to pick it or snap to it.
const REACH: f64 = 9.0;

/// What to draw over the picture, in its coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Marks {
    /// What a click or a release would make.
    pub ghost: Vec<Figure>,
    /// The points and lines that a dimension holds on to. A point has both ends at one place.
    pub held: Vec<[DVec2; 2]>,
    /// The one that a click would add or take away.
    pub pointed: Option<[DVec2; 2]>,
    /// Lines that show what the pointer has snapped in line with.
    pub guides: Vec<[DVec2; 2]>,
    /// The element that a click would select.
    pub hovered: Option<Id>,
    /// The box that is being drawn, to select or to crop.
    pub marquee: Option<Rect>,
    /// How far a drag has taken a part of the model, in words, or the distance that is being typed.
    pub distance: Option<String>,
    /// Why the gesture cannot end where the pointer is.
    pub problem: Option<Error>,
}

enum Mode {
    Select(Gesture),
    Pull(Pull),
    Measure(Measuring),
    /// With the tool's first point, once that is given.
    Draw(DraftingTool, Option<DVec2>),
    Write(Writing),
}

impl Default for Mode {
    fn default() -> Self {
        Self::Select(Gesture::Idle)
    }
}

/// What a gesture works on and with.
struct Desk<'a, 'w> {
    project: &'a mut ProjectMut<'w>,
    session: &'a mut Session,
    canvas: &'a Canvas,
    anchors: &'a mut Anchors,
    marks: &'a mut Marks,
    /// Where the pointer is in the picture.
    point: DVec2,
    /// The length in the picture of one pixel.
    pixel: f64,
    shift: bool,
    control: bool,
    is_double_click: bool,
    /// The view that the gesture asks to see.
    to_open: Option<Id>,
}

impl Desk<'_, '_> {
    /// Shows an element, or else the one that a command makes, as the command would leave it.
    fn ghost(&mut self, command: &Command, elements: &[Id]) {
        let (previewed, Some(sight)) = (self.project.preview(command), self.canvas.sight) else {
            return self.project.end_preview();
        };
        match previewed {
            Ok(outcome) => {
                let (project, all) = (self.project.view(), elements.iter().chain(&outcome.created));
                self.marks.ghost = all
                    .flat_map(|&id| project.symbol(id, &sight).figures)
                    .collect();
            }
            Err(problem) => self.marks.problem = Some(problem),
        }
        self.project.end_preview();
    }

    /// Runs a command. Returns what it made, unless it was refused.
    fn execute(&mut self, command: &Command) -> Option<Vec<Id>> {
        Some(self.session.execute(self.project, command)?.created)
    }
}

/// One user's look at a drawing, and the gesture that is under way in it.
#[derive(Default)]
pub struct Drafting {
    /// Which part of it is on the screen.
    pub lens: Lens,
    /// How long one refresh may take. By default it always finishes.
    pub patience: Option<Duration>,
    canvas: Option<Canvas>,
    /// How the others were last looked at.
    lenses: BTreeMap<Id, Lens>,
    wants_fit: bool,
    edition: u64,
    mode: Mode,
    marks: Marks,
    anchors: Anchors,
    pointer: DVec2,
    shift: bool,
    control: bool,
    now: Duration,
    last_press: Option<(Duration, DVec2)>,
}

impl Drafting {
    /// Shows a view or sheet, as it was last looked at.
    pub fn open(&mut self, drawing: Id) {
        if self.shown() == Some(drawing) {
            return;
        }
        self.lenses.extend(self.shown().map(|id| (id, self.lens)));
        let (known, screen) = (self.lenses.get(&drawing), self.lens.screen);
        self.wants_fit = known.is_none();
        self.lens = known.copied().unwrap_or_default();
        self.lens.screen = screen;
        self.canvas = Some(Canvas::new(drawing));
        self.cancel();
    }

    /// The view or sheet that is open.
    pub fn shown(&self) -> Option<Id> {
        self.canvas.as_ref().map(|it| it.id)
    }

    /// Takes in changes to the project. While there are none, it does no work.
    pub fn refresh(&mut self, project: ProjectRef<'_>) {
        if self.canvas.take_if(|it| !project.contains(it.id)).is_some() {
            self.cancel();
        }
        let Some(canvas) = &mut self.canvas else {
            return;
        };
        self.edition += u64::from(canvas.update(project, self.patience));
        self.lens.set_scale(canvas.blank.scale);
        if self.wants_fit && project.backlog() == 0 && !canvas.is_behind() {
            self.wants_fit = false;
            canvas.bounds().into_iter().for_each(|it| self.lens.fit(it));
        }
    }

    /// Has the next [`refresh`](Self::refresh) zoom to the whole drawing.
    pub fn fit(&mut self) {
        self.wants_fit = true;
    }

    /// A number that changes whenever the picture does.
    pub fn edition(&self) -> u64 {
        self.edition
    }

    /// What the lens shows, as so many opaque RGBA pixels across and down.
    pub fn raster(&self, size: [u32; 2]) -> Option<Vec<u8>> {
        let painted = (self.canvas.as_ref()?).paint(&[self.lens.window()], size, 1.0);
        let blank = || vec![u8::MAX; 4 * size[0] as usize * size[1] as usize];
        Some(painted.into_iter().next()?.unwrap_or_else(blank))
    }

    /// The drawing that is open.
    pub fn canvas(&mut self) -> Option<&mut Canvas> {
        self.canvas.as_mut()
    }

    /// The size of the paper, if it is a sheet that is open.
    pub fn paper(&self) -> Option<DVec2> {
        self.canvas.as_ref()?.blank.paper
    }

    /// Why the drawing cannot be shown, if it cannot.
    pub fn fault(&self) -> Option<&Error> {
        self.canvas.as_ref()?.fault.as_ref()
    }

    /// What to draw over the picture.
    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    /// The dimensions that cannot be measured and so print nothing, each with a place to flag it at.
    pub fn lost(&self) -> &[(Id, DVec2)] {
        self.canvas.as_ref().map_or(&[], |it| &it.lost)
    }

    /// Responds to an event.
    pub fn handle(&mut self, project: &mut ProjectMut<'_>, session: &mut Session, event: Event) {
        match event {
            Event::Clock(now) => return self.now = now,
            Event::Move(pixel) => self.pointer = pixel,
            Event::Shift(held) => self.shift = held,
            Event::Control(held) => self.control = held,
            _ => {}
        }
        let is_double_click = event == Event::Press && self.note_press();
        self.step(project, session, |desk, mode| {
            desk.is_double_click = is_double_click;
            match mode {
                Mode::Select(gesture) => desk.select(gesture, event),
                Mode::Pull(pull) => desk.pull(pull, event),
                Mode::Measure(measuring) => desk.measure(measuring, event),
                Mode::Draw(tool, first) => desk.draw(tool, first, event),
                Mode::Write(writing) => desk.write(writing, event),
            }
        });
    }

    /// Whether a character would go into a distance, rather than be a shortcut.
    pub fn takes_text(&self, letter: char) -> bool {
        let starts_length = letter.is_ascii_digit() || "-.,".contains(letter);
        matches!(&self.mode, Mode::Pull(pull)
            if !letter.is_control() && (starts_length || !pull.typed.is_empty()))
    }

    /// Ends the tool or gesture, and changes nothing.
    pub fn cancel(&mut self) {
        (self.mode, self.marks) = Default::default();
    }

    /// What the user can do next.
    pub fn hint(&self) -> &'static str {
        match (&self.mode, &self.canvas) {
            (_, None) => "Choose a drawing on the right, or add one.",
            (Mode::Select(_), Some(canvas)) => select::hint(canvas),
            (Mode::Pull(_), _) => {
                "Let go to finish, or type a distance. Shift keeps to one direction. Esc cancels."
            }
            (Mode::Measure(measuring), _) => measuring.hint(),
            (Mode::Draw(tool, first), _) => tool.hint(first.is_some()),
            (Mode::Write(_), _) => "Type the note. Shift+Enter starts a line, and Enter finishes.",
        }
    }

    fn step(
        &mut self,
        project: &mut ProjectMut<'_>,
        session: &mut Session,
        next: impl FnOnce(&mut Desk<'_, '_>, Mode) -> Mode,
    ) {
        project.keep_up();
        self.refresh(project.view());
        let Some(canvas) = self.canvas.as_ref().filter(|it| it.has_picture()) else {
            return;
        };
        self.marks = Marks::default();
        let mut desk = Desk {
            project,
            session,
            canvas,
            anchors: &mut self.anchors,
            marks: &mut self.marks,
            point: self.lens.point(self.pointer),
            pixel: self.lens.length(1.0),
            shift: self.shift,
            control: self.control,
            is_double_click: false,
            to_open: None,
        };
        self.mode = next(&mut desk, mem::take(&mut self.mode));
        if let Some(view) = desk.to_open {
            session.selection.clear();
            self.open(view);
        }
    }

    /// Returns whether it is the second of a double click.
    fn note_press(&mut self) -> bool {
        const SOON: Duration = Duration::from_millis(450);
        let is_second = self.last_press.take().is_some_and(|(when, at)| {
            self.now.saturating_sub(when) < SOON && at.distance(self.pointer) < REACH / 2.0
        });
        self.last_press = (!is_second).then_some((self.now, self.pointer));
        is_second
    }
}
