//! Sends each event to the tool or gesture that is under way.

use std::mem;

use corbel_model::Id;
use corbel_scene::ProjectMut;

use super::{
    event::Event,
    state::{Mode, Session},
};

impl Session {
    /// Responds to an event.
    pub fn handle(&mut self, project: &mut ProjectMut<'_>, event: Event) {
        if self.holds_back(event) {
            return;
        }
        match event {
            Event::Clock(now) => return self.now = now,
            Event::Move(pixel) => self.pointer = pixel,
            Event::Shift(held) => self.shift = held,
            Event::Control(held) => self.control = held,
            Event::Tab if self.tab_cycles() => self.hover_next(project.view()),
            Event::Tab => self.measure_to = self.measure_to.next(),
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

    /// Makes a level the active one, and shows it. A tool in use starts over.
    pub fn set_level(&mut self, project: &mut ProjectMut<'_>, level: Id) {
        self.scope.level = Some(level);
        self.scope.hidden.remove(&level);
        self.restart_tool();
        self.refresh(project);
        self.handle(project, Event::Move(self.pointer));
    }
}
