//! The jobs that need OpenCascade, with their inputs and outputs as bytes.

use std::sync::{Mutex, PoisonError};

use glam::DAffine3;
use rustc_hash::FxHashMap;

use crate::bytes::{Bytes, read_blob, read_list, read_whole, write_blob, write_list};
use crate::recipe::RecipeTable;
use crate::step::{Incoming, Outgoing};
use crate::{Geometry, GeometryError, Recipe, Solid, brep};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Job {
    /// From a recipe to its solid.
    Build,
    /// From [`pack_outgoing`] to the text of a STEP file.
    WriteStep,
    /// From the text of a STEP file to what [`unpack_incoming`] reads.
    ReadStep,
}

impl Job {
    pub(super) const ALL: [Self; 3] = [Self::Build, Self::WriteStep, Self::ReadStep];

    pub(super) fn is_step(self) -> bool {
        self != Self::Build
    }

    /// Does the job in this process, and returns its output.
    pub(super) fn run(self, input: &[u8]) -> Result<Vec<u8>, GeometryError> {
        /// OpenCascade keeps the settings of STEP in globals.
        static TRANSLATOR: Mutex<()> = Mutex::new(());
        let lock = || TRANSLATOR.lock().unwrap_or_else(PoisonError::into_inner);
        let _alone = self.is_step().then(lock);
        match self {
            Self::Build => Ok(brep::evaluate(&Recipe::from_bytes(input)?)?.to_bytes()),
            Self::WriteStep => read_whole(input, write_step).ok_or(GeometryError::OutOfRange)?,
            Self::ReadStep => Ok(pack_incoming(&brep::step::read(input)?)),
        }
    }
}

/// The table of recipes, each distinct solid, and the things, which refer to both by number.
pub(super) fn pack_outgoing(things: &[Outgoing<'_>]) -> Vec<u8> {
    let (mut recipes, mut list) = (RecipeTable::default(), Vec::new());
    let (mut solids, mut numbers) = (Vec::new(), FxHashMap::default());
    things.len().write(&mut list);
    for (name, frame, parts) in things {
        write_blob(name.as_bytes(), &mut list);
        frame.write(&mut list);
        parts.len().write(&mut list);
        for (recipe, solid) in parts {
            let number = *numbers.entry(solid.key()).or_insert_with(|| {
                solids.push(*solid);
                solids.len() - 1
            });
            [recipes.add(recipe), number].write(&mut list);
        }
    }
    let mut out = Vec::new();
    recipes.write(&mut out);
    write_list(&solids, &mut out, |it, out| write_blob(&it.to_bytes(), out));
    out.extend(list);
    out
}

fn write_step(input: &mut &[u8]) -> Option<Result<Vec<u8>, GeometryError>> {
    let recipes = RecipeTable::read(input)?;
    let solids = read_list(input, |input| Solid::from_bytes(read_blob(input)?))?;
    let part = |input: &mut &[u8]| {
        let [recipe, solid] = <[usize; 2]>::read(input)?;
        Some((recipes.get(recipe)?.clone(), solids.get(solid)?))
    };
    let mut things = Vec::new();
    for _ in 0..usize::read(input)? {
        let name = str::from_utf8(read_blob(input)?).ok()?;
        things.push((name, DAffine3::read(input)?, read_list(input, part)?));
    }
    Some(brep::step::write(&things))
}

fn pack_incoming(things: &[Incoming]) -> Vec<u8> {
    let mut out = Vec::new();
    write_list(things, &mut out, |(name, frame, geometry), out| {
        name.write(out);
        frame.write(out);
        geometry.write(out);
    });
    out
}

pub(super) fn unpack_incoming(output: &[u8]) -> Option<Vec<Incoming>> {
    let thing = |input: &mut &[u8]| {
        let (name, frame) = (String::read(input)?, DAffine3::read(input)?);
        Some((name, frame, Geometry::read(input)?))
    };
    read_whole(output, |input| read_list(input, thing))
}
