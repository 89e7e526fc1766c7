//! Has OpenCascade follow a recipe, and keeps the name that each of its tags stands for.

use corbel_occt::{Axis, Corner, Extent, Facet, Shape};
use glam::{DAffine3, DVec2, DVec3};
use rustc_hash::FxHashMap;

use crate::recipe::{Extrusion, FreeForm, Node, Operation, Outline, Revolution, Side};
use crate::tolerance::LENGTH;
use crate::{Geometry, GeometryError, Mesh, Profile, Recipe, Slab, slabs};

pub(super) type Modelled = Result<Shape, GeometryError>;

#[derive(Default)]
pub(super) struct ShapeBuilder {
    /// By tag.
    pub(super) names: Vec<String>,
    /// Each free form in its own frame and without labels, since patterns use one many times.
    built: FxHashMap<u128, Shape>,
}

impl ShapeBuilder {
    pub(super) fn model(&mut self, recipe: &Recipe) -> Modelled {
        self.model_in(recipe, DAffine3::IDENTITY, "")
    }

    pub(super) fn name(&self, tag: i32) -> &str {
        self.names.get(tag as usize).map_or("", String::as_str)
    }

    /// Gives names the next tags, and returns the first.
    pub(super) fn tag(&mut self, names: impl IntoIterator<Item = String>) -> i32 {
        let first = self.names.len() as i32;
        self.names.extend(names);
        first
    }

    fn model_in(&mut self, recipe: &Recipe, frame: DAffine3, labels: &str) -> Modelled {
        match recipe.node() {
            Node::Extrusion(_) => self.extrude(recipe.sound_extrusion(frame)?, frame, labels),
            Node::Placed(child, placement) => self.model_in(child, frame * *placement, labels),
            Node::Labelled(child, label) => {
                self.model_in(child, frame, &[labels, label, "/"].concat())
            }
            Node::Boolean(operation, operands) => {
                let shapes = operands.iter().map(|it| self.model_in(it, frame, labels));
                let mut shapes = shapes.collect::<Result<Vec<_>, _>>()?.into_iter();
                Ok(match (operation, shapes.next()) {
                    (Operation::Difference, Some(first)) => first.minus(shapes, LENGTH),
                    (Operation::Intersection, Some(first)) => {
                        shapes.try_fold(first, |a, b| a.intersect(b, LENGTH))
                    }
                    (_, first) => Shape::union(first.into_iter().chain(shapes), LENGTH),
                }?)
            }
            Node::FreeForm(free_form) => {
                if !self.built.contains_key(&recipe.key()) {
                    let shape = self.free_form(free_form)?;
                    self.built.insert(recipe.key(), shape);
                }
                let copy = self.built[&recipe.key()].transformed(&frame.to_cols_array())?;
                Ok(copy.retagged(|tag| self.tag([[labels, self.name(tag)].concat()]))?)
            }
            Node::Invalid(error) => Err(error.clone()),
        }
    }

    fn free_form(&mut self, free_form: &FreeForm) -> Modelled {
        match free_form {
            FreeForm::Given(geometry, _) => self.given(geometry),
            FreeForm::Slabs(slabs, hull) => self.slabs(&hull.profile, slabs),
            FreeForm::Revolution(revolution) => self.revolve(revolution),
            FreeForm::Treated(body, treatment) => {
                let body = self.model(body)?;
                self.treat(body, treatment)
            }
            FreeForm::Mirrored(body, reflection) => {
                Ok(self.model(body)?.transformed(&reflection.to_cols_array())?)
            }
        }
    }

    fn extrude(&mut self, extrusion: &Extrusion, frame: DAffine3, labels: &str) -> Modelled {
        let extent = Extent {
            origin: frame.transform_point3(DVec3::Z * extrusion.bottom).into(),
            x_axis: frame.matrix3.x_axis.into(),
            z_axis: frame.matrix3.z_axis.into(),
            height: extrusion.top - extrusion.bottom,
        };
        let first_tag = self.tag_sweep(&extrusion.profile, labels);
        Ok(Shape::extrusion(
            &extent,
            &corners(&extrusion.profile),
            first_tag,
        )?)
    }

    fn revolve(&mut self, revolution: &Revolution) -> Modelled {
        let Revolution {
            profile,
            axis: [from, to],
            ..
        } = revolution;
        let plane = Extent {
            origin: [0.0; 3],
            x_axis: DVec3::X.into(),
            z_axis: DVec3::Z.into(),
            height: 0.0,
        };
        let axis = Axis {
            origin: from.extend(0.0).into(),
            direction: (to - from).extend(0.0).into(),
        };
        let first_tag = self.tag_sweep(profile, "");
        Ok(Shape::revolution(
            &plane,
            &corners(profile),
            &axis,
            revolution.angle(),
            first_tag,
        )?)
    }

    fn tag_sweep(&mut self, profile: &Profile, labels: &str) -> i32 {
        let caps = ["start", "end"].map(|cap| format!("{labels}cap.{cap}"));
        let side = |edge| format!("{labels}side.{}", profile.edge_name(edge));
        self.tag(caps.into_iter().chain((0..profile.edge_count()).map(side)))
    }

    fn slabs(&mut self, footprint: &Profile, slabs: &[Slab]) -> Modelled {
        let open = || GeometryError::modelling("its slabs make no closed surface");
        let mesh = slabs::mesh(footprint, slabs).ok_or_else(open)?;
        if mesh.is_manifold() || slabs.len() == 1 {
            return self.polyhedron(&mesh, true);
        }
        // Sewing cannot tell which faces belong together where four share an edge.
        let each = slabs.chunks(1).map(|it| self.slabs(footprint, it));
        Ok(Shape::union(each.collect::<Result<Vec<_>, _>>()?, LENGTH)?)
    }

    fn given(&mut self, geometry: &Geometry) -> Modelled {
        match (geometry.mesh(), geometry.brep()) {
            (Some(mesh), _) if geometry.is_solid() => self.polyhedron(&mesh, true),
            (Some(_), _) => Ok(Shape::union([], LENGTH)?),
            (None, Some(brep)) => self.brep(&brep, geometry.key()),
            (None, None) => Err(GeometryError::modelling("the stored shape is damaged")),
        }
    }

    /// Faces have only their numbers to go by, so the names include some of the whole shape's key.
    pub(super) fn brep(&mut self, bytes: &[u8], key: u128) -> Modelled {
        let name = |face: i32| format!("face.{face}-{:08x}", key as u32);
        Ok(Shape::from_bytes(bytes)?.retagged(|face| self.tag([name(face)]))?)
    }

    pub(super) fn polyhedron(&mut self, mesh: &Mesh, is_solid: bool) -> Modelled {
        let mut facets = Vec::with_capacity(mesh.triangles().len());
        for face in mesh.faces() {
            let tag = self.tag([face.name().to_owned()]);
            facets.extend(mesh.triangles()[face.triangles()].iter().map(|triangle| {
                let corner =
                    |index: usize| mesh.positions()[triangle[index / 3] as usize][index % 3];
                Facet {
                    corners: std::array::from_fn(corner),
                    tag,
                }
            }));
        }
        Ok(Shape::polyhedron(&facets, is_solid, LENGTH)?)
    }
}

fn corners(profile: &Profile) -> Vec<Corner> {
    let corner = |at: DVec2, arc: Option<(DVec2, bool)>| Corner {
        at: at.into(),
        turn: arc.map_or(0, |(_, is_ccw)| if is_ccw { 1 } else { -1 }),
        centre: arc.unwrap_or_default().0.into(),
    };
    match &profile.0 {
        Outline::Polygon { corners, .. } => corners.iter().map(|&it| corner(it, None)).collect(),
        Outline::Circle { centre, radius } => {
            vec![corner(centre + DVec2::X * radius, Some((*centre, true)))]
        }
        Outline::Path(path) => (path.sides.iter())
            .map(|Side { start, arc, .. }| corner(*start, *arc))
            .collect(),
    }
}
