//! The tools, and the gestures of those that take one or two points.

use corbel_authoring::{Event, Session};
use corbel_model::Id;
use corbel_scene::{Command, Contract, Parameter, ProjectMut};
use glam::DVec2;

use super::{Desk, Drafting, Mode, contents, measure::Measuring};
use crate::{Note, Rect};

/// A way to work on a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DraftingTool {
    /// Makes dimensions.
    Dimension,
    /// Makes notes.
    Note,
    /// Makes notes that point at something.
    Leader,
    /// Makes a section from its line in a plan.
    Section,
    /// Chooses the part of the view that shows.
    Crop,
}

impl DraftingTool {
    pub(super) fn hint(self, has_begun: bool) -> &'static str {
        match (self, has_begun) {
            (Self::Leader, false) => "Click what the note points at.",
            (Self::Section, false) => "Click where the section's line starts.",
            (Self::Section, true) => {
                "Click where it ends. The section looks to the left of the line."
            }
            (Self::Crop, false) => {
                "Click a corner of the part to show, or press Enter to show all."
            }
            (Self::Crop, true) => "Click the opposite corner.",
            _ => "Click where the note's text starts.",
        }
    }
}

/// A note whose text is being typed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Writing {
    /// What it says so far.
    pub text: String,
    /// Where it starts in the picture.
    pub at: DVec2,
    leader: Option<DVec2>,
    /// The note, if it is not a new one.
    of: Option<Id>,
}

impl Drafting {
    /// Whether a tool can be used in the drawing that is open.
    pub fn offers(&self, tool: DraftingTool) -> bool {
        let sight = self.canvas.as_ref().and_then(|it| it.sight);
        sight.is_some_and(|it| tool != DraftingTool::Section || it.plan_cut().is_some())
    }

    /// Takes up a tool, if it is [offered](Self::offers).
    pub fn start(&mut self, tool: DraftingTool) {
        if self.offers(tool) {
            self.cancel();
            self.mode = match tool {
                DraftingTool::Dimension => Mode::Measure(Measuring::default()),
                _ => Mode::Draw(tool, None),
            };
        }
    }

    /// The tool in use.
    pub fn tool(&self) -> Option<DraftingTool> {
        match &self.mode {
            Mode::Select(_) | Mode::Pull(_) | Mode::Write(_) => None,
            Mode::Measure(_) => Some(DraftingTool::Dimension),
            Mode::Draw(tool, _) => Some(*tool),
        }
    }

    /// Starts changing a note's text or a dimension's references, or opens a view.
    pub fn edit(&mut self, project: &mut ProjectMut<'_>, session: &mut Session, element: Id) {
        self.step(project, session, |desk, _| desk.edit(element));
    }

    /// The note that is being typed. [`Event::Enter`] finishes it, and [`Event::Escape`] drops it.
    pub fn writing(&mut self) -> Option<&mut Writing> {
        match &mut self.mode {
            Mode::Write(writing) => Some(writing),
            _ => None,
        }
    }
}

impl Desk<'_, '_> {
    pub(super) fn edit(&mut self, element: Id) -> Mode {
        let project = self.project.view();
        self.to_open = project.get::<crate::View>(element).map(|_| element);
        let writing = project.get::<Note>(element).map(|note| Writing {
            text: note.text.clone(),
            at: note.at,
            leader: note.leader,
            of: Some(element),
        });
        (writing.map(Mode::Write).or_else(|| self.remeasure(element))).unwrap_or_default()
    }

    pub(super) fn draw(&mut self, tool: DraftingTool, first: Option<DVec2>, event: Event) -> Mode {
        use DraftingTool::{Crop, Leader, Section};
        let point = match (tool, first) {
            (Section, _) => self.aligned(self.point, first.as_slice()),
            (Crop, _) => self.on_grid(self.point),
            (Leader, None) => self.on_model(self.point),
            _ => self.among_notes(self.point, None),
        };
        let writing = Writing {
            text: String::new(),
            at: point,
            leader: first,
            of: None,
        };
        match (event, tool, first) {
            (Event::Escape, _, None) => return Mode::default(),
            (Event::Escape | Event::Backspace, ..) => return Mode::Draw(tool, None),
            (Event::Press, Leader | Section | Crop, None) => return Mode::Draw(tool, Some(point)),
            (Event::Enter, Crop, None) => return self.crop(None),
            (_, Leader | Section | Crop, None) => {}
            (Event::Press, Crop, Some(corner)) => return self.crop(Some(vec![corner, point])),
            (_, Crop, Some(corner)) => self.marks.marquee = Some(Rect::between(corner, point)),
            (_, Section, Some(start)) => self.cut([start, point], event),
            (Event::Press, ..) => return self.write(writing, Event::Move(point)),
            _ => self.ghost(&self.noting(&writing, "Note"), &[]),
        }
        Mode::Draw(tool, first)
    }

    fn crop(&mut self, corners: Option<Vec<DVec2>>) -> Mode {
        self.execute(&Command::set(self.canvas.id).with("crop", corners.write()));
        Mode::default()
    }

    fn cut(&mut self, line: [DVec2; 2], event: Event) {
        let command = contents::add_section(self.project.view(), line, self.canvas.blank.scale);
        match event {
            Event::Press => self.to_open = self.execute(&command).and_then(|mut it| it.pop()),
            _ if line[0] != line[1] => self.ghost(&command, &[]),
            _ => {}
        }
    }

    pub(super) fn write(&mut self, writing: Writing, event: Event) -> Mode {
        let text = writing.text.trim_end();
        match event {
            Event::Escape => return Mode::default(),
            Event::Enter if text.is_empty() => return Mode::default(),
            Event::Enter => {
                if let Some(made) = self.execute(&self.noting(&writing, text)) {
                    self.session.selection = made.into_iter().chain(writing.of).collect();
                    return Mode::default();
                }
            }
            _ => self.marks.guides = Vec::from_iter(writing.leader.map(|it| [it, writing.at])),
        }
        Mode::Write(writing)
    }

    fn noting(&self, writing: &Writing, text: &str) -> Command {
        let new = || {
            Command::create(Note::KIND)
                .with("view", self.canvas.id.to_string())
                .with("at", writing.at.write())
                .with("leader", writing.leader.write())
        };
        writing.of.map_or_else(new, Command::set).with("text", text)
    }
}
