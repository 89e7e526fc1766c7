//! The two cameras: one renders the model into an image, and the other shows that among the panels.
//!
//! ```text
//! Camera3d ──► image, as large as the 3D pane ──► egui ──► Camera2d ──► window
//! ```

use bevy::{
    asset::RenderAssetUsages,
    camera::{RenderTarget, visibility::RenderLayers},
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat, TextureUsages},
};
use bevy_egui::{
    EguiContextSettings, EguiInputSystemSettings, EguiTextureHandle, EguiUserTextures,
    PrimaryEguiContext,
};

use crate::state::Editor;

pub(super) const FORMAT: TextureFormat = TextureFormat::Rgba8UnormSrgb;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, (spawn_model_camera, spawn_panel_camera));
}

/// What the 3D pane shows.
#[derive(Resource)]
pub(super) struct PaneImage(pub Handle<Image>);

/// An image to render into, whose pixels are only on the graphics device.
pub(super) fn target(size: UVec2) -> Image {
    let size = Extent3d {
        width: size.x,
        height: size.y,
        depth_or_array_layers: 1,
    };
    let usage = RenderAssetUsages::default();
    let mut image = Image::new_uninit(size, TextureDimension::D2, FORMAT, usage);
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC;
    image
}

fn spawn_model_camera(mut commands: Commands, mut images: ResMut<Assets<Image>>) {
    let image = images.add(target(UVec2::ONE));
    commands.insert_resource(PaneImage(image.clone()));
    commands.spawn((
        Camera3d::default(),
        Camera {
            order: -1,
            ..default()
        },
        RenderTarget::from(image),
        Tonemapping::None,
        DebandDither::Disabled,
    ));
}

fn spawn_panel_camera(mut commands: Commands) {
    let egui = EguiContextSettings {
        run_manually: true,
        // `InputQueue` passes these on, in their order.
        input_system_settings: EguiInputSystemSettings {
            run_write_keyboard_input_messages_system: false,
            run_write_mouse_wheel_messages_system: false,
            run_write_pointer_button_messages: false,
            run_write_window_pointer_moved_messages: false,
            ..default()
        },
        ..default()
    };
    commands.spawn((
        Camera2d,
        RenderLayers::none(),
        Msaa::Off,
        PrimaryEguiContext,
        egui,
    ));
}

/// Makes the image as large as the pane, and tells the panels of it.
pub(super) fn fit(
    mut editor: ResMut<Editor>,
    pane: Res<PaneImage>,
    mut images: ResMut<Assets<Image>>,
    mut textures: ResMut<EguiUserTextures>,
    mut projection: Single<&mut Projection, With<Camera3d>>,
) -> Result {
    editor.picture.texture = Some(textures.add_image(EguiTextureHandle::Weak(pane.0.id())));
    let present = images.get(&pane.0).map(Image::size);
    if let Some(size) = editor.picture.pixels.filter(|&it| Some(it) != present) {
        images.insert(&pane.0, target(size))?;
        // Bevy would otherwise hear of the new size a frame late.
        projection.set_changed();
    }
    Ok(())
}
