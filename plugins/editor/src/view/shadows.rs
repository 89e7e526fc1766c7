//! Fits the sun's shadow maps to the building.
//!
//! Bevy would spread a map over all that the camera could see, most of which is empty. But as the
//! sun sees it, every shadow lies behind the building. So the map need only cover the part of the
//! building that overlaps the view:
//!
//! ```text
//! seen from the sun    ┌── view ───────┐
//!                      │         ┌─────┼──────┐
//!                      │         │ map │      │
//!                      └─────────┼─────┘      │
//!                                └─ building ─┘
//! ```
//!
//! From close by, one map covers what is near and a second the rest. WebGL2 has only the first.

use bevy::{
    light::{
        CascadeShadowConfig, Cascades, DirectionalLightShadowMap, SimulationLightSystems,
        cascade::Cascade,
    },
    math::bounding::{Aabb3d, BoundingVolume},
    pbr::MAX_CASCADES_PER_LIGHT,
    prelude::*,
};

use super::{daylight::Daylight, stage::Stage};
use crate::state::Editor;

/// How far the near map reaches at least, and during a walk, in metres.
const LEAST_REACH: f32 = 12.0;
/// Further than any view sees.
const ENDLESS: f32 = 1e9;

pub(super) fn plugin(app: &mut App) {
    let fit = fit.after(SimulationLightSystems::UpdateDirectionalLightCascades);
    app.add_systems(
        PostUpdate,
        fit.before(SimulationLightSystems::UpdateLightFrusta),
    );
}

fn fit(
    editor: Res<Editor>,
    (stage, daylight): (Res<Stage>, Res<Daylight>),
    map: Res<DirectionalLightShadowMap>,
    camera: Single<(Entity, &GlobalTransform, &Projection), With<Camera3d>>,
    sun: Single<(&GlobalTransform, &mut CascadeShadowConfig, &mut Cascades)>,
) {
    let ((camera, eye, projection), (sun, mut config, mut cascades)) = (*camera, sun.into_inner());
    let model = (stage.model).unwrap_or(Aabb3d::new(Vec3::ZERO, Vec3::ONE));
    let shadowed = with_shadows(model, stage.ground, daylight.towards_sun);
    let light_from_world = sun.rotation().inverse();
    let in_light = |points: &[Vec3A]| {
        Aabb3d::from_point_cloud(
            Isometry3d::from_rotation(light_from_world),
            points.iter().copied(),
        )
    };

    let depths =
        shadowed.map(|it| (it - eye.translation_vec3a()).dot(eye.forward().as_vec3().into()));
    let (mut near, far) = (
        depths.into_iter().fold(ENDLESS, f32::min),
        depths.into_iter().fold(-ENDLESS, f32::max),
    );
    let mut reach = ENDLESS;
    if matches!(projection, Projection::Perspective(_)) {
        near = near.max(0.0);
        let orbit = (editor.panes.model(&editor.session))
            .filter(|_| editor.viewport.walking_from.is_none());
        let close = orbit
            .map_or(0.0, |it| it.distance as f32 * 2.0)
            .max(LEAST_REACH);
        let close = close * if MAX_CASCADES_PER_LIGHT > 1 { 1.0 } else { 4.0 };
        reach = if far > close { close } else { ENDLESS };
    }

    let cascade_to = |depth: f32| {
        let seen = projection.get_frustum_corners(-near, -depth.min(far));
        let seen = in_light(&seen.map(|it| eye.affine().transform_point3a(it)));
        cascade(overlap(in_light(&shadowed), seen), sun.rotation(), map.size)
    };
    let rest = match reach < ENDLESS {
        true => cascade_to(far),
        // A map that holds nothing costs next to nothing.
        false => cascade(
            Aabb3d::new(Vec3::splat(1e6), Vec3::ONE),
            sun.rotation(),
            map.size,
        ),
    };
    let maps = [cascade_to(reach), rest]
        .into_iter()
        .take(MAX_CASCADES_PER_LIGHT);
    cascades.cascades.insert(camera, maps.collect());
    config.bounds = Vec::from_iter(
        [reach, 2.0 * ENDLESS]
            .into_iter()
            .take(MAX_CASCADES_PER_LIGHT),
    );
}

/// The corners of a box, and where their shadows fall on the ground.
fn with_shadows(model: Aabb3d, ground: f32, towards_sun: Vec3) -> [Vec3A; 16] {
    std::array::from_fn(|n| {
        let corner = Vec3A::select(
            [n & 1 > 0, n & 2 > 0, n & 4 > 0].into(),
            model.min,
            model.max,
        );
        let fall = if n & 8 > 0 {
            (corner.y - ground).max(0.0)
        } else {
            0.0
        };
        corner - Vec3A::from(towards_sun) * fall / towards_sun.y
    })
}

/// The part of the building that is in front of what is seen, or behind it. The sun looks along -z.
fn overlap(building: Aabb3d, seen: Aabb3d) -> Aabb3d {
    let min = building.min.max(seen.min).with_z(building.min.z);
    let max = building.max.min(seen.max).with_z(building.max.z).max(min);
    Aabb3d { min, max }.grow(Vec3::splat(0.1))
}

/// A map that covers a box in the sun's frame.
fn cascade(covered: Aabb3d, world_from_light: Quat, texels: usize) -> Cascade {
    // It grows and moves in steps, so that shadows do not crawl as the view moves.
    const GROWTH: f32 = 1.2;
    let needed = (covered.max - covered.min).truncate();
    let size = needed.map(|it| GROWTH.powf(it.log(GROWTH).ceil()));
    let texel = size / texels as f32;
    let centre = (covered.center().truncate() / texel).round() * texel;
    let cascade_from_light = Mat4::from_translation(-centre.extend(covered.max.z));
    let cascade_from_world = cascade_from_light * Mat4::from_quat(world_from_light.inverse());
    // Bevy's depth is 1 at the near plane.
    let (half, depth) = (size / 2.0, covered.max.z - covered.min.z);
    let clip_from_cascade = Mat4::orthographic_rh(-half.x, half.x, -half.y, half.y, depth, 0.0);
    Cascade {
        world_from_cascade: cascade_from_world.inverse(),
        clip_from_cascade,
        clip_from_world: clip_from_cascade * cascade_from_world,
        texel_size: texel.max_element(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_holds_a_tower_and_its_long_shadow_and_is_not_much_larger_than_the_tower() {
        let tower = Aabb3d::from_min_max(vec3(0.0, 0.0, 0.0), vec3(20.0, 60.0, 20.0));
        let towards_sun = vec3(0.0, 0.1, 1.0).normalize();
        let sun = Transform::default()
            .looking_to(-towards_sun, Vec3::Y)
            .rotation;
        let points = with_shadows(tower, 0.0, towards_sun);
        assert!(
            points
                .iter()
                .any(|it| it.abs_diff_eq(vec3a(0.0, 0.0, -600.0), 1e-2))
        );

        let building =
            Aabb3d::from_point_cloud(Isometry3d::from_rotation(sun.inverse()), points.into_iter());
        let everything = Aabb3d::new(Vec3::ZERO, Vec3::splat(1e4));
        let map = cascade(overlap(building, everything), sun, 2048);
        for clip in points.map(|it| map.clip_from_world.project_point3a(it)) {
            assert!(clip.abs().max_element() <= 1.0 && clip.z >= 0.0, "{clip}");
        }
        assert!(map.texel_size < 1.25 * 62.0 / 2048.0);
    }
}
