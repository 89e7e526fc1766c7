//! Doors, windows and rooms that number themselves.

use corbel::{
    authoring::{Action, Event, Naming},
    model::{Code, Id},
    prelude::*,
};

use crate::{
    hand::Hand,
    site::{Site, wall},
};

fn door(host: &str, position: f64) -> Command {
    let door = Command::create("door").with("type", "single");
    door.with("host", host).with("position", position)
}

fn room(level: &str, x: f64) -> Command {
    let room = Command::create("room").with("level", level);
    room.with("at", [x, 2.0])
}

fn rooms(level: &str, numbers: &[&str]) -> Vec<Command> {
    let numbered = |(&number, x): (&&str, u8)| room(level, x.into()).with("number", number);
    numbers.iter().zip(0..).map(numbered).collect()
}

/// The numbers of a kind on a level, from west to east.
fn numbers(site: &mut Site, kind: &str, level: &str) -> Vec<String> {
    let (level, project) = (site.id(level), site.0.project());
    let x = |id: Id| project.grips(id)[0].at.x;
    let on_level = |id: &Id| project.level_of(*id) == Some(level);
    let mut all = Vec::from_iter(project.of_kind(kind).filter(on_level));
    all.sort_by(|&a, &b| x(a).total_cmp(&x(b)));
    Vec::from_iter(all.iter().map(|&id| project.number(id).unwrap_or_default()))
}

fn with_doors(marks: &[&str]) -> Site {
    let mut site = Site::with([wall("south", [0.0, 0.0], [20.0, 0.0])]);
    for (&mark, place) in marks.iter().zip(1..) {
        site.run(door("south", f64::from(place) / 10.0).with_mark(mark));
    }
    site
}

#[test]
fn a_number_follows_the_pattern_of_its_level_or_else_of_the_nearest() {
    for (in_use, next, above) in [
        (&[][..], "001", "101"),
        (&["101", "102"], "103", "201"),
        (&["A101", "A107", "B1"], "A108", "A201"),
        (&["0.01", "0.09"], "0.10", "1.01"),
        (&["L1-7"], "L1-8", "L2-1"),
        (&["R98", "R99", "R100"], "R101", "R102"),
        (&["Lobby", "99999999999999999999999"], "001", "101"),
        (&["Küche ٣ 7"], "Küche ٣ 8", "Küche ٣ 9"),
    ] {
        let mut site = Site::with(rooms("ground", in_use));
        site.run(room("ground", 50.0).numbered());
        site.run(room("upper", 0.0).numbered());
        assert_eq!(numbers(&mut site, "room", "ground").pop().unwrap(), next);
        assert_eq!(numbers(&mut site, "room", "upper"), [above]);
    }
}

#[test]
fn the_level_under_storey_zero_is_a_basement() {
    let mut site = Site::with(rooms("upper", &["001"]));
    site.run(Command::batch([room("ground", 0.0), room("ground", 1.0)]).numbered());
    assert_eq!(numbers(&mut site, "room", "ground"), ["B01", "B02"]);
}

#[test]
fn a_door_skips_marks_that_anything_has_and_is_numbered_in_the_step_that_makes_it() {
    let mut site = with_doors(&["D01"]);
    site.run(wall("D02", [0.0, 5.0], [5.0, 5.0]));
    let given = door("south", 0.7).with_mark("D03");
    site.run(Command::batch([door("south", 0.5), given]).numbered());
    assert_eq!(numbers(&mut site, "door", "ground"), ["D01", "D04", "D03"]);
    site.run(Command::undo());
    assert_eq!(numbers(&mut site, "door", "ground"), ["D01"]);
}

#[test]
fn a_script_numbers_only_when_it_asks() {
    let mut site = with_doors(&["D01"]);
    let script = r#"
        {"op":"create","kind":"room","mark":"r","params":{"level":"ground","at":[0,2],"number":"105"}}
        {"op":"copy","elements":["south","r"],"by":[30,0]}
        {"op":"copy","elements":["south","r"],"by":[60,0],"number":true}"#;
    (site.0.project_mut().run(&Script::parse(script).unwrap())).unwrap();
    assert_eq!(numbers(&mut site, "door", "ground"), ["D01", "", "D02"]);
    assert_eq!(numbers(&mut site, "room", "ground"), ["105", "105", "106"]);
}

#[test]
fn a_storey_that_is_pasted_higher_repeats_no_number() {
    let mut site = with_doors(&["D02", "D01"]);
    site.run(Command::batch(rooms("ground", &["A105", "B101", "A101"])));
    let (upper, mut hand) = (site.id("upper"), Hand::over(site));
    let project = hand.site.0.project();
    hand.session.selection = (project.of_kind("wall").chain(project.of_kind("room"))).collect();
    hand.session.copy(&mut hand.site.0.project_mut());
    (hand.session).set_level(&mut hand.site.0.project_mut(), upper);
    hand.start(Action::Paste).send(Event::Enter);
    let site = &mut hand.site;
    assert_eq!(numbers(site, "door", "upper"), ["D04", "D03"]);
    assert_eq!(numbers(site, "room", "upper"), ["A205", "B201", "A201"]);
    site.run(Command::undo());
    assert_eq!(site.0.project().of_kind("room").count(), 3);
}

#[test]
fn the_tools_number_doors_and_windows_apart() {
    let mut hand = Hand::over(with_doors(&[]));
    hand.tool("Door").click(1.0, 0.0).click(3.0, 0.0);
    hand.tool("Window").click(5.0, 0.0).send(Event::Escape);
    assert_eq!(numbers(&mut hand.site, "door", "ground"), ["D01", "D02"]);
    assert_eq!(numbers(&mut hand.site, "window", "ground"), ["W01"]);
}

#[test]
fn renumbering_closes_gaps_in_the_order_of_the_plan_and_parts_storeys() {
    let mut site = with_doors(&["T07", "T01", "front"]);
    site.run(Command::batch(rooms("ground", &["109", "102", "104"])));
    site.run(Command::batch(rooms("upper", &["102", "109"])));
    let levels = ["ground", "upper"].map(|it| site.id(it));
    site.run(Command::renumber(levels));
    assert_eq!(numbers(&mut site, "door", "ground"), ["T01", "T02", "T03"]);
    assert_eq!(numbers(&mut site, "room", "ground"), ["101", "102", "103"]);
    assert_eq!(numbers(&mut site, "room", "upper"), ["201", "202"]);
    site.run(Command::undo());
    assert_eq!(
        numbers(&mut site, "door", "ground"),
        ["T07", "T01", "front"]
    );
}

#[test]
fn renumbering_some_leaves_the_numbers_of_the_rest_alone() {
    let mut site = with_doors(&["D09", "D02", "D01"]);
    let [first, last, wall] = ["D09", "D01", "south"].map(|it| site.id(it));
    site.run(Command::renumber([first, last]));
    assert_eq!(numbers(&mut site, "door", "ground"), ["D01", "D02", "D03"]);
    let refusal = site.refuse(Command::renumber([wall]), Code::INVALID_PARAMETER);
    assert!(refusal.to_string().contains("door, room, window"));
}

#[test]
fn two_copies_that_give_out_one_number_merge_and_say_so_until_renumbered() {
    let mut base = with_doors(&["D04"]);
    let [mut ours, mut theirs] = [0.5, 0.8].map(|position| {
        let document = base.0.project().document();
        let copy = document.branch(&document.last_step().into()).unwrap();
        let mut copy = Site(Engine::new(CorbelPlugins, copy));
        copy.run(door("south", position).numbered());
        copy
    });
    let merged = (ours.0.project().document()).merged_with(theirs.0.project().document());
    let mut site = Site(Engine::new(CorbelPlugins, merged.unwrap()));
    assert_eq!(numbers(&mut site, "door", "ground"), ["D04", "D05", "D05"]);
    let codes = Vec::from_iter(site.report().diagnostics.iter().map(|it| it.code));
    assert_eq!(codes, [Code::DUPLICATE_MARK; 2]);
    let ground = site.id("ground");
    site.run(Command::renumber([ground]));
    assert_eq!(site.report().diagnostics, []);
}

#[test]
fn a_room_waits_for_its_name_and_one_undo_takes_back_both() {
    let mut hand = Hand::over(Site::room());
    hand.session.asks_for_names = true;
    hand.tool("Room").click(1.0, 2.0).hover(5.0, 2.0);
    assert!(matches!(hand.session.naming, Some(Naming::New("room", _))));
    (hand.session).give_name(&mut hand.site.0.project_mut(), Some(" Hall "));
    assert!(hand.session.action().is_some());
    let params = hand.stored("room").remove(0).params;
    assert_eq!([&params["name"], &params["number"]], ["Hall", "001"]);
    assert_eq!(params["at"][0], 1.0);
    hand.session.undo(&mut hand.site.0.project_mut());
    assert_eq!(hand.stored("room"), []);
}
