//! A recipe written out as placed extrusions and the booleans over them, for the fast evaluator.

use glam::DAffine3;

use crate::recipe::{EdgeName, Extrusion, Node, Operation};
use crate::{GeometryError, Recipe};

/// A validated recipe, with placements and labels pushed down to its leaves.
pub(crate) struct Tree<'a> {
    /// In the order written, so that every term covers a run of them.
    pub(crate) leaves: Vec<Leaf<'a>>,
    pub(crate) root: Term,
}

pub(crate) struct Leaf<'a> {
    pub(crate) extrusion: &'a Extrusion,
    pub(crate) root_from_leaf: DAffine3,
    /// The faces are numbered on from here: the bottom, the top, then the sides.
    first_face: u32,
    labels: String,
}

pub(crate) enum Term {
    Leaf(usize),
    Boolean {
        operation: Operation,
        operands: Vec<Term>,
        /// One past the last leaf below this term.
        end: usize,
    },
}

/// Identifies a face of a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FaceId(pub(crate) u32);

impl<'a> Tree<'a> {
    pub(crate) fn new(recipe: &'a Recipe) -> Result<Self, GeometryError> {
        let (root, leaves) = Term::flatten(recipe, |recipe, frame, labels, earlier| {
            Ok(Leaf {
                extrusion: recipe.sound_extrusion(frame)?,
                root_from_leaf: frame,
                first_face: earlier.last().map_or(0, Leaf::next_face),
                labels: labels.to_owned(),
            })
        })?;
        Ok(Self { leaves, root })
    }

    pub(crate) fn write_face_name(&self, face: FaceId, name: &mut String) {
        let leaf = &self.leaves[self
            .leaves
            .partition_point(|leaf| leaf.first_face <= face.0)
            - 1];
        name.push_str(&leaf.labels);
        (leaf.extrusion).write_face_name((face.0 - leaf.first_face) as usize, name);
    }
}

impl Leaf<'_> {
    pub(crate) fn bottom_face(&self) -> FaceId {
        FaceId(self.first_face)
    }

    pub(crate) fn top_face(&self) -> FaceId {
        FaceId(self.first_face + 1)
    }

    pub(crate) fn side_face(&self, edge: usize) -> FaceId {
        FaceId(self.first_face + 2 + edge as u32)
    }

    fn next_face(&self) -> u32 {
        self.side_face(self.extrusion.profile.edge_count()).0
    }
}

impl Extrusion {
    /// Appends the name of a face, by its number among the bottom, the top and then the sides.
    pub(crate) fn write_face_name(&self, face: usize, name: &mut String) {
        match face {
            0 => name.push_str("cap.start"),
            1 => name.push_str("cap.end"),
            side => {
                name.push_str("side.");
                match self.profile.edge_name(side - 2) {
                    EdgeName::Given(given) => name.push_str(&given),
                    EdgeName::Numbered(digit @ 0..10) => name.push(char::from(b'0' + digit as u8)),
                    EdgeName::Numbered(number) => name.push_str(&number.to_string()),
                }
            }
        }
    }
}

impl Term {
    /// The booleans of a recipe, and its leaves. `leaf` makes each of those from its recipe, its
    /// placement, its labels and the leaves before it.
    pub(crate) fn flatten<'a, L>(
        recipe: &'a Recipe,
        leaf: impl Fn(&'a Recipe, DAffine3, &str, &[L]) -> Result<L, GeometryError>,
    ) -> Result<(Self, Vec<L>), GeometryError> {
        let mut leaves = Vec::new();
        let root = flatten(recipe, DAffine3::IDENTITY, "", &mut leaves, &leaf)?;
        Ok((root, leaves))
    }

    /// One past the last leaf of this term.
    pub(crate) fn end(&self) -> usize {
        match *self {
            Self::Leaf(leaf) => leaf + 1,
            Self::Boolean { end, .. } => end,
        }
    }
}

fn flatten<'a, L>(
    recipe: &'a Recipe,
    frame: DAffine3,
    labels: &str,
    leaves: &mut Vec<L>,
    leaf: &impl Fn(&'a Recipe, DAffine3, &str, &[L]) -> Result<L, GeometryError>,
) -> Result<Term, GeometryError> {
    match recipe.node() {
        Node::Extrusion(_) | Node::FreeForm(_) => {
            leaves.push(leaf(recipe, frame, labels, leaves)?);
            Ok(Term::Leaf(leaves.len() - 1))
        }
        Node::Placed(child, placement) => flatten(child, frame * *placement, labels, leaves, leaf),
        Node::Labelled(child, label) => {
            flatten(child, frame, &[labels, label, "/"].concat(), leaves, leaf)
        }
        Node::Boolean(operation, operands) => {
            let operands = operands
                .iter()
                .map(|operand| flatten(operand, frame, labels, leaves, leaf))
                .collect::<Result<_, _>>()?;
            Ok(Term::Boolean {
                operation: *operation,
                operands,
                end: leaves.len(),
            })
        }
        Node::Invalid(error) => Err(error.clone()),
    }
}
