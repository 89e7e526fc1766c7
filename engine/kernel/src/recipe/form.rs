//! A look into a recipe, for writing it in other programs' terms.

use glam::{DAffine3, DVec2};

use super::{Node, Operation, Outline, Profile, Recipe, Side};

/// The outermost step of a [`Recipe`], beneath its placements and labels.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Form<'a> {
    /// A profile swept along Z, from the first height up to the second.
    Extrusion(&'a Profile, [f64; 2]),
    /// What lies in any of these.
    Union(&'a [Recipe]),
    /// What lies in the first, and in none of the others.
    Difference(&'a [Recipe]),
    /// What lies in all of these.
    Intersection(&'a [Recipe]),
    /// Anything else.
    Other,
}

impl Recipe {
    /// What it is made of, and where the frame of that lies in the recipe's own.
    pub fn form(&self) -> (DAffine3, Form<'_>) {
        let form = match self.node() {
            Node::Placed(child, placement) => {
                let (frame, form) = child.form();
                return (*placement * frame, form);
            }
            Node::Labelled(child, _) => return child.form(),
            Node::Extrusion(it) => Form::Extrusion(&it.profile, [it.bottom, it.top]),
            Node::Boolean(Operation::Union, operands) => Form::Union(operands),
            Node::Boolean(Operation::Difference, operands) => Form::Difference(operands),
            Node::Boolean(Operation::Intersection, operands) => Form::Intersection(operands),
            _ => Form::Other,
        };
        (DAffine3::IDENTITY, form)
    }
}

impl Profile {
    /// Its corners, counter-clockwise, if it is a polygon.
    pub fn as_polygon(&self) -> Option<&[DVec2]> {
        self.corners()
    }

    /// Its centre and radius, if it is a circle.
    pub fn as_circle(&self) -> Option<(DVec2, f64)> {
        match self.0 {
            Outline::Circle { centre, radius } => Some((centre, radius)),
            Outline::Path(ref path) => match path.sides[..] {
                [
                    Side {
                        start,
                        arc: Some((centre, _)),
                        ..
                    },
                ] => Some((centre, centre.distance(start))),
                _ => None,
            },
            Outline::Polygon { .. } => None,
        }
    }
}
