//! Where the plane z = 0 cuts a mesh.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{plan, tolerance};

/// The lines in which a plane meets a surface.
#[derive(Default)]
pub struct Cut {
    /// With the solid on their left.
    pub loops: Vec<Vec<DVec2>>,
    /// Those of a surface that encloses nothing.
    pub strands: Vec<Vec<DVec2>>,
}

impl Cut {
    /// Cuts the triangles between these points.
    pub fn new(points: &[DVec3], triangles: &[[u32; 3]]) -> Self {
        let corners = |triangle: &[u32; 3]| triangle.map(|it| points[it as usize]);
        let segments = Vec::from_iter(triangles.iter().map(corners).filter_map(segment));
        let mut cut = Self::default();
        for mut run in chains(&segments) {
            if run[0].distance(run[run.len() - 1]) > tolerance::JOIN {
                cut.strands.push(run);
                continue;
            }
            run.pop();
            let corners = plan::straightened_within(&run, tolerance::LENGTH);
            cut.loops.extend((corners.len() > 2).then_some(corners));
        }
        // An imported mesh may be inside out.
        if cut
            .loops
            .iter()
            .map(|it| plan::signed_area(it))
            .sum::<f64>()
            < 0.0
        {
            cut.loops.iter_mut().for_each(|it| it.reverse());
        }
        cut
    }
}

/// Both triangles along an edge find the very same point on it.
fn segment([a, b, c]: [DVec3; 3]) -> Option<[DVec2; 2]> {
    let crossing = |behind: DVec3, before: DVec3| {
        (behind.z <= 0.0 && before.z > 0.0)
            .then(|| (behind + (before - behind) * (behind.z / (behind.z - before.z))).truncate())
    };
    let sides = [(a, b), (b, c), (c, a)];
    let from = sides.iter().find_map(|&(from, to)| crossing(to, from))?;
    let to = sides.iter().find_map(|&(from, to)| crossing(from, to))?;
    (from != to).then_some([from, to])
}

/// Joins segments end to start, each run having two points or more.
fn chains(segments: &[[DVec2; 2]]) -> Vec<Vec<DVec2>> {
    let key = |point: DVec2| (point + DVec2::ZERO).to_array().map(f64::to_bits);
    let mut leaving: FxHashMap<_, SmallVec<[DVec2; 1]>> = FxHashMap::default();
    for &[from, to] in segments {
        leaving.entry(key(from)).or_default().push(to);
    }
    let mut runs = Vec::new();
    for &[start, _] in segments {
        let next = |&at: &DVec2| leaving.get_mut(&key(at))?.pop();
        let run = Vec::from_iter(std::iter::successors(Some(start), next));
        runs.extend((run.len() > 1).then_some(run));
    }
    runs
}
