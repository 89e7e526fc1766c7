//! Where what was copied goes. A door that was copied without its wall goes into the wall under the
//! pointer.

use corbel_model::{Entry, Error, Id, Relationship, Result, Value};
use corbel_scene::{Command, Pick, Placement, ProjectRef};
use glam::DVec2;

use super::{carvings::ids, state::Session};
use crate::{hit, hosting::host_params};

impl Session {
    /// The paste at a point, or else in line with the originals.
    pub(super) fn paste(&self, project: ProjectRef<'_>, at: Option<Pick>) -> Result<Command> {
        let clipboard = self.clipboard()?;
        if let ([entry], Some(at)) = (&clipboard.entries[..], at)
            && let Some(rehosted) = self.rehosted(project, entry, at)
        {
            return Ok(Command::paste(vec![rehosted?], DVec2::ZERO, None));
        }
        let taken = ids(&clipboard.entries);
        let mut hosts = (clipboard.entries.iter()).filter_map(|entry| {
            let (param, _) = host_params(project, &entry.kind).next()?;
            Some((entry, id_in(entry.params.get(param.name)?)?))
        });
        let is_out_of_sight = |host| !taken.contains(&host) && self.is_off_plan(project, host);
        if let Some((entry, _)) = hosts.find(|&(_, host)| is_out_of_sight(host)) {
            return Err(Error::invalid(format!(
                "the {0} would go into its own host, which is on another level; copy one {0} \
                 alone, and click the host that it is to go into",
                entry.kind.replace('_', " ")
            )));
        }
        let at = at.map(|it| it.point.truncate());
        Ok(clipboard.paste(at, self.scope.active(project)))
    }

    /// The entry as it is, but placed as its kind's tool would place it in the host under the
    /// pointer. There is none if it takes no host, or none is there.
    fn rehosted(&self, project: ProjectRef<'_>, entry: &Entry, at: Pick) -> Option<Result<Entry>> {
        let (_, reference) = host_params(project, &entry.kind).next()?;
        let suits = |id| {
            let accepts = |kind| project.schemas().accepts(&reference, kind);
            project.kind(id).is_some_and(accepts)
                && self.scope.shows(project, id)
                && !self.is_off_plan(project, id)
        };
        let mut pick = hit::at(project, &self.camera, self.pointer, suits)?;
        // Only in a plan is the snapped point under the pointer at every height.
        pick.point = self.camera.cut.map_or(pick.point, |_| at.point);
        let schema = project.schemas().get(&entry.kind)?;
        let (_, tool) =
            (project.tools().iter()).find(|it| it.0 == entry.kind && it.1.steps.len() == 1)?;
        let its_type = (schema.holder_of(&Relationship::INSTANCE_OF))
            .and_then(|(param, _)| id_in(entry.params.get(param.name)?));
        let picks = [pick];
        let mut placement = Placement::new(project, &picks, self.scope.active(project)?, its_type);
        placement.kind = Some(schema.kind());
        let placed = match (tool.command)(&placement) {
            Ok(Command::Create { params, .. }) => params,
            Ok(_) => return None,
            Err(refusal) => return Some(Err(refusal)),
        };
        let is_required = |name: &str| schema.param(name).is_some_and(|it| it.required);
        let mut entry = entry.clone();
        (entry.params).extend(placed.into_iter().filter(|(name, _)| is_required(name)));
        Some(Ok(entry))
    }
}

fn id_in(value: &Value) -> Option<Id> {
    Id::parse(value.as_str()?)
}
