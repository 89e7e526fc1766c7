//! Where the things that a dimension can measure are: flat faces, straight edges, vertices, datums.

use std::collections::{BTreeMap, BTreeSet};

use corbel_kernel::{Entity, Resolution, Selector, Topology, tolerance};
use corbel_model::{Code, Error, Id, Result, Stref};
use glam::{DAffine3, DVec3};

use super::ProjectRef;

/// Imported meshes have their points rounded by a few times the length tolerance.
const ROUNDING: f64 = 10.0 * tolerance::LENGTH;

/// The place of a face, edge, vertex or datum in the model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Locus {
    /// A vertex, or a datum that is a point.
    Point(DVec3),
    /// The ends of a straight edge, or of an element's line.
    Line([DVec3; 2]),
    /// A flat face.
    Face {
        /// Square to it, of length 1.
        normal: DVec3,
        /// The corners of its triangles, in threes.
        corners: Vec<DVec3>,
    },
    /// A level, or a grid line through all levels.
    Plane {
        /// Square to it, of length 1.
        normal: DVec3,
        /// A point of it.
        origin: DVec3,
    },
}

impl ProjectRef<'_> {
    /// Where exactly the thing that a reference names is now, with all joins and cuts made. A face
    /// or edge in several pieces is found as long as they lie in one plane or line.
    pub fn locate(self, reference: &Stref) -> Result<Locus> {
        let invalid = |message: String| Error::new(Code::INVALID_REFERENCE, message);
        let origin = reference.origin().filter(|&id| self.contains(id));
        let origin = origin.ok_or_else(|| invalid("its element is gone".into()))?;
        if let Some(wanted) = reference.datum() {
            let datums = self.datums(origin);
            let known = Vec::from_iter(datums.iter().map(|it| it.0));
            let found = datums.into_iter().find(|it| it.0 == wanted);
            return found.map(|it| it.1).ok_or_else(|| match &known[..] {
                [] => invalid(format!("<{origin}> has no datum now")),
                _ => invalid(format!(
                    "<{origin}> has no datum {wanted:?}, only {known:?}"
                )),
            });
        }
        let (map, frame) = self.shared_element_map(origin)?;
        let selector = Selector::new(reference.faces());
        let pieces = match map.resolve(&selector) {
            Resolution::Ambiguous(pieces) => pieces,
            other => other.found(&selector).map_err(invalid)?,
        };
        let topology = selector.topology();
        locus(&pieces, frame)
            .ok_or_else(|| invalid(format!("the {topology} {selector} is curved or bent")))
    }

    /// All that can be [located](Self::locate) on an element, or on the bodies that it is made of.
    pub fn loci(self, element: Id) -> Vec<(Stref, Locus)> {
        let datums = self.datums(element).into_iter();
        let datums = datums.map(|(name, locus)| (Stref::to_datum(element, name), locus));
        let origins = BTreeSet::from_iter(self.features(element).into_iter().chain([element]));
        let solids = origins.into_iter().flat_map(|it| self.loci_of_solid(it));
        datums.chain(solids).collect()
    }

    /// Pieces go by the name that they share, which outlasts any further split.
    fn loci_of_solid(self, origin: Id) -> Vec<(Stref, Locus)> {
        let Ok((map, frame)) = self.element_map(origin) else {
            return Vec::new();
        };
        let mut named = BTreeMap::<Vec<&str>, Vec<&Entity>>::new();
        for entity in map.entities() {
            let names = entity.selector().faces().iter();
            let names = names.filter_map(|name| name.split('#').next());
            named.entry(names.collect()).or_default().push(entity);
        }
        let located = |(names, pieces): (Vec<&str>, Vec<&Entity>)| {
            let reference = Stref::new(names).filter(|it| it.origin() == Some(origin))?;
            Some((reference, locus(&pieces, frame)?))
        };
        named.into_iter().filter_map(located).collect()
    }

    /// A level has its plane. Other datums come from an element's snaps, where those are one line,
    /// one open run of lines, or have one point.
    fn datums(self, element: Id) -> Vec<(&'static str, Locus)> {
        if let Some(elevation) = self.described(element).and_then(|it| it.shape.elevation) {
            let (normal, origin) = (DVec3::Z, DVec3::Z * elevation);
            return vec![("level", Locus::Plane { normal, origin })];
        }
        let snaps = self.snaps(element).iter();
        let (points, lines): (Vec<_>, Vec<_>) = snaps.partition(|it| it.ends[0] == it.ends[1]);
        let meet = |a: DVec3, b: DVec3| a.distance(b) <= tolerance::LENGTH;
        let mut datums = Vec::new();
        if let [only] = points[..] {
            datums.push(("middle", Locus::Point(only.ends[0])));
        }
        if let Some((first, last)) = lines.first().zip(lines.last())
            && lines
                .windows(2)
                .all(|it| meet(it[0].ends[1], it[1].ends[0]))
            && !meet(first.ends[0], last.ends[1])
        {
            datums.push(("start", Locus::Point(first.ends[0])));
            datums.push(("end", Locus::Point(last.ends[1])));
        }
        if let ([only], []) = (&lines[..], &points[..])
            && only.sweep == 0.0
        {
            let [origin, end] = only.ends;
            let across = (end - origin).cross(DVec3::Z).try_normalize();
            let line = match across.filter(|_| only.label().is_some()) {
                Some(normal) => Locus::Plane { normal, origin },
                None => Locus::Line(only.ends),
            };
            datums.extend([
                ("middle", Locus::Point(origin.midpoint(end))),
                ("line", line),
            ]);
        }
        datums
    }
}

/// Where the pieces of one face, edge or vertex are, if that is in one plane, line or point.
fn locus(pieces: &[&Entity], world_from_local: DAffine3) -> Option<Locus> {
    let points = pieces.iter().flat_map(|it| it.points());
    let points = Vec::from_iter(points.map(|&it| world_from_local.transform_point3(it)));
    let first = *points.first()?;
    let all_within =
        |distance: &dyn Fn(DVec3) -> f64| points.iter().all(|&it| distance(it - first) <= ROUNDING);
    match pieces.first()?.topology() {
        Topology::Face => {
            let normal = world_from_local.transform_vector3(pieces[0].plane()?.1);
            let is_flat = all_within(&|it| it.dot(normal).abs());
            is_flat.then_some(Locus::Face {
                normal,
                corners: points,
            })
        }
        Topology::Edge => {
            let furthest = |from: DVec3| {
                let by_distance =
                    |a: &DVec3, b: &DVec3| a.distance(from).total_cmp(&b.distance(from));
                points.iter().copied().max_by(by_distance)
            };
            let start = furthest(first)?;
            let end = furthest(start)?;
            let direction = (end - start).try_normalize()?;
            all_within(&|it| it.cross(direction).length()).then_some(Locus::Line([start, end]))
        }
        Topology::Vertex => all_within(&DVec3::length).then_some(Locus::Point(first)),
    }
}
