//! How an opening is edited: its grip and flips, and where it goes when it or its host moves.

use corbel_kernel::{plan::Bow, tolerance};
use corbel_model::Id;
use corbel_scene::{
    Command, Context, Grip, Motion, Pick, Stretch,
    facet::{Flip, FlipAxis},
};
use glam::{DVec2, DVec3};

use super::{Opening, host::ValidHost};
use crate::{
    architecture::{Host, Upright},
    shared::lengths,
};

/// The methods of [`Element`](corbel_scene::Element) that every kind of opening has alike, for a
/// contract with a `host` and a `position`, and any further facets that it offers. Each only
/// forwards. A trait cannot supply them, since Rust allows no blanket implementation of another
/// crate's trait.
macro_rules! forward_to_opening {
    ($($facet:ty),*) => {
        fn facets(facets: &mut corbel_scene::Facets<Self>) {
            facets.offer::<dyn MakesOpening>(|it| it);
            $(facets.offer::<$facet>(|it| it);)*
            facets.bound_no_rooms();
            facets.offer::<dyn corbel_scene::facet::HasHeights>(|it| it);
        }

        fn reach(&self, cx: Context<'_>) -> Option<corbel_kernel::Aabb> {
            self.opening(cx).ok().map(|it| it.reach())
        }

        fn grips(&self, cx: Context<'_>) -> Vec<corbel_scene::Grip> {
            self.opening(cx).map_or(Vec::new(), |it| it.grips())
        }

        fn drag(&mut self, _: usize, to: corbel_scene::Pick, cx: Context<'_>) {
            self.position = self.opening(cx).map_or(self.position, |it| it.dragged(to));
        }

        fn dimensions(&self, cx: Context<'_>) -> Vec<corbel_scene::Dimension> {
            self.opening(cx).map_or(Vec::new(), |it| it.dimensions(cx))
        }

        fn transform(&mut self, motion: &corbel_scene::Motion, cx: Context<'_>) {
            edit::slide(&mut self.position, self.host.id(), motion, cx);
        }

        fn stay(&mut self, stretch: &corbel_scene::Stretch<'_>) {
            edit::stay(&mut self.position, stretch);
        }
    };
}

pub(super) use forward_to_opening;

impl Opening<'_> {
    pub(super) fn grips(&self) -> Vec<Grip> {
        let centre = self.on_line(self.along) + DVec3::Z * self.size.y / 2.0;
        vec![Grip::sliding(
            centre,
            self.host.direction_at(self.along).extend(0.0),
        )]
    }

    /// A flip whose arrows stand at the sill, clear of a swing that reaches so far from the host.
    /// `facing` has the sign of x at its hinges, or 0, and that of y on the side that it is turned to.
    pub(super) fn flip(
        &self,
        axis: FlipAxis,
        name: &'static str,
        (facing, swing): (DVec2, f64),
        command: Command,
    ) -> Flip {
        let (way, ahead) = match axis {
            FlipAxis::Hand => (DVec3::X * facing.x, facing.x),
            _ => (DVec3::Y * facing.y, -facing.x),
        };
        let at = DVec3::new(
            ahead * self.size.x / 4.0,
            facing.y * (self.host.thickness / 2.0 + swing),
            0.0,
        );
        let frame = self.world_from_opening();
        Flip::new(
            axis,
            name,
            frame.transform_point3(at),
            frame.transform_vector3(way),
            command,
        )
    }

    /// Its position once its grip is dragged somewhere.
    pub(super) fn dragged(&self, to: Pick) -> f64 {
        position_at(&self.host, to.point.truncate(), self.size.x)
    }
}

/// An opening goes where its host goes. Moved without the host, it slides along it.
pub(super) fn slide(position: &mut f64, host: Id, motion: &Motion, cx: Context<'_>) {
    if !motion.moves(host)
        && let Ok(host) = ValidHost::find(host, cx)
    {
        let centre = motion.apply(host.point_at(*position * host.length()));
        put(position, host.along(centre), host.length());
    }
}

/// Keeps an opening where it is while its host is stretched.
///
/// ```text
/// before  o-----[   ]-----o            position 0.5
/// after   o-----[   ]------------o     position 0.35
/// ```
///
/// One whose centre a shortened host leaves behind waits at that end, where it cannot fit, until it
/// is given a new place. So it never comes back somewhere else unnoticed.
pub(super) fn stay(position: &mut f64, stretch: &Stretch<'_>) {
    let Some([old, new]) = (stretch.host_facet::<dyn Host>()).map(|it| it.map(Host::line)) else {
        return;
    };
    let is_waiting = *position <= 0.0 || *position >= 1.0;
    let centre = stretch.destination(old.track().at(*position * old.length()));
    if let Some(along) = along_stretched(centre, old, new).filter(|_| !is_waiting) {
        put(position, along, new.length());
    }
}

/// How far along the new line a point of the old one is. There is no answer for a line that was
/// moved whole, or only bent, since those take their openings along.
fn along_stretched(point: DVec2, old: Bow, new: Bow) -> Option<f64> {
    let stays = |from: DVec2, to: DVec2| from.distance(to) <= tolerance::LENGTH;
    let growth = new.length() - old.length();
    let is_straight = old.sweep == 0.0 && new.sweep == 0.0;
    match [stays(old.start, new.start), stays(old.end, new.end)] {
        [true, true] => None,
        [false, false] if growth.abs() <= tolerance::LENGTH => None,
        // However far the host swings, the distance from the end that stays is kept.
        [true, false] if is_straight => Some(old.along(point)),
        [false, true] if is_straight => Some(old.along(point) + growth),
        _ => Some(new.along(point)),
    }
}

/// Sets a position to a distance along a host of this length, unless it is there already.
fn put(position: &mut f64, along: f64, length: f64) {
    let new = (lengths::rounded(along) / length).clamp(0.0, 1.0);
    if (new - *position).abs() * length > tolerance::LENGTH {
        *position = new;
    }
}

/// The position of an opening that is as near to a point as its host allows.
pub(super) fn position_at(host: &Upright, point: DVec2, width: f64) -> f64 {
    let half = width.min(host.length()) / 2.0;
    host.along(point).clamp(half, host.length() - half) / host.length()
}
