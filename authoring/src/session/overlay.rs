//! What a session has to show.

use corbel_model::{Error, Id};
use corbel_scene::{Dimension, Grip, Snap, facet::Flip};
use glam::{DVec2, DVec3};

use crate::snap::Snapped;

/// What to draw over the model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overlay {
    /// Where the next point would go.
    pub snapped: Option<Snapped>,
    /// The points given so far, and that one.
    pub path: Vec<DVec3>,
    /// The selected elements' grips, each with its element and index.
    pub grips: Vec<(Id, usize, Grip)>,
    /// Dimensions, each with its element.
    pub dimensions: Vec<(Id, Dimension)>,
    /// The way from the last point to the next, or how far a drag has got. In a sketch it is in the
    /// sketch's own axes.
    pub stride: Option<DVec3>,
    /// How the selected or previewed elements can be flipped.
    pub flips: Vec<(Id, Flip)>,
    /// Their outer faces, each with outdoors on its left.
    pub outsides: Vec<Snap>,
    /// Where a selection box began and where it is now, in pixels.
    pub marquee: Option<[DVec2; 2]>,
    /// The elements that exist only in the preview.
    pub previewed: Vec<Id>,
    /// The triangles of the faces that are picked or pointed at.
    pub faces: Vec<[DVec3; 3]>,
    /// The segments of the edges that are.
    pub edges: Vec<[DVec3; 2]>,
    /// The element that a click would act on.
    pub target: Option<Id>,
    /// With no tool in use, the element that a click would select. It is found where the session
    /// last heard of the pointer, so show it only while that is in the view.
    pub hovered: Option<Id>,
    /// Why the gesture cannot end where the pointer is.
    pub problem: Option<Error>,
}
