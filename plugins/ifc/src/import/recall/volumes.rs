//! A recalled element takes its shape from its neighbours too, and those may be read otherwise.

use corbel_elements::Wall;
use corbel_model::{Entry, Id, Result};
use corbel_scene::{Body, Command, Contract};
use ifc_lite_core::IfcType;

use super::{Recalled, candidate};
use crate::import::trial;

/// A litre, in cubic metres.
const SLACK: f64 = 1e-3;
/// Each round can spoil the next wall along. After this many, no wall is recalled.
const MOST_ROUNDS: usize = 6;

impl Recalled<'_> {
    /// Gives up the elements that would not have their exported volumes among `entries`. Returns
    /// whether there were any, so that the file must be read again.
    pub(in crate::import) fn drop_wrong_volumes(&mut self, entries: &[Entry]) -> Result<bool> {
        let is_read_wall = |it: &Entry| {
            it.kind == Wall::KIND && it.id.is_some_and(|id| !self.elements.contains_key(&id))
        };
        if self.elements.is_empty() || !entries.iter().any(is_read_wall) {
            return Ok(false);
        }
        let mut engine = trial::engine()?;
        engine
            .project_mut()
            .preview(&Command::insert(entries.into()))?;
        let (project, before) = (engine.project(), self.elements.len());
        // What a plugin's element cuts cannot be judged without the plugin.
        let is_standard = |&id: &Id| {
            project
                .kind(id)
                .is_some_and(|it| project.schemas().get(it).is_some())
        };
        self.rounds += 1;
        self.elements.retain(|&id, it| {
            let volumes = project.get::<Body>(id).map(Body::volume).zip(it.volume);
            let differs = volumes.is_some_and(|(built, exported)| (built - exported).abs() > SLACK);
            let is_wall = it.object.is_some_and(|it| it.is(IfcType::IfcWall));
            !(differs && it.needs.iter().all(is_standard) || is_wall && self.rounds > MOST_ROUNDS)
        });
        let has_dropped = self.elements.len() < before;
        self.elements = candidate::consistent(std::mem::take(&mut self.elements));
        Ok(has_dropped)
    }
}
