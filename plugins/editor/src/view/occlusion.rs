//! Ambient occlusion: corners and crevices are darker, since they see less of the sky.
//!
//! Bevy's own cannot be used with smoothed edges or in a parallel view. This one works from the
//! depths of the finished picture, in two passes:
//!
//! ```text
//! depths ──► measure ──► how open each pixel is, with noise ──► darken ──► picture
//! ```
//!
//! OpenGL and WebGL2 cannot read those depths, so there the picture goes without.

use bevy::{
    asset::{embedded_asset, load_embedded_asset},
    core_pipeline::{Core3dSystems, FullscreenShader, schedule::Core3d},
    prelude::*,
    render::{
        Render, RenderApp, RenderStartup, RenderSystems,
        camera::ExtractedCamera,
        extract_component::{
            ComponentUniforms, DynamicUniformIndex, ExtractComponent, ExtractComponentPlugin,
            UniformComponentPlugin,
        },
        render_resource::{binding_types::*, *},
        renderer::{RenderAdapterInfo, RenderContext, RenderDevice, ViewQuery},
        texture::{CachedTexture, TextureCache},
        view::{ViewDepthTexture, ViewTarget, ViewUniform, ViewUniformOffset, ViewUniforms},
    },
};
use wgpu_types::Backend;

use super::{pane, stage::Stage};

/// How far around a pixel it looks at most, as a share of the picture's shorter side.
pub(super) const REACH: f32 = 0.05;
const OPENNESS_FORMAT: TextureFormat = TextureFormat::R8Unorm;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "occlusion.wgsl");
    app.add_plugins((
        ExtractComponentPlugin::<Occlusion>::default(),
        UniformComponentPlugin::<Occlusion>::default(),
    ))
    .add_systems(PostStartup, switch_on.run_if(is_possible))
    .add_systems(Last, follow_view);
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, make_pipelines.run_if(is_possible))
        .add_systems(Render, make_texture.in_set(RenderSystems::PrepareResources))
        .add_systems(Core3d, draw.in_set(Core3dSystems::EarlyPostProcess));
}

fn is_possible(adapter: Res<RenderAdapterInfo>) -> bool {
    adapter.backend != Backend::Gl
}

#[derive(Component, ExtractComponent, ShaderType, Clone, Default)]
struct Occlusion {
    /// In pixels.
    reach: f32,
    ground_height: f32,
}

fn switch_on(mut commands: Commands, camera: Single<(Entity, &mut Camera3d)>) {
    let (entity, mut camera) = camera.into_inner();
    let usages = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
    camera.depth_texture_usages = usages.into();
    commands.entity(entity).insert(Occlusion::default());
}

fn follow_view(stage: Res<Stage>, camera: Single<(&Camera, &mut Occlusion)>) {
    let (camera, mut occlusion) = camera.into_inner();
    let whole = camera.sub_camera_view.map(|it| it.full_size);
    let size = whole.or(camera.physical_target_size()).unwrap_or_default();
    (occlusion.reach, occlusion.ground_height) = (size.min_element() as f32 * REACH, stage.ground);
}

struct Pass {
    layout: BindGroupLayoutDescriptor,
    pipeline: CachedRenderPipelineId,
}

#[derive(Resource)]
struct Passes {
    measure: Pass,
    darken: Pass,
    sampler: Sampler,
}

fn make_pipelines(
    mut commands: Commands,
    (device, cache): (Res<RenderDevice>, Res<PipelineCache>),
    (assets, screen): (Res<AssetServer>, Res<FullscreenShader>),
) {
    let pass = |name: &'static str, entries: &[BindGroupLayoutEntry], target| {
        let layout = BindGroupLayoutDescriptor::new(name, entries);
        let pipeline = cache.queue_render_pipeline(RenderPipelineDescriptor {
            label: Some(name.into()),
            layout: vec![layout.clone()],
            vertex: screen.to_vertex_state(),
            fragment: Some(FragmentState {
                shader: load_embedded_asset!(&*assets, "occlusion.wgsl"),
                shader_defs: vec![name.to_uppercase().into()],
                entry_point: Some(name.into()),
                targets: vec![Some(target)],
            }),
            ..default()
        });
        Pass { layout, pipeline }
    };
    let depths = (
        texture_depth_2d_multisampled(),
        uniform_buffer::<ViewUniform>(true),
        uniform_buffer::<Occlusion>(true),
    );
    let openness = (
        texture_2d(TextureSampleType::Float { filterable: true }),
        sampler(SamplerBindingType::Filtering),
    );
    let multiply = BlendComponent {
        src_factor: BlendFactor::Zero,
        dst_factor: BlendFactor::Src,
        operation: BlendOperation::Add,
    };
    let picture = ColorTargetState {
        blend: Some(BlendState {
            color: multiply,
            alpha: multiply,
        }),
        ..pane::FORMAT.into()
    };
    let stage = ShaderStages::FRAGMENT;
    commands.insert_resource(Passes {
        measure: pass(
            "measure",
            &BindGroupLayoutEntries::sequential(stage, depths),
            OPENNESS_FORMAT.into(),
        ),
        darken: pass(
            "darken",
            &BindGroupLayoutEntries::sequential(stage, openness),
            picture,
        ),
        sampler: device.create_sampler(&SamplerDescriptor {
            mag_filter: FilterMode::Linear,
            min_filter: FilterMode::Linear,
            ..default()
        }),
    });
}

#[derive(Component)]
struct Openness(CachedTexture);

fn make_texture(
    mut commands: Commands,
    device: Res<RenderDevice>,
    mut textures: ResMut<TextureCache>,
    view: Single<(Entity, &ExtractedCamera), With<Occlusion>>,
) {
    let (entity, camera) = *view;
    let size = camera.physical_target_size.unwrap_or(UVec2::ONE);
    let descriptor = TextureDescriptor {
        format: OPENNESS_FORMAT,
        ..pane::target(size).texture_descriptor
    };
    commands
        .entity(entity)
        .insert(Openness(textures.get(&device, descriptor)));
}

type Viewed = (
    &'static ViewTarget,
    &'static ViewDepthTexture,
    &'static Openness,
    &'static ViewUniformOffset,
    &'static DynamicUniformIndex<Occlusion>,
);

fn draw(
    view: ViewQuery<Viewed>,
    passes: Option<Res<Passes>>,
    cache: Res<PipelineCache>,
    (views, settings): (Res<ViewUniforms>, Res<ComponentUniforms<Occlusion>>),
    mut context: RenderContext,
) {
    let (target, depths, openness, view_offset, settings_offset) = view.into_inner();
    let (Some(passes), Some(views), Some(settings)) = (
        passes,
        views.uniforms.binding(),
        settings.uniforms().binding(),
    ) else {
        return;
    };
    // A rough picture has one sample to a pixel, and is to be quick.
    if depths.texture.sample_count() == 1 {
        return;
    }
    let openness = &openness.0.default_view;
    let mut run = |pass: &Pass, inputs: &[BindGroupEntry], offsets: &[u32], output| {
        let pipeline = cache.get_render_pipeline(pass.pipeline)?;
        let layout = cache.get_bind_group_layout(&pass.layout);
        let inputs = (context.render_device()).create_bind_group(None, &layout, inputs);
        let mut pass = (context.command_encoder()).begin_render_pass(&RenderPassDescriptor {
            color_attachments: &[Some(output)],
            ..default()
        });
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &*inputs, offsets);
        pass.draw(0..3, 0..1);
        Some(())
    };
    let inputs = BindGroupEntries::sequential((depths.view(), views, settings));
    let output = RenderPassColorAttachment {
        view: openness,
        depth_slice: None,
        resolve_target: None,
        ops: Operations::default(),
    };
    let offsets = [view_offset.offset, settings_offset.index()];
    if run(&passes.measure, &inputs, &offsets, output).is_some() {
        let inputs = BindGroupEntries::sequential((openness, &passes.sampler));
        run(
            &passes.darken,
            &inputs,
            &[],
            target.get_unsampled_color_attachment(),
        );
    }
}
