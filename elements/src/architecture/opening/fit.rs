//! Whether an opening lies within its host, and those stacked on or under that.

use corbel_kernel::tolerance;
use corbel_model::{Code, Error, Result};
use glam::{dvec2, dvec3};

use super::{Opening, host::ValidHost, outline};

impl Opening<'_> {
    pub(super) fn check_fit(&self, stack: &[ValidHost<'_>]) -> Result<()> {
        let upper = stack.iter().filter(|it| it.top > self.host.top);
        (upper.chain([&self.host])).try_for_each(|it| self.check_uneven_top(it))?;
        let (Self { host, size, .. }, [bottom, top]) = (self, self.hosted_heights(stack));
        let overhangs = [
            (
                size.x / 2.0 - host.inner_radius() + tolerance::JOIN,
                "past the curve of",
                "`width`",
            ),
            (
                size.x / 2.0 - self.along,
                "past the start of",
                "`position` or `width`",
            ),
            (
                self.along + size.x / 2.0 - host.length(),
                "past the end of",
                "`position` or `width`",
            ),
            (bottom - self.sill, "below", "`sill_height`"),
            (self.head() - top, "above", "`sill_height` or `height`"),
        ];
        (overhangs.into_iter()).try_for_each(|(by, side, remedy)| check(by, side, remedy))
    }

    /// Checks that its head is under the top of a host that it is in, where that is not level.
    fn check_uneven_top(&self, host: &ValidHost<'_>) -> Result<()> {
        let Some(top_at) = host.element.uneven_top(host.element.context()) else {
            return Ok(());
        };
        let corners = match self.outline {
            Some(outline) => outline::stretched(outline, self.size)?,
            None => [-0.5, 0.0, 0.5].map(|x| dvec2(x, 1.0) * self.size).into(),
        };
        let (frame, half) = (self.world_from_opening(), self.host.thickness / 2.0);
        let points = (corners.iter()).flat_map(|it| [-half, half].map(|y| dvec3(it.x, y, it.y)));
        let points = points.map(|it| frame.transform_point3(it));
        let above = points.map(|it| it.z - top_at(it.truncate()));
        check(
            above.fold(0.0, f64::max),
            "through the roof over",
            "`position`, `sill_height` or size",
        )
    }
}

fn check(by: f64, side: &str, remedy: &str) -> Result<()> {
    if by <= tolerance::LENGTH {
        return Ok(());
    }
    let by = (by * 1e4).ceil() / 1e4;
    let message = format!("it reaches {by} m {side} its wall; change its {remedy}");
    Err(Error::new(Code::DOES_NOT_FIT, message))
}
