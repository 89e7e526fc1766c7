use corbel::prelude::*;
use serde_json::json;

use super::draft::Draft;

/// A room 6 by 4 between centre lines. Its long walls run through, and its short ones stop at them.
fn room(draft: &mut Draft) -> String {
    draft.wall("north", [-0.1, 3.9, 0.0], [6.1, 4.1, 3.0]);
    draft.wall("west", [-0.1, 0.1, 0.0], [0.1, 3.9, 3.0]);
    draft.wall("east", [5.9, 0.1, 0.0], [6.1, 3.9, 3.0]);
    draft.wall("inner", [2.95, 0.1, 0.0], [3.05, 3.9, 2.5]);
    draft.wall("south", [-0.1, -0.1, 0.0], [6.1, 0.1, 3.0])
}

#[test]
fn walls_keep_their_shapes_in_any_schema_and_unit() {
    for (schema, unit) in [("IFC2X3", 0.3048), ("IFC4", 0.001), ("IFC4X3_ADD2", 1.0)] {
        let mut draft = Draft::in_unit(schema, unit);
        room(&mut draft);
        let mut site = draft.import();
        site.assert_solid("south", "wall", 6.2 * 0.2 * 3.0);
        site.assert_solid("inner", "wall", 3.8 * 0.1 * 2.5);
        site.assert_box("east", [5.9, 0.1, 0.0], [6.1, 3.9, 3.0]);
        assert_eq!(site.through("inner", "type", "thickness"), 0.1);
        assert_eq!(site.count("wall_type"), 2);
    }
}

#[test]
fn imported_walls_join_and_follow_each_other() {
    let mut draft = Draft::new();
    room(&mut draft);
    let mut site = draft.import();
    assert_eq!(site.of("south", "end"), json!([6.0, 0.0]));
    assert_eq!(site.of("east", "start_join"), "butt");
    assert_eq!(site.of("east", "start_extension"), json!(null));

    let north = site.named("north");
    site.run(Command::move_by([north], [0.0, 1.0].into()));
    site.assert_box("east", [5.9, 0.1, 0.0], [6.1, 4.9, 3.0]);
    site.assert_box("inner", [2.95, 0.1, 0.0], [3.05, 4.9, 2.5]);
}

#[test]
fn mitred_walls_become_a_plain_mitre() {
    let mut draft = Draft::new();
    let first = draft.prism(
        &[[0.0, -0.1], [4.1, -0.1], [3.9, 0.1], [0.0, 0.1]],
        0.0,
        3.0,
    );
    let second = draft.prism(&[[4.1, -0.1], [4.1, 3.0], [3.9, 3.0], [3.9, 0.1]], 0.0, 3.0);
    draft.product("IFCWALL", "first", &first);
    draft.product("IFCWALL", "second", &second);
    let mut site = draft.import();
    site.assert_solid("first", "wall", 4.0 * 0.2 * 3.0);
    assert_eq!(site.of("first", "end"), json!([4.0, 0.0]));
    for param in ["clips", "end_join", "end_extension"] {
        assert_eq!(site.of("first", param), json!(null));
    }
}

#[test]
fn walls_that_overlap_in_the_file_stay_whole_and_connected() {
    let mut draft = Draft::new();
    draft.wall("first", [0.0, -0.1, 0.0], [4.1, 0.1, 3.0]);
    draft.wall("second", [3.9, -0.1, 0.0], [4.1, 3.0, 3.0]);
    draft.wall("across", [1.9, -1.0, 0.0], [2.1, 1.0, 3.0]);
    let mut site = draft.import();
    site.assert_solid("first", "wall", 4.1 * 0.6);
    site.assert_solid("second", "wall", 3.1 * 0.6);
    site.assert_solid("across", "wall", 2.0 * 0.6);

    let second = site.named("second");
    site.run(Command::move_by([second], [1.0, 0.0].into()));
    site.assert_solid("first", "wall", 5.1 * 0.6);
}

#[test]
fn a_gable_is_two_plain_planes_however_it_is_written() {
    let writers: [fn(&mut Draft) -> String; 2] = [
        |draft| {
            let block = draft.block([0.0, -0.2, 0.0], [6.0, 0.0, 9.0]);
            let half = |from: f64| {
                [
                    [from, -1.0],
                    [from + 3.0, -1.0],
                    [from + 3.0, 1.0],
                    [from, 1.0],
                ]
            };
            let west = draft.clipped(&block, [0.0, 0.0, 2.0], [-1.0, 0.0, 1.0], &half(0.0));
            draft.clipped(&west, [6.0, 0.0, 2.0], [1.0, 0.0, 1.0], &half(3.0))
        },
        |draft| {
            draft.elevation(
                &[[0.0, 0.0], [6.0, 0.0], [6.0, 2.0], [3.0, 5.0], [0.0, 2.0]],
                0.2,
            )
        },
    ];
    for write in writers {
        let mut draft = Draft::new();
        let gable = write(&mut draft);
        draft.product("IFCWALL", "gable", &gable);
        let mut site = draft.import();
        site.assert_solid("gable", "wall", (12.0 + 9.0) * 0.2);
        let clips = site.of("gable", "clips");
        let clips = clips.as_array().unwrap();
        assert_eq!(clips.len(), 2);
        assert!(clips.contains(&json!({"height": 2.0, "slope": 45.0})));
        assert!(clips.contains(&json!({"height": 2.0, "slope": -45.0, "from": "end"})));
        assert_eq!(site.0.project().kernel_stats().occt_builds, 0);
    }
}

#[test]
fn notches_recesses_and_holes_in_the_body_are_kept() {
    let mut draft = Draft::new();
    let doorway = [[0.0, 0.0], [1.0, 0.0], [1.0, 2.0], [2.0, 2.0], [2.0, 0.0]];
    let step = [[6.0, 0.0], [6.0, 2.5], [5.0, 2.5], [5.0, 3.0], [0.0, 3.0]];
    let body = draft.elevation(&[doorway, step].concat(), 0.2);
    let wall = draft.product("IFCWALL", "wall", &body);
    let niche = draft.block([3.0, -0.05, 1.0], [4.0, 1.0, 2.0]);
    draft.opening(&wall, "niche", &niche);
    let mut site = draft.import();
    site.assert_solid("wall", "wall", (18.0 - 2.0 - 0.5) * 0.2 - 0.05);
    assert_eq!(site.count("opening"), 1);
}

#[test]
fn a_door_keeps_its_own_shape_and_goes_with_its_wall() {
    let mut draft = Draft::in_unit("IFC2X3", 0.001);
    let south = room(&mut draft);
    let halves = [-0.5, 0.0].map(|y| draft.block([1.0, y, -0.1], [2.0, y + 0.5, 2.0]));
    let opening = draft.opening(&south, "doorway", &halves.join(","));
    let leaf = draft.block([-1.1, 0.1, 0.0], [0.1, 0.15, 2.1]);
    let about = draft.turned([1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [-1.0, 0.0, 0.0]);
    let door = draft.product_at("IFCDOOR", "door", &leaf, &about);
    draft.relate("IFCRELFILLSELEMENT", &opening, &door);
    let mut site = draft.import();
    site.assert_solid("south", "wall", (6.2 * 3.0 - 2.0) * 0.2);
    site.assert_solid("door", "door", 1.2 * 0.05 * 2.1);
    site.assert_box("door", [0.9, -0.15, 0.0], [2.1, -0.1, 2.1]);

    let (south, door) = (site.named("south"), site.named("door"));
    site.run(Command::move_by([south], [0.0, -1.0].into()));
    site.assert_box("door", [0.9, -1.15, 0.0], [2.1, -1.1, 2.1]);
    site.run(Command::set(&door).with("width", 0.8));
    site.assert_box("door", [1.1, -1.1, 0.0], [1.9, -0.9, 2.0]);
    site.run(Command::delete([door]));
    site.assert_solid("south", "wall", 6.2 * 3.0 * 0.2);
}

#[test]
fn an_opening_keeps_its_outline() {
    let mut draft = Draft::new();
    let wall = draft.wall("wall", [0.0, -0.3, 0.0], [5.0, -0.1, 3.0]);
    let triangle = draft.elevation(&[[1.0, 1.0], [3.0, 1.0], [1.5, 2.0]], 1.0);
    draft.opening(&wall, "hole", &triangle);
    let mut site = draft.import();
    site.assert_solid("wall", "wall", (15.0 - 1.0) * 0.2);
    assert_eq!(site.of("hole", "position"), 0.4);
}

#[test]
fn a_wall_that_bends_keeps_its_mesh() {
    let mut draft = Draft::new();
    let corners = [
        [0.0, 0.0],
        [4.0, 0.0],
        [4.0, 3.0],
        [3.8, 3.0],
        [3.8, 0.2],
        [0.0, 0.2],
    ];
    let bent = draft.prism(&corners, 0.0, 3.0);
    let wall = draft.product("IFCWALL", "bent", &bent);
    let hole = draft.block([1.0, -1.0, 1.0], [2.0, 1.0, 2.0]);
    draft.opening(&wall, "hole", &hole);
    draft
        .import()
        .assert_solid("bent", "imported", (6.8 * 3.0 - 1.0) * 0.2);
}

#[test]
fn a_turned_wall_of_faces_at_survey_coordinates_is_exact() {
    let mut draft = Draft::in_unit("IFC4", 0.001);
    let faces = draft.faces([0.0, -0.125, 0.0], [5.0, 0.125, 2.75]);
    let far = draft.turned([5e5, 5.4e6, 0.25], [0.0, 0.0, 1.0], [3.0, 4.0, 0.0]);
    draft.product_at("IFCWALL", "far", &faces, &far);
    let mut site = draft.import();
    site.assert_solid("far", "wall", 5.0 * 0.25 * 2.75);
    site.assert_box(
        "far",
        [5e5 - 0.1, 5.4e6 - 0.075, 0.25],
        [5e5 + 3.1, 5.4e6 + 4.075, 3.0],
    );
}

#[test]
fn a_window_that_merely_stands_in_a_hole_fills_it() {
    let mut draft = Draft::new();
    let wall = draft.wall("wall", [0.0; 3], [9.0, 0.2, 3.0]);
    for (name, left, width) in [("snug", 1.0, 1.0), ("loose", 3.0, 4.0)] {
        let hole = draft.block([left, -1.0, 1.0], [left + width, 1.0, 2.0]);
        draft.opening(&wall, &format!("{name}hole"), &hole);
        let middle = left + width / 2.0;
        let pane = draft.block([middle - 0.5, 0.05, 1.0], [middle + 0.5, 0.1, 2.0]);
        draft.product("IFCWINDOW", name, &pane);
    }
    let mut site = draft.import();
    site.assert_solid("snug", "window", 0.05);
    site.assert_solid("loose", "imported", 0.05);
    site.assert_solid("wall", "wall", (27.0 - 5.0) * 0.2);
}

#[test]
fn layers_make_one_wall_and_a_film_cuts_nothing() {
    let mut draft = Draft::new();
    let layers =
        [[0.0, 0.1], [0.1, 0.3]].map(|[from, to]| draft.faces([0.0, from, 0.0], [5.0, to, 3.0]));
    let wall = draft.product("IFCWALL", "wall", &layers.join(","));
    let film = draft.faces([1.0, -1.0, 1.0], [1.00001, 1.0, 2.0]);
    draft.opening(&wall, "film", &film);
    draft.import().assert_solid("wall", "wall", 4.5);
}
