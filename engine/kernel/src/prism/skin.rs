//! Finds the surface of a boolean of prisms, one edge of the plan at a time.

use std::ops::Range;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;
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
        columns: FxHashMap::with_capacity_and_hasher(14, Default::default()),
        caps: Vec::with_capacity(16),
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
    /// The caps over a place, by the leaves whose footprints it is in. Many edges lie beside each.
    columns: FxHashMap<&'a [u32], Range<usize>>,
    caps: Vec<Cap>,
}

/// Where the solid starts or stops, on the way up over some place.
#[derive(Clone, Copy, PartialEq)]
struct Cap {
    level: u32,
    face: FaceId,
    faces_up: bool,
}

type Memberships = SmallVec<[Membership; 8]>;

impl<'a> Search<'a> {
    /// Goes up an edge, stopping at each level where a leaf beside it starts or stops.
    fn climb(&mut self, edge: &Edge<'a>) -> Option<()> {
        let (mut left, mut right) = (self.column(edge.left), self.column(edge.right));
        if self.caps[left.clone()] == self.caps[right.clone()] {
            return Some(());
        }
        let beside = leaves_beside(edge);
        let stops = self.stops(beside.iter().map(|it| it.leaf));
        let mut is_solid = [false; 2];
        for (index, &level) in stops.iter().enumerate() {
            let caps = [
                self.next_cap(&mut left, level),
                self.next_cap(&mut right, level),
            ];
            self.add_borders(edge, caps);
            for (is_solid, cap) in is_solid.iter_mut().zip(caps) {
                *is_solid = cap.map_or(*is_solid, |it| !it.faces_up);
            }
            if is_solid[0] != is_solid[1] {
                let fills = |it: &&Membership| self.levels.layers(it.leaf).contains(&level);
                let present: Memberships = beside.iter().filter(fills).copied().collect();
                let surface = classify(self.root, &present)?;
                self.add_panel(edge, surface, [level, *stops.get(index + 1)?])?;
            }
        }
        Some(())
    }

    /// The levels at which any of some leaves starts or stops, from the lowest up.
    fn stops(&self, leaves: impl Iterator<Item = usize>) -> SmallVec<[u32; 16]> {
        let mut stops = SmallVec::new();
        for leaf in leaves {
            let layers = self.levels.layers(leaf);
            stops.push(layers.start);
            stops.push(layers.end);
        }
        stops.sort_unstable();
        stops.dedup();
        stops
    }

    /// Which of `caps` lie over a place within the footprints of `leaves`, from the lowest up.
    fn column(&mut self, leaves: &'a [u32]) -> Range<usize> {
        if let Some(known) = self.columns.get(leaves) {
            return known.clone();
        }
        let start = self.caps.len();
        for level in self.stops(leaves.iter().map(|&it| it as usize)) {
            let cap = self.cap(leaves, level);
            self.caps.extend(cap);
        }
        self.columns.insert(leaves, start..self.caps.len());
        start..self.caps.len()
    }

    /// Takes the lowest cap from what is left of a column, if it is at this level.
    fn next_cap(&self, column: &mut Range<usize>, level: u32) -> Option<Cap> {
        let cap = self.caps[column.clone()]
            .first()
            .filter(|it| it.level == level)?;
        column.start += 1;
        Some(*cap)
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

    fn add_borders(&mut self, edge: &Edge, [left, right]: [Option<Cap>; 2]) {
        let [a, b] = edge.ends;
        if left == right {
            return;
        }
        for (cap, [from, to]) in [(left, [a, b]), (right, [b, a])] {
            if let Some(Cap {
                level,
                face,
                faces_up,
            }) = cap
            {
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

    /// The surface at `level`, if any, over a place within the footprints of `leaves`.
    fn cap(&self, leaves: &[u32], level: u32) -> Option<Cap> {
        let membership = |&leaf: &u32| {
            let layers = self.levels.layers(leaf as usize);
            let below = layers.start < level && level <= layers.end;
            Membership {
                leaf: leaf as usize,
                inside: [below, layers.contains(&level)],
            }
        };
        let present: Memberships = leaves.iter().map(membership).collect();
        let surface = classify(self.root, &present).filter(Membership::is_surface)?;
        let leaf = self.prisms[surface.leaf].leaf;
        let is_bottom = self.levels.layers(surface.leaf).start == level;
        Some(Cap {
            level,
            face: match is_bottom {
                true => leaf.bottom_face(),
                false => leaf.top_face(),
            },
            faces_up: surface.inside[0],
        })
    }
}

/// The leaves whose footprints cover the left or the right of an edge, in order.
fn leaves_beside(edge: &Edge) -> Memberships {
    let (mut leaves, mut rests) = (Memberships::new(), [edge.left, edge.right]);
    while let Some(&leaf) = rests.iter().filter_map(|it| it.first()).min() {
        let inside = [0, 1].map(|side| rests[side].first() == Some(&leaf));
        rests = [0, 1].map(|side| &rests[side][usize::from(inside[side])..]);
        let leaf = leaf as usize;
        leaves.push(Membership { leaf, inside });
    }
    leaves
}
