//! Textures that are generated for the materials' patterns.

mod names;
mod noise;
mod paint;

use bevy::{
    asset::RenderAssetUsages,
    ecs::system::SystemParam,
    image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor},
    math::Affine2,
    platform::collections::HashMap,
    prelude::*,
    render::{
        render_resource::{Extent3d, TextureDimension, TextureFormat},
        renderer::RenderAdapterInfo,
    },
};
use corbel_scene::{Appearance, SurfacePattern};
pub(crate) use names::{color_for, suggested_by};
use paint::{Design, SIDE};
use rayon::prelude::*;
use wgpu_types::DeviceType;

const MORTAR: Vec3 = Vec3::new(0.52, 0.49, 0.44);

/// A pattern, and the colour that it is painted in. That is white, unless it has mortar, which
/// must not take the material's colour. So most materials share a few textures.
type Key = (SurfacePattern, [u8; 3]);

/// It holds no handles, so a texture goes when the last material that shows it does.
#[derive(Resource, Default)]
pub(crate) struct TextureCache(HashMap<Key, AssetId<Image>>);

#[derive(SystemParam)]
pub(crate) struct Textures<'w> {
    images: Option<ResMut<'w, Assets<Image>>>,
    known: ResMut<'w, TextureCache>,
    adapter: Option<Res<'w, RenderAdapterInfo>>,
}

impl Textures<'_> {
    /// Gives a material the pattern of an appearance, if that has one.
    pub(crate) fn apply(&mut self, appearance: &Appearance, material: &mut StandardMaterial) {
        let Some(pattern) = appearance.pattern else {
            return;
        };
        let (Some(design), Some(images)) = (Design::of(pattern), &mut self.images) else {
            return;
        };
        let mut color = Srgba::WHITE;
        if design.has_mortar {
            color = material.base_color.into();
            material.base_color = Color::WHITE.with_alpha(appearance.opacity);
        }
        self.known.0.retain(|_, image| images.contains(*image));
        let key = (pattern, color.to_u8_array_no_alpha());
        let known = (self.known.0.get(&key)).and_then(|&id| images.get_strong_handle(id));
        let is_slow = (self.adapter.as_ref()).is_some_and(|it| it.device_type == DeviceType::Cpu);
        let texture = known.unwrap_or_else(|| images.add(image(design, color.into(), is_slow)));
        self.known.0.insert(key, texture.id());

        let size = appearance.pattern_size.unwrap_or(design.usual_size);
        material.base_color_texture = Some(texture);
        material.uv_transform = Affine2::from_scale((design.span * size).recip());
    }
}

/// One repeat of a design, with every mipmap, so that it does not shimmer in the distance.
fn image(design: Design, color: LinearRgba, is_slow: bool) -> Image {
    let texel = |index: usize| {
        let at = (vec2((index % SIDE) as f32, (index / SIDE) as f32) + 0.5) / SIDE as f32;
        let (tone, mortar) = (design.paint)(at);
        (color.to_vec3() * tone).lerp(MORTAR, mortar)
    };
    let largest: Vec<_> = (0..SIDE * SIDE).into_par_iter().map(texel).collect();
    let levels = Vec::from_iter(std::iter::successors(Some(largest), |it| halved(it)));
    let encode = |&it: &Vec3| Srgba::from(LinearRgba::from_vec3(it)).to_u8_array();

    let size = Extent3d {
        width: SIDE as u32,
        height: SIDE as u32,
        depth_or_array_layers: 1,
    };
    let (format, usage) = (
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );
    let mut image = Image::new_uninit(size, TextureDimension::D2, format, usage);
    image.data = Some(levels.iter().flatten().flat_map(encode).collect());
    image.texture_descriptor.mip_level_count = levels.len() as u32;
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: ImageAddressMode::Repeat,
        address_mode_v: ImageAddressMode::Repeat,
        // This keeps a surface sharp when it is seen at a slant, which takes a processor too long.
        anisotropy_clamp: if is_slow { 1 } else { 16 },
        ..ImageSamplerDescriptor::linear()
    });
    image
}

/// The next smaller mipmap of a square of texels.
fn halved(texels: &[Vec3]) -> Option<Vec<Vec3>> {
    let (side, half) = (texels.len().isqrt(), texels.len().isqrt() / 2);
    let mean = |index: usize| {
        let first = index / half * 2 * side + index % half * 2;
        (texels[first] + texels[first + 1] + texels[first + side] + texels[first + side + 1]) / 4.0
    };
    (half > 0).then(|| (0..half * half).map(mean).collect())
}
