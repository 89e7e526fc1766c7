//! The schedule that is on show.

use corbel_authoring::Session;
use corbel_drawings::schedule::Schedule;
use corbel_model::Id;
use corbel_scene::{Command, Contract, ProjectMut, ProjectRef};

pub(crate) struct Schedules {
    pub is_open: bool,
    /// The element that it shows, to which changes of order and columns go.
    pub stored: Option<Id>,
    pub schedule: Schedule,
}

impl Default for Schedules {
    fn default() -> Self {
        Self {
            is_open: false,
            stored: None,
            schedule: Schedule::new(Schedule::STANDARD[0]),
        }
    }
}

impl Schedules {
    pub(crate) fn open(&mut self, schedule: Id) {
        (self.is_open, self.stored) = (true, Some(schedule));
    }

    /// The schedule element that is on show.
    pub(crate) fn shown(&self) -> Option<Id> {
        self.stored.filter(|_| self.is_open)
    }

    /// Keeps up with changes to the schedule element.
    pub(crate) fn follow(&mut self, project: ProjectRef<'_>) {
        match self.stored.and_then(|id| project.get::<Schedule>(id)) {
            Some(stored) if *stored != self.schedule => self.schedule = stored.clone(),
            Some(_) => {}
            None if self.stored.take().is_some() => {
                self.schedule = Schedule::new(&self.schedule.of)
            }
            None => {}
        }
    }

    /// Runs a command, and shows the schedule that it makes.
    pub(crate) fn add(
        &mut self,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        command: &Command,
    ) {
        if let Some(id) = (session.execute(project, command)).and_then(|mut it| it.created.pop()) {
            self.open(id);
        }
    }

    pub(crate) fn change(
        &mut self,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        new: Schedule,
    ) {
        let Some(id) = self.stored else {
            return self.schedule = new;
        };
        let params = new.write().into_iter().zip(self.schedule.write());
        let changed = params.filter(|(new, old)| new != old);
        let set = changed.fold(Command::set(id), |set, ((name, value), _)| {
            set.with(name, value)
        });
        session.execute(project, &set);
    }
}
