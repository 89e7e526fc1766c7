//! All grid lines as one grid.

use corbel_model::Id;
use corbel_scene::Ifc;
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::{
    Exporter,
    item::Item,
    project::subcontext,
    writer::{Arg, Ref, args},
};

/// Below this sine, lines run the same way.
const PARALLEL: f64 = 0.01;

impl Exporter<'_, '_> {
    /// IFC has no grid without axes that run two ways. Returns the entities that show each line.
    pub(super) fn write_grid(
        &mut self,
        lines: &[(Id, Ifc)],
        project: &Item,
    ) -> FxHashMap<Id, [Ref; 2]> {
        let ends = |ifc: &Ifc| ifc.axis.unwrap_or_default().map(DVec3::truncate);
        let heading = |(_, ifc): &(Id, Ifc)| (ends(ifc)[1] - ends(ifc)[0]).normalize_or_zero();
        let most_upright = lines
            .iter()
            .map(heading)
            .max_by(|a, b| a.y.abs().total_cmp(&b.y.abs()));
        let first = most_upright.unwrap_or_default();
        let widest = lines
            .iter()
            .map(|it| heading(it).perp_dot(first).abs())
            .fold(0.0, f64::max);
        let (u, v): (Vec<_>, Vec<_>) = lines
            .iter()
            .partition(|it| heading(it).perp_dot(first).abs() < widest / 2.0);
        if widest < PARALLEL {
            return FxHashMap::default();
        }
        let (mut curves, mut witnesses) = (Vec::new(), Vec::new());
        let [u, v] = [u, v].map(|lines| {
            Arg::from_iter(lines.into_iter().map(|(id, ifc)| {
                let tag = ifc.attributes.iter().find(|it| it.0 == "AxisTag");
                let curve = self.file.polyline(&ends(ifc));
                let axis = self.file.add(
                    "IfcGridAxis",
                    &args![tag.and_then(|it| it.1.as_str()), curve, true],
                );
                curves.push(curve);
                witnesses.push((*id, axis));
                axis
            }))
        });
        let context = subcontext(
            &mut self.file,
            self.contexts.model,
            "FootPrint",
            "PLAN_VIEW",
        );
        let curves = self.file.add("IfcGeometricCurveSet", &args![curves]);
        let shape = args![context, "FootPrint", "GeometricCurveSet", [curves]];
        let shape = self.file.add("IfcShapeRepresentation", &shape);
        let shape = self
            .file
            .add("IfcProductDefinitionShape", &args![(), (), [shape]]);
        let place = self.places.of(None);
        let placement = self.place_on(place, DAffine3::IDENTITY);
        let global_id = super::derived_id(&[&project.global_id, "IfcGrid"]);
        let grid = self.file.add(
            "IfcGrid",
            &args![
                global_id,
                (),
                "Grid",
                (),
                (),
                placement,
                shape,
                u,
                v,
                (),
                ()
            ],
        );
        self.places.add(place, grid, false);
        witnesses
            .into_iter()
            .map(|(id, axis)| (id, [axis, placement]))
            .collect()
    }
}
