//! Finds the surface of a boolean of prisms, one edge of the plan at a time.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::Prism;
use super::levels::Levels;
use crate::membership::{Membership, classify};
use crate::plan::{Arrangement, Edge};
use crate::tree::{FaceId, Term};

/// The surface of a solid, in pieces.
pub(super) struct Skin {
    pub(super) panels: Vec<Panel>,
    pub(super) borders: Vec<Border>,
}

/// What is left of one face of one leaf, on one side of the solid.
#[derive(Clone, Copy)]
pub(super) struct Facet {
    pub(super) face: FaceId,
    /// Out of the solid. It is opposite to the leaf's own where the leaf is cut away.
    pub(super) normal: DVec3,
}

/// An upright rectangle of the surface.
pub(super) struct Panel {
    pub(super) facet: Facet,
    /// Vertices of the plan, left to right as seen from outside.
    pub(super) ends: [u32; 2],
    /// The bottom and the top.
    pub(super) levels: [u32; 2],
}

/// An edge of a level facet.
pub(super) struct Border {
    pub(super) facet: Facet,
    /// Vertices of the plan, with the facet on their left as seen from outside.
    pub(super) ends: [u32; 2],
    pub(super) level: u32,
}

pub(super) fn find(
    root: &Term,
    prisms: &[Prism],
    plan: &Arrangement,
    levels: &Levels,
) -> Option<Skin> {
    let count = plan.edges().len();
    let skin = Skin {
        panels: Vec::with_capacity(2 * count),
        borders: Vec::with_capacity(3 * count),
    };
    let mut search = Search {
        root,
        prisms,
        plan,
        levels,
        skin,
    };
    for edge in plan.edges() {
        search.climb(&edge)?;
    }
    Some(search.skin)
}

struct Search<'a> {
    root: &'a Term,
    prisms: &'a [Prism<'a>],
    plan: &'a Arrangement,
    levels: &'a Levels,
    skin: Skin,
}

type Memberships = SmallVec<[Membership; 8]>;

impl Search<'_> {
    /// Goes up an edge, stopping at each level where a leaf beside it starts or stops.
    fn climb(&mut self, edge: &Edge) -> Option<()> {
        let beside = leaves_beside(edge);
        let mut stops: SmallVec<[u32; 16]> = SmallVec::new();
        for membership in &beside {
            let layers = self.levels.layers(membership.leaf);
            stops.extend([layers.start, layers.end]);
        }
        stops.sort_unstable();
        stops.dedup();

        for &level in &stops {
            self.add_borders(edge, level);
        }
        for layer in stops.windows(2) {
            let fills =
                |membership: &&Membership| self.levels.layers(membership.leaf).contains(&layer[0]);
            let present: Memberships = beside.iter().filter(fills).copied().collect();
            if let Some(surface) = classify(self.root, &present).filter(Membership::is_surface) {
                self.add_panel(edge, surface, [layer[0], layer[1]])?;
            }
        }
        Some(())
    }

    /// `surface` tells which of the edge's left and right is solid.
    fn add_panel(&mut self, edge: &Edge, surface: Membership, levels: [u32; 2]) -> Option<()> {
        let [a, b] = edge.ends;
        let ends = if surface.inside[0] { [a, b] } else { [b, a] };
        let prism = &self.prisms[surface.leaf];
        let side = edge.side_of(surface.leaf)?;
        let rightward: DVec2 = -(self.plan.point(ends[1]) - self.plan.point(ends[0])).perp();
        let outward = prism.outward(side);
        let normal = (outward * outward.dot(rightward).signum()).extend(0.0);
        let facet = Facet {
            face: prism.leaf.side_face(side),
            normal,
        };
        self.skin.panels.push(Panel {
            facet,
            ends,
            levels,
        });
        Some(())
    }

    fn add_borders(&mut self, edge: &Edge, level: u32) {
        let [a, b] = edge.ends;
        let (left, right) = (self.cap(edge.left, level), self.cap(edge.right, level));
        if left == right {
            return;
        }
        for (cap, [from, to]) in [(left, [a, b]), (right, [b, a])] {
            if let Some((face, faces_up)) = cap {
                let (normal, ends) = if faces_up {
                    (DVec3::Z, [from, to])
                } else {
                    (DVec3::NEG_Z, [to, from])
                };
                self.skin.borders.push(Border {
                    facet: Facet { face, normal },
                    ends,
                    level,
                });
            }
        }
    }

    /// The surface at `level`, if any, over a place within the footprints of `leaves`: its face,
    /// and whether it faces up.
    fn cap(&self, leaves: &[u32], level: u32) -> Option<(FaceId, bool)> {
        let membership = |&leaf: &u32| {
            let layers = self.levels.layers(leaf as usize);
            let below = layers.start < level && level <= layers.end;
            Membership {
                leaf: leaf as usize,
                inside: [below, layers.contains(&level)],
            }
        };
        if !leaves.iter().any(|leaf| membership(leaf).is_surface()) {
            return None;
        }
        let present: Memberships = leaves.iter().map(membership).collect();
        let surface = classify(self.root, &present).filter(Membership::is_surface)?;
        let leaf = self.prisms[surface.leaf].leaf;
        let is_bottom = self.levels.layers(surface.leaf).start == level;
        Some((
            if is_bottom {
                leaf.bottom_face()
            } else {
                leaf.top_face()
            },
            surface.inside[0],
        ))
    }
}

/// The leaves whose footprints cover the left or the right of an edge, in order.
fn leaves_beside(edge: &Edge) -> Memberships {
    let mut leaves: SmallVec<[u32; 16]> = edge.left.iter().chain(edge.right).copied().collect();
    leaves.sort_unstable();
    leaves.dedup();
    let membership = |leaf: &u32| Membership {
        leaf: *leaf as usize,
        inside: [edge.left, edge.right].map(|cover| cover.binary_search(leaf).is_ok()),
    };
    leaves.iter().map(membership).collect()
}
