use std::ops::Range;
use std::sync::OnceLock;

use super::{Face, Mesh};
use crate::bytes::{Bytes, write_blob};

impl Bytes for Mesh {
    fn write(&self, out: &mut Vec<u8>) {
        self.positions.write(out);
        self.triangles.write(out);
        self.faces.write(out);
        self.edges.write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let mesh = Self {
            positions: Bytes::read(input)?,
            triangles: Bytes::read(input)?,
            faces: Bytes::read(input)?,
            edges: Bytes::read(input)?,
            is_closed: OnceLock::new(),
            volume: OnceLock::new(),
        };
        let mut vertices = (mesh.triangles.as_flattened().iter()).chain(mesh.edges.as_flattened());
        let follow = |end: usize, face: &Face| {
            let Range { start, end: next } = face.triangles();
            let has_area = (0.0..f64::INFINITY).contains(&face.area);
            (start == end && next > start && has_area).then_some(next)
        };
        let is_sound = vertices.all(|&vertex| (vertex as usize) < mesh.positions.len())
            && mesh.faces.iter().try_fold(0, follow) == Some(mesh.triangles.len());
        is_sound.then_some(mesh)
    }
}

impl Bytes for Face {
    fn write(&self, out: &mut Vec<u8>) {
        write_blob(self.name.as_bytes(), out);
        [self.triangles.start, self.triangles.end].write(out);
        self.area.write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some(Self {
            name: String::read(input)?.into(),
            triangles: u32::read(input)?..u32::read(input)?,
            area: Bytes::read(input)?,
        })
    }
}
