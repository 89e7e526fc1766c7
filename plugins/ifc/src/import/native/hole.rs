//! The holes that go right through a wall.

use corbel_kernel::{Aabb, plan, tolerance};
use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::import::{
    file::Entity,
    geometry::{ALIGNED, Cell, FLUSH, Plane},
    rounding::to_micrometre,
};

pub(in crate::import) struct Hole<'a> {
    /// The opening that it is the main part of, if the file has one.
    pub opening: Option<Entity<'a>>,
    /// In the wall's frame.
    pub bounds: Aabb,
    /// Its corners from the bottom left of its bounds, unless it fills them.
    pub outline: Option<Vec<DVec2>>,
    pub(super) cell: Cell,
}

impl<'a> Hole<'a> {
    /// Takes the cells of one opening as holes where they go through the wall, and else as recesses.
    pub(super) fn keep_enclosed(
        opening: Entity<'a>,
        mut cells: Vec<Cell>,
        whole: &Cell,
        holes: &mut Vec<Self>,
        recesses: &mut Vec<Cell>,
    ) {
        cells.sort_by(|a, b| b.volume().total_cmp(&a.volume()));
        // An opening with a rebate is narrower on one side, and only that much goes through.
        if !cells.iter().any(|it| it.cuts().all(runs_through)) {
            let sides = cells
                .iter()
                .flat_map(Cell::cuts)
                .filter(|&it| runs_through(it));
            let core = whole.within(sides).filter(|it| it.is_covered_by(&cells));
            if let Some(core) = core {
                cells.retain(|it| !it.is_covered_by([&core]));
                cells.insert(0, core);
            }
        }
        let mut opening = Some(opening);
        for cell in cells {
            match Self::of(&cell) {
                Some(hole) => holes.push(Self {
                    opening: opening.take(),
                    ..hole
                }),
                None => recesses.push(cell),
            }
        }
    }

    /// A hollow of the body itself as a hole, unless it is a step in the wall's top or end.
    pub(super) fn in_body(cell: &Cell, block: Aabb) -> Option<Self> {
        Self::of(cell).filter(|Self { bounds, .. }| {
            let margins = [bounds.min.x - block.min.x, block.max.x - bounds.max.x];
            margins[0].min(margins[1]).min(block.max.z - bounds.max.z) > FLUSH
        })
    }

    fn of(cell: &Cell) -> Option<Self> {
        cell.cuts().all(runs_through).then_some(())?;
        let mut bounds = cell.bounds()?;
        (bounds.min.z, bounds.max.z) = (to_micrometre(bounds.min.z), to_micrometre(bounds.max.z));
        (bounds.size().xz().min_element() > tolerance::JOIN).then_some(())?;
        let is_square = |it: Plane| it.faces_along(DVec3::X) || it.faces_along(DVec3::Z);
        let mut outline = None;
        if !cell.cuts().all(is_square) {
            let face = cell
                .faces
                .iter()
                .find(|it| it.plane.faces_along(DVec3::Y))?;
            let corner = |it: &DVec3| (*it - bounds.min).xz().map(to_micrometre);
            let mut corners = Vec::from_iter(face.corners.iter().map(corner));
            corners.dedup_by(|a, b| a.abs_diff_eq(*b, FLUSH));
            plan::is_simple(&corners).then_some(())?;
            outline = Some(corners);
        }
        Some(Self {
            opening: None,
            bounds,
            outline,
            cell: cell.clone(),
        })
    }

    /// Its width and height.
    pub(in crate::import) fn size(&self) -> DVec2 {
        self.bounds.size().xz().map(to_micrometre)
    }
}

/// Whether a plane is square to the wall's faces, to within 0.1 mm in 100.
fn runs_through(plane: Plane) -> bool {
    plane.normal.y.abs() < 100.0 * ALIGNED
}
