use corbel::prelude::*;
use serde_json::json;

use super::{empty, house};
use crate::site::*;

/// The attributes of each entity of a class, as they are written.
fn entities<'a>(ifc: &'a str, class: &str) -> Vec<&'a str> {
    let attributes = |line: &'a str| {
        let (_, entity) = line.split_once('=')?;
        entity
            .strip_prefix(class)?
            .strip_prefix('(')?
            .strip_suffix(");")
    };
    ifc.lines().filter_map(attributes).collect()
}

fn count(ifc: &str, class: &str) -> usize {
    entities(ifc, class).len()
}

#[test]
fn a_room_has_swept_walls_that_are_connected_and_opened() {
    let mut site = Site::room();
    site.run(window("n", "south", 0.5));
    site.run(wall("stem", [2.0, 4.0], [2.0, 2.0]));
    let ifc = site.exported_text("ifc");
    for (class, wanted) in [
        ("IFCWALL", 5),
        ("IFCSLAB", 1),
        ("IFCWINDOW", 1),
        ("IFCBUILDINGSTOREY", 2),
        ("IFCWALLTYPE", 3),
        ("IFCRELVOIDSELEMENT", 1),
        ("IFCRELFILLSELEMENT", 1),
        ("IFCRELCONNECTSPATHELEMENTS", 5),
        ("IFCMATERIALLAYERSETUSAGE", 6),
        ("IFCTRIANGULATEDFACESET", 0),
    ] {
        assert_eq!(count(&ifc, class), wanted, "{class}");
    }
    assert_eq!(
        ifc.matches(".ATEND.,.ATSTART.").count() + ifc.matches(".ATSTART.,.ATEND.").count(),
        4
    );
    assert_eq!(ifc.matches(".ATSTART.,.ATPATH.").count(), 1);
    // The south wall is 6 x 0.2 x 3, with a window of 1 x 1.
    for quantity in [
        "'GrossVolume',$,$,3.6,",
        "'NetVolume',$,$,3.4,",
        "'NetSideArea',$,$,17.,",
    ] {
        assert!(ifc.contains(quantity), "{quantity}");
    }
}

#[test]
fn a_wall_that_is_drawn_to_faces_is_connected_there() {
    let mut site = Site::room();
    site.run(wall("partition", [3.0, 0.1], [3.0, 3.9]));
    assert_eq!(site.exported_text("ifc").matches(".ATPATH.").count(), 2);
}

#[test]
fn an_element_s_global_id_is_its_id_and_all_others_are_stable() {
    let id = "00000000-0000-0000-0000-00000000004a".parse().unwrap();
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [5.0, 0.0]).with_id(id),
        window("n", "w", 0.5),
    ]);
    let global_ids = |ifc: &str| {
        let firsts = ifc
            .lines()
            .filter_map(|it| it.split_once("('")?.1.split_once("',$,"));
        let mut all = Vec::from_iter(firsts.map(|it| it.0.to_owned()).filter(|it| it.len() == 22));
        all.sort();
        all
    };
    let before = site.exported_text("ifc");
    assert!(entities(&before, "IFCWALL")[0].starts_with("'000000000000000000001A',"));
    site.run(Command::move_by(["w"], dvec2(1.0, 2.0)));
    let all = global_ids(&site.exported_text("ifc"));
    assert_eq!(all, global_ids(&before));
    assert!(all.len() > 20 && all.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn a_sloping_top_is_a_clipping_and_a_crossed_wall_is_two_sweeps() {
    let gable = json!([{"slope": 30, "height": 1}]);
    let ifc =
        Site::with([wall("w", [0.0, 0.0], [5.0, 0.0]).with("clips", gable)]).exported_text("ifc");
    assert_eq!(
        ["IFCBOOLEANCLIPPINGRESULT", "IFCHALFSPACESOLID"].map(|it| count(&ifc, it)),
        [1, 1]
    );

    let crossing = [
        wall("a", [0.0, 0.0], [5.0, 0.0]),
        wall("b", [2.0, -2.0], [2.0, 2.0]),
    ];
    let ifc = Site::with(crossing).exported_text("ifc");
    assert_eq!(
        ["IFCEXTRUDEDAREASOLID", "IFCOPENINGELEMENT"].map(|it| count(&ifc, it)),
        [3, 0]
    );
}

#[test]
fn the_geometry_alone_gives_every_element_its_volume_and_place() {
    let (mut site, mut read) = (house(), empty());
    read.take_in(&site.exported_text("ifc").replace("'Corbel'", "'Other'"));
    for ours in site
        .report()
        .elements
        .into_iter()
        .filter(|it| it.volume.is_some())
    {
        let theirs = read.0.project().element_report(ours.id).unwrap();
        let ratio = theirs.volume.unwrap() / ours.volume.unwrap();
        assert!(
            (ratio - 1.0).abs() < 0.02,
            "{:?} has {ratio} of its volume",
            ours.mark
        );
        let corners = [ours.bounds, theirs.bounds].map(|it| it.unwrap().map(DVec3::from));
        let is_near = |corner: usize| corners[0][corner].abs_diff_eq(corners[1][corner], 2e-3);
        assert!(is_near(0) && is_near(1), "{:?}: {corners:?}", ours.mark);
    }
}

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "block")]
struct Block {
    is_footing: bool,
}

impl Element for Block {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        Ok(Description::default().part(Part::new("body", Recipe::cuboid(DVec3::ZERO, DVec3::ONE))))
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(match self.is_footing {
            true => Ifc::new("IfcFooting").attribute("PredefinedType", "PAD_FOOTING"),
            false => Ifc::default(),
        })
    }
}

#[test]
fn a_plugin_s_kind_is_what_it_says_or_else_a_proxy() {
    let plugin = |app: &mut App| _ = app.add_element::<Block>();
    let mut site = Site(Engine::new(
        (CorbelPlugins, plugin),
        Document::in_memory().unwrap(),
    ));
    for is_footing in [true, false] {
        site.run(Command::create("block").with("is_footing", is_footing));
    }
    let ifc = site.exported_text("ifc");
    assert!(entities(&ifc, "IFCFOOTING")[0].ends_with(".PAD_FOOTING."));
    assert!(entities(&ifc, "IFCBUILDINGELEMENTPROXY")[0].contains("'Block',$,'block'"));
    assert_eq!(
        count(&ifc, "IFCEXTRUDEDAREASOLID"),
        1,
        "the two share a shape"
    );

    // A program without the plugin gets their shapes.
    let mut plain = empty();
    plain.take_in(&ifc);
    assert_eq!(plain.0.project().of_kind("imported").count(), 2);
}

#[test]
fn an_imported_global_id_goes_to_one_element_only() {
    let source = json!({"global_id": "2O2Fr$t4X7Zf8NOew3FLOH", "class": "IfcWallStandardCase"});
    let walls = [("a", 0.0), ("b", 1.0)].map(|(mark, y)| wall(mark, [0.0, y], [5.0, y]));
    let ifc = Site::with(walls.map(|it| it.with("source", source.clone()))).exported_text("ifc");
    let walls = entities(&ifc, "IFCWALL");
    let keepers = walls
        .iter()
        .filter(|it| it.starts_with("'2O2Fr$t4X7Zf8NOew3FLOH'"));
    assert_eq!((walls.len(), keepers.count()), (2, 1));
}

#[test]
fn the_place_on_earth_is_written_and_not_applied() {
    let map = json!({"crs": "EPSG:25832", "eastings": 500_000, "northings": 6e6});
    let mut site = Site::with([
        Command::create("project").with("map_conversion", map),
        Command::create("site")
            .with("latitude", -33.5125)
            .with("longitude", 0.25),
    ]);
    let ifc = site.exported_text("ifc");
    assert!(entities(&ifc, "IFCMAPCONVERSION")[0].ends_with("500000.,6000000.,0.,1.,0.,1."));
    assert!(entities(&ifc, "IFCSITE")[0].contains("(-33,-30,-45,0),(0,15,0,0)"));
}
