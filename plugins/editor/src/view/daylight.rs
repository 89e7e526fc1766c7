//! The light of the sun and the sky.
//!
//! Colours here are linear, and scaled so that 1 shows a surface in its own colour.

use std::f32::consts::PI;

use bevy::{
    asset::RenderAssetUsages,
    camera::Exposure,
    prelude::*,
    render::render_resource::{
        Extent3d, TextureDimension, TextureFormat, TextureViewDescriptor, TextureViewDimension,
    },
};
use corbel_render::{Anchor, SurfaceStyle};
use corbel_scene::ProjectRef;

use crate::state::{Editor, OpenProject, SitePlace};

/// The sine of the lowest sun that casts shadows. A lower one would cast them without end.
const LOWEST_SUN: f32 = 0.02;
/// The share of the sky's light that reaches a face which looks east, west, up, down, north and
/// south. They differ so that corners show in the shade.
const SKY_SHARES: [f32; 6] = [0.86, 0.86, 1.04, 0.84, 1.0, 1.0];

/// By the sine of the sun's altitude. Night is a deep dusk, in which one can still work.
const HOURS: [(f32, Colors); 4] = [
    (
        -0.2,
        Colors {
            zenith: vec3(0.02, 0.04, 0.12),
            horizon: vec3(0.11, 0.15, 0.28),
            skylight: vec3(0.2, 0.23, 0.33),
            sunlight: Vec3::ZERO,
        },
    ),
    (
        0.0,
        Colors {
            zenith: vec3(0.12, 0.18, 0.42),
            horizon: vec3(0.85, 0.56, 0.4),
            skylight: vec3(0.4, 0.39, 0.46),
            sunlight: Vec3::ZERO,
        },
    ),
    (
        0.1,
        Colors {
            zenith: vec3(0.2, 0.34, 0.66),
            horizon: vec3(0.93, 0.8, 0.64),
            skylight: vec3(0.44, 0.45, 0.52),
            sunlight: vec3(0.74, 0.52, 0.28),
        },
    ),
    (
        0.35,
        Colors {
            zenith: vec3(0.2, 0.42, 0.82),
            horizon: vec3(0.78, 0.86, 0.94),
            skylight: vec3(0.47, 0.5, 0.56),
            sunlight: vec3(0.84, 0.79, 0.69),
        },
    ),
];

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Daylight>()
        .insert_resource(GlobalAmbientLight::NONE)
        .add_systems(Startup, |mut commands: Commands| {
            commands.spawn(DirectionalLight::default());
        });
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Colors {
    pub zenith: Vec3,
    pub horizon: Vec3,
    pub skylight: Vec3,
    pub sunlight: Vec3,
}

impl Colors {
    fn at(sun_height: f32) -> Self {
        let next = HOURS
            .partition_point(|it| it.0 < sun_height)
            .clamp(1, HOURS.len() - 1);
        let ((low, from), (high, to)) = (HOURS[next - 1], HOURS[next]);
        let share = ((sun_height - low) / (high - low)).clamp(0.0, 1.0);
        Self {
            zenith: from.zenith.lerp(to.zenith, share),
            horizon: from.horizon.lerp(to.horizon, share),
            skylight: from.skylight.lerp(to.skylight, share),
            sunlight: from.sunlight.lerp(to.sunlight, share),
        }
    }

    /// As the eye adapts to a room, from 0 to 1: the shade is brighter, and less blue.
    fn indoors(self, adaptation: f32) -> Self {
        Self {
            skylight: (self.skylight).lerp(vec3(1.0, 0.97, 0.93), 0.76 * adaptation),
            sunlight: self.sunlight * (1.0 - 0.4 * adaptation),
            ..self
        }
    }
}

#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub(super) struct Daylight {
    /// In the scene. It stays above the horizon, since a sun that has set gives no light.
    pub towards_sun: Vec3,
    pub colors: Colors,
}

/// Takes the style and the hour from the editor, and the place from the project once it is loaded.
pub(super) fn follow_editor(world: &mut World) {
    let project = ProjectRef::new(world, world.resource::<OpenProject>().0);
    let place = project.map(SitePlace::of).unwrap_or_default();
    let editor = world.resource::<Editor>();
    let settings = editor.files.preferences.picture;
    let sun = Anchor::default().to_scene(place.sun(settings.sun).direction);
    let adaptation = match (editor.viewport.walking_from, editor.session.cutaway) {
        (Some(_), _) => 1.0,
        (None, Some(_)) => 0.55,
        (None, None) => 0.0,
    };
    let daylight = Daylight {
        towards_sun: sun.with_y(sun.y.max(LOWEST_SUN)).normalize(),
        colors: Colors::at(sun.y).indoors(adaptation),
    };
    world.resource_mut::<Daylight>().set_if_neq(daylight);
    world
        .resource_mut::<SurfaceStyle>()
        .set_if_neq(settings.style);
}

/// WebGL2 allows one directional light, so the sky's light comes from a cube of six colours.
pub(super) fn shine(
    mut commands: Commands,
    daylight: Res<Daylight>,
    sun: Single<(&mut DirectionalLight, &mut Transform)>,
    camera: Single<Entity, With<Camera3d>>,
    mut images: ResMut<Assets<Image>>,
) {
    let (mut sun, mut place) = sun.into_inner();
    *place = Transform::default().looking_to(-daylight.towards_sun, Vec3::Y);
    *sun = DirectionalLight {
        color: LinearRgba::from_vec3(daylight.colors.sunlight).into(),
        illuminance: PI,
        shadow_maps_enabled: true,
        shadow_depth_bias: 0.008,
        shadow_normal_bias: 1.6,
        ..default()
    };
    let sky = images.add(cube(SKY_SHARES.map(|it| daylight.colors.skylight * it)));
    let skylight = EnvironmentMapLight {
        diffuse_map: sky.clone(),
        specular_map: sky,
        intensity: 1.0,
        ..default()
    };
    // Bevy multiplies light by 2^-ev100 / 1.2, which this makes 1.
    let ev100 = -(1.2_f32.log2());
    commands
        .entity(*camera)
        .insert((skylight, Exposure { ev100 }));
}

fn cube(faces: [Vec3; 6]) -> Image {
    let size = Extent3d {
        depth_or_array_layers: 6,
        ..default()
    };
    let texels = faces.map(|it| Srgba::from(LinearRgba::from_vec3(it)).to_u8_array());
    let (format, usage) = (
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );
    Image {
        texture_view_descriptor: Some(TextureViewDescriptor {
            dimension: Some(TextureViewDimension::Cube),
            ..default()
        }),
        ..Image::new(size, TextureDimension::D2, texels.concat(), format, usage)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_hour_is_black_and_a_sun_that_has_set_gives_no_light() {
        for height in (-100..=100).map(|it| it as f32 / 100.0) {
            let colors = Colors::at(height);
            assert!(colors.skylight.min_element() >= 0.2, "{height}");
            assert_eq!(colors.sunlight == Vec3::ZERO, height <= 0.0, "{height}");
        }
    }
}
