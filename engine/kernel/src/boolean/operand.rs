//! The leaves of a recipe, as polyhedra.

use glam::{DAffine3, DVec2, DVec3};

use crate::polyhedron::{Edge, Facet, Plane, Polyhedron, reversed};
use crate::recipe::{Extrusion, Node};
use crate::tolerance::{LENGTH, RANGE, WELD};
use crate::tree::Term;
use crate::{Aabb, GeometryError, Recipe};

/// A leaf as the recipe has it.
pub(super) struct Source<'a> {
    recipe: &'a Recipe,
    pub(super) root_from_leaf: DAffine3,
    labels: String,
    pub(super) bounds: Aabb,
}

/// A leaf that can make a difference to the solid.
pub(super) struct Operand<'a> {
    /// Its number in the recipe's [`Term`].
    pub(super) leaf: usize,
    pub(super) source: &'a Source<'a>,
    pub(super) role: Role,
    /// An extrusion's facets are its bottom, its top, and then one for each corner of its outline.
    pub(super) shape: Polyhedron,
}

/// What difference a part of a recipe can make to the whole solid.
#[derive(Clone, Copy)]
pub(super) struct Role {
    /// It makes none outside this box.
    pub(super) reach: Aabb,
    /// Whether it can only take away. Otherwise it can only add, as a hole in a cutter does.
    pub(super) is_cut: bool,
}

/// A corner of the polygon that stands for a profile.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) at: DVec2,
    /// The profile's side that leaves it.
    pub(super) side: usize,
}

/// An extrusion's bottom and top come before its sides.
pub(super) const CAPS: usize = 2;

impl<'a> Source<'a> {
    /// The booleans of a recipe and its leaves, if those are all valid extrusions or slabs.
    pub(super) fn all_of(recipe: &'a Recipe) -> Option<(Term, Vec<Self>)> {
        let leaf = |recipe: &'a Recipe, frame: DAffine3, labels: &str, _: &[Self]| {
            let is_in_range = frame.translation.abs().max_element() <= RANGE;
            if !(recipe.is_slabs() && is_in_range) {
                recipe.sound_extrusion(frame)?;
            }
            Ok(Self {
                recipe,
                root_from_leaf: frame,
                labels: labels.to_owned(),
                bounds: recipe.bounds_in(frame).ok_or(GeometryError::OutOfRange)?,
            })
        };
        Term::flatten(recipe, leaf).ok()
    }

    pub(super) fn extrusion(&self) -> Option<&'a Extrusion> {
        match self.recipe.node() {
            Node::Extrusion(extrusion) => Some(extrusion),
            _ => None,
        }
    }

    /// The slabs' surface, unless they stick out of their footprint and so out of their bounds.
    fn slabs(&self) -> Option<Polyhedron> {
        let mut mesh = self.recipe.slabs_mesh()?;
        mesh.place(self.root_from_leaf);
        let bounds = self.bounds.grown(WELD);
        (bounds.union(Aabb::around(mesh.positions().iter().copied())?) == bounds).then_some(())?;
        Polyhedron::of(&mesh)
    }
}

impl<'a> Operand<'a> {
    /// An extrusion that has arcs gets no sides along them, until it is [extruded](Self::extrude).
    pub(super) fn new(leaf: usize, source: &'a Source<'a>, role: Role) -> Option<Self> {
        let mut operand = Self {
            leaf,
            source,
            role,
            shape: Polyhedron::default(),
        };
        match source.extrusion().map(|it| it.profile.corners()) {
            None => operand.shape = source.slabs()?,
            Some(None) => {}
            Some(Some(corners)) => {
                let corners = corners.iter().enumerate();
                operand.extrude(&Vec::from_iter(
                    corners.map(|(side, &at)| Corner { at, side }),
                ))?;
            }
        }
        Some(operand)
    }

    /// Gives an extrusion the shape of the prism over a counter-clockwise polygon.
    pub(super) fn extrude(&mut self, corners: &[Corner]) -> Option<()> {
        let (extrusion, frame) = (self.source.extrusion()?, self.source.root_from_leaf);
        let ring =
            |height| (corners.iter()).map(move |it| frame.transform_point3(it.at.extend(height)));
        let points = Vec::from_iter(ring(extrusion.bottom).chain(ring(extrusion.top)));
        let facet = |name, outward: DVec3, edges: Vec<Edge>| {
            let normal = frame.transform_vector3(outward).normalize();
            let offset = normal.dot(points[edges[0][0] as usize]);
            let plane = Plane { normal, offset };
            Facet { name, plane, edges }
        };
        let count = corners.len() as u32;
        (count >= 3).then_some(())?;
        let rim = (0..count).map(|from| [from, (from + 1) % count]);
        let top = rim.clone().map(|edge| edge.map(|it| it + count));
        let mut facets = vec![
            facet(0, DVec3::NEG_Z, rim.clone().map(reversed).collect()),
            facet(1, DVec3::Z, top.collect()),
        ];
        for [a, b] in rim {
            let [from, to] = [a, b].map(|it| corners[it as usize]);
            (from.at.distance(to.at) > LENGTH).then_some(())?;
            let outward = -(to.at - from.at).perp().extend(0.0);
            let edges = vec![
                [a, b],
                [b, b + count],
                [b + count, a + count],
                [a + count, a],
            ];
            facets.push(facet(CAPS + from.side, outward, edges));
        }
        self.shape = Polyhedron {
            points,
            names: Vec::new(),
            facets,
        };
        Some(())
    }

    /// Appends the name of the face that a facet is part of.
    pub(super) fn write_face_name(&self, facet: usize, name: &mut String) {
        let face = self.shape.facets[facet].name;
        name.push_str(&self.source.labels);
        match self.source.extrusion() {
            Some(extrusion) => extrusion.write_face_name(face, name),
            None => name.push_str(&self.shape.names[face]),
        }
    }
}
