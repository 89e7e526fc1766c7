//! Goes on with what a question has held back.

use std::mem;

use corbel_scene::ProjectMut;

use super::{
    event::Event,
    question::{Held, HeldCommand, Question},
    state::Session,
};
use crate::doubt::{Answer, Doubt, Purpose};

impl Session {
    /// Like [`set_dimension`](Self::set_dimension), but it asks first if the length is doubtful.
    #[doc(hidden)]
    pub fn type_dimension(&mut self, project: &mut ProjectMut<'_>, index: usize, text: &str) {
        let old = self
            .overlay
            .dimensions
            .get(index)
            .map_or(0.0, |it| it.1.length());
        let held = Held::Dimension(index, text.into());
        if !self.doubts_text(text, Purpose::Replacing(old), held) {
            self.set_dimension(project, index, text);
        }
    }

    /// Settles the [doubt](Self::doubt), if there is one.
    #[doc(hidden)]
    pub fn answer(&mut self, project: &mut ProjectMut<'_>, answer: Answer) {
        let Some(Question { doubt, held }) = self.question.take() else {
            return;
        };
        let (may_ask, units) = (mem::take(&mut self.may_ask), self.units);
        if let (
            Answer::Correct,
            Doubt::Length {
                instead: Some((_, meant)),
                ..
            },
        ) = (answer, doubt)
        {
            self.units = meant;
        }
        match (answer, held) {
            (Answer::Cancel, _) if self.action().is_none() => self.cancel(project),
            (Answer::Cancel, _) => self.typed.clear(),
            (_, Held::Event(event)) => self.handle(project, event),
            (_, Held::Dimension(index, text)) => self.set_dimension(project, index, &text),
            (_, Held::Command(held)) => self.run_held(project, *held, answer),
        }
        (self.may_ask, self.units) = (may_ask, units);
        self.handle(project, Event::Move(self.pointer));
        self.refresh(project);
    }

    fn run_held(&mut self, project: &mut ProjectMut<'_>, held: HeldCommand, answer: Answer) {
        let command = if answer == Answer::Correct {
            held.corrected
        } else {
            held.given
        };
        match held.tool {
            Some(tool) => {
                let next = self.finish(project, tool, Ok(command));
                if self.refusal.is_none() && self.waiting.is_none() {
                    self.mode = next;
                }
            }
            None => self.submit(project, command),
        }
    }
}
