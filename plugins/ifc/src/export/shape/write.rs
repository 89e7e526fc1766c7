//! Points, placements, profiles and solids as entities.

use corbel_kernel::{Mesh, tolerance};
use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::{Clip, Section, Shape, Sweep};
use crate::export::{
    Exporter,
    writer::{Arg, Ref, Writer, args},
};

/// To the nanometre, which leaves out the noise of changing frames.
fn length(metres: f64) -> f64 {
    (metres * 1e9).round() / 1e9
}

fn coordinates<const N: usize>(point: impl Into<[f64; N]>) -> Arg {
    point.into().map(length).into()
}

impl Writer<'_> {
    pub(in crate::export) fn point<const N: usize>(&mut self, point: impl Into<[f64; N]>) -> Ref {
        let point = point.into().map(length);
        match point == [0.0; N] {
            true => self.share("IfcCartesianPoint", &args![point]),
            false => self.add("IfcCartesianPoint", &args![point]),
        }
    }

    pub(in crate::export) fn direction<const N: usize>(
        &mut self,
        direction: impl Into<[f64; N]>,
    ) -> Ref {
        let ratios = direction.into().map(|it| (it * 1e14).round() / 1e14);
        self.share("IfcDirection", &args![ratios])
    }

    pub(in crate::export) fn axes(&mut self, frame: DAffine3) -> Ref {
        let DMat3 { x_axis, z_axis, .. } = frame.matrix3;
        let origin = self.point(frame.translation);
        let args = args![origin, self.direction(z_axis), self.direction(x_axis)];
        match frame.translation == DVec3::ZERO {
            true => self.share("IfcAxis2Placement3D", &args),
            false => self.add("IfcAxis2Placement3D", &args),
        }
    }

    pub(in crate::export) fn placement(&mut self, parent: Option<Ref>, frame: DAffine3) -> Ref {
        let axes = self.axes(frame);
        self.add("IfcLocalPlacement", &args![parent, axes])
    }

    pub(in crate::export) fn polyline<const N: usize>(
        &mut self,
        points: &[impl Into<[f64; N]> + Copy],
    ) -> Ref {
        let points = Vec::from_iter(points.iter().map(|&point| self.point(point)));
        self.add("IfcPolyline", &args![points])
    }

    pub(in crate::export) fn arc<const N: usize>(
        &mut self,
        points: [impl Into<[f64; N]>; 3],
    ) -> Ref {
        let class = match N {
            2 => "IfcCartesianPointList2D",
            _ => "IfcCartesianPointList3D",
        };
        let points = self.add(class, &[Arg::from_iter(points.map(coordinates))]);
        let segments = [Arg::typed("IFCARCINDEX", Arg::from_iter(1..=3_i64))];
        self.add("IfcIndexedPolyCurve", &args![points, segments, false])
    }

    pub(in crate::export) fn profile(&mut self, section: &Section) -> Ref {
        let area = Arg::word("AREA");
        match section {
            Section::Circle(centre, radius) => {
                let position = self.axes_in_plan(*centre);
                self.add("IfcCircleProfileDef", &args![area, (), position, *radius])
            }
            Section::Polygon(outline, holes) if !holes.is_empty() => {
                let outline = self.ring(outline);
                let holes = Vec::from_iter(holes.iter().map(|hole| self.ring(hole)));
                self.add(
                    "IfcArbitraryProfileDefWithVoids",
                    &args![area, (), outline, holes],
                )
            }
            Section::Polygon(outline, _) => match rectangle(outline) {
                Some([min, max]) => {
                    let position = self.axes_in_plan(min.midpoint(max));
                    let [x, y] = (max - min).to_array().map(length);
                    self.add("IfcRectangleProfileDef", &args![area, (), position, x, y])
                }
                None => {
                    let outline = self.ring(outline);
                    self.add("IfcArbitraryClosedProfileDef", &args![area, (), outline])
                }
            },
        }
    }

    fn axes_in_plan(&mut self, origin: DVec2) -> Ref {
        let origin = self.point(origin);
        self.add("IfcAxis2Placement2D", &args![origin, ()])
    }

    fn ring(&mut self, corners: &[DVec2]) -> Ref {
        let points = Arg::from_iter(corners.iter().copied().map(coordinates));
        let points = self.add("IfcCartesianPointList2D", &[points]);
        let order = Arg::from_iter((1..=corners.len() as i64).chain([1]));
        let segments = [Arg::typed("IFCLINEINDEX", order)];
        self.add("IfcIndexedPolyCurve", &args![points, segments, false])
    }

    fn sweep(&mut self, sweep: &Sweep, frame: DAffine3) -> Ref {
        let (profile, position) = (self.profile(&sweep.section), self.axes(frame * sweep.frame));
        let args = args![
            profile,
            position,
            self.direction(DVec3::Z),
            length(sweep.depth)
        ];
        self.add("IfcExtrudedAreaSolid", &args)
    }

    fn half_space(&mut self, clip: &Clip, frame: DAffine3) -> Ref {
        let normal = clip.plane.normal;
        let level = DVec3::Z.cross(normal).normalize();
        let position = DAffine3::from_cols(level, normal.cross(level), normal, clip.plane.point);
        let position = self.axes(frame * position);
        let plane = self.add("IfcPlane", &args![position]);
        let Some((outline, bottom)) = &clip.within else {
            return self.add("IfcHalfSpaceSolid", &args![plane, false]);
        };
        let base = self.axes(frame * DAffine3::from_translation(DVec3::Z * *bottom));
        let mut corners = Vec::from_iter(outline.iter().map(|&corner| self.point(corner)));
        corners.extend_from_within(..1);
        let boundary = self.add("IfcPolyline", &args![corners]);
        self.add(
            "IfcPolygonalBoundedHalfSpace",
            &args![plane, false, base, boundary],
        )
    }

    fn mesh(&mut self, mesh: &Mesh, frame: DAffine3) -> Ref {
        let points = mesh.positions().iter();
        let points = Arg::from_iter(points.map(|&it| coordinates(frame.transform_point3(it))));
        let points = self.add("IfcCartesianPointList3D", &[points]);
        let from_one = |triangle: &[u32; 3]| triangle.map(|index| i64::from(index) + 1);
        let triangles = Arg::from_iter(mesh.triangles().iter().map(from_one));
        // IFC calls a surface closed only if just two faces meet at each edge. Of a solid that
        // touches itself along an edge, neither answer would be true.
        let is_closed = match mesh.is_closed() {
            true => mesh.is_manifold().then_some(true),
            false => Some(false),
        };
        self.add(
            "IfcTriangulatedFaceSet",
            &args![points, (), is_closed, triangles, ()],
        )
    }
}

impl Exporter<'_, '_> {
    /// Writes a shape's solids at `frame`, in their colours if asked, and gathers them under
    /// `identifier`.
    pub(in crate::export) fn write_shape(
        &mut self,
        shape: &Shape,
        frame: DAffine3,
        identifier: &str,
        is_styled: bool,
    ) -> Ref {
        let file = &mut self.file;
        let (form, items): (_, Vec<_>) = match shape {
            Shape::Meshes(meshes) => {
                let items = meshes
                    .iter()
                    .map(|(solid, look)| (file.mesh(solid.mesh(), frame), *look));
                ("Tessellation", items.collect())
            }
            Shape::Swept(sweeps, clips) => {
                let clips = Vec::from_iter(clips.iter().map(|clip| file.half_space(clip, frame)));
                let items = sweeps.iter().map(|(sweep, look)| {
                    let own = &clips[sweep.clips.clone()];
                    let clipped = own.iter().fold(file.sweep(sweep, frame), |solid, &clip| {
                        let args = args![Arg::word("DIFFERENCE"), solid, clip];
                        file.add("IfcBooleanClippingResult", &args)
                    });
                    (clipped, *look)
                });
                let form = if clips.is_empty() {
                    "SweptSolid"
                } else {
                    "Clipping"
                };
                (form, items.collect())
            }
        };
        for &(item, look) in items.iter().filter(|_| is_styled) {
            let style = self.style(look);
            self.file.add("IfcStyledItem", &args![item, [style], ()]);
        }
        let items = Arg::from_iter(items.iter().map(|(item, _)| *item));
        let args = args![self.contexts.body, identifier, form, items];
        self.file.add("IfcShapeRepresentation", &args)
    }
}

/// The least and greatest corners of an outline that is a rectangle along the axes.
fn rectangle(outline: &[DVec2]) -> Option<[DVec2; 2]> {
    let &[a, b, c, d] = outline else {
        return None;
    };
    let is_square = |side: DVec2| side.abs().min_element() < tolerance::LENGTH / 1e3;
    [b - a, c - b, d - c, a - d]
        .into_iter()
        .all(is_square)
        .then(|| [a.min(c), a.max(c)])
}
