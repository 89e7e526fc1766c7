#import bevy_pbr::forward_io::VertexOutput

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> color: vec4<f32>;

// How much of this pixel is covered by lines `spacing` apart. They fade before they crowd.
fn lines(at: vec2<f32>, spacing: f32) -> f32 {
    let cell = at / spacing;
    let per_pixel = fwidth(cell);
    let pixels_away = abs(fract(cell - 0.5) - 0.5) / per_pixel;
    let covered = (1.0 - min(pixels_away, vec2(1.0))) * (1.0 - smoothstep(vec2(0.04), vec2(0.25), per_pixel));
    return max(covered.x, covered.y);
}

struct Fragment {
    @location(0) color: vec4<f32>,
    @builtin(frag_depth) depth: f32,
}

// The depth of the background. So the grid never lies across the storeys under the work plane.
const FARTHEST: f32 = 0.0;

@fragment
fn fragment(in: VertexOutput) -> Fragment {
    let at = in.world_position.xz;
    let strength = max(0.22 * lines(at, 1.0), max(0.45 * lines(at, 10.0), 0.55 * lines(at, 100.0)));
    // From close by, no metre line need be in sight.
    let fine = 0.12 * lines(at, 0.1) * (1.0 - smoothstep(0.001, 0.004, length(fwidth(at))));
    let fade = 1.0 - smoothstep(0.3, 1.0, length(in.uv * 2.0 - 1.0));
    return Fragment(vec4(color.rgb, max(strength, fine) * fade), FARTHEST);
}
