//! Binary glTF: Y up, a node for each element under one for its level, and equal bodies sharing a mesh.

mod buffers;

use std::{
    collections::{BTreeMap, HashMap},
    io::{self, Write},
};

use buffers::{MeshBuffers, y_up};
use corbel_model::{Id, Value};
use corbel_scene::{Appearance, Body, Identity, Piece, ProjectRef};
use glam::{DQuat, DVec3};
use serde_json::{json, value::RawValue};

/// Engines keep positions in single precision. So elements are placed from a point near them, which
/// is a multiple of this many metres and is the position of the root.
const ORIGIN_STEP: f64 = 1000.0;

pub(crate) fn write(project: ProjectRef<'_>, out: &mut dyn Write) -> io::Result<()> {
    let centre = project.extent().map_or(DVec3::ZERO, |it| it.center());
    let origin = (centre / ORIGIN_STEP).round() * ORIGIN_STEP;
    let mut file = GlbFile::default();
    let mut levels: BTreeMap<Option<Id>, Vec<usize>> = BTreeMap::new();
    for id in project.having::<Body>() {
        let Some(body) = project.get::<Body>(id) else {
            continue;
        };
        let (frame, mut node) = (body.world_from_local, node(project, id));
        let turn = DQuat::from_mat3(&frame.matrix3).normalize();
        node["rotation"] = y_up(turn.xyz()).extend(turn.w).to_array().into();
        node["translation"] = y_up(frame.translation - origin).to_array().into();
        node["mesh"] = file.mesh(project, body)?.into();
        let index = file.push("nodes", &node)?;
        levels.entry(project.level_of(id)).or_default().push(index);
    }
    let mut children = Vec::new();
    for storey in project.storeys() {
        if let Some(members) = levels.remove(&Some(storey.id)) {
            let mut node = node(project, storey.id);
            node["children"] = members.into();
            children.push(file.push("nodes", &node)?);
        }
    }
    children.extend(levels.into_values().flatten());
    let mut root = json!({"name": "Model", "translation": y_up(origin).to_array()});
    if !children.is_empty() {
        root["children"] = children.into();
    }
    let root = file.push("nodes", &root)?;
    file.push("scenes", &json!({"nodes": [root]}))?;
    file.write(out)
}

/// A node that names an element, and has its id and parameters as extras.
fn node(project: ProjectRef<'_>, id: Id) -> Value {
    let mut extras = json!({"id": id});
    if let Ok(record) = project.record(id) {
        extras["kind"] = record.kind.into();
        extras["mark"] = record.mark.into();
        extras["params"] = record.params.into_iter().collect();
    }
    json!({"name": name(project, id), "extras": extras})
}

fn name(project: ProjectRef<'_>, id: Id) -> String {
    let identity = project.get::<Identity>(id);
    let given = identity.and_then(|it| it.name.as_deref().or(it.mark.as_deref()));
    given.map_or_else(|| project.label(id), str::to_owned)
}

#[derive(Default)]
struct GlbFile {
    /// The top-level arrays, none of which may be empty. Their items are text, which is small.
    arrays: BTreeMap<&'static str, Vec<Box<RawValue>>>,
    /// Materials and meshes by their text.
    shared: HashMap<String, usize>,
    /// By solid, the first of its three accessors.
    accessors: HashMap<u128, usize>,
    buffers: MeshBuffers,
}

impl GlbFile {
    fn push(&mut self, array: &'static str, item: &Value) -> io::Result<usize> {
        let items = self.arrays.entry(array).or_default();
        items.push(serde_json::value::to_raw_value(item)?);
        Ok(items.len() - 1)
    }

    fn share(&mut self, array: &'static str, item: &Value) -> io::Result<usize> {
        let text = item.to_string();
        if let Some(&index) = self.shared.get(&text) {
            return Ok(index);
        }
        let index = self.push(array, item)?;
        self.shared.insert(text, index);
        Ok(index)
    }

    fn mesh(&mut self, project: ProjectRef<'_>, body: &Body) -> io::Result<usize> {
        let mut primitives = Vec::new();
        for piece in &body.pieces {
            let first = self.accessors_of(piece)?;
            primitives.push(json!({
                "attributes": {"POSITION": first, "NORMAL": first + 1},
                "indices": first + 2,
                "material": self.share("materials", &material(project, piece))?,
            }));
        }
        self.share("meshes", &json!({"primitives": primitives}))
    }

    fn accessors_of(&mut self, piece: &Piece) -> io::Result<usize> {
        if let Some(&first) = self.accessors.get(&piece.solid.key()) {
            return Ok(first);
        }
        let first = self.arrays.get("accessors").map_or(0, Vec::len);
        for accessor in self.buffers.add(piece.solid.mesh()) {
            self.push("accessors", &accessor)?;
        }
        self.accessors.insert(piece.solid.key(), first);
        Ok(first)
    }

    fn write(mut self, out: &mut dyn Write) -> io::Result<()> {
        let size = self.buffers.size();
        if size > 0 {
            self.push("buffers", &json!({"byteLength": size}))?;
            for view in self.buffers.views() {
                self.push("bufferViews", &view)?;
            }
        }
        let generator = concat!("Corbel ", env!("CARGO_PKG_VERSION"));
        let asset = json!({"version": "2.0", "generator": generator});
        let arrays = serde_json::to_string(&self.arrays)?;
        let mut text = format!(r#"{{"asset":{asset},"scene":0,{}"#, &arrays[1..]).into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');

        let word = |count: usize| {
            let too_large = |_| io::Error::other("a .glb file can hold at most 4 GiB");
            u32::try_from(count)
                .map(u32::to_le_bytes)
                .map_err(too_large)
        };
        let total = 20 + text.len() + if size > 0 { 8 + size } else { 0 };
        out.write_all(
            [
                *b"glTF",
                word(2)?,
                word(total)?,
                word(text.len())?,
                *b"JSON",
            ]
            .as_flattened(),
        )?;
        out.write_all(&text)?;
        if size > 0 {
            out.write_all([word(size)?, *b"BIN\0"].as_flattened())?;
            self.buffers.write(out)?;
        }
        Ok(())
    }
}

fn material(project: ProjectRef<'_>, piece: &Piece) -> Value {
    let own = piece
        .material
        .and_then(|id| Some((id, project.get::<Appearance>(id)?)));
    let appearance = own.map_or(piece.default_appearance, |(_, it)| it);
    let [red, green, blue] = appearance.color.map(linear);
    json!({
        "name": own.map_or_else(|| piece.slot.to_owned(), |(id, _)| name(project, id)),
        "alphaMode": if appearance.opacity < 1.0 { "BLEND" } else { "OPAQUE" },
        "doubleSided": appearance.double_sided || piece.solid.volume() == 0.0,
        "pbrMetallicRoughness": {
            "baseColorFactor": [red, green, blue, appearance.opacity],
            "metallicFactor": 0,
            "roughnessFactor": 0.8,
        },
    })
}

/// A channel of sRGB as an amount of light.
fn linear(channel: f32) -> f32 {
    match channel {
        ..=0.04045 => channel / 12.92,
        _ => ((channel + 0.055) / 1.055).powf(2.4).min(1.0),
    }
}
