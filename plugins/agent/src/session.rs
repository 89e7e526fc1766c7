//! A project that a program has open.

use std::{
    fs,
    path::{self, Path, PathBuf},
};

use bevy_app::{App, Plugins};
use corbel_model::{Code, Document, Error, Result, Value};
use corbel_scene::{Engine, Progress, Script};
use corbel_sync::{Address, Connection, Presence, sync};

use crate::{ElementMesh, Reply, budget::Budget, meshes, tools};

/// What a [`Session`] opens, and for whom.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The project's file. With none, it is an empty project in memory.
    pub file: Option<PathBuf>,
    /// Whether a missing file is made, with no elements. One is always fetched from a room.
    pub create: bool,
    /// Who makes the steps, unless that is the user.
    pub author: Option<String>,
    /// The server's room to keep the file in step with.
    pub room: Option<Address>,
    /// Keeps replies small, and the files that tools name within the project's folder.
    pub is_for_agent: bool,
}

/// A project with a kernel of its own. Each call first takes in what others have done to its file.
pub struct Session {
    pub(crate) engine: Engine,
    pub(crate) progress: Progress,
    pub(crate) budget: Budget,
    pub(crate) room: Option<JoinedRoom>,
    has_edits: bool,
    /// The folder that tools may not leave.
    allowed_folder: Option<PathBuf>,
}

pub(crate) struct JoinedRoom {
    pub address: Address,
    pub connection: Connection,
    file: PathBuf,
}

impl Session {
    /// Opens a project with the kinds that `plugins` add. A room that cannot be reached is tried
    /// again in the background, provided that there is a file to work on meanwhile.
    pub fn open<M>(plugins: impl Plugins<M>, settings: Settings) -> Result<Self> {
        let absolute =
            |file: &Path| path::absolute(file).map_err(|cause| Error::io("open", file, &cause));
        let file = settings.file.as_deref().map(absolute).transpose()?;
        let room = (settings
            .room
            .map(|it| JoinedRoom::join(file.as_deref(), it)))
        .transpose()?;
        let mut document = match &file {
            Some(file) => open(file, settings.create)?,
            None => Document::temporary()?,
        };
        if let Some(author) = settings.author {
            document.set_author(author);
        }
        if let Some(room) = &room {
            (room.connection).set_presence(Presence::new(document.author()));
        }
        // From here on, the file's steps outlast its replacement.
        document.catch_up()?;
        let progress = Progress::default();
        let shared = progress.clone();
        let watched = move |app: &mut App| _ = app.insert_resource(shared.clone());
        let folder = file.map_or_else(|| ".".into(), |it| it.with_file_name(""));
        Ok(Self {
            engine: Engine::new((plugins, watched), document),
            progress,
            budget: Budget::new(settings.is_for_agent),
            room,
            has_edits: false,
            allowed_folder: settings.is_for_agent.then_some(folder),
        })
    }

    /// Runs one of the tools that `docs/automation.md` lists. `arguments` is an object.
    pub fn call(&mut self, tool: &str, arguments: &Value) -> Result<Reply> {
        let tool = tools::named(tool)?;
        match self.engine() {
            // A project whose file is gone can still be copied to another.
            Err(error) if error.code() == Code::FILE_REPLACED && tool.name == "branch" => {}
            caught_up => _ = caught_up?,
        }
        let mut reply = (tool.call)(self, arguments)?;
        self.budget.fit_reply(&mut reply.data);
        Ok(self.with_notice(reply))
    }

    /// Reads a script, which may use the operations of this session's plugins.
    pub fn parse(&mut self, text: &str) -> Result<Script> {
        Script::parse_with(text, self.engine.project_mut().view().operations())
    }

    /// Runs a script, and replies as the tool `apply` does.
    pub fn run(&mut self, script: &Script) -> Result<Reply> {
        self.engine()?;
        let reply = tools::execute(self, |project| project.run(script))?;
        Ok(self.with_notice(reply))
    }

    /// Tells of a copy that has replaced the file. The connection may have found it first.
    fn with_notice(&mut self, mut reply: Reply) -> Reply {
        let rooms = (self.room.as_ref()).and_then(|room| room.connection.take_notice());
        let own = self.engine.project_mut().view().document().take_notice();
        if let Some(notice) = rooms.or(own) {
            reply.data["notice"] = notice.into();
        }
        reply
    }

    /// The meshes of the elements that pass a filter, which is given as to the tool `measure`.
    pub fn meshes(&mut self, filter: &Value) -> Result<Vec<ElementMesh>> {
        meshes::of(self.engine()?.project(), &tools::read(filter)?)
    }

    /// The engine, with all that others have done so far.
    pub fn engine(&mut self) -> Result<&mut Engine> {
        self.engine.project_mut().catch_up()?;
        Ok(&mut self.engine)
    }

    /// Leaves the room once it has every step that was made here. After an error the file has them.
    pub fn leave(&mut self) -> Result<()> {
        if self.has_edits {
            // A file that has been replaced since the last call gets them, or they are saved beside it.
            self.engine().ok();
        }
        match self.room.take().filter(|_| self.has_edits) {
            Some(room) => sync(&room.file, &room.address).map(drop),
            None => Ok(()),
        }
    }

    /// Notes that it has made steps, and sends them to any room.
    pub(crate) fn send_edits(&mut self) {
        self.has_edits = true;
        self.room.iter().for_each(|room| room.connection.send_now());
    }

    /// Where the file is that a tool was asked to read or write.
    pub(crate) fn locate(&self, name: &Path) -> Result<PathBuf> {
        let Some(folder) = &self.allowed_folder else {
            return Ok(name.to_owned());
        };
        let path = folder.join(name);
        let real = |it: &Path| fs::canonicalize(it).map_err(|cause| Error::io("find", it, &cause));
        let is_there = fs::symlink_metadata(&path).is_ok();
        let nearest = path.parent().filter(|_| !is_there).unwrap_or(&path);
        if real(nearest)?.starts_with(real(folder)?) {
            return Ok(path);
        }
        let (name, folder) = (name.display(), folder.display());
        let message = format!("{name} is outside the project's folder; choose a file in {folder}");
        Err(Error::new(Code::ACCESS_DENIED, message))
    }
}

fn open(file: &Path, create: bool) -> Result<Document> {
    if create && !file.exists() {
        match Document::in_memory()?.save_copy(file) {
            // Another program made it meanwhile.
            Err(error) if error.code() == Code::FILE_EXISTS => {}
            made => made?,
        }
    }
    Document::open(file)
}

impl JoinedRoom {
    fn join(file: Option<&Path>, address: Address) -> Result<Self> {
        let file = file.ok_or_else(|| Error::invalid("a project in a room needs a file"))?;
        // A reader's own steps are refused, and the connection's status says so.
        let can_wait = [Code::CONNECTION_FAILED, Code::ACCESS_DENIED];
        match sync(file, &address) {
            Err(error) if !(can_wait.contains(&error.code()) && file.exists()) => {
                return Err(error);
            }
            _ => {}
        }
        Ok(Self {
            connection: Connection::open(file.to_owned(), address.clone(), || {}),
            address,
            file: file.to_owned(),
        })
    }
}
