//! What a snap is asked.

use std::time::Duration;

use corbel_model::Id;
use glam::DVec2;

use super::settings::SnapSettings;
use crate::{camera::Camera, scope::Scope};

/// How many pixels from the pointer a snap is felt: 0.3 m with 20 m in view.
pub(super) const REACH: f64 = 13.0;

/// What there is to know about the pointer.
pub(crate) struct SnapQuery<'a> {
    pub camera: &'a Camera,
    pub scope: &'a Scope,
    pub settings: &'a SnapSettings,
    pub pixel: DVec2,
    pub elevation: f64,
    /// The last point, if there is one.
    pub anchor: Option<DVec2>,
    /// The direction from the anchor that has been typed, if one has.
    pub direction: Option<DVec2>,
    /// Where a click would close a chain, which no corner beside it may win over.
    pub closing: Option<DVec2>,
    /// Whether faces count for as much as centre lines, as they do for a tape measure.
    pub favours_faces: bool,
    pub shift: bool,
    pub now: Duration,
    /// The elements being reshaped, which offer only their extensions.
    pub reshaped: &'a [Id],
}
