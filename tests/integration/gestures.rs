use corbel::{
    authoring::{Action, Event, Units},
    model::Code,
    prelude::*,
};
use glam::{dvec2, dvec3};
use serde_json::{Value, json};

use crate::{hand::Hand, site::*};

const ROOM: [&str; 4] = ["south", "east", "north", "west"];

fn total_volume(elements: &[corbel::scene::ElementReport]) -> f64 {
    elements.iter().filter_map(|it| it.volume).sum()
}

#[test]
fn a_chain_of_typed_walls_closes_and_reaches_the_level_above() {
    for mut hand in [Hand::over(Site::new()), Hand::over(Site::new()).in_3d()] {
        hand.site.run(Command::set("upper").with("elevation", 2.5));
        hand.tool("Wall")
            .click(0.0, 0.0)
            .hover(2.0, 0.05)
            .enter("6");
        hand.hover(6.05, 1.0)
            .enter("400 cm")
            .hover(4.0, 4.0)
            .enter("6")
            .click(0.05, 0.05);
        // The chain has ended, so this starts another.
        hand.click(9.0, 0.0).send(Event::Escape);
        assert_near(total_volume(&hand.stored("wall")), 20.0 * 0.2 * 2.5);
        assert!(hand.session.is_idle());
        hand.site.assert_sound();
    }
}

#[test]
fn a_preview_is_live_and_esc_leaves_nothing() {
    let mut hand = Hand::over(Site::with([wall("a", [0.0, 0.0], [4.0, 0.0])]));
    let before = hand.site.report();
    hand.tool("Wall").click(4.0, 0.0).hover(4.0, 3.0);
    assert_eq!(hand.site.element("a").bounds.unwrap()[1][0], 4.1);
    assert_eq!(
        (hand.stored("wall").len(), hand.dimensions()),
        (1, vec![3000.0])
    );
    hand.send(Event::Escape);
    assert_eq!(hand.site.report(), before);
    assert!(
        hand.send(Event::Enter)
            .session
            .hint()
            .starts_with("Wall: Click where the wall starts")
    );
}

#[test]
fn a_rectangle_is_one_step_and_takes_two_lengths_in_the_shown_units() {
    let mut hand = Hand::over(Site::new());
    hand.session.units = Units::Imperial;
    hand.tool("Wall rectangle")
        .click(0.0, 0.0)
        .hover(-1.0, 1.0)
        .enter("20 x 10");
    assert_near(
        total_volume(&hand.stored("wall")),
        60.0 * 0.3048 * 0.2 * 3.0,
    );
    assert_eq!(hand.stored("wall")[0].bounds.unwrap()[0][0], -6.196);
    hand.session.undo(&mut hand.site.0.project_mut());
    assert_eq!(hand.stored("wall"), []);
}

#[test]
fn an_opening_goes_in_the_hovered_wall_and_a_typed_length_places_its_jamb() {
    let mut hand = Hand::over(Site::room()).in_3d();
    hand.tool("Window")
        .point_at(dvec3(1.52, -0.1, 1.4))
        .point_at(dvec3(1.51, -0.1, 1.4));
    assert_eq!(hand.dimensions(), [900.0, 1000.0, 3900.0]);
    hand.press()
        .tool("Door")
        .point_at(dvec3(6.1, 1.0, 1.0))
        .enter("2.15");
    assert_eq!(hand.stored("window")[0].params["position"], json!(0.25));
    assert_eq!(
        hand.stored("door")[0].bounds,
        Some([[5.9, 2.25, 0.0], [6.1, 3.25, 2.0]])
    );
}

#[test]
fn a_floor_is_tied_where_it_was_drawn_on_wall_ends() {
    let mut hand = Hand::over(Site::with([wall("a", [0.0, 0.0], [4.0, 0.0])]));
    hand.tool("Floor")
        .click(0.1, 0.0)
        .click(4.0, 0.1)
        .send(Event::Enter);
    assert!(hand.session.refusal.is_some());
    hand.click(9.0, 9.0)
        .send(Event::Backspace)
        .click(4.0, 3.0)
        .click(0.0, 0.0);
    let a = hand.site.id("a");
    let corners = json!([{"wall": a, "end": "start"}, {"wall": a, "end": "end"}, [4.0, 3.0]]);
    assert_eq!(hand.stored("floor")[0].params["boundary"], corners);
}

#[test]
fn a_refused_click_says_why_and_can_be_tried_again() {
    let mut hand = Hand::over(Site::with([
        wall("low", [0.0, 0.0], [4.0, 0.0]).with("height", 1.5)
    ]));
    hand.tool("Door").hover(2.0, 0.0);
    assert_eq!(
        hand.session.overlay().problem.as_ref().map(|it| it.code()),
        Some(Code::DOES_NOT_FIT)
    );
    assert_eq!(
        hand.press().session.refusal.as_ref().map(|it| it.code()),
        Some(Code::DOES_NOT_FIT)
    );
    hand.site.run(Command::set("low").with("height", 3));
    assert_eq!(hand.press().stored("door").len(), 1);
}

#[test]
fn clicks_and_boxes_select() {
    let mut hand = Hand::over(Site::room());
    let expect = |hand: &mut Hand, marks: &[&str]| {
        assert_eq!(
            hand.session.selection,
            marks.iter().map(|it| hand.site.id(it)).collect()
        );
    };
    expect(hand.click(2.0, 0.05), &["south"]);
    expect(
        hand.send(Event::Shift(true)).click(3.0, 2.0),
        &["south", "floor"],
    );
    expect(hand.click(2.0, 0.05).send(Event::Shift(false)), &["floor"]);
    expect(
        hand.pull([-1.0, -1.0], [1.0, 5.0]).send(Event::Release),
        &["west"],
    );
    expect(
        hand.pull([7.0, 1.0], [5.0, 2.0]).send(Event::Release),
        &["east", "floor"],
    );
    hand.session.hide();
    expect(hand.click(6.0, 2.0), &[]);
    hand.session.show_all();
    expect(hand.click(6.0, 2.0), &["east"]);
}

#[test]
fn dragging_a_shared_corner_moves_every_selected_wall_there_in_one_step() {
    let mut hand = Hand::over(Site::room());
    hand.site.run(window("view", "south", 0.5));
    let (before, boundary) = (hand.site.report(), hand.site.param("floor", "boundary"));
    hand.select(&["south", "east", "floor"])
        .pull([6.0, 0.0], [8.02, 0.03]);
    assert_eq!(hand.site.element("view").bounds.unwrap()[0][0], 2.5);
    assert_eq!(hand.site.param("south", "end"), json!([8.0, 0.0]));
    hand.send(Event::Release);
    assert_eq!(
        (
            hand.site.param("south", "end"),
            hand.site.param("east", "start")
        ),
        (json!([8.0, 0.0]), json!([8.0, 0.0]))
    );
    assert_eq!(hand.site.param("floor", "boundary"), boundary);
    assert_near(hand.site.element("floor").quantities["area"], 28.0);
    hand.session.undo(&mut hand.site.0.project_mut());
    assert_eq!(hand.site.report(), before);
    hand.pull([6.0, 0.0], [9.0, 1.0])
        .send(Event::Escape)
        .send(Event::Release);
    assert_eq!(hand.site.report(), before);
}

#[test]
fn sliding_grips_set_a_height_and_move_an_opening() {
    let mut hand = Hand::over(Site::room()).in_3d();
    hand.site.run(window("view", "south", 0.5));
    for (mark, from, to) in [
        ("south", [3.0, 0.0, 3.0], [3.0, 0.0, 4.02]),
        ("view", [3.0, 0.0, 1.4], [9.0, 0.0, 1.4]),
    ] {
        hand.select(&[mark])
            .point_at(from.into())
            .send(Event::Press)
            .point_at(to.into())
            .send(Event::Release);
    }
    assert_eq!(hand.site.param("south", "height"), json!(4.0));
    assert_eq!(hand.site.element("view").bounds.unwrap()[1][0], 6.0);
}

#[test]
fn moving_by_tool_or_by_drag_stretches_the_neighbours() {
    let mut hand = Hand::over(Site::room());
    hand.select(&["east"])
        .start(Action::Move)
        .click(6.0, 0.0)
        .hover(7.0, 0.0)
        .enter("2");
    assert_near(hand.site.element("floor").quantities["area"], 32.0);
    hand.pull([8.0, 1.0], [5.02, 1.1]).send(Event::Release);
    assert_near(hand.site.volume(&ROOM), 18.0 * 0.6);
}

#[test]
fn rotating_takes_three_clicks_or_a_typed_angle() {
    let mut hand = Hand::over(Site::with([wall("a", [0.0, 0.0], [4.0, 0.0])]));
    hand.select(&["a"])
        .start(Action::Rotate)
        .click(0.0, 0.0)
        .click(4.0, 0.0)
        .click(0.02, 3.0);
    assert_eq!(hand.site.param("a", "end"), json!([0.0, 4.0]));
    hand.start(Action::Rotate).click(0.0, 0.0).enter("-180");
    assert_eq!(hand.site.param("a", "end"), json!([0.0, -4.0]));
}

#[test]
fn a_copy_pastes_on_another_level_with_its_openings_and_ties() {
    let mut hand = Hand::over(Site::room());
    hand.site.run(Command::batch([
        window("view", "south", 0.5),
        Command::set("south").with("top_level", "upper"),
    ]));
    hand.select(&["south", "east", "floor"]);
    hand.session.copy(&mut hand.site.0.project_mut());
    let (upper, before) = (hand.site.id("upper"), hand.site.element("south"));
    hand.session
        .set_level(&mut hand.site.0.project_mut(), upper);
    hand.start(Action::Paste).send(Event::Enter);
    assert_eq!(hand.session.selection.len(), 4);
    assert_eq!(
        hand.stored("window")[1].bounds.unwrap()[0],
        [2.5, -0.04, 3.9]
    );
    hand.start(Action::Paste).click(-8.0, -3.0);
    let floor = hand.stored("floor").remove(0);
    assert_eq!(floor.bounds, Some([[-8.0, -3.0, 2.75], [-2.0, 1.0, 3.0]]));
    assert_eq!(
        floor.params["boundary"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it.is_object())
            .count(),
        2
    );
    assert_eq!(hand.site.element("south"), before);
    hand.site.assert_sound();
}

#[test]
fn a_script_copies_beside_the_original_without_disturbing_it() {
    let mut site = Site::room();
    let line = r#"{"op":"copy","elements":["east"],"by":["2m",0]}"#;
    site.0
        .project_mut()
        .run(&Script::parse(line).unwrap())
        .unwrap();
    assert_near(site.volume(&ROOM), 20.0 * 0.6);
    assert_eq!(site.0.project().extent().unwrap().max.x, 8.1);
    site.refuse(
        Command::copy(["east"], dvec2(1.0, 0.0), Some(Id::random())),
        Code::UNKNOWN_ELEMENT,
    );
}

#[test]
fn the_selection_cuts_uncuts_and_is_deleted() {
    let mut hand = Hand::over(Site::room());
    hand.site.run(Command::set("south").with("base_offset", -1));
    hand.select(&["south"])
        .start(Action::Cut)
        .click(3.0, 2.0)
        .send(Event::Escape);
    assert!(hand.site.element("floor").quantities["area"] < 23.5);
    hand.select(&["floor"]);
    hand.session.uncut(&mut hand.site.0.project_mut());
    assert_near(hand.site.element("floor").quantities["area"], 24.0);
    hand.session.delete(&mut hand.site.0.project_mut());
    assert!(!hand.site.has("floor") && hand.session.selection.is_empty());
}

#[test]
fn a_corners_menu_butts_one_wall_and_mitres_both_again() {
    let mut hand = Hand::over(Site::room());
    for (mark, choice, joins) in [
        ("south", "butt", [json!("butt"), Value::Null]),
        ("east", "miter", [Value::Null, json!("miter")]),
    ] {
        let corner = hand
            .select(&[mark])
            .session
            .camera
            .pixel(dvec3(6.0, 0.0, 0.0))
            .unwrap();
        let (id, _, grip) = hand.session.grips_at(corner)[0];
        hand.session
            .choose(&mut hand.site.0.project_mut(), id, grip, choice);
        assert_eq!(
            [
                hand.site.param("south", "end_join"),
                hand.site.param("east", "start_join")
            ],
            joins
        );
    }
}

#[test]
fn dimensions_reach_parallel_and_crossing_walls_and_typing_changes_the_model() {
    let mut hand = Hand::over(Site::room());
    hand.site.run(Command::batch([
        wall("fin", [2.0, 0.0], [2.0, 3.0]),
        wall("out", [-3.0, 0.0], [-3.0, 4.0]),
    ]));
    // Its length, to the west wall, to the east wall, and from its free end to the north wall.
    assert_eq!(
        hand.select(&["fin"]).dimensions(),
        [3000.0, 2000.0, 4000.0, 1000.0]
    );
    assert_eq!(
        hand.send(Event::Tab).dimensions(),
        [3000.0, 1800.0, 3800.0, 900.0]
    );
    hand.session
        .set_dimension(&mut hand.site.0.project_mut(), 1, "2.3");
    hand.session
        .set_dimension(&mut hand.site.0.project_mut(), 3, "40cm");
    assert_eq!(hand.site.param("fin", "end"), json!([2.5, 3.5]));
    assert_eq!(hand.send(Event::Tab).dimensions()[1], 5500.0);
    assert_eq!(hand.enter("1").site.param("fin", "end"), json!([2.5, 1.0]));
}

#[test]
fn every_toolbar_tool_makes_an_element_in_a_new_project() {
    let mut site = Site::room();
    site.run(corbel::elements::default_library().unwrap());
    let mut hand = Hand::over(site);
    // Away from the walls' ends, so that it does not attach them by itself.
    hand.tool("Hip roof")
        .click(-2.0, -2.0)
        .click(8.0, -2.0)
        .click(8.0, 6.0)
        .click(-2.0, 6.0);
    hand.send(Event::Enter).send(Event::Escape);
    // Those in menus need particular things to click on, and `modelling::by_hand` tries each.
    let tools = hand.site.0.project().tools().to_vec();
    for (kind, tool) in tools.into_iter().filter(|it| it.1.menu.is_none()) {
        let count = |hand: &mut Hand| {
            let is_its_work = |it: &&corbel::scene::ElementReport| {
                tool.name != "To roof" || it.params.contains_key("roof")
            };
            let all = hand.site.report().elements;
            all.iter()
                .filter(|it| it.kind == kind)
                .filter(is_its_work)
                .count()
        };
        let before = count(&mut hand);
        hand.tool(tool.name)
            .click(2.0, if kind == "room" { 2.0 } else { 0.0 })
            .click(-4.0, -3.0)
            .click(3.0, -5.0)
            .send(Event::Enter)
            .send(Event::Escape);
        assert!(
            count(&mut hand) > before,
            "{}: {:?}",
            tool.name,
            hand.session.refusal
        );
    }
    hand.site.assert_sound();
}

#[test]
fn a_beam_above_the_cut_is_shown_and_picked_by_its_line() {
    let mut site = Site::room();
    site.run(corbel::elements::default_library().unwrap());
    let mut hand = Hand::over(site);
    hand.session.scope.level = Some(hand.site.id("ground"));
    hand.tool("Beam")
        .click(1.0, 2.0)
        .click(5.0, 2.0)
        .send(Event::Escape);
    let beam = hand.stored("beam")[0].id;
    assert_eq!(hand.session.overhead(hand.site.0.project()), [beam]);
    assert_eq!(hand.click(2.0, 2.0).session.selection, [beam].into());
}

#[test]
fn a_beam_above_the_cut_is_shown_however_much_stands_over_it() {
    let mut site = Site::room();
    site.run(corbel::elements::default_library().unwrap());
    let stub = |number: u32| {
        let start = dvec2(f64::from(number % 70), f64::from(number / 70)) * 0.1;
        let wall = Command::create("wall")
            .with("type", "thin")
            .with("level", "upper");
        let wall = wall.with("base_offset", 4 * (number % 50));
        wall.with("start", start.to_array())
            .with("end", (start + 0.05).to_array())
    };
    site.0
        .project_mut()
        .execute_all((0..2500).map(stub))
        .unwrap();
    let mut hand = Hand::over(site);
    hand.session.scope.level = Some(hand.site.id("ground"));
    for y in [-3.0, 7.0] {
        (hand.tool("Beam").click(1.0, y).click(5.0, y)).send(Event::Escape);
    }
    assert_eq!(hand.session.overhead(hand.site.0.project()).len(), 2);
}

#[test]
fn a_tool_and_a_script_write_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["tool", "script"].map(|name| folder.path().join(name));
    let mut start = Site::new();
    let [by_tool, mut by_script] = paths.each_ref().map(|path| {
        start.0.project().document().save_copy(path).unwrap();
        let mut document = Document::open(path).unwrap();
        document.set_client(7).unwrap();
        Site(Engine::new(CorbelPlugins, document))
    });
    let mut hand = Hand::over(by_tool);
    hand.tool("Wall")
        .click(0.0, 0.0)
        .hover(2.0, 0.0)
        .enter("4")
        .tool("Window")
        .click(1.0, 0.0)
        .send(Event::Escape);
    hand.click(3.0, 0.0)
        .pull([4.0, 0.0], [4.0, 3.0])
        .send(Event::Release);
    let [wall, window] = ["wall", "window"].map(|kind| hand.stored(kind)[0].id);
    let script = format!(
        r#"{{"op":"create","kind":"wall","id":"{wall}","params":{{"type":"plain","level":"ground","top_level":"upper","start":[0,0],"end":["4m",0]}}}}
           {{"op":"create","kind":"window","id":"{window}","number":true,"params":{{"type":"square","host":"{wall}","position":0.25}}}}
           {{"op":"set","element":"{wall}","params":{{"end":[4,3]}},"stretch":true}}"#
    );
    by_script
        .0
        .project_mut()
        .run(&Script::parse(&script).unwrap())
        .unwrap();
    let [by_tool, by_script] = paths.map(|path| {
        let file = rusqlite::Connection::open(path).unwrap();
        let mut query = file
            .prepare("SELECT data FROM steps ORDER BY step")
            .unwrap();
        query
            .query_map([], |row| row.get(0))
            .unwrap()
            .collect::<Result<Vec<Vec<u8>>, _>>()
            .unwrap()
    });
    assert_eq!(by_tool, by_script);
}
