//! Holds back what is surely a mistake. Typed text is judged before it is used, since it need not
//! make a command yet, and all else as the command that it makes.

use corbel_scene::{Command, ProjectRef};

use super::{
    action::Action,
    event::Event,
    gesture::Gesture,
    question::{Held, HeldCommand, Question},
    state::{Mode, Session},
};
use crate::doubt::{self, Doubt, Purpose};

impl Session {
    /// What the user is being asked about. Events are ignored until it is [answered](Self::answer).
    #[doc(hidden)]
    pub fn doubt(&self) -> Option<&Doubt> {
        self.question.as_ref().map(|it| &it.doubt)
    }

    /// Whether an event is not to be acted on, because a question is open or it raises one.
    pub(super) fn holds_back(&mut self, event: Event) -> bool {
        if self.question.is_some() {
            return !matches!(event, Event::Clock(_) | Event::Shift(_) | Event::Control(_));
        }
        let is_drag = matches!(&self.mode, Mode::Select(gesture) if gesture.is_drag());
        let uses_text = event == Event::Enter || event == Event::Release && is_drag;
        let purpose = self
            .purpose_of_text()
            .filter(|_| uses_text && !self.typed.is_empty());
        purpose.is_some_and(|it| self.doubts_text(&self.typed.clone(), it, Held::Event(event)))
    }

    /// Asks about typed text, if it is doubtful.
    pub(super) fn doubts_text(&mut self, text: &str, purpose: Purpose, held: Held) -> bool {
        let doubt = doubt::in_text(text, self.units, purpose).filter(|_| self.may_ask);
        self.question = doubt.map(|doubt| Question { doubt, held });
        self.question.is_some()
    }

    /// Asks about a command, if it is doubtful.
    pub(super) fn doubts_command(&mut self, project: ProjectRef<'_>, command: &Command) -> bool {
        let found = self
            .may_ask
            .then(|| doubt::in_command(project, command, self.units));
        let Some((doubt, corrected)) = found.flatten() else {
            return false;
        };
        let (given, tool) = (command.clone(), None);
        let held = Held::Command(Box::new(HeldCommand {
            given,
            corrected,
            tool,
        }));
        (self.question, self.refusal) = (Some(Question { doubt, held }), None);
        true
    }

    /// Judges a held command again, since others may edit while the question is open.
    pub(super) fn review_question(&mut self, project: ProjectRef<'_>) {
        if let Some(Question {
            doubt,
            held: Held::Command(held),
        }) = &mut self.question
        {
            match doubt::in_command(project, &held.given, self.units) {
                Some(current) => (*doubt, held.corrected) = current,
                None => self.question = None,
            }
        }
    }

    /// What a typed length would be for. An angle of rotation is none.
    fn purpose_of_text(&self) -> Option<Purpose> {
        let first_dimension = || {
            Some(Purpose::Replacing(
                self.overlay.dimensions.first()?.1.length(),
            ))
        };
        match &self.mode {
            Mode::Tool(tool)
                if tool.action.by_degrees().is_some() || tool.action == Action::Measure =>
            {
                None
            }
            Mode::Tool(tool) if tool.anchor().is_none() => Some(Purpose::Distance),
            Mode::Tool(tool)
                if matches!(tool.action, Action::Place(..)) && tool.topology().is_none() =>
            {
                Some(Purpose::Size)
            }
            Mode::Select(Gesture::Reshaping { grip, .. })
                if grip.along.is_none_or(|it| it.z != 0.0) =>
            {
                Some(Purpose::Size)
            }
            Mode::Select(Gesture::Idle) => first_dimension(),
            _ => Some(Purpose::Distance),
        }
    }
}
