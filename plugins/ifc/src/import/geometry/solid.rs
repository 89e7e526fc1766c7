//! Items that are something with something else cut from it.

use corbel_kernel::Aabb;
use glam::{DAffine3, DVec3};
use ifc_lite_core::IfcType;

use super::{Body, Cell, FLUSH, Mesh, Plane, crossings, item, lite, placement, profile};
use crate::import::file::Entity;

/// A longer chain of cuts is not worth taking apart.
const MOST_CUTS: usize = 200;

/// An item as what it starts from and what is cut from that.
pub(crate) struct CutItem {
    pub stocks: Vec<Mesh>,
    pub cutters: Vec<Cutter>,
}

pub(crate) enum Cutter {
    /// All that is behind a plane, or only where that is within a boundary.
    HalfSpace(Plane, Option<Boundary>),
    Mesh(Mesh),
}

/// A polygon in the xy plane of a frame, which stands for all that lies above and below it.
pub(crate) type Boundary = (DAffine3, Vec<DVec3>);

impl CutItem {
    /// A body's items, if each cutter cuts them all. What is cut from one of several may be
    /// filled by another.
    pub(crate) fn all(body: &Body<'_>) -> Option<Vec<Self>> {
        let solids = body
            .items
            .iter()
            .map(|it| Self::of(it.entity, body.world_from(it)));
        let solids: Vec<Self> = solids.collect::<Option<_>>()?;
        (solids.len() == 1 || solids.iter().all(|it| it.cutters.is_empty())).then_some(solids)
    }

    /// All that it is made from.
    pub(crate) fn meshes(&self) -> impl Iterator<Item = &Mesh> {
        let cutters = self.cutters.iter().filter_map(|it| match it {
            Cutter::Mesh(mesh) => Some(mesh),
            Cutter::HalfSpace(..) => None,
        });
        self.stocks.iter().chain(cutters)
    }

    pub(crate) fn of(mut item: Entity<'_>, world_from_item: DAffine3) -> Option<Self> {
        let mut cutters = Vec::new();
        for _ in 0..MOST_CUTS {
            if item.is(IfcType::IfcCsgSolid) {
                item = item.at(0).entity()?;
            } else if item.is(IfcType::IfcBooleanResult) && item.at(0).word()? == "DIFFERENCE" {
                let [_, second, third] = item.attributes();
                let operand = third.entity()?;
                match operand.is(IfcType::IfcHalfSpaceSolid) {
                    true => cutters.push(Cutter::half_space(operand, world_from_item)?),
                    false => cutters.extend(
                        placed(operand, world_from_item)?
                            .into_iter()
                            .map(Cutter::Mesh),
                    ),
                }
                item = second.entity()?;
            } else {
                let stocks = placed(item, world_from_item)?;
                return Some(Self { stocks, cutters });
            }
        }
        None
    }
}

impl Cutter {
    fn half_space(item: Entity<'_>, world_from_item: DAffine3) -> Option<Self> {
        let [surface, is_behind, position, boundary] = item.attributes();
        let surface = surface.entity().filter(|it| it.is(IfcType::IfcPlane))?;
        let frame = world_from_item * placement::axes(surface.at(0))?;
        let normal = (frame.matrix3.inverse().transpose().z_axis).try_normalize()?;
        let normal = if is_behind.flag()? { normal } else { -normal };
        let boundary = match item.class {
            IfcType::IfcPolygonalBoundedHalfSpace => {
                let corners = profile::straight_curve(boundary.entity()?)?;
                crossings::check(
                    &vec![corners.iter().map(|it| it.truncate()).collect()],
                    item,
                )?;
                Some((world_from_item * placement::axes(position)?, corners))
            }
            _ => None,
        };
        let plane = Plane::through(frame.translation, normal);
        Some(Self::HalfSpace(plane, boundary))
    }
}

/// An item's shells in some frame, with its own cuts and the `voids` taken out, and whether all of
/// those could be.
pub(crate) fn shells(
    item: Entity<'_>,
    frame: DAffine3,
    voids: &[Cutter],
) -> Option<(Vec<Mesh>, bool)> {
    let carved = CutItem::of(item, frame).and_then(|CutItem { stocks, cutters }| {
        let cut = |stock: Mesh| match cutters.is_empty() {
            true => Some(stock),
            false => stock.carved(&cutters, item),
        };
        stocks.into_iter().map(cut).collect()
    });
    let is_boolean = item.is(IfcType::IfcBooleanResult) || item.is(IfcType::IfcCsgSolid);
    let mut meshes = carved.or_else(|| is_boolean.then(|| placed(item, frame))?)?;
    let mut is_whole = true;
    for mesh in meshes.iter_mut().filter(|_| !voids.is_empty()) {
        if let Some(carved) = mesh.carved(voids, item) {
            *mesh = carved;
            continue;
        }
        for void in voids {
            item.file.spend(mesh.triangles.len())?;
            is_whole &=
                matches!(void, Cutter::Mesh(it) if lite::subtract(mesh, it, item).is_some());
        }
    }
    meshes.retain(|it| !it.triangles.is_empty());
    Some((meshes, is_whole))
}

fn placed(item: Entity<'_>, frame: DAffine3) -> Option<Vec<Mesh>> {
    let meshes = item::meshes(item)?.into_iter().map(|it| it.placed(frame));
    Some(Vec::from_iter(meshes)).filter(|it| it.iter().all(Mesh::is_in_range))
}

impl Mesh {
    /// What the cutters leave of it, exactly, if it is closed and they break into convex cells.
    fn carved(&self, cutters: &[Cutter], item: Entity<'_>) -> Option<Self> {
        const MARGIN: f64 = 100.0 * FLUSH;
        let bounds = self.bounds()?;
        let (block, inner) = (
            Cell::block(bounds.grown(MARGIN)),
            bounds.grown(-FLUSH / 10.0),
        );
        let mut cells = Vec::new();
        for cutter in cutters {
            cells.extend(cutter.cells(&block, DAffine3::IDENTITY)?);
        }
        let reaches = |it: Aabb| it.intersects(&inner);
        cells.retain(|it| it.bounds().is_some_and(reaches));
        if cells.is_empty() {
            return Some(self.clone());
        }
        item.file
            .spend(cells.len() * (cells.len() + self.triangles.len()))?;
        self.is_closed().then_some(())?;
        let Self { points, triangles } = self.clone().facing_outward();
        let planes = |cell: &Cell| {
            cell.cuts()
                .map(|it| [it.normal * it.offset, it.normal])
                .collect()
        };
        let carved = corbel_kernel::Mesh::carved(&points, &triangles, cells.iter().map(planes))?;
        Some(Self {
            points: carved.positions().into(),
            triangles: carved.triangles().into(),
        })
    }
}
