//! Seeing into a building: parallel views, cuts, hiding and saved views.

#[cfg(feature = "render")]
mod drawn;
mod hiding;
mod parallel;
mod saved;

use corbel::prelude::*;

use crate::{hand::Hand, site::Site};

impl Hand {
    /// A parallel view of a site from a direction.
    fn looking_from(site: Site, direction: DVec3) -> Self {
        let mut hand = Self::over(site).in_3d();
        hand.session.camera.is_parallel = true;
        hand.session.camera.look_from(direction);
        hand
    }

    /// The element that is seen where a point is, and the point of it.
    fn seen_at(&mut self, point: DVec3) -> Option<(Id, DVec3)> {
        self.session.refresh(&mut self.site.0.project_mut());
        let pixel = self.session.camera.pixel(point)?;
        let pick = self.session.pick(self.site.0.project(), pixel)?;
        Some((pick.element?, pick.point))
    }

    #[track_caller]
    fn assert_sees(&mut self, mark: &str, point: DVec3) {
        let (element, at) = self.seen_at(point).unwrap();
        assert_eq!(element, self.site.id(mark));
        assert!(at.abs_diff_eq(point, 1e-6), "{at} is not {point}");
    }
}
