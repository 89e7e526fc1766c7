use bevy_app::{App, Plugin, Update};
use bevy_ecs::prelude::*;
use corbel_model::{Code, Error, Result};

use crate::{Command, Outcome, Project, ProjectMut};

/// Runs [`Request`]s and keeps every [`Project`]'s entities current.
#[derive(Default)]
pub struct ScenePlugin;

/// All that Corbel does in a frame, in order, within [`Update`]. Each stage costs only what changed.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CorbelSystems {
    /// Commands are staged, checked and stored, and contracts follow the document.
    Apply,
    /// Changes spread along relationships and to neighbours.
    Propagate,
    /// What they reached is described again, and indexed in space.
    Describe,
    /// Cuts are made, and the kernel builds the recipes that changed.
    Build,
    /// Renderers and the like follow the new [`Body`](crate::Body) components.
    Present,
}

/// Asks for a command to be run.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The entity with the [`Project`].
    pub project: Entity,
    /// What to do.
    pub command: Command,
}

impl Request {
    /// A request to run `command` on `project`.
    pub fn new(project: Entity, command: Command) -> Self {
        Self { project, command }
    }
}

/// What came of a [`Request`].
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct Reply {
    /// What was asked.
    pub request: Request,
    /// What was done, or why nothing was.
    pub result: Result<Outcome>,
}

impl Plugin for ScenePlugin {
    fn build(&self, app: &mut App) {
        use CorbelSystems::*;
        app.add_message::<Request>()
            .add_message::<Reply>()
            .configure_sets(Update, (Apply, Propagate, Describe, Build, Present).chain())
            .add_systems(
                Update,
                (
                    apply_requests.in_set(Apply),
                    for_each_project(|project| project.propagate()).in_set(Propagate),
                    for_each_project(|project| project.describe_in_frame()).in_set(Describe),
                    for_each_project(|project| project.finish_frame()).in_set(Build),
                ),
            );
    }
}

fn apply_requests(world: &mut World, mut waiting: Local<Vec<Request>>) {
    let (waited, mut requests) = (waiting.len(), std::mem::take(&mut *waiting));
    requests.extend(world.resource_mut::<Messages<Request>>().drain());
    for (position, request) in requests.into_iter().enumerate() {
        let must_wait = match world.get_entity(request.project) {
            Ok(entity) => entity.get().is_some_and(Project::is_pending),
            // The system that sent it may have queued the spawn as well.
            Err(_) => position >= waited,
        };
        if must_wait {
            waiting.push(request);
            continue;
        }
        let no_project = || {
            Err(Error::new(
                Code::BAD_COMMAND,
                "that entity is not a project",
            ))
        };
        let result = Project::scope(world, request.project, |it| it.execute(&request.command))
            .unwrap_or_else(no_project);
        world.write_message(Reply { request, result });
    }
}

type Projects = QueryState<Entity, With<Project>>;

fn for_each_project(stage: fn(&mut ProjectMut<'_>)) -> impl FnMut(&mut World, &mut Projects) {
    move |world, projects| {
        for entity in projects.iter(world).collect::<Vec<_>>() {
            Project::scope(world, entity, stage);
        }
    }
}
