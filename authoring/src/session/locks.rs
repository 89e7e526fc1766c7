//! Locks, which make a dimension last.

use corbel_kernel::plan;
use corbel_model::{Id, Relationship, Unit, ValueType};
use corbel_scene::{Command, Pick, Placement, ProjectMut, ProjectRef, Tool};
use glam::{DVec2, DVec3};

use super::state::Session;

impl Session {
    /// Whether one of the overlay's dimensions is locked, if it is one that can be.
    pub fn is_locked(&self, project: ProjectRef<'_>, dimension: usize) -> Option<bool> {
        let pair = self.measured_pair(dimension)?;
        locking_tool(project, pair).map(|_| lock_between(project, pair).is_some())
    }

    /// Makes one of the overlay's dimensions last, or ends that.
    pub fn toggle_lock(&mut self, project: &mut ProjectMut<'_>, dimension: usize) {
        let view = project.view();
        let command =
            self.measured_pair(dimension)
                .and_then(|pair| match lock_between(view, pair) {
                    Some(lock) => Some(Ok(Command::delete([lock]))),
                    None => {
                        let picks = pair.map(|id| Pick::new(DVec3::ZERO, Some(id)));
                        let placement =
                            Placement::new(view, &picks, self.scope.active(view)?, None);
                        Some((locking_tool(view, pair)?.command)(&placement))
                    }
                });
        if let Some(command) = command {
            self.attempt(project, command);
            self.refresh(project);
        }
    }

    /// If a dimension is locked, the command that lets its lock grow by as much as it does.
    pub(super) fn relock(
        &self,
        project: ProjectRef<'_>,
        dimension: usize,
        by: f64,
    ) -> Option<Command> {
        let lock = lock_between(project, self.measured_pair(dimension)?)?;
        let record = project.record(lock).ok()?;
        let mut params = project.schemas().of(&record).ok()?.params().iter();
        let name = params
            .find(|it| matches!(it.value_type, ValueType::Number(Unit::Length, _)))?
            .name;
        let length = plan::rounded(DVec2::X * (record.params.get(name)?.as_f64()? + by)).x;
        Some(Command::set(lock).with(name, length))
    }

    fn measured_pair(&self, dimension: usize) -> Option<[Id; 2]> {
        let (element, dimension) = self.overlay.dimensions.get(dimension)?;
        Some([dimension.other?, *element])
    }
}

fn lock_between(project: ProjectRef<'_>, [a, b]: [Id; 2]) -> Option<Id> {
    let mut holders = project.holders(a).map(|(holder, _)| holder);
    holders.find(|&it| {
        [a, b].iter().all(|&id| {
            project
                .targets(it, &Relationship::LOCKS)
                .any(|held| held == id)
        })
    })
}

fn locking_tool(project: ProjectRef<'_>, pair: [Id; 2]) -> Option<&'static Tool> {
    let can_lock = |kind: &str| {
        let held = project
            .schemas()
            .get(kind)
            .and_then(|it| it.holder_of(&Relationship::LOCKS));
        held.is_some_and(|(_, to)| pair.iter().all(|&id| to.kind == project.kind(id)))
    };
    project
        .tools()
        .iter()
        .find(|(kind, _)| can_lock(kind))
        .map(|it| it.1)
}
