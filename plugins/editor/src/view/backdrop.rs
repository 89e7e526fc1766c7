//! The sky and the ground.
//!
//! Both are painted behind the whole model, and have no depth. So the ground takes shadows, but
//! hides no basement, and does not flicker with a slab or lawn at its own height.

use bevy::{
    asset::embedded_asset, camera::visibility::NoFrustumCulling, light::NotShadowCaster,
    prelude::*, render::render_resource::AsBindGroup, shader::ShaderRef,
};
use corbel_render::SurfaceStyle;

use super::{daylight::Daylight, stage::Stage};

const GROUND: Vec3 = vec3(0.73, 0.74, 0.71);
const WHITE_GROUND: Vec3 = vec3(0.82, 0.82, 0.8);

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "backdrop.wgsl");
    app.add_plugins(MaterialPlugin::<Backdrop>::default())
        .add_systems(Startup, spawn);
}

#[derive(Asset, AsBindGroup, Clone, Default, PartialEq, TypePath)]
pub(super) struct Backdrop {
    #[uniform(0)]
    zenith: Vec3,
    #[uniform(0)]
    horizon: Vec3,
    #[uniform(0)]
    shaded_ground: Vec3,
    #[uniform(0)]
    sunlit_ground: Vec3,
    #[uniform(0)]
    ground_height: f32,
}

impl Material for Backdrop {
    fn vertex_shader() -> ShaderRef {
        "embedded://corbel_editor/view/backdrop.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    /// This has it drawn after the solids, and so only where they leave a gap.
    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Mask(0.5)
    }

    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }
}

fn spawn(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<Backdrop>>,
) {
    // Its corners are places on the screen, all of which it covers.
    let screen = Triangle3d::new(
        vec3(-1.0, -1.0, 0.0),
        vec3(3.0, -1.0, 0.0),
        vec3(-1.0, 3.0, 0.0),
    );
    commands.spawn((
        Mesh3d(meshes.add(screen)),
        MeshMaterial3d(materials.add(Backdrop::default())),
        NoFrustumCulling,
        NotShadowCaster,
    ));
}

pub(super) fn follow_daylight(
    (daylight, stage, style): (Res<Daylight>, Res<Stage>, Res<SurfaceStyle>),
    handle: Single<&MeshMaterial3d<Backdrop>>,
    mut materials: ResMut<Assets<Backdrop>>,
) -> Result {
    let colors = daylight.colors;
    let ground = match *style {
        SurfaceStyle::White => WHITE_GROUND,
        _ => GROUND,
    };
    let backdrop = Backdrop {
        zenith: colors.zenith,
        horizon: colors.horizon,
        shaded_ground: ground * colors.skylight,
        sunlit_ground: ground * (colors.skylight + colors.sunlight * daylight.towards_sun.y),
        ground_height: stage.ground,
    };
    if materials.get(handle.id()) != Some(&backdrop) {
        materials.insert(handle.id(), backdrop)?;
    }
    Ok(())
}
