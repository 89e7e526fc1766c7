use corbel::prelude::*;
use glam::DQuat;
use serde_json::json;

use super::{AWKWARD, empty};
use crate::site::*;

/// The JSON chunk, and the numbers in the binary one as floats and as integers.
fn chunks(glb: &[u8]) -> (Value, Vec<f32>, Vec<u32>) {
    let words = Vec::from_iter(glb.as_chunks().0.iter().map(|it| u32::from_le_bytes(*it)));
    assert_eq!(
        (&glb[..4], words[1], words[2] as usize),
        (&b"glTF"[..], 2, glb.len())
    );
    let end = 20 + words[3] as usize;
    let binary = words.get(end / 4 + 2..).unwrap_or_default();
    let floats = binary.iter().copied().map(f32::from_bits).collect();
    (
        serde_json::from_slice(&glb[20..end]).unwrap(),
        floats,
        binary.to_vec(),
    )
}

#[test]
fn a_far_wall_is_y_up_and_keeps_its_millimetres() {
    let far = wall("w", [500_000.001, 6e6], [500_000.001, 6e6 + 5.0]).with("name", AWKWARD);
    let mut site = Site::with([far]);
    let (gltf, floats, integers) = chunks(&site.exported("glb"));
    let [wall, level, root] = [0, 1, 2].map(|index| &gltf["nodes"][index]);
    assert_eq!(
        [&root["children"], &level["children"]],
        [&json!([1]), &json!([0])]
    );
    assert_eq!(
        (&wall["name"], &wall["extras"]["id"]),
        (&json!(AWKWARD), &json!(site.id("w")))
    );
    assert_eq!(wall["extras"]["params"]["start"], json!([500_000.001, 6e6]));

    // As an engine would hold them.
    let single = |value: &Value, axis: usize| f64::from(value[axis].as_f64().unwrap() as f32);
    let [origin, shift] =
        [root, wall].map(|it| DVec3::from([0, 1, 2].map(|axis| single(&it["translation"], axis))));
    let turn = DQuat::from_array([0, 1, 2, 3].map(|axis| single(&wall["rotation"], axis)));
    let first_index = gltf["bufferViews"][2]["byteOffset"].as_u64().unwrap() as usize / 4;
    let corners = Vec::from_iter(integers[first_index..].iter().map(|&index| {
        let local = glam::Vec3::from_slice(&floats[3 * index as usize..]).as_dvec3();
        origin + shift + turn * local - dvec3(5e5, 0.0, -6e6)
    }));
    let [min, max] =
        [DVec3::min, DVec3::max].map(|pick| corners.iter().copied().reduce(pick).unwrap());
    assert!(min.abs_diff_eq(dvec3(-0.099, 0.0, -5.0), 1e-5), "{min}");
    assert!(max.abs_diff_eq(dvec3(0.101, 3.0, 0.0), 1e-5), "{max}");
    let sixfold: f64 = corners
        .chunks(3)
        .map(|it| it[0].dot(it[1].cross(it[2])))
        .sum();
    assert!((sixfold / 6.0 - 3.0).abs() < 1e-4);
}

#[test]
fn equal_windows_share_a_mesh_with_glass_that_blends() {
    let host = wall("w", [0.0, 0.0], [5.0, 0.0]);
    let mut site = Site::with([host, window("a", "w", 0.25), window("b", "w", 0.75)]);
    let (gltf, ..) = chunks(&site.exported("glb"));
    let count = |array: &str| gltf[array].as_array().unwrap().len();
    assert_eq!(["nodes", "meshes", "materials"].map(count), [5, 2, 3]);
    let glass = gltf["materials"]
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["name"] == "glass");
    assert_eq!(glass.unwrap()["alphaMode"], "BLEND");
}

#[test]
fn an_empty_project_has_no_empty_arrays() {
    let (gltf, floats, _) = chunks(&empty().exported("glb"));
    let keys = Vec::from_iter(gltf.as_object().unwrap().keys());
    assert!(floats.is_empty() && keys == ["asset", "nodes", "scene", "scenes"]);
}
