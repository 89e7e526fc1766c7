//! Gives a name to whatever waits for one.

use corbel_model::Schema;
use corbel_scene::{Command, ProjectMut};

use super::{naming::Naming, state::Session};

impl Session {
    /// Ends the wait for a name. With none, a new element is made unnamed, and others stay as they
    /// are. An empty one takes their names away. A tool in use goes on to its next element.
    #[doc(hidden)]
    pub fn give_name(&mut self, project: &mut ProjectMut<'_>, name: Option<&str>) {
        let name = name.map(|it| Some(it.trim()).filter(|it| !it.is_empty()));
        let command = match (self.naming.take(), name) {
            (Some(Naming::New(_, create)), _) => create.with(Schema::NAME, name.flatten()),
            (Some(Naming::Existing(elements)), Some(name)) => {
                let set = |id| Command::set(id).with(Schema::NAME, name);
                Command::batch(elements.into_iter().map(set))
            }
            _ => return,
        };
        self.restart_tool();
        self.execute(project, &command);
        self.refresh(project);
    }
}
