#import bevy_pbr::{
    mesh_functions::{get_world_from_local, mesh_position_local_to_world},
    mesh_view_bindings::view,
}

struct Flat {
    color: vec4<f32>,
    lift: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> material: Flat;

@vertex
fn vertex(
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
) -> @builtin(position) vec4<f32> {
    let world = mesh_position_local_to_world(get_world_from_local(instance), vec4(position, 1.0));
    var seen = view.view_from_world * world;
    let pixel = 2.0 / (view.clip_from_view[1][1] * view.viewport.w);
    if view.clip_from_view[3][3] == 1.0 {
        seen.z += material.lift * pixel;
    } else {
        seen = vec4(seen.xyz * (1.0 - material.lift * pixel), 1.0);
    }
    return view.clip_from_view * seen;
}

@fragment
fn fragment() -> @location(0) vec4<f32> {
    if material.color.a == 0.0 {
        discard;
    }
    return material.color;
}
