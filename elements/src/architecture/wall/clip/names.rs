//! What the faces that clips leave are called.
//!
//! A clip's place in its list would pass to another when one is removed or inserted. So it goes by
//! its `name`, or else by a hash of its planes, which is written down as its name once it is edited.

use std::collections::BTreeMap;

use corbel_model::{Error, Result};
use corbel_scene::Parameter;
use xxhash_rust::xxh3::xxh3_64;

use super::{Clip, ClipPlane, WallEnd};

impl ClipPlane {
    pub(super) fn face_name(&self) -> String {
        self.name.clone().unwrap_or_else(|| hash([self]))
    }
}

impl Clip {
    pub(super) fn face_name(&self) -> String {
        (self.plane.name.clone()).unwrap_or_else(|| hash(self.planes()))
    }

    fn planes(&self) -> impl Iterator<Item = &ClipPlane> {
        [&self.plane].into_iter().chain(&self.within)
    }

    /// Whether it is the other with just one field changed.
    fn is_edit_of(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.write(), other.write());
        let fields = ClipPlane::fields().into_iter().map(|it| it.name);
        let changed = (fields.chain(["within"])).filter(|&it| ours[it] != theirs[it]);
        changed.count() == 1
    }
}

/// The same for planes that differ only in their names, or in whether they spell out a default.
fn hash<'a>(planes: impl IntoIterator<Item = &'a ClipPlane>) -> String {
    let numbers = planes.into_iter().flat_map(|it| {
        let [along, left, direction] =
            [it.along, it.left, it.direction].map(Option::unwrap_or_default);
        let from = f64::from(it.from == Some(WallEnd::End));
        [
            from,
            along,
            left,
            it.height.unwrap_or(f64::INFINITY),
            it.slope,
            direction,
        ]
    });
    // Adding zero turns -0 into 0.
    let bytes = Vec::from_iter(numbers.flat_map(|it| (it + 0.0).to_le_bytes()));
    format!("{:010x}", xxh3_64(&bytes) >> 24)
}

/// Lets a clip that has been edited in its place keep its face's name, and a copy of the last not.
pub(in crate::architecture::wall) fn keep_names(clips: &mut [Clip], before: &[Clip]) {
    if let Some((copy, earlier)) = clips.split_last_mut()
        && earlier == before
        && before.last() == Some(&*copy)
    {
        copy.plane.name = None;
    }
    let mut changed = (0..clips.len()).filter(|&it| clips.get(it) != before.get(it));
    if let (Some(index), None, true) = (changed.next(), changed.next(), clips.len() == before.len())
        && clips[index].is_edit_of(&before[index])
        && clips[index].plane.name == before[index].plane.name
    {
        let name = before[index].face_name();
        if clips.iter().all(|it| it.face_name() != name) {
            clips[index].plane.name = Some(name);
        }
    }
}

/// Checks that every name can be part of a face's, and means one thing.
pub(super) fn check(clips: &[Clip]) -> Result<()> {
    let is_plain = |letter: char| letter.is_alphanumeric() || "_-".contains(letter);
    let mut given = clips.iter().flat_map(Clip::planes).flat_map(|it| &it.name);
    if let Some(name) = given.find(|it| it.is_empty() || !it.chars().all(is_plain)) {
        return Err(Error::invalid(format!(
            "a clip cannot be named {name:?}; use letters, digits, _ and -"
        )));
    }
    check_distinct(clips.iter().map(|it| (it.face_name(), hash(it.planes()))))?;
    clips.iter().try_for_each(|clip| {
        check_distinct(clip.within.iter().map(|it| (it.face_name(), hash([it]))))
    })
}

/// Each is a name, and the hash of what bears it.
fn check_distinct(named: impl Iterator<Item = (String, String)>) -> Result<()> {
    let mut meanings = BTreeMap::new();
    for (name, meaning) in named {
        if *meanings.entry(name.clone()).or_insert(meaning.clone()) != meaning {
            return Err(Error::invalid(format!(
                "two planes of `clips` are named {name:?}; give one of them another `name`"
            )));
        }
    }
    Ok(())
}
