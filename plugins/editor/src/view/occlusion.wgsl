#import bevy_core_pipeline::fullscreen_vertex_shader::FullscreenVertexOutput
#import bevy_render::view::View

#ifdef MEASURE

struct Occlusion {
    reach: f32,
    ground_height: f32,
}

@group(0) @binding(0) var depths: texture_depth_multisampled_2d;
@group(0) @binding(1) var<uniform> view: View;
@group(0) @binding(2) var<uniform> occlusion: Occlusion;

const SAMPLES = 12;
const GOLDEN_ANGLE = 2.3999632;
// In metres. What is further from a surface hardly shades it.
const RADIUS = 1.3;
const STRENGTH = 1.5;
// Edge lines float this many pixels in front of their faces, and must not shade them.
const LINE_LIFT = 2.0;

fn depth_at(pixel: vec2<i32>) -> f32 {
    return textureLoad(depths, clamp(pixel, vec2(0), vec2<i32>(view.viewport.zw) - 1), 0);
}

// The point at a pixel and a depth, in the camera's frame.
fn point(pixel: vec2<i32>, depth: f32) -> vec3<f32> {
    let share = (vec2<f32>(pixel) + 0.5) / view.viewport.zw;
    let seen = view.view_from_clip * vec4(share.x * 2.0 - 1.0, 1.0 - share.y * 2.0, max(depth, 1e-9), 1.0);
    return seen.xyz / seen.w;
}

// The way that the surface at a pixel runs, on the side where it does not end.
fn tangent(pixel: vec2<i32>, depth: f32, step: vec2<i32>) -> vec3<f32> {
    let ahead = vec2(depth_at(pixel + step), depth_at(pixel + 2 * step));
    let behind = vec2(depth_at(pixel - step), depth_at(pixel - 2 * step));
    if abs(2.0 * ahead.x - ahead.y - depth) < abs(2.0 * behind.x - behind.y - depth) {
        return point(pixel + 2 * step, ahead.y) - point(pixel + step, ahead.x);
    }
    return point(pixel - step, behind.x) - point(pixel - 2 * step, behind.y);
}

@fragment
fn measure(in: FullscreenVertexOutput) -> @location(0) vec4<f32> {
    let pixel = vec2<i32>(in.position.xy);
    let depth = depth_at(pixel);
    let is_parallel = view.clip_from_view[3][3] == 1.0;
    var here: vec3<f32>;
    var normal: vec3<f32>;
    if depth > 0.0 {
        here = point(pixel, depth);
        normal = normalize(cross(tangent(pixel, depth, vec2(0, 2)), tangent(pixel, depth, vec2(2, 0))));
    } else {
        // The backdrop has no depth, so find where this pixel's ray meets the ground.
        normal = view.view_from_world[1].xyz;
        let near = point(pixel, 1.0);
        let origin = select(vec3(0.0), vec3(near.xy, 0.0), is_parallel);
        let direction = select(normalize(near), vec3(0.0, 0.0, -1.0), is_parallel);
        let height = view.world_position.y + dot(origin, normal) - occlusion.ground_height;
        let fall = -dot(direction, normal);
        if fall < 0.001 || (height < 0.0 && !is_parallel) {
            return vec4(1.0);
        }
        here = origin + direction * height / fall;
    }

    let pixel_size = 2.0 * select(-here.z, 1.0, is_parallel) / (view.clip_from_view[1][1] * view.viewport.w);
    let pixels = clamp(RADIUS / pixel_size, occlusion.reach / 4.0, occlusion.reach);
    let radius = pixels * pixel_size;
    // Each pixel of a square of 4 by 4 looks in other directions, and `darken` takes their mean.
    let turn = f32(((pixel.x & 3) * 4 + (pixel.y & 3)) * 7 % 16) / 16.0;
    var shade = 0.0;
    for (var index = 0; index < SAMPLES; index++) {
        let angle = f32(index) * GOLDEN_ANGLE + turn * 6.2831853;
        let out = (f32(index) + fract(turn * 5.0) + 0.03) / f32(SAMPLES);
        let other = pixel + vec2<i32>(round(vec2(cos(angle), sin(angle)) * (1.0 + out * (pixels - 2.0))));
        let other_depth = depth_at(other);
        let towards = point(other, other_depth) - here;
        let apart = max(length(towards), 1e-6);
        let rise = (dot(towards, normal) - LINE_LIFT * pixel_size) / apart;
        let nearness = 1.0 - smoothstep(radius, 2.5 * radius, apart);
        shade += select(0.0, max(rise - 0.04, 0.0) * nearness, other_depth > 0.0);
    }
    return vec4(clamp(1.0 - STRENGTH * shade / f32(SAMPLES), 0.4, 1.0));
}

#else

@group(0) @binding(0) var openness: texture_2d<f32>;
@group(0) @binding(1) var between: sampler;

// Each of four lookups falls between four pixels, so together they cover 4 by 4.
@fragment
fn darken(in: FullscreenVertexOutput) -> @location(0) vec4<f32> {
    let size = vec2<f32>(textureDimensions(openness));
    var sum = 0.0;
    for (var index = 0; index < 4; index++) {
        let offset = vec2(f32(index & 1), f32(index >> 1u)) * 2.0 - 0.5;
        sum += textureSampleLevel(openness, between, (in.position.xy + offset) / size, 0.0).r;
    }
    return vec4(vec3(sum / 4.0), 1.0);
}

#endif
