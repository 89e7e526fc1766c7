#import bevy_pbr::{mesh_view_bindings::view, shadows::fetch_directional_shadow}

struct Backdrop {
    zenith: vec3<f32>,
    horizon: vec3<f32>,
    shaded_ground: vec3<f32>,
    sunlit_ground: vec3<f32>,
    ground_height: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> backdrop: Backdrop;

const UP = vec3(0.0, 1.0, 0.0);
// In a level, parallel view, the sky is as at its zenith so many metres above the ground.
const SKY_HEIGHT = 120.0;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) on_screen: vec2<f32>,
}

@vertex
fn vertex(@location(0) position: vec3<f32>) -> Corner {
    // A depth of 0 is the farthest.
    return Corner(vec4(position.xy, 0.0, 1.0), position.xy);
}

// The sky's colour at the sine of an angle above the horizon.
fn sky(rise: f32) -> vec3<f32> {
    return mix(backdrop.zenith, backdrop.horizon, exp(-4.0 * max(rise, 0.0)));
}

// The ground's colour where a ray meets it.
fn ground(origin: vec3<f32>, direction: vec3<f32>, pixel: vec2<f32>) -> vec3<f32> {
    let at = vec4(origin + direction * (backdrop.ground_height - origin.y) / direction.y, 1.0);
    let sunlit = fetch_directional_shadow(0u, at, UP, (view.view_from_world * at).z, pixel);
    return mix(backdrop.shaded_ground, backdrop.sunlit_ground, sunlit);
}

fn in_parallel(on_screen: vec2<f32>, pixel: vec2<f32>) -> vec3<f32> {
    let seen = view.view_from_clip * vec4(on_screen, 0.5, 1.0);
    let origin = (view.world_from_view * vec4(seen.xy, 0.0, 1.0)).xyz;
    let direction = -view.world_from_view[2].xyz;
    if direction.y < -0.001 {
        return ground(origin, direction, pixel);
    }
    let height = origin.y - backdrop.ground_height;
    if direction.y < 0.001 && height < 0.0 {
        return backdrop.sunlit_ground;
    }
    return sky(select(0.2, height / SKY_HEIGHT, direction.y < 0.001));
}

fn in_perspective(on_screen: vec2<f32>, pixel: vec2<f32>) -> vec3<f32> {
    let seen = view.view_from_clip * vec4(on_screen, 1.0, 1.0);
    let direction = normalize((view.world_from_view * vec4(seen.xyz, 0.0)).xyz);
    var land = backdrop.sunlit_ground;
    if direction.y < -1e-4 && view.world_position.y > backdrop.ground_height {
        land = ground(view.world_position, direction, pixel);
    }
    // Far land is a little darker than the sky, and takes on its colour.
    let haze = 0.75 * exp(5.0 * min(direction.y, 0.0));
    land = mix(land, backdrop.horizon * 0.8, haze);
    return mix(land, sky(direction.y), smoothstep(-0.0012, 0.0012, direction.y));
}

@fragment
fn fragment(in: Corner) -> @location(0) vec4<f32> {
    if view.clip_from_view[3][3] == 1.0 {
        return vec4(in_parallel(in.on_screen, in.position.xy), 1.0);
    }
    return vec4(in_perspective(in.on_screen, in.position.xy), 1.0);
}
