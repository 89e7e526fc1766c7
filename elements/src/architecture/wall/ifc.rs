//! A wall in IFC's terms.

use corbel_model::Result;
use corbel_scene::{Context, Ifc, IfcContact, IfcLayering, IfcQuantity};
use glam::DVec3;

use super::{Run, Wall, WallEnd, node::walls_at, run::joined};

pub(super) fn mapping(wall: &Wall, cx: Context<'_>) -> Result<Ifc> {
    let run = wall.run(cx)?;
    let (line, half) = (run.local_bow(), run.thickness / 2.0);
    // IFC measures along the middle of the wall, which on a curve is not as long as its line.
    let extensions = [&wall.start_extension, &wall.end_extension].into_iter();
    let extended: f64 = extensions.filter_map(|it| it.as_deref()).sum();
    let length = run.length() - run.sweep * run.offset + extended;
    let size = |name, axis, nominal, is_clipped| match is_clipped {
        true => IfcQuantity::Extent(name, axis, nominal),
        false => IfcQuantity::Length(name, nominal),
    };
    let is_clipped = !wall.clips().is_empty();
    let mut ifc = Ifc::new("IfcWall")
        .axis(DVec3::ZERO, line.end.extend(0.0))
        .axis_through(run.is_curved().then(|| line.middle().extend(0.0)))
        .layering(match run.is_layered && !run.is_flipped {
            true => IfcLayering::UprightBackward(run.offset + half),
            false => IfcLayering::Upright(run.offset - half),
        })
        .property(
            "ExtendToStructure",
            wall.top_level.is_some() || run.is_attached,
        )
        .quantity(size(
            "Length",
            DVec3::X,
            length,
            is_clipped && !run.is_curved(),
        ))
        .quantity(IfcQuantity::Length("Width", run.thickness))
        .quantity(size("Height", DVec3::Z, run.height(), is_clipped))
        .quantity(IfcQuantity::Areas("SideArea", run.thickness))
        .quantity(IfcQuantity::Volumes);
    let contact = |end: WallEnd| end.pick(IfcContact::Start, IfcContact::End);
    for end in WallEnd::BOTH {
        let point = run.point(end);
        let others = Vec::from_iter(walls_at(&run, point, cx));
        let is_on_a_line =
            (others.iter()).any(|(_, it)| it.ends_at(point) || it.passes_through(point));
        let is_stem_of = |other: &Run| match is_on_a_line || run.extension(end).is_some() {
            true => other.passes_through(point),
            false => run.stops_in(end, other),
        };
        for (link, other) in others {
            let theirs = (WallEnd::BOTH.into_iter()).find(|&it| joined(other.point(it), point));
            let theirs = match theirs {
                Some(theirs) => (cx.id() < link.id()).then(|| contact(theirs)),
                None => is_stem_of(&other).then_some(IfcContact::Path),
            };
            if let Some(theirs) = theirs {
                ifc = ifc.connection(contact(end), link.id(), theirs);
            }
        }
    }
    Ok(ifc)
}
