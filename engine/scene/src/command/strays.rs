//! Tells of doors and windows that a command shifted without being asked to.
//!
//! A stretched wall keeps its openings in place. But a wall whose corner is moved across its line
//! swings, and has to take them along.

use std::collections::BTreeMap;

use corbel_kernel::tolerance;
use corbel_model::Id;
use glam::DVec3;

use super::draft::Draft;
use crate::ProjectRef;

/// Where the elements in stretched hosts were before the command, each with its host.
pub(super) type Places = BTreeMap<Id, (Id, DVec3)>;

impl Draft<'_, '_> {
    /// Notes the places of what a host holds, before it is stretched.
    pub(super) fn note_places(&mut self, host: Id) {
        let view = self.project.view();
        for (id, _) in view.holders(host).filter(|(_, how)| how.is_hosting()) {
            if let Some(place) = (!self.places.contains_key(&id))
                .then(|| view.place(id))
                .flatten()
            {
                self.places.insert(id, (host, place));
            }
        }
    }

    /// Warns of each element that has left its place, unless the command named it or its host.
    pub(super) fn warn_of_strays(&mut self) {
        let view = self.project.view();
        let warning = |(&id, &(host, was)): (&Id, &(Id, DVec3))| {
            let is_named = self.authored.contains(&id) || self.authored.contains(&host);
            let distance = view.place(id).filter(|_| !is_named)?.distance(was);
            (distance > tolerance::JOIN).then(|| {
                let ([own, host], shift) = ([id, host].map(|it| view.label(it)), distance * 1e3);
                format!(
                    "{host} had to turn or shift to stay joined, which moved {own} by {shift:.0} mm"
                )
            })
        };
        let warnings = Vec::from_iter(self.places.iter().filter_map(warning));
        self.warnings.extend(warnings);
    }
}

impl ProjectRef<'_> {
    fn place(self, id: Id) -> Option<DVec3> {
        Some(self.description(id).ok()?.world_from_local.translation)
    }
}
