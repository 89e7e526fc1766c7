//! The plan that the modelling tools work in.

use std::time::Duration;

use corbel::{
    authoring::{Camera, Scope},
    drawings::{
        Drawer, Rect,
        drafting::{Damage, Drafting, WorkingPlan},
    },
    elements::StressGrid,
    prelude::*,
    scene::Figure,
};

use crate::site::*;

const PIXELS: [u32; 2] = [300, 300];
const BLUE: [u8; 3] = [0, 0, 255];

/// It covers the room, at 2 cm to a pixel or more.
fn window() -> Rect {
    Rect::between(dvec2(-2.0, -2.0), dvec2(10.0, 10.0))
}

fn paint(plan: &mut WorkingPlan) -> Vec<u8> {
    let canvas = plan.canvas().unwrap();
    canvas.paint(&[window()], PIXELS, 1.0).remove(0).unwrap()
}

fn color_at(plan: &mut WorkingPlan, at: DVec2) -> [u8; 3] {
    let pixel = dvec2(at.x - window().min.x, window().max.y - at.y) / window().size() * 300.0;
    let index = 4 * (pixel.y as usize * 300 + pixel.x as usize);
    paint(plan)[index..index + 3].try_into().unwrap()
}

fn drawn(site: &mut Site, scope: &Scope) -> WorkingPlan {
    let mut plan = WorkingPlan::default();
    plan.refresh(site.0.project(), scope);
    plan
}

/// A wall along the x axis with a door in its middle, on a floor.
fn house() -> Site {
    let corners = serde_json::json!([[0, 0], [6, 0], [6, 4], [0, 4]]);
    let door_type = Command::create("door_type").with_mark("leaf");
    let door = Command::create("door")
        .with_mark("door")
        .with("type", "leaf");
    Site::with([
        wall("south", [0.0, 0.0], [6.0, 0.0]),
        wall("west", [0.0, 4.0], [0.0, 0.0]),
        floor("deck", serde_json::from_value(corners).unwrap()),
        door_type.with("width", 1.0).with("height", 2.0),
        door.with("host", "south").with("position", 0.5),
    ])
}

fn add_view(site: &mut Site, mark: &str) -> Id {
    let south = site.id("south");
    let level = site.0.project().level_of(south).unwrap().to_string();
    site.run(Command::create("view").with_mark(mark).with("level", level));
    site.id(mark)
}

#[test]
fn it_has_the_figures_that_a_view_of_its_level_prints() {
    let mut site = house();
    let plan = drawn(&mut site, &Scope::default());
    let (view, mut drawer) = (add_view(&mut site, "plan"), Drawer::default());
    drawer.draw(site.0.project(), view).unwrap();
    for mark in ["south", "door", "deck"] {
        let printed = drawer.groups_of(site.id(mark));
        let printed = Vec::from_iter(printed.iter().flat_map(|it| it.figures.iter()));
        assert!(!printed.is_empty());
        assert_eq!(Vec::from_iter(plan.figures(site.id(mark))), printed);
    }
}

#[test]
fn it_shows_the_notes_of_its_view_and_what_that_crops_away() {
    let mut site = house();
    let (whole, detail) = (add_view(&mut site, "whole"), add_view(&mut site, "detail"));
    site.run(Command::set("detail").with("crop", [[-1.0, 3.0], [1.0, 5.0]]));
    let note = Command::create("note")
        .with_mark("note")
        .with("view", "detail");
    site.run(note.with("text", "Oak").with("at", [2.0, 2.0]));
    let (note, door) = (site.id("note"), site.id("door"));

    let mut plan = drawn(&mut site, &Scope::default());
    assert_eq!((plan.view(), plan.figures(note).count()), (Some(whole), 0));
    plan.choose(site.0.project().level_of(door).unwrap(), detail);
    plan.refresh(site.0.project(), &Scope::default());
    assert!(plan.figures(note).count() > 0 && plan.figures(door).count() > 0);
}

#[test]
fn a_view_at_a_small_scale_is_worked_in_at_the_usual_one() {
    let mut site = house();
    add_view(&mut site, "plan");
    let note = Command::create("note").with("view", "plan");
    site.run(note.with("text", "Oak").with("at", [2.0, 2.0]));
    let [large, usual, small] = [50.0, 100.0, 500.0].map(|scale| {
        site.run(Command::set("plan").with("scale", scale));
        paint(&mut drawn(&mut site, &Scope::default()))
    });
    assert!(large != usual && usual == small);
}

#[test]
fn what_is_hidden_is_left_out_and_hides_nothing() {
    let (mut site, mut scope) = (house(), Scope::default());
    let mut plan = drawn(&mut site, &scope);
    let (west, slab, before) = (site.id("west"), site.id("deck"), paint(&mut plan));
    let is_west_edge = |it: &Figure| matches!(it, Figure::Line(points, _) if points.array_windows().any(|[a, b]| a.x == 0.0 && b.x == 0.0 && (a.y - b.y).abs() > 3.0));
    assert!(!plan.figures(slab).any(is_west_edge));

    scope.hidden.insert(west);
    plan.refresh(site.0.project(), &scope);
    assert!(plan.figures(west).count() == 0 && plan.figures(slab).any(is_west_edge));
    plan.refresh(site.0.project(), &Scope::default());
    assert!(paint(&mut plan) == before);
}

#[test]
fn a_tinted_wall_is_coloured_and_a_tinted_floor_is_washed() {
    let (mut site, mut scope) = (house(), Scope::default());
    let (west, slab) = (site.id("west"), site.id("deck"));
    scope.level = site.0.project().level_of(west);
    let mut plan = drawn(&mut site, &scope);
    let before = paint(&mut plan);
    plan.tint(site.0.project(), &scope, [(west, BLUE), (slab, BLUE)]);
    let [wall, floor, outside] = [0.0, 4.5, 8.0].map(|x| color_at(&mut plan, dvec2(x, 2.0)));
    assert!(wall[0] < floor[0] && floor[0] < 230 && [wall[2], floor[2]] == [255; 2]);
    assert_eq!(outside, [255; 3]);
    plan.tint(site.0.project(), &scope, []);
    assert!(paint(&mut plan) == before);
}

#[test]
fn a_door_is_found_by_its_swing() {
    let (mut site, mut camera) = (house(), Camera::default());
    camera.cut = Some(1.2);
    let (plan, door) = (drawn(&mut site, &Scope::default()), site.id("door"));
    let corners = plan.figures(door).flat_map(|it| match it {
        Figure::Line(points, _) => points.clone(),
        _ => Vec::new(),
    });
    let tip = corners
        .max_by(|a, b| a.y.abs().total_cmp(&b.y.abs()))
        .unwrap();
    assert!(tip.y.abs() > 0.9);
    let at = |point: DVec2| {
        plan.elements_at(
            site.0.project(),
            &camera,
            camera.pixel(point.extend(0.0)).unwrap(),
        )
    };
    assert_eq!([tip, dvec2(5.0, 2.0)].map(at), [vec![door], vec![]]);
}

/// Whatever the edit, no pixel changes outside the damage, and little is damaged.
#[test]
fn an_edit_damages_the_pixels_that_it_changes() {
    const SIDE: u32 = 30;
    let (mut site, scope) = (house(), Scope::default());
    let mut plan = drawn(&mut site, &scope);
    let tile = |n: u32| {
        let corner = window().min + dvec2((n % 12).into(), (n / 12).into());
        Rect::between(corner, corner + 1.0)
    };
    let tiles = Vec::from_iter((0..144).map(tile));
    for command in [
        Command::set("door").with("position", 0.3),
        Command::move_by(["west"], dvec2(0.5, 0.0)),
        wall("stub", [5.0, 0.0], [5.0, 1.0]),
        Command::delete(["door"]),
    ] {
        let canvas = plan.canvas().unwrap();
        let (before, _) = (canvas.paint(&tiles, [SIDE; 2], 1.0), canvas.take_damage());
        site.run(command);
        plan.refresh(site.0.project(), &scope);
        let canvas = plan.canvas().unwrap();
        let (after, damage) = (canvas.paint(&tiles, [SIDE; 2], 1.0), canvas.take_damage());
        let is_damaged = |n: usize| damage.meets(canvas.around(tiles[n], SIDE));
        assert!(before != after && matches!(damage, Damage::Parts(_)));
        assert!((0..144).all(|n| before[n] == after[n] || is_damaged(n)));
        assert!(!damage.meets(Rect::between(dvec2(2.0, 2.0), dvec2(4.0, 3.0))));
    }
}

#[test]
fn a_sheet_that_is_drawn_a_little_at_a_time_comes_out_the_same() {
    let mut site = house();
    let commands = StressGrid::new(9, 9).commands().unwrap();
    site.0.project_mut().execute_all(commands).unwrap();
    site.run(
        Command::create("sheet")
            .with_mark("sheet")
            .with("size", "a1"),
    );
    for side in ["south", "east"] {
        site.run(
            Command::create("view")
                .with("from", side)
                .with("sheet", "sheet"),
        );
    }
    let [mut hasty, mut patient] = [(); 2].map(|()| Drafting::default());
    hasty.patience = Some(Duration::ZERO);
    for drafting in [&mut hasty, &mut patient] {
        drafting.open(site.id("sheet"));
        drafting.refresh(site.0.project());
    }
    assert!(!hasty.canvas().unwrap().has_picture());
    site.run(Command::move_by(["south"], dvec2(0.0, -3.0)));
    while hasty.canvas().unwrap().is_behind() {
        hasty.refresh(site.0.project());
    }
    patient.refresh(site.0.project());
    assert!(hasty.raster([600, 400]) == patient.raster([600, 400]));
}
