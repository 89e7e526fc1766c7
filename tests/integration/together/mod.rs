//! Copies of a project that are edited apart, and brought together.

mod agents;
mod commands;
mod convergence;
#[cfg(all(feature = "editor", target_os = "linux"))]
mod editors;
pub(crate) mod flat;
mod generators;
mod in_turn;
mod random_turns;
mod rules;

use std::{
    io::{BufRead, BufReader},
    path::Path,
    process::{self, Child, Stdio},
    thread,
};

use corbel::{model::LostValue, prelude::*};

use crate::{program::PROGRAM, site::Site};

impl Site {
    /// A copy in a new file, in which `author` works.
    pub(crate) fn copy_for(&mut self, author: &str, folder: &Path) -> Self {
        let path = folder.join(format!("{author}.corbel"));
        self.0.project().document().save_copy(&path).unwrap();
        let mut document = Document::open(&path).unwrap();
        document.set_author(author);
        Self(Engine::new(CorbelPlugins, document))
    }

    pub(crate) fn take_from(&mut self, other: &mut Self) {
        let theirs = other.0.project().document();
        theirs.merge_into(self.0.project().document()).unwrap();
        self.0.project_mut().catch_up().unwrap();
    }

    pub(crate) fn lost(&mut self) -> Vec<LostValue> {
        let project = self.0.project();
        (project.document().lost_values(0, project.schemas())).unwrap()
    }
}

/// `corbel serve`, until it is dropped, which kills it.
pub(crate) struct Served {
    process: Child,
    /// The address of the room `house`.
    pub room: String,
}

impl Served {
    pub(crate) fn start(folder: &Path) -> Self {
        let mut command = process::Command::new(PROGRAM);
        command.arg("serve").arg(folder.join("rooms"));
        command.args(["--listen", "127.0.0.1:0"]);
        command
            .env_remove("CORBEL_TOKEN")
            .env_remove("CORBEL_READ_TOKEN");
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(process.stderr.take().unwrap()).lines();
        let greeting = log.next().unwrap().unwrap();
        thread::spawn(|| log.count());
        let room = greeting
            .rsplit(' ')
            .next()
            .unwrap()
            .replace("ROOM", "house");
        Self { process, room }
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
