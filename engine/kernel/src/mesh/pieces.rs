//! Finds the connected faces of a mesh, the edges between them, and the vertices where those meet.

use std::collections::{BTreeMap, BTreeSet};

use super::{Mesh, hinges, walks};
use crate::groups::Groups;

/// A connected face, a connected edge or a vertex.
pub(crate) struct Piece {
    /// The faces that make it, by index, each with those that tell it from other pieces of theirs.
    ///
    /// For a face those are its neighbours. For an edge they are the faces that one comes to by
    /// following it with that face on the left.
    pub(crate) faces: Vec<(usize, BTreeSet<usize>)>,
    /// The vertices of its triangles, of its segments, or itself.
    pub(crate) vertices: Vec<u32>,
}

impl Mesh {
    pub(crate) fn pieces(&self) -> Vec<Piece> {
        let mut owners = vec![0; self.triangles.len()];
        let mut around = vec![BTreeSet::new(); self.positions.len()];
        for (index, face) in self.faces.iter().enumerate() {
            owners[face.triangles()].fill(index);
            for &vertex in self.triangles[face.triangles()].as_flattened() {
                around[vertex as usize].insert(index);
            }
        }
        let mut connected = Groups::new(owners.len());
        let mut beside = vec![Vec::new(); owners.len()];
        // By their two faces, and directed to have the first on the left.
        let mut segments: BTreeMap<[usize; 2], Vec<[u32; 2]>> = BTreeMap::new();
        for hinge in hinges(&walks(&self.triangles)) {
            // Where solids touch along a line, nothing joins.
            let [a, b] = hinge else { continue };
            let [ours, theirs] = [a, b].map(|it| owners[it.triangle as usize]);
            if ours == theirs {
                connected.link(a.triangle, b.triangle);
                continue;
            }
            beside[a.triangle as usize].push(theirs);
            beside[b.triangle as usize].push(ours);
            let [low, high] = a.edge;
            let segment = if a.ascending == (ours < theirs) {
                [low, high]
            } else {
                [high, low]
            };
            let pair = [ours.min(theirs), ours.max(theirs)];
            segments.entry(pair).or_default().push(segment);
        }

        let faces = connected.finish().into_iter().map(|triangles| {
            let members = triangles.iter().map(|&it| it as usize);
            let neighbours = members.clone().flat_map(|it| &beside[it]).copied();
            Piece {
                faces: vec![(owners[triangles[0] as usize], neighbours.collect())],
                vertices: members.flat_map(|it| self.triangles[it]).collect(),
            }
        });
        let edges = (segments.iter()).flat_map(|(&pair, all)| edges(pair, all, &around));
        let meetings = around.iter().zip(0..).filter(|(faces, _)| faces.len() > 2);
        let vertices = meetings.map(|(faces, vertex)| Piece {
            faces: faces.iter().map(|&it| (it, BTreeSet::new())).collect(),
            vertices: vec![vertex],
        });
        faces.chain(edges).chain(vertices).collect()
    }
}

fn edges(pair: [usize; 2], segments: &[[u32; 2]], around: &[BTreeSet<usize>]) -> Vec<Piece> {
    let (mut chains, mut first_at) = (Groups::new(segments.len()), BTreeMap::new());
    for (segment, index) in segments.iter().zip(0..) {
        for vertex in segment {
            chains.link(index, *first_at.entry(vertex).or_insert(index));
        }
    }
    let edge = |chain: Vec<u32>| {
        let chain = Vec::from_iter(chain.iter().map(|&it| segments[it as usize]));
        let [tails, heads] = [0, 1].map(|end| BTreeSet::from_iter(chain.iter().map(|it| it[end])));
        let met_at = |ends: BTreeSet<u32>| {
            let faces = ends.into_iter().flat_map(|it| &around[it as usize]);
            faces.copied().filter(|it| !pair.contains(it)).collect()
        };
        Piece {
            faces: vec![
                (pair[0], met_at(&heads - &tails)),
                (pair[1], met_at(&tails - &heads)),
            ],
            vertices: chain.into_flattened(),
        }
    };
    chains.finish().into_iter().map(edge).collect()
}
