use glam::DVec2;

use super::{Contract, Facet, Instance, Motion, RegisteredKind};
use crate::element::contract_of;

/// How an element's host has been stretched. See [`Element::stay`](crate::Element::stay).
#[derive(Clone, Copy)]
pub struct Stretch<'a> {
    /// The host before and after.
    pub(crate) host: [&'a dyn Instance; 2],
    pub(crate) host_kind: &'a RegisteredKind,
    /// The motion that the same command gives the hosted element itself, if any.
    pub(crate) motion: Option<&'a Motion>,
}

impl<'a> Stretch<'a> {
    /// The host before and after, if it is a `T`.
    pub fn host<T: Contract>(&self) -> Option<[&'a T; 2]> {
        let [before, after] = self.host.map(contract_of);
        Some([before?, after?])
    }

    /// The host before and after, if it offers this facet.
    pub fn host_facet<F: Facet + ?Sized>(&self) -> Option<[&'a F; 2]> {
        let [before, after] = self.host.map(|it| self.host_kind.facets.view(it));
        Some([before?, after?])
    }

    /// Where a point of the hosted element is to be: where it was, unless the command that
    /// stretches the host moves this element too.
    pub fn destination(&self, point: DVec2) -> DVec2 {
        self.motion.map_or(point, |motion| motion.apply(point))
    }
}
