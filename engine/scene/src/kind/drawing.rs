use glam::DVec2;

/// Lines in the XY plane of an element's own frame, which editors show and which are not built.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// Runs of points.
    pub strokes: Vec<Vec<DVec2>>,
    /// Where tools snap to.
    pub points: Vec<DVec2>,
    /// Shown while the element is selected: a place, a short text, and whether it marks a fault.
    pub glyphs: Vec<(DVec2, String, bool)>,
    /// A few words on its state.
    pub status: String,
}
