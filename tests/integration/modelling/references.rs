use corbel::{
    kernel::{Evaluator, Topology},
    model::Code,
    scene::Pick,
};
use glam::dvec3;

use super::*;
use crate::{program::Desk, site::assert_near};

impl Site {
    /// A block with a groove from x = 1 to 1.5, which splits its top.
    pub(super) fn grooved() -> Self {
        let mut site = Self::block();
        site.run(rectangle("track", [1.0, -1.0], [1.5, 9.0]).with("offset", 0.5));
        site.run(extrude("groove", "track", 5.0).with("cut", "block"));
        site
    }

    pub(super) fn edge_at(&mut self, mark: &str, at: [f64; 3]) -> String {
        let pick = Pick::new(at.into(), Some(self.id(mark)));
        self.0
            .project()
            .reference_at(pick, Topology::Edge)
            .unwrap()
            .0
            .to_string()
    }
}

#[test]
fn a_split_edge_is_ambiguous_until_a_piece_or_all_are_chosen() {
    let mut site = Site::grooved();
    let whole = json!([edge("block", "cap.end", "side.south")]);
    let error = site.refuse(chamfer("bevel", "groove", whole), Code::INVALID_REFERENCE);
    assert!(error.message().contains("is in 2 pieces"), "{error}");
    let right = site.edge_at("groove", [2.0, 0.0, 1.0]);
    site.run(chamfer("bevel", "groove", json!([right])));
    assert_near(site.volume(&["bevel"]), 5.5 - 0.005 * 1.5);
    site.run(Command::repair_reference(
        "bevel",
        "edges",
        0,
        edge("block", "cap.end#*", "side.south#*"),
    ));
    assert_near(site.volume(&["bevel"]), 5.5 - 0.005 * 2.5);
}

#[test]
fn the_two_edges_between_an_arc_and_its_chord_are_told_apart() {
    let params = json!({"level": "ground", "points": {"a": [1, 0], "o": [0, 0], "b": [-1, 0]},
        "curves": {"bow": {"arc": ["a", "o", "b"]}, "string": {"line": ["a", "b"]}}});
    let mut site = Site::with([create("sketch", "s", params), extrude("d", "s", 1.0)]);
    let east = site.edge_at("d", [1.0, 0.0, 0.5]);
    site.run(chamfer("bevel", "d", json!([east])));
    let [min, max] = site.element("bevel").bounds.unwrap();
    assert!(min[0] == -1.0 && max[0] < 0.999, "{min:?} {max:?}");
}

#[test]
fn a_role_finds_its_origin_only_if_there_is_just_one() {
    let mut site = Site::block();
    let circle = json!({"level": "ground", "points": {"o": [1, 1]}, "curves": {"bore": {"circle": ["o", 0.5]}}});
    site.run(create("sketch", "s", circle));
    site.run(
        extrude("drilled", "s", 4.0)
            .with("symmetric", true)
            .with("cut", "block"),
    );
    site.run(chamfer(
        "bevel",
        "drilled",
        json!([edge("drilled", "cap.end", "side.bore")]),
    ));
    let pi = std::f64::consts::PI;
    assert_near(
        site.volume(&["bevel"]),
        6.0 - pi * 0.25 - 0.005 * 2.0 * pi * (0.5 + 0.1 / 3.0),
    );

    site.run(rectangle("side", [9.0, 0.0], [10.0, 1.0]));
    site.run(extrude("other", "side", 1.0));
    site.run(create(
        "boolean",
        "both",
        json!({"operation": "union", "a": "bevel", "b": "other"}),
    ));
    let either = json!([edge("both", "cap.start", "side.east")]);
    site.refuse(chamfer("x", "both", either), Code::INVALID_REFERENCE);
}

#[test]
fn broken_references_stay_and_are_mended_one_at_a_time() {
    let mut site = Site::block();
    let edges = json!([
        edge("block", "cap.end", "side.west"),
        edge("block", "cap.end", "side.east")
    ]);
    site.run(chamfer("bevel", "block", edges));
    site.run(create(
        "pattern",
        "row",
        json!({"body": "bevel", "count": 2, "step": [0, 5, 0]}),
    ));
    let stored = site.param("bevel", "edges");
    let renamed = lines([
        SIDES[0],
        ("right", SIDES[1].1),
        SIDES[2],
        ("left", SIDES[3].1),
    ]);
    site.run(Command::set("plan").with("curves", renamed));

    assert_eq!(site.param("bevel", "edges"), stored);
    assert_eq!(site.diagnostics("bevel"), [Code::INVALID_REFERENCE]);
    let message = site.messages("bevel");
    assert!(
        message.contains(r#"`edges[1]`: the edge ["<block>/cap.end", "<block>/side.east"]"#),
        "{message}"
    );
    assert!(site.messages("row").contains("it needs <bevel>") && site.shows("block"));

    let repair = |index, side| {
        Command::repair_reference("bevel", "edges", index, edge("block", "cap.end", side))
    };
    site.refuse(repair(0, "side.nothing"), Code::INVALID_REFERENCE);
    site.refuse(repair(2, "side.left"), Code::INVALID_PARAMETER);
    site.run(repair(0, "side.south"));
    assert!(!site.messages("bevel").contains("edges[0]"));
    site.run(repair(1, "side.north"));
    assert_near(site.fork().volume(&["row"]), 2.0 * (6.0 - 0.03));
    assert!(!site.shows("block"));
}

#[test]
fn a_sketch_outlives_the_face_that_it_lay_on() {
    let mut site = Site::block();
    site.run(rectangle_on(
        "lid",
        face("block", "cap.end"),
        [0.0, 0.0],
        [1.0, 1.0],
    ));
    site.run(extrude("knob", "lid", 1.0));
    site.run(extrude("taller", "plan", 2.0));
    site.run(Command::delete(["block"]));
    assert_eq!(site.diagnostics("lid"), [Code::INVALID_REFERENCE]);
    site.run(Command::repair_reference(
        "lid",
        "on",
        0,
        face("taller", "cap.end"),
    ));
    site.assert_bounds("knob", [[0.0, 0.0, 2.0], [1.0, 1.0, 3.0]]);
}

#[test]
fn lists_of_references_merge_as_a_union() {
    let top = |side| edge("block", "cap.end", side);
    let mut ours = Site::block();
    ours.run(chamfer(
        "bevel",
        "block",
        json!([top("side.south"), top("side.east")]),
    ));
    let mut theirs = ours.fork();
    ours.run(Command::set("bevel").with("edges", json!([top("side.south"), top("side.north")])));
    let low = edge("block", "cap.start", "side.west");
    theirs.run(
        Command::set("bevel").with("edges", json!([top("side.south"), top("side.east"), low])),
    );
    let mut merged = ours.merged(&mut theirs);
    assert_near(merged.volume(&["bevel"]), 6.0 - 0.005 * (3.0 + 3.0 + 2.0));
    assert_eq!(merged.report(), theirs.merged(&mut ours).report());
}

#[test]
fn both_evaluators_give_one_map_and_provenance_tells_what_a_cut_did() {
    let mut site = Site::grooved();
    let id = site.id("groove");
    let (map, _) = site.0.project().element_map(id).unwrap();
    let count = |topology| {
        map.entities()
            .iter()
            .filter(|it| it.topology() == topology)
            .count()
    };
    assert_eq!(
        [Topology::Face, Topology::Edge, Topology::Vertex].map(count),
        [10, 24, 16]
    );
    let corner = map.nearest(Topology::Vertex, dvec3(3.0, 2.0, 0.0)).unwrap();
    assert_eq!(corner.selector().faces().len(), 3);

    let mut other = site.fork();
    other.0.project_mut().use_evaluator(Evaluator::Occt);
    assert_eq!(
        other.0.project().element_map(id).unwrap().0.to_string(),
        map.to_string()
    );

    let project = site.0.project();
    let history = project.provenance(id).unwrap();
    let lists = [
        history.created,
        history.modified,
        history.split,
        history.deleted,
    ];
    assert_eq!(
        lists.map(|it| project.with_marks(&it.join(" "))),
        [
            "<groove>/cap.start <groove>/side.east <groove>/side.west",
            "<block>/side.north <block>/side.south",
            "<block>/cap.end",
            "",
        ]
    );
}

#[test]
fn the_program_lists_and_resolves_faces() {
    let folder = Desk::new();
    folder.run(
        "apply c.corbel -",
        include_str!("../../../examples/counter.jsonl"),
    );
    let listing = folder.run("faces c.corbel counter", "");
    assert!(listing.starts_with("ElementMap v1\n") && listing.contains("<block>/side.nose"));
    folder.run("check c.corbel --no-cache", "");
    assert_eq!(folder.run("faces c.corbel counter", ""), listing);
    let status = |reference: Value| {
        let answer = folder.run(&format!("faces c.corbel counter --resolve {reference}"), "");
        serde_json::from_str::<Value>(&answer).unwrap()["status"].clone()
    };
    assert_eq!(
        status(json!({"of": "block", "vertex": ["cap.start", "side.end", "side.back"]})),
        "found"
    );
    assert_eq!(status(edge("block", "cap.end", "side.front")), "not_found");
}
