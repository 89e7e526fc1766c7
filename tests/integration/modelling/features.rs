use std::{f64::consts::PI, sync::Arc};

use corbel::{kernel::modeller::NoModeller, model::Code, scene::ProjectModeller};
use glam::dvec2;

use super::*;
use crate::site::{assert_near, wall, window};

#[test]
fn the_example_counter_has_the_volume_of_its_geometry() {
    let mut site = Site::new();
    let script = Script::parse(include_str!("../../../examples/counter.jsonl")).unwrap();
    site.0.project_mut().run(&script).unwrap();
    site.assert_sound();
    assert_eq!(site.element("outline").quantities["dof"], 0.0);
    let cut = (2.4 * 0.8 + PI * 0.16 / 2.0) * 0.9 - 0.6 * 0.55 * 0.35 - PI * 0.22 * 0.22 * 0.2;
    assert_near(site.volume(&["sink"]), cut);
    // By Pappus: a fillet's section, times the path of its centroid.
    let (section, inset) = (
        (1.0 - PI / 4.0) * 0.0025,
        0.05 * (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI),
    );
    let (outer, inner) = (4.8 + PI * (0.4 - inset), 2.0 * PI * (0.22 - inset));
    assert_near(site.volume(&["counter"]), cut - section * (outer - inner));
    assert_eq!(
        ["block", "shelf", "sink", "counter"].map(|it| site.shows(it)),
        [false, false, false, true]
    );
}

#[test]
fn a_niche_follows_its_wall_through_joins_windows_and_moves() {
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [5.0, 0.0]),
        rectangle_on("outline", face("w", "side.right"), [1.0, 1.0], [2.0, 2.0]),
        extrude("niche", "outline", 0.1).with("cut", "w"),
    ]);
    assert_near(site.volume(&["niche"]), 2.9);
    assert_eq!((site.shows("w"), site.volume(&["w"])), (false, 3.0));
    site.run(window("pane", "w", 0.8));
    assert_near(site.volume(&["niche"]), 2.7);
    site.run(wall("other", [5.0, 0.0], [5.0, 4.0]));
    site.run(Command::set("w").with("end_join", "butt"));
    assert_near(site.volume(&["niche"]), 2.7 - 0.1 * 0.2 * 3.0);
    site.run(Command::delete(["other", "pane"]));
    site.run(Command::rotate(["niche"], DVec2::ZERO, 90.0));
    assert_near(site.volume(&["niche"]), 2.9);
    site.assert_bounds("niche", [[-0.1, 0.0, 0.0], [0.1, 5.0, 3.0]]);
    site.run(Command::delete(["niche"]));
    assert!(site.shows("w"));
}

#[test]
fn a_solid_that_lies_on_a_wall_can_cut_that_wall() {
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [5.0, 0.0]),
        rectangle_on("outline", face("w", "side.right"), [1.0, 1.0], [2.0, 2.0]),
        extrude("tablet", "outline", -0.05),
        Command::cut("tablet", ["w"]),
    ]);
    assert_near(site.volume(&["w"]), 2.95);
}

#[test]
fn an_extrusion_ends_at_a_flat_or_sloping_face() {
    let mut site = Site::block();
    site.run(rectangle("post", [5.0, 0.0], [6.0, 1.0]));
    site.run(create(
        "extrude",
        "up",
        json!({"sketch": "post", "up_to": face("block", "cap.end")}),
    ));
    site.run(Command::set("block").with("depth", 2.5));
    assert_near(site.volume(&["up"]), 2.5);
    site.run(chamfer(
        "bevel",
        "block",
        json!([edge("block", "cap.end", "side.south")]),
    ));
    let slope = face("bevel", "chamfer(<block>/side.south,<block>/cap.end)");
    site.run(Command::set("up").with("up_to", slope));
    assert_near(site.volume(&["up"]), 2.9);
    let upright = Command::set("up").with("up_to", face("block", "side.east"));
    site.refuse(upright, Code::INVALID_PARAMETER);
}

#[test]
fn a_revolution_about_one_of_its_own_lines_makes_a_dome() {
    let points = json!({"o": [0, 0], "x": [2, 0], "y": [0, 2]});
    let curves = json!({"base": {"line": ["o", "x"]}, "skin": {"arc": ["x", "o", "y"]}, "pole": {"line": ["o", "y"]}});
    let mut site = Site::with([
        create(
            "sketch",
            "s",
            json!({"level": "upper", "upright": true, "points": points, "curves": curves}),
        ),
        create(
            "revolve",
            "dome",
            json!({"sketch": "s", "axis": "pole", "degrees": 360}),
        ),
    ]);
    assert_near(site.volume(&["dome"]), 16.0 * PI / 3.0);
    site.assert_bounds("dome", [[-2.0, -2.0, 3.0], [2.0, 2.0, 5.0]]);
    site.run(create(
        "shell",
        "vault",
        json!({"body": "dome", "faces": [face("dome", "side.base")], "thickness": 0.5}),
    ));
    assert_near(site.volume(&["vault"]), 2.0 * PI / 3.0 * (8.0 - 3.375));
    site.refuse(
        Command::set("dome").with("axis", json!([[1, 0], [1, 1]])),
        Code::GEOMETRY_FAILED,
    );
}

#[test]
fn mirrors_and_patterns_include_the_original_and_name_each_copy() {
    let mut site = Site::block();
    site.run(chamfer(
        "bevel",
        "block",
        json!([edge("block", "cap.end", "side.east")]),
    ));
    let plane = json!({"origin": [0, 0, 0], "normal": [1, 0, 0]});
    site.run(create(
        "mirror",
        "pair",
        json!({"body": "bevel", "plane": plane}),
    ));
    assert_near(site.volume(&["pair"]), 2.0 * 5.99);
    site.run(create(
        "pattern",
        "ring",
        json!({"body": "pair", "count": 4, "about": [0, -5], "degrees": 360}),
    ));
    assert_near(site.volume(&["ring"]), 8.0 * 5.99);
    site.assert_bounds("ring", [[-7.0, -12.0, 0.0], [7.0, 2.0, 1.0]]);
    let far = edge(
        "ring",
        "copy.2/<block>/cap.start",
        "copy.2/<block>/side.east",
    );
    site.run(chamfer("one", "ring", json!([far])));
    assert_near(site.volume(&["one"]), 8.0 * 5.99 - 0.01);
    site.run(Command::move_by(["one"], dvec2(10.0, 0.0)));
    site.assert_bounds("one", [[3.0, -12.0, 0.0], [17.0, 2.0, 1.0]]);
}

#[test]
fn a_shell_with_nothing_open_is_hollow() {
    let mut site = Site::block();
    site.run(create(
        "shell",
        "tank",
        json!({"body": "block", "thickness": 0.1}),
    ));
    assert_near(site.volume(&["tank"]), 6.0 - 2.8 * 1.8 * 0.8);
}

#[test]
fn a_union_is_shelled_across_its_seams_and_keeps_its_names() {
    let mut site = Site::block();
    site.run(rectangle("side", [2.0, 0.0], [3.0, 4.0]));
    site.run(extrude("wing", "side", 1.0));
    site.run(create(
        "boolean",
        "both",
        json!({"operation": "union", "a": "block", "b": "wing"}),
    ));
    let open = [face("block", "cap.end"), face("wing", "cap.end")];
    site.run(create(
        "shell",
        "tray",
        json!({"body": "both", "faces": open, "thickness": 0.1}),
    ));
    let hollow = 8.0 - (2.8 * 1.8 + 0.8 * 2.0) * 0.9;
    assert_near(site.volume(&["tray"]), hollow);
    let edges = [
        edge("wing", "cap.start", "side.north"),
        edge("tray", "rim/<wing>/cap.end", "<wing>/side.north"),
    ];
    site.run(chamfer("bevel", "tray", edges.into()).with("distance", 0.02));
    assert_near(site.volume(&["bevel"]), hollow - 0.0004);
}

#[test]
fn all_twelve_edges_can_be_rounded() {
    let mut site = Site::block();
    let side = |index: usize| format!("side.{}", SIDES[index % 4].0);
    let edges = (0..4).flat_map(|n| {
        ["cap.start".into(), "cap.end".into(), side(n + 1)].map(|it| edge("block", &side(n), &it))
    });
    site.run(create(
        "fillet",
        "soap",
        json!({"body": "block", "edges": Value::from_iter(edges), "radius": 0.25}),
    ));
    let (core, faces, edges) = (2.5 * 1.5 * 0.5, 2.0 * (3.75 + 1.25 + 0.75), 4.5);
    assert_near(
        site.volume(&["soap"]),
        core + faces * 0.25 + edges * PI * 0.0625 + PI / 48.0,
    );
}

#[test]
fn what_is_impossible_is_refused() {
    let mut site = Site::block();
    site.run(rectangle("apart", [8.0, 8.0], [9.0, 9.0]));
    site.run(extrude("far", "apart", 1.0));
    let top = json!([
        edge("block", "cap.end", "side.south"),
        edge("block", "cap.end", "side.north")
    ]);
    let open = json!([face("block", "cap.end")]);
    for (kind, params) in [
        (
            "fillet",
            json!({"body": "block", "edges": top, "radius": 1.2}),
        ),
        (
            "chamfer",
            json!({"body": "block", "edges": top, "distance": 1.01}),
        ),
        (
            "shell",
            json!({"body": "block", "faces": open, "thickness": 1.0}),
        ),
        (
            "shell",
            json!({"body": "block", "faces": open, "thickness": 1.2}),
        ),
        (
            "shell",
            json!({"body": "block", "faces": open, "thickness": 9}),
        ),
        ("shell", json!({"body": "block", "thickness": 0.6})),
        ("shell", json!({"body": "block", "thickness": 1.6})),
        (
            "boolean",
            json!({"operation": "intersect", "a": "block", "b": "far"}),
        ),
    ] {
        println!("{kind} {params}");
        site.refuse(create(kind, "x", params), Code::GEOMETRY_FAILED);
    }
    site.refuse(chamfer("x", "ground", top), Code::INVALID_PARAMETER);
    site.refuse(
        create(
            "pattern",
            "x",
            json!({"body": "block", "count": 2.5, "step": [4, 0, 0]}),
        ),
        Code::INVALID_PARAMETER,
    );
}

#[test]
fn a_cycle_is_refused_and_one_that_a_merge_makes_is_a_diagnostic() {
    let mut ours = Site::block();
    ours.run(extrude("twin", "plan", -1.0));
    let mut theirs = ours.fork();
    ours.run(Command::set("block").with("cut", "twin"));
    theirs.run(Command::set("twin").with("cut", "block"));
    for command in [
        Command::set("twin").with("cut", "block"),
        Command::set("twin").with("cut", "twin"),
        Command::set("plan")
            .with("level", Value::Null)
            .with("on", face("twin", "cap.end")),
        Command::cut("block", ["twin"]),
    ] {
        assert!(
            ours.refuse(command, Code::INVALID_REFERENCE)
                .message()
                .contains("cycle")
        );
    }
    let mut merged = ours.merged(&mut theirs);
    assert_eq!(merged.diagnostics("block"), [Code::INVALID_REFERENCE]);
    merged.run(Command::set("twin").with("cut", Value::Null));
    assert_near(merged.volume(&["block"]), 6.0);
}

#[test]
fn a_copy_brings_its_own_sketch_and_references() {
    let mut site = Site::block();
    site.run(chamfer(
        "bevel",
        "block",
        json!([edge("block", "cap.end", "side.east")]),
    ));
    let created = site
        .0
        .execute(&Command::copy(["bevel"], dvec2(0.0, 5.0), None))
        .unwrap()
        .created;
    site.run(Command::delete(["plan"]));
    let volumes = created
        .iter()
        .filter_map(|&id| Some(site.0.project().get::<Body>(id)?.volume()));
    let volumes = Vec::from_iter(volumes);
    assert_eq!(
        (created.len(), volumes.len(), site.has("bevel")),
        (3, 1, false)
    );
    assert_near(volumes[0], 5.99);
}

#[test]
fn a_project_asks_the_modeller_that_its_app_was_given() {
    let plugin = |app: &mut App| _ = app.insert_resource(ProjectModeller(Arc::new(NoModeller)));
    let engine = Engine::new((CorbelPlugins, plugin), Document::in_memory().unwrap());
    let mut site = Site::start(engine);
    site.run(rectangle("plan", [0.0, 0.0], [3.0, 2.0]));
    site.run(extrude("block", "plan", 1.0));
    assert_near(site.volume(&["block"]), 6.0);
    let edges = json!([edge("block", "cap.end", "side.south")]);
    let params = json!({"body": "block", "edges": edges, "radius": 0.25});
    let refusal = site
        .0
        .execute(&create("fillet", "round", params))
        .unwrap_err();
    assert!(refusal.message().contains("no modeller"), "{refusal}");
}
