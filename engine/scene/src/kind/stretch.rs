use std::any::Any;

use glam::DVec2;

use super::{AnyElement, Contract, Motion};

/// How an element's host has been stretched. See [`Element::stay`](super::Element::stay).
#[derive(Clone, Copy)]
pub struct Stretch<'a> {
    /// The host's contract before and after.
    pub(crate) host: [&'a dyn AnyElement; 2],
    /// The motion that the same command gives the hosted element itself, if any.
    pub(crate) motion: Option<&'a Motion>,
}

impl<'a> Stretch<'a> {
    /// The host before and after, if it is a `T`.
    pub fn host<T: Contract>(&self) -> Option<[&'a T; 2]> {
        let [before, after] = self.host.map(|it| (it as &dyn Any).downcast_ref());
        Some([before?, after?])
    }

    /// Where a point of the hosted element is to be: where it was, unless the command that
    /// stretches the host moves this element too.
    pub fn destination(&self, point: DVec2) -> DVec2 {
        self.motion.map_or(point, |motion| motion.apply(point))
    }
}
