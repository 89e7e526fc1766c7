//! A roof as the ceiling of rooms.

use std::sync::Arc;

use corbel_kernel::Aabb;
use corbel_scene::{Context, Soffit, facet::BoundsRooms};

use super::Roof;
use crate::architecture::UndersideFace;

/// The convex parts of a roof's underside, each with its box.
struct Soffits(Vec<(Aabb, Soffit)>);

impl Roof {
    /// They are worked out once for all the rooms under it.
    fn shared_soffits(&self, cx: Context<'_>) -> Arc<Soffits> {
        let of = |face: UndersideFace| {
            let (parts, plane) = (face.convex_parts().into_iter(), face.plane);
            parts.filter_map(move |outline| {
                let bounds = Aabb::around(outline.iter().map(|it| it.extend(0.0)))?;
                Some((bounds, Soffit { outline, plane }))
            })
        };
        cx.memoised(|| {
            let faces = self.geometry(cx).into_iter().flat_map(|it| it.underside());
            Soffits(faces.flat_map(of).collect())
        })
    }
}

impl BoundsRooms for Roof {
    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit> {
        Vec::from_iter(self.shared_soffits(cx).0.iter().map(|it| it.1.clone()))
    }

    fn soffits_in(&self, within: Aabb, cx: Context<'_>) -> Vec<Soffit> {
        let [min, max] = [within.min, within.max].map(|it| it.with_z(0.0));
        let all = self.shared_soffits(cx);
        let over = all
            .0
            .iter()
            .filter(|it| it.0.intersects(&Aabb { min, max }));
        over.map(|it| it.1.clone()).collect()
    }
}
