//! An IFC file in the making, and the project that it gives.

use std::fs;

use corbel::{
    exchange,
    model::{Error, Value},
    prelude::*,
};
use tempfile::TempDir;

use crate::site::{Site, assert_near};

/// Lengths are given in metres, and written in the file's own unit.
pub(super) struct Draft {
    schema: &'static str,
    unit: f64,
    records: Vec<String>,
    /// The storey that products go in, and its placement.
    pub storey: [String; 2],
    building: String,
}

/// The GlobalId of the object with this name.
pub(super) fn global_id(name: &str) -> String {
    format!(
        "0{:_>21}",
        name.replace(|it: char| !it.is_ascii_alphanumeric(), "$")
    )
}

impl Draft {
    pub(super) fn new() -> Self {
        Self::in_unit("IFC4", 1.0)
    }

    pub(super) fn in_unit(schema: &'static str, unit: f64) -> Self {
        let mut draft = Self {
            schema,
            unit,
            records: Vec::new(),
            storey: Default::default(),
            building: String::new(),
        };
        let mut length = draft.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)");
        if unit == 0.001 {
            length = draft.add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)");
        } else if unit != 1.0 {
            let factor = draft.add(format!(
                "IFCMEASUREWITHUNIT(IFCRATIOMEASURE({unit}),{length})"
            ));
            length = draft.add(format!(
                "IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'OWN',{factor})"
            ));
        }
        let units = draft.add(format!("IFCUNITASSIGNMENT(({length}))"));
        draft.object("IFCPROJECT", "project", &format!("$,$,$,$,$,{units}"));
        draft.building = draft.object("IFCBUILDING", "building", "$,$,$,$");
        draft.storey("ground", 0.0);
        draft
    }

    pub(super) fn add(&mut self, record: impl Into<String>) -> String {
        self.records.push(record.into());
        format!("#{}", self.records.len())
    }

    /// The number that the next record will have.
    pub(super) fn next(&self) -> usize {
        self.records.len() + 1
    }

    pub(super) fn object(&mut self, class: &str, name: &str, rest: &str) -> String {
        self.add(format!("{class}('{}',$,'{name}',{rest})", global_id(name)))
    }

    pub(super) fn relate(&mut self, class: &str, first: &str, second: &str) {
        let name = format!("relation{}", self.next());
        self.object(class, &name, &format!("$,{first},{second}"));
    }

    pub(super) fn storey(&mut self, name: &str, elevation: f64) {
        let axes = self.axes([0.0, 0.0, elevation]);
        let placement = self.add(format!("IFCLOCALPLACEMENT($,{axes})"));
        let storey = self.object("IFCBUILDINGSTOREY", name, &format!("$,$,{placement},$"));
        self.relate(
            "IFCRELAGGREGATES",
            &self.building.clone(),
            &format!("({storey})"),
        );
        self.storey = [storey, placement];
    }

    pub(super) fn lengths(&self, lengths: &[f64]) -> String {
        Vec::from_iter(lengths.iter().map(|it| format!("{:?}", it / self.unit))).join(",")
    }

    pub(super) fn point(&mut self, at: &[f64]) -> String {
        self.add(format!("IFCCARTESIANPOINT(({}))", self.lengths(at)))
    }

    pub(super) fn direction(&mut self, [x, y, z]: [f64; 3]) -> String {
        self.add(format!("IFCDIRECTION(({x:?},{y:?},{z:?}))"))
    }

    pub(super) fn axes(&mut self, at: [f64; 3]) -> String {
        self.turned(at, [0.0, 0.0, 1.0], [1.0, 0.0, 0.0])
    }

    pub(super) fn turned(&mut self, at: [f64; 3], z: [f64; 3], x: [f64; 3]) -> String {
        let (at, z, x) = (self.point(&at), self.direction(z), self.direction(x));
        self.add(format!("IFCAXIS2PLACEMENT3D({at},{z},{x})"))
    }

    pub(super) fn polyline(&mut self, corners: &[[f64; 2]]) -> String {
        let points = Vec::from_iter(corners.iter().map(|it| self.point(it)));
        self.add(format!("IFCPOLYLINE(({},{}))", points.join(","), points[0]))
    }

    pub(super) fn extrude(&mut self, profile: &str, axes: &str, depth: f64) -> String {
        let (up, depth) = (self.direction([0.0, 0.0, 1.0]), self.lengths(&[depth]));
        self.add(format!(
            "IFCEXTRUDEDAREASOLID({profile},{axes},{up},{depth})"
        ))
    }

    pub(super) fn profile(&mut self, corners: &[[f64; 2]]) -> String {
        let curve = self.polyline(corners);
        self.add(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})"))
    }

    pub(super) fn prism(&mut self, corners: &[[f64; 2]], bottom: f64, top: f64) -> String {
        let (profile, axes) = (self.profile(corners), self.axes([0.0, 0.0, bottom]));
        self.extrude(&profile, &axes, top - bottom)
    }

    /// An outline in x and z, from y = 0 back to `-depth`.
    pub(super) fn elevation(&mut self, corners: &[[f64; 2]], depth: f64) -> String {
        let axes = self.turned([0.0; 3], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]);
        let profile = self.profile(corners);
        self.extrude(&profile, &axes, depth)
    }

    pub(super) fn block(&mut self, [x0, y0, z0]: [f64; 3], [x1, y1, z1]: [f64; 3]) -> String {
        self.prism(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]], z0, z1)
    }

    /// The same as a set of faces.
    pub(super) fn faces(&mut self, min: [f64; 3], max: [f64; 3]) -> String {
        let corner = |it: usize| [0, 1, 2].map(|axis| [min, max][it >> axis & 1][axis]);
        let points = Vec::from_iter((0..8).map(|it| format!("({})", self.lengths(&corner(it)))));
        let points = self.add(format!("IFCCARTESIANPOINTLIST3D(({}))", points.join(",")));
        let faces = [
            "1,3,4,2", "5,6,8,7", "1,2,6,5", "3,7,8,4", "1,5,7,3", "2,4,8,6",
        ];
        let faces = faces.map(|it| self.add(format!("IFCINDEXEDPOLYGONALFACE(({it}))")));
        self.add(format!(
            "IFCPOLYGONALFACESET({points},.T.,({}),$)",
            faces.join(",")
        ))
    }

    /// `solid` without what a plane's normal points at, or only that within a boundary in plan.
    pub(super) fn clipped(
        &mut self,
        solid: &str,
        at: [f64; 3],
        normal: [f64; 3],
        boundary: &[[f64; 2]],
    ) -> String {
        let axes = self.turned(at, normal, [0.0, 1.0, 0.0]);
        let plane = self.add(format!("IFCPLANE({axes})"));
        let half = if boundary.is_empty() {
            self.add(format!("IFCHALFSPACESOLID({plane},.F.)"))
        } else {
            let (axes, curve) = (self.axes([0.0; 3]), self.polyline(boundary));
            self.add(format!(
                "IFCPOLYGONALBOUNDEDHALFSPACE({plane},.F.,{axes},{curve})"
            ))
        };
        self.add(format!(
            "IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{solid},{half})"
        ))
    }

    pub(super) fn body(&mut self, items: &str) -> String {
        self.add(format!(
            "IFCSHAPEREPRESENTATION($,'Body','SolidModel',({items}))"
        ))
    }

    pub(super) fn product(&mut self, class: &str, name: &str, items: &str) -> String {
        let axes = self.axes([0.0; 3]);
        self.product_at(class, name, items, &axes)
    }

    pub(super) fn product_at(
        &mut self,
        class: &str,
        name: &str,
        items: &str,
        axes: &str,
    ) -> String {
        let ([storey, parent], body) = (self.storey.clone(), self.body(items));
        let shape = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
        let placement = self.add(format!("IFCLOCALPLACEMENT({parent},{axes})"));
        let product = self.object(class, name, &format!("$,$,{placement},{shape},$"));
        self.relate(
            "IFCRELCONTAINEDINSPATIALSTRUCTURE",
            &format!("({product})"),
            &storey,
        );
        product
    }

    pub(super) fn wall(&mut self, name: &str, min: [f64; 3], max: [f64; 3]) -> String {
        let block = self.block(min, max);
        self.product("IFCWALL", name, &block)
    }

    pub(super) fn opening(&mut self, host: &str, name: &str, items: &str) -> String {
        let opening = self.product("IFCOPENINGELEMENT", name, items);
        self.relate("IFCRELVOIDSELEMENT", host, &opening);
        opening
    }

    pub(super) fn text(&self) -> String {
        let records = (1..)
            .zip(&self.records)
            .map(|(id, it)| format!("#{id}={it};\n"));
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('{}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
            self.schema,
            String::from_iter(records)
        )
    }

    /// A new project with this file in it.
    #[track_caller]
    pub(super) fn import(&self) -> Site {
        let mut site = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
        site.import(self.text()).unwrap();
        site
    }
}

impl Site {
    /// Imports a file and gives the summary. The project must be sound, with no diagnostics.
    #[track_caller]
    pub(super) fn import(&mut self, text: impl AsRef<[u8]>) -> Result<String, Error> {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("model.ifc");
        fs::write(&path, text).unwrap();
        let summary = exchange::import(&mut self.0.project_mut(), &path);
        self.assert_sound();
        assert_eq!(self.report().diagnostics, []);
        summary
    }

    /// The id of the one element of the file that has this name.
    #[track_caller]
    pub(super) fn named(&mut self, name: &str) -> String {
        let project = self.0.project();
        let is_it = |&id: &Id| {
            let source = project.record(id).unwrap().params.remove("source");
            source.is_some_and(|it| it["global_id"] == global_id(name))
        };
        project
            .ids()
            .into_iter()
            .find(is_it)
            .expect(name)
            .to_string()
    }

    #[track_caller]
    pub(super) fn of(&mut self, name: &str, param: &str) -> Value {
        let id = self.named(name);
        self.param(&id, param)
    }

    /// A parameter of the element that another's parameter refers to.
    #[track_caller]
    pub(super) fn through(&mut self, name: &str, link: &str, param: &str) -> Value {
        let target = self.of(name, link);
        self.param(target.as_str().unwrap(), param)
    }

    pub(super) fn count(&mut self, kind: &str) -> usize {
        self.0.project().of_kind(kind).count()
    }

    #[track_caller]
    pub(super) fn assert_solid(&mut self, name: &str, kind: &str, volume: f64) {
        let id = self.named(name);
        let element = self.element(&id);
        assert_eq!(element.kind, kind);
        let found = element.volume.unwrap();
        assert!(
            (found / volume - 1.0).abs() < 1e-5,
            "{found} is not {volume}"
        );
    }

    #[track_caller]
    pub(super) fn assert_box(&mut self, name: &str, min: [f64; 3], max: [f64; 3]) {
        let id = self.named(name);
        let bounds = self.element(&id).bounds.unwrap();
        for (found, wanted) in bounds.concat().into_iter().zip([min, max].concat()) {
            assert_near((found - wanted) / 100.0, 0.0);
        }
    }
}
