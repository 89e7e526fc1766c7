mod operations;

use corbel::{
    model::{Code, Scope, from_ron},
    prelude::*,
};
use glam::dvec2;
use serde_json::{Value, json};

use crate::site::*;

#[test]
fn a_refusal_names_element_parameter_and_remedy() {
    let mut site = Site::room();
    for (command, message) in [
        (
            Command::set("east").with("hieght", 2),
            "wall east: it has no parameter \"hieght\"; did you mean `height`?",
        ),
        (
            Command::set("east").with("height", "-1ft"),
            "wall east: `height` must be from 0.0001 to 100000 m, not -0.3048",
        ),
        (
            Command::set("east").with("thickness", 1),
            "wall east: `thickness` belongs to its type; set it there, or give it another `type`",
        ),
        (
            Command::set("east").with("level", "slab"),
            "wall east: `level`: floor_type slab is no level",
        ),
        (
            Command::set("east").with("end", Value::Null),
            "wall east: `end` is needed; give a point [x, y]",
        ),
    ] {
        assert_eq!(
            site.refuse(command, Code::INVALID_PARAMETER).message(),
            message
        );
    }
}

#[test]
fn a_refused_batch_keeps_even_the_entities_it_would_have_deleted() {
    let mut site = Site::room();
    let south = site.id("south");
    let entity = site.0.project().entity(south);
    let batch = Command::batch([Command::delete(["ground"]), Command::set("nobody")]);
    let error = site.refuse(batch, Code::UNKNOWN_ELEMENT);
    assert!(
        error.message().starts_with("command 2 of the batch"),
        "{error}"
    );
    assert_eq!(site.0.project().entity(south), entity);
}

#[test]
fn a_batch_is_one_step_and_only_its_end_must_be_valid() {
    let mut site = Site::with([wall("a", [0.0, 0.0], [4.0, 0.0])]);
    let before = site.report();
    site.run(Command::batch([
        Command::set("a").with("start", [4, 0]),
        Command::set("a").with("end", [6, 0]),
    ]));
    assert_near(site.volume(&["a"]), 1.2);
    site.run(Command::undo());
    assert_eq!(site.report(), before);
    site.refuse(Command::batch([Command::undo()]), Code::BAD_COMMAND);
}

#[test]
fn a_script_that_fails_late_changes_nothing_and_names_the_line() {
    let mut site = Site::room();
    let before = site.report();
    let text = "# note\n{\"op\":\"delete\",\"elements\":[\"south\"]}\n\n{\"op\":\"set\",\"element\":\"south\"}";
    let error = site
        .0
        .project_mut()
        .run(&Script::parse(text).unwrap())
        .unwrap_err();
    assert!(error.message().starts_with("line 4: "), "{error}");
    assert_eq!(site.report(), before);
    site.run(Command::undo());
    assert!(!site.has("floor"));
}

#[test]
fn a_new_step_ends_redo() {
    let mut site = Site::with([wall("a", [0.0, 0.0], [4.0, 0.0]), Command::undo()]);
    site.refuse(Command::undo(), Code::NO_STEP);
    site.run(wall("b", [0.0, 0.0], [4.0, 0.0]));
    site.refuse(Command::redo(), Code::NO_STEP);
}

#[test]
fn deleting_a_type_cascades_through_instances_to_what_they_host() {
    let mut site = Site::room();
    site.run(window("view", "south", 0.5));
    let before = site.report();
    site.run(Command::delete(["plain"]));
    assert!(!site.has("south") && !site.has("view"));
    assert_eq!(
        site.param("floor", "boundary"),
        json!([[0.0, 0.0], [6.0, 0.0], [6.0, 4.0], [0.0, 4.0]])
    );
    site.run(Command::undo());
    assert_eq!(site.report(), before);
}

#[test]
fn marks_can_be_changed_but_not_shared() {
    let mut site = Site::room();
    site.refuse(Command::set("east").with_mark("west"), Code::DUPLICATE_MARK);
    site.refuse(
        Command::set("east").with_mark(Id::random().to_string().as_str()),
        Code::INVALID_PARAMETER,
    );
    site.run(Command::batch([
        Command::set("west").with_mark(None),
        Command::set("east").with_mark("west"),
    ]));
    assert_eq!(site.param("west", "start"), json!([6.0, 0.0]));
}

#[test]
fn a_cut_follows_its_cutter_until_it_is_ended() {
    let slab = floor("shelf", json!([[1, -1], [3, -1], [3, 1], [1, 1]])).with("level", "upper");
    let mut site = Site::with([
        wall("a", [0.0, 0.0], [4.0, 0.0]),
        slab,
        Command::cut("shelf", ["a"]),
    ]);
    assert_near(site.volume(&["a"]), 2.4 - 2.0 * 0.2 * 0.25);
    site.run(Command::move_by(["shelf"], dvec2(2.0, 0.0)));
    assert_near(site.volume(&["a"]), 2.4 - 1.0 * 0.2 * 0.25);
    site.run(Command::cut("a", ["shelf"]));
    assert_near(site.element("shelf").quantities["area"], 4.0 - 0.2);
    site.run(Command::uncut("shelf", ["a"]));
    assert_near(site.volume(&["a"]), 2.4);
    site.run(Command::delete(["shelf"]));
    assert_eq!(site.param("a", "cuts"), Value::Null);
    site.refuse(Command::cut("a", ["a"]), Code::INVALID_PARAMETER);
    site.refuse(Command::cut("ground", ["a"]), Code::INVALID_PARAMETER);
}

#[test]
fn inserted_elements_that_a_merge_could_leave_are_kept_with_diagnostics() {
    let [a, b, gone] = [(); 3].map(|()| Id::random());
    let text = format!(
        r#"(format: 1, elements: [
            (kind: "window", mark: "orphan", params: {{"type": "square", "host": "{gone}", "position": 0.5}}),
            (id: "{a}", kind: "level", mark: "twin", params: {{"elevation": 1}}),
            (id: "{b}", kind: "level", mark: "twin", params: {{"elevation": 2}}),
        ])"#
    );
    let mut site = Site::room();
    site.run(Command::insert(from_ron(&text).unwrap()));
    assert_eq!(site.diagnostics("orphan"), [Code::MISSING_REFERENCE]);
    assert_eq!(site.diagnostics(&a.to_string()), [Code::DUPLICATE_MARK]);
    site.refuse(Command::delete(["twin"]), Code::DUPLICATE_MARK);
    site.run(Command::set("orphan").with("host", "south"));
    site.run(Command::delete([b]));
    assert_eq!(site.report().diagnostics, []);
}

#[test]
fn metadata_tells_where_a_parameter_comes_from() {
    let mut site = Site::new();
    let schemas = site.0.project().schemas();
    let scopes = ["thickness", "height", "start", "name"]
        .map(|it| schemas.scope(schemas.get("wall").unwrap(), it));
    assert_eq!(
        scopes,
        [
            Scope::TypeOnly,
            Scope::Overridable,
            Scope::InstanceOnly,
            Scope::InstanceOnly
        ]
        .map(Some)
    );
}

#[test]
fn a_name_is_suggested_only_when_it_is_near() {
    let mut site = Site::room();
    let mut refusal = |kind| site.refuse(Command::create(kind), Code::UNKNOWN_KIND);
    for (typed, meant) in [
        ("Windwo", "window"),
        ("stairs", "stair"),
        ("grid", "grid_line"),
    ] {
        let hint = format!("; did you mean `{meant}`?");
        assert!(refusal(typed).message().ends_with(&hint), "{typed}");
    }
    for typed in ["ramp", "ceiling", "footing", "x"] {
        assert_eq!(
            refusal(typed).message(),
            format!("there is no kind {typed:?}")
        );
    }
}

#[test]
fn a_message_names_an_element_by_its_mark_where_it_would_have_its_id() {
    let mut site = Site::room();
    let broken = from_ron(&format!(
        r#"(format: 1, elements: [(id: "{}", kind: "floor_type", mark: "slab", version: 9)])"#,
        site.id("slab")
    ));
    site.run(Command::insert(broken.unwrap()));
    let told = "floor floor: its floor_type slab is missing or unreadable; choose another";
    assert!((site.report().diagnostics.iter()).any(|it| it.message == told));
    let raise = Command::set("floor").with("offset", 1);
    assert_eq!(site.refuse(raise, Code::MISSING_REFERENCE).message(), told);
}
