//! Renders the 3D pane once more, large and without the editor's marks, for saving.
//!
//! The pane keeps its last picture meanwhile, and lends its camera:
//!
//! ```text
//! clear the scene ─► let that settle ─► render a tile ─► wait for its pixels ─► restore ─► write
//!                                            ▲──────────────────┘
//! ```

use bevy::{
    camera::{RenderTarget, SubCameraView, visibility::RenderLayers},
    light::DirectionalLightShadowMap,
    math::Affine3A,
    prelude::*,
    render::{
        gpu_readback::{Readback, ReadbackComplete},
        renderer::RenderDevice,
    },
    window::RequestRedraw,
};
use corbel_model::{Code, Error};
use corbel_render::{Tint, repeat_edges};
use corbel_scene::ProjectRef;

use super::{
    backdrop::Backdrop,
    occlusion,
    pane::{self, PaneImage},
    redraw::SETTLING_FRAMES,
    tiles::Tiles,
};
use crate::{
    state::{Editor, OpenProject, PictureOrder},
    tasks,
};

/// The longest side of a tile. One that is smoothed takes about 50 bytes for each pixel.
const LARGEST_TILE: u32 = 2560;
const SHADOW_TEXELS: u32 = 4096;
/// Edge lines are one pixel wider for each so many pixels of the picture's longer side.
const PIXELS_A_LINE: u32 = 3840;
/// A device that has sent no pixels after so many frames never will.
const LONGEST_WAIT: u32 = 1000;

/// It exists while a picture is being rendered.
#[derive(Resource)]
pub(super) struct Capture {
    order: PictureOrder,
    tiles: Tiles,
    image: Handle<Image>,
    /// The picture's red, green and blue.
    pixels: Vec<u8>,
    tile: u32,
    stage: TileStage,
    scene: ClearedScene,
}

#[derive(Clone, Copy, PartialEq)]
enum TileStage {
    /// For so many more frames.
    Settling(u32),
    /// In this frame. The entity gets the pixels.
    Rendering(Entity),
    /// For so many frames so far.
    Awaited(Entity, u32),
}

#[derive(Component)]
struct TilePixels(Vec<u8>);

/// Starts the picture that has been ordered, or takes the one in hand a step further.
pub(super) fn advance(
    world: &mut World,
    cameras: &mut QueryState<Entity, With<Camera3d>>,
) -> Result {
    let camera = cameras.single(world)?;
    let Some(mut capture) = world
        .remove_resource()
        .or_else(|| Capture::begin(world, camera))
    else {
        return Ok(());
    };
    world.write_message(RequestRedraw);
    let outcome = capture.step(world, camera);
    if outcome.is_ok() && capture.tile < capture.tiles.count() {
        world.insert_resource(capture);
        return Ok(());
    }
    if let TileStage::Rendering(reader) | TileStage::Awaited(reader, _) = capture.stage {
        world.despawn(reader);
    }
    capture.scene.restore(world);
    let pane = world.resource::<PaneImage>().0.clone();
    aim(world, camera, pane, None);
    tasks::picture::write(capture.order, outcome.map(|()| capture.pixels));
    Ok(())
}

impl Capture {
    /// It waits until the whole project is built.
    fn begin(world: &mut World, camera: Entity) -> Option<Self> {
        let project = ProjectRef::new(world, world.resource::<OpenProject>().0);
        project.filter(|it| it.backlog() == 0)?;
        let order = world.resource_mut::<Editor>().picture.order.take()?;
        let limit = world
            .resource::<RenderDevice>()
            .limits()
            .max_texture_dimension_2d;
        let tiles = Tiles::new(order.size, occlusion::REACH, limit.min(LARGEST_TILE));
        let shifts = line_shifts(world.get(camera)?, world.get(camera)?, order.size);
        Some(Self {
            image: world.add_asset(pane::target(tiles.size)),
            pixels: vec![0; order.size.element_product() as usize * 3],
            tile: 0,
            stage: TileStage::Settling(SETTLING_FRAMES + 1),
            scene: ClearedScene::new(world, &shifts, limit.min(SHADOW_TEXELS)),
            order,
            tiles,
        })
    }

    pub(super) fn is_rendering(&self) -> bool {
        matches!(self.stage, TileStage::Rendering(_))
    }

    fn step(&mut self, world: &mut World, camera: Entity) -> corbel_model::Result<()> {
        let (progress, count) = (&self.order.progress, self.tiles.count() as usize);
        progress.check()?;
        progress.show("Rendering the picture", self.tile as usize, count);
        aim(
            world,
            camera,
            self.image.clone(),
            Some(self.tiles.view(self.tile)),
        );
        self.stage = match self.stage {
            TileStage::Settling(0) => TileStage::Rendering(read_back(world, self.image.clone())),
            TileStage::Settling(frames) => TileStage::Settling(frames - 1),
            TileStage::Rendering(reader) => {
                world.entity_mut(reader).remove::<Readback>();
                TileStage::Awaited(reader, 0)
            }
            TileStage::Awaited(reader, frames) => match world.entity_mut(reader).take() {
                Some(TilePixels(rendered)) => {
                    (self.tiles.paste(self.tile, &rendered, &mut self.pixels))
                        .ok_or_else(no_pixels)?;
                    world.despawn(reader);
                    self.tile += 1;
                    TileStage::Settling(0)
                }
                None if frames > LONGEST_WAIT => return Err(no_pixels()),
                None => TileStage::Awaited(reader, frames + 1),
            },
        };
        Ok(())
    }
}

fn no_pixels() -> Error {
    let message = "the graphics device did not render the picture; try a smaller size";
    Error::new(Code::LIMIT_EXCEEDED, message)
}

/// Has the camera render into an image: its whole view, or a part.
fn aim(world: &mut World, camera: Entity, image: Handle<Image>, part: Option<SubCameraView>) {
    let mut camera = world.entity_mut(camera);
    camera.insert(RenderTarget::from(image));
    if let Some(mut camera) = camera.get_mut::<Camera>() {
        camera.sub_camera_view = part;
    }
}

/// An entity that gets the [`TilePixels`] of an image, as this frame leaves it.
fn read_back(world: &mut World, image: Handle<Image>) -> Entity {
    let keep = |mut read: On<ReadbackComplete>, mut commands: Commands| {
        let pixels = TilePixels(std::mem::take(&mut read.data));
        commands.entity(read.entity).try_insert(pixels);
    };
    world.spawn(Readback::texture(image)).observe(keep).id()
}

/// Shifts of the scene by whole pixels, which together make a line as heavy as suits a picture.
fn line_shifts(eye: &GlobalTransform, projection: &Projection, picture: UVec2) -> Vec<Affine3A> {
    let weight = 1 + (picture.max_element() / PIXELS_A_LINE) as i32;
    // An angle in perspective, and a length in a parallel view.
    let pixel = 2.0 / (projection.get_clip_from_view().y_axis.y * picture.y as f32);
    let offsets = (0..weight * weight).map(|it| ivec2(it % weight, it / weight) - (weight - 1) / 2);
    let shift = |offset: IVec2| {
        // It also comes nearer, so that the face beside the edge does not hide it.
        let (by, nearer) = (offset.as_vec2() * pixel, 1.5 * pixel);
        let seen = match projection {
            Projection::Orthographic(_) => Affine3A::from_translation(by.extend(nearer)),
            _ => {
                let turn = Quat::from_scaled_axis(vec3(by.y, -by.x, 0.0));
                Affine3A::from_scale_rotation_translation(
                    Vec3::splat(1.0 - nearer),
                    turn,
                    Vec3::ZERO,
                )
            }
        };
        eye.affine() * seen * eye.affine().inverse()
    };
    offsets.filter(|&it| it != IVec2::ZERO).map(shift).collect()
}

/// What has been changed in the scene for the picture's sake.
struct ClearedScene {
    tints: Vec<(Entity, Tint)>,
    /// Meshes that are no part of the project, such as the grid.
    aids: Vec<Entity>,
    repeated_edges: Vec<Entity>,
    shadow_map: DirectionalLightShadowMap,
}

type IsAid = (
    With<Mesh3d>,
    Without<ChildOf>,
    Without<MeshMaterial3d<Backdrop>>,
);

impl ClearedScene {
    fn new(world: &mut World, line_shifts: &[Affine3A], shadow_texels: u32) -> Self {
        let mut tinted = world.query::<(Entity, &Tint)>();
        let tints = Vec::from_iter(tinted.iter(world).map(|(element, &tint)| (element, tint)));
        for &(element, _) in &tints {
            world.entity_mut(element).remove::<Tint>();
        }
        let aids = Vec::from_iter(world.query_filtered::<Entity, IsAid>().iter(world));
        for &aid in &aids {
            world.entity_mut(aid).insert(RenderLayers::none());
        }
        let size = shadow_texels as usize;
        let finer = DirectionalLightShadowMap { size };
        Self {
            tints,
            aids,
            repeated_edges: repeat_edges(world, line_shifts),
            shadow_map: std::mem::replace(&mut world.resource_mut(), finer),
        }
    }

    fn restore(self, world: &mut World) {
        let mut commands = world.commands();
        for (element, tint) in self.tints {
            commands.entity(element).try_insert(tint);
        }
        for aid in self.aids {
            commands.entity(aid).try_insert(RenderLayers::default());
        }
        for edges in self.repeated_edges {
            commands.entity(edges).despawn();
        }
        commands.insert_resource(self.shadow_map);
        world.flush();
    }
}
