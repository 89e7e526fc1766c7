//! Wavefront OBJ: model space, metres, Z up, one object per element.

use std::io::{self, Write};

use corbel_scene::{Body, ProjectRef};

pub(crate) fn write(project: ProjectRef<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# Written by Corbel. Metres, Z up.")?;
    let mut first_index = 1;
    for id in project.ids() {
        let Some(body) = project.get::<Body>(id) else {
            continue;
        };
        writeln!(out, "o {id}")?;
        for piece in &body.pieces {
            let mesh = piece.solid.mesh();
            for &position in mesh.positions() {
                let [x, y, z] = body.world_from_local.transform_point3(position).to_array();
                writeln!(out, "v {x} {y} {z}")?;
            }
            for triangle in mesh.triangles() {
                let [a, b, c] = triangle.map(|index| first_index + index as usize);
                writeln!(out, "f {a} {b} {c}")?;
            }
            first_index += mesh.positions().len();
        }
    }
    Ok(())
}
