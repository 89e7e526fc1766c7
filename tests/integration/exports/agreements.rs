//! What buildingSMART's validation service asks of a file, beyond the schema.

use corbel::{exchange, prelude::*};
use serde_json::json;
use tempfile::TempDir;

use super::{
    house,
    reader::Parsed,
    round_trip::{assert_same, imported, replaced},
};
use crate::{site::*, survey::create};

#[test]
fn the_header_the_quantities_and_the_typed_instances_of_the_house_are_as_agreed() {
    let mut site = house();
    let origin = format!("'Corbel - Corbel - {}'", env!("CARGO_PKG_VERSION"));
    assert!(site.exported_text("ifc").contains(&origin));
    let ifc = Parsed::of(&mut site);
    let sets = Vec::from_iter(ifc.all("IFCELEMENTQUANTITY"));
    assert!(sets.len() > 20 && sets.iter().all(|it| ifc.at(it, 4) == "'BaseQuantities'"));
    // `PredefinedType` and `OperationType`.
    let doors = Vec::from_iter(
        ifc.all("IFCDOOR")
            .map(|it| [10, 11].map(|at| ifc.at(it, at))),
    );
    assert!(!doors.is_empty() && doors.iter().all(|it| *it == ["$", "$"]));
}

#[test]
fn an_instance_s_own_predefined_type_goes_on_a_type_of_the_same_name() {
    let slab = |mark, x: f64, attributes: Value| {
        floor(mark, json!([[x, 0], [x + 1.0, 0], [x, 1]]))
            .with("properties", json!({"IFC": attributes}))
    };
    let mut site = Site::with([
        slab("a", 0.0, json!({"Description": "Usual"})),
        slab("b", 2.0, json!({"PredefinedType": "BASESLAB"})),
        slab("c", 4.0, json!({"PredefinedType": "FLOOR"})),
        slab("d", 6.0, json!({"PredefinedType": "Paving"})),
    ]);
    let ifc = Parsed::of(&mut site);
    for (mark, wanted) in [
        ("a", ["'slab'", "$", ".FLOOR."]),
        ("b", ["'slab'", "$", ".BASESLAB."]),
        ("c", ["'slab'", "$", ".FLOOR."]),
        ("d", ["'slab'", "'Paving'", ".USERDEFINED."]),
    ] {
        assert_eq!(ifc.at(ifc.product(mark), 8), "$");
        assert_eq!([2, 8, 9].map(|it| ifc.at(ifc.type_of(mark), it)), wanted);
    }
    assert_eq!(ifc.all("IFCSLABTYPE").count(), 3);
    assert_same(&mut imported(&site.exported_text("ifc")), &mut site);
}

fn with_properties() -> Site {
    let properties = json!({
        "Pset_WallCommon": {
            "FireRating": 90, "Status": "NEW", "LoadBearing": "yes", "ThermalTransmittance": 1,
            "IsExternal": "partly", "Mine": 3,
        },
        "Pset_ConcreteElementGeneral": {"ConcreteCover": 0, "ReinforcementVolumeRatio": "80"},
        "Pset_OfAnotherVersion": {"Span": 4, "Slope": "steep"},
        "Pset_PumpTypeCommon": {"FlowRateRange": 0.5},
        "Qto_WallBaseQuantities": {"NetWeight": "heavy"},
    });
    Site::with([wall("w", [0.0, 0.0], [5.0, 0.0]).with("properties", properties)])
}

#[test]
fn a_property_in_a_standard_set_takes_its_template_s_form_or_goes_beside_it() {
    let mut site = with_properties();
    let ifc = Parsed::of(&mut site);
    let single = |name, value| format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)");
    for (set, wanted) in [
        ("Pset_WallCommon", single("FireRating", "IFCLABEL('90')")),
        ("Pset_WallCommon", single("LoadBearing", "IFCBOOLEAN(.T.)")),
        ("Pset_WallCommon", single("Mine", "IFCINTEGER(3)")),
        (
            "Pset_WallCommon",
            single("ThermalTransmittance", "IFCTHERMALTRANSMITTANCEMEASURE(1.)"),
        ),
        (
            "Pset_WallCommon",
            "IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NEW')),$)".into(),
        ),
        (
            "Pset_ConcreteElementGeneral",
            single("ReinforcementVolumeRatio", "IFCMASSDENSITYMEASURE(80.)"),
        ),
        (
            "Pset_PumpTypeCommon",
            "IFCPROPERTYBOUNDEDVALUE('FlowRateRange',$,$,$,$,IFCMASSFLOWRATEMEASURE(0.5))".into(),
        ),
        (
            "Nonstandard_Pset_WallCommon",
            single("IsExternal", "IFCLABEL('partly')"),
        ),
        (
            "Pset_OfAnotherVersion",
            single("Span", "IFCPOSITIVELENGTHMEASURE(4.)"),
        ),
        (
            "Pset_OfAnotherVersion",
            single("Slope", "IFCLABEL('steep')"),
        ),
        // It must be a positive length.
        (
            "Nonstandard_Pset_ConcreteElementGeneral",
            single("ConcreteCover", "IFCINTEGER(0)"),
        ),
        (
            "Nonstandard_Qto_WallBaseQuantities",
            single("NetWeight", "IFCLABEL('heavy')"),
        ),
    ] {
        let found = ifc.set("w", set);
        assert!(found.contains(&wanted), "{wanted} is not in {found:?}");
    }
    assert!(
        !ifc.set("w", "Pset_WallCommon")
            .concat()
            .contains("IsExternal")
    );

    let folder = TempDir::new().unwrap();
    let warnings = exchange::export_view(site.0.project(), &folder.path().join("a.ifc"), None);
    let warning = warnings.unwrap().concat();
    assert!(
        warning.contains("\"ConcreteCover\" of wall w") && warning.ends_with("2 more"),
        "{warning}"
    );
}

#[test]
fn such_a_property_comes_back_as_it_was_entered_unless_it_was_changed_elsewhere() {
    let mut site = with_properties();
    let ifc = site.exported_text("ifc");
    assert_same(&mut imported(&ifc), &mut site);
    let mut back = imported(&replaced(&ifc, "IFCLABEL('90')", "IFCLABEL('120')"));
    let common = &back.param("w", "properties")["Pset_WallCommon"];
    assert_eq!(
        [&common["FireRating"], &common["LoadBearing"]],
        ["120", "yes"]
    );
}

#[test]
fn only_a_mesh_with_two_faces_at_each_edge_is_called_closed() {
    // Two tetrahedra, apart or with the edge along z in common.
    let closed = |gap: f64| {
        let mut points = vec![DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
        points.extend([DVec3::ZERO, -DVec3::X, -DVec3::Y, DVec3::Z].map(|it| it - DVec3::X * gap));
        let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
        let second = |at: u32| {
            if gap == 0.0 && at.is_multiple_of(3) {
                at
            } else {
                at + 4
            }
        };
        let faces = [faces, faces.map(|it| it.map(second))].concat();
        let geometry = corbel::kernel::Geometry::from_triangles(&points, &faces).unwrap();
        let parts = json!({"parts": [{"geometry": geometry.to_text()}]});
        let placed = json!({"shape": "pair", "level": "ground", "at": [0, 0, 0]});
        let mut site = Site::with([
            create("imported_shape", "pair", parts),
            create("imported", "it", placed),
        ]);
        let ifc = Parsed::of(&mut site);
        Vec::from_iter(
            ifc.all("IFCTRIANGULATEDFACESET")
                .map(|it| ifc.at(it, 2).to_owned()),
        )
    };
    assert_eq!([closed(1.0), closed(0.0)], [[".T."], ["$"]]);
}

#[test]
fn a_part_is_placed_in_its_whole_and_stays_where_it_is() {
    let whole =
        json!({"Part of": {"Class": "IfcCurtainWall", "GlobalId": "2O2Fr$t4X7Zf8NOew3FLOH"}});
    let mut site = Site::with([
        wall("w", [1.0, 2.0], [5.0, 2.0])
            .with("level", "upper")
            .with("properties", whole.clone()),
        window("n", "w", 0.5)
            .with("sill_height", 1)
            .with("properties", whole),
    ]);
    let ifc = Parsed::of(&mut site);
    let placement = ifc.at(ifc.all("IFCCURTAINWALL").next().unwrap(), 5);
    for (mark, origin) in [("w", [1.0, 2.0, 3.0]), ("n", [3.0, 2.0, 4.0])] {
        let own = ifc.at(ifc.product(mark), 5);
        assert_eq!(ifc.at(own, 0), placement);
        assert_eq!(ifc.frame(own).translation.to_array(), origin);
    }
    assert_same(&mut imported(&site.exported_text("ifc")), &mut site);
}
