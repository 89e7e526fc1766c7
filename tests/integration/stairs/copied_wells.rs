//! Copies get the cuts that their originals have.

use corbel::authoring::{Action, Event};

use super::*;
use crate::hand::Hand;

/// The well of 15 risers, 1 m wide.
const WELL: f64 = 14.0 * 0.25 + 0.04;

fn stair(mark: &str, [from, to]: [&str; 2], y: f64) -> Command {
    let params =
        json!({"type": "steps", "level": from, "top_level": to, "start": [1, y], "end": [2, y]});
    create("stair", mark, params)
}

/// The floor `deck` of 40 m² on the upper level, with the well of the stair `s`.
fn storey() -> Site {
    let model = json!({"shape": "straight", "max_riser": 0.2, "tread": 0.25, "width": 1, "railing_height": 0});
    Site::with([
        create("level", "second", json!({"elevation": 6})),
        create("level", "third", json!({"elevation": 9})),
        create("stair_type", "steps", model),
        stair("s", ["ground", "upper"], 1.0),
        floor("deck", json!([[0, 0], [10, 0], [10, 4], [0, 4]])).with("level", "upper"),
        Command::cut("s", ["deck"]),
    ])
}

impl Site {
    fn copy_to(&mut self, marks: &[&str], level: &str) {
        let level = self.id(level);
        self.run(Command::copy(marks, DVec2::ZERO, Some(level)));
    }

    /// Checks the area of each floor, from the lowest up and then from west to east.
    #[track_caller]
    fn assert_floors(&mut self, wanted: &[f64]) {
        let mut floors = self.report().elements;
        floors.retain(|it| it.kind == "floor");
        floors.sort_by_key(|it| {
            it.bounds
                .map(|[[x, _, z], _]| [z, x].map(|it| (it * 1e3) as i64))
        });
        assert_eq!(floors.len(), wanted.len());
        (floors.iter().zip(wanted))
            .for_each(|(it, &area)| assert_near(it.quantities["area"], area));
    }
}

#[test]
fn a_floor_and_its_stair_find_each_other_in_whatever_order_they_are_copied() {
    let (floor, stair) = ((&["deck"][..], "second"), (&["s"][..], "upper"));
    for copies in [
        vec![floor, stair],
        vec![stair, floor],
        vec![(&["s", "deck"][..], "upper")],
    ] {
        let mut site = storey();
        copies
            .iter()
            .for_each(|(marks, level)| site.copy_to(marks, level));
        site.assert_floors(&[40.0 - WELL; 2]);
    }
}

#[test]
fn whole_storeys_are_copied_in_any_order_and_undone() {
    for levels in [["second", "third"], ["third", "second"]] {
        let mut site = storey();
        site.run(stair("next", ["upper", "second"], 1.0));
        let before = site.report();
        levels
            .iter()
            .for_each(|level| site.copy_to(&["deck", "next"], level));
        site.assert_floors(&[40.0 - WELL; 3]);
        site.run(Command::undo());
        site.run(Command::undo());
        assert_eq!(site.report(), before);
    }
}

#[test]
fn the_stair_of_a_taller_storey_cuts_and_one_elsewhere_does_not() {
    let mut site = storey();
    site.run(Command::set("second").with("elevation", 7));
    site.run(stair("long", ["upper", "second"], 1.0));
    site.run(stair("other", ["upper", "second"], 3.0));
    site.copy_to(&["deck"], "second");
    site.assert_floors(&[40.0 - WELL, 40.0 - (19.0 * 0.25 + 0.04)]);
}

#[test]
fn a_copied_stair_cuts_every_slab_in_its_way_and_no_floor_that_it_stands_on() {
    let mut site = storey();
    for (mark, [from, to]) in [("west", [0, 2]), ("east", [2, 10])] {
        site.run(
            floor(mark, json!([[from, 0], [to, 0], [to, 4], [from, 4]])).with("level", "second"),
        );
    }
    let screed = floor("screed", json!([[0, 0], [3, 0], [3, 4], [0, 4]]));
    site.run(screed.with("level", "upper").with("offset", 0.25));
    site.copy_to(&["s"], "upper");
    site.assert_floors(&[40.0 - WELL, 12.0, 8.0 - 1.0, 32.0 - (WELL - 1.0)]);
}

#[test]
fn a_stair_that_is_copied_sideways_cuts_the_same_floor() {
    let mut site = storey();
    site.run(Command::copy(["s"], dvec2(0.0, 2.0), None));
    site.assert_floors(&[40.0 - 2.0 * WELL]);
}

#[test]
fn a_column_through_several_storeys_cuts_the_copy_too() {
    let mut site = storey();
    let profile = json!({"shape": "rectangle", "width": 1, "depth": 1});
    site.run(create(
        "column_type",
        "flue",
        json!({"profile": profile, "height": 8}),
    ));
    site.run(create(
        "column",
        "c",
        json!({"type": "flue", "level": "ground", "at": [8, 2]}),
    ));
    site.run(Command::cut("c", ["deck"]));
    site.copy_to(&["deck"], "second");
    site.copy_to(&["deck"], "third");
    site.assert_floors(&[39.0 - WELL, 39.0, 40.0]);
}

#[test]
fn a_floor_that_is_pasted_on_another_level_has_its_well() {
    let mut site = storey();
    site.run(stair("next", ["upper", "second"], 1.0));
    let (second, mut hand) = (site.id("second"), Hand::over(site));
    hand.select(&["deck"]);
    hand.session.copy(&mut hand.site.0.project_mut());
    hand.session
        .set_level(&mut hand.site.0.project_mut(), second);
    hand.start(Action::Paste).send(Event::Enter);
    hand.site.assert_floors(&[40.0 - WELL; 2]);
}

#[test]
fn a_cut_that_cannot_be_carried_over_is_warned_of() {
    let mut site = storey();
    let copy = Command::copy(["deck"], DVec2::ZERO, Some(site.id("second")));
    let warnings = site.0.execute(&copy).unwrap().warnings;
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].starts_with("floor deck is cut by stair s, but nothing"));
    site.run(Command::undo());
    site.run(stair("next", ["upper", "second"], 1.0));
    assert_eq!(site.0.execute(&copy).unwrap().warnings, [""; 0]);

    let mut hand = Hand::over(site);
    hand.select(&["next"]);
    hand.session.copy(&mut hand.site.0.project_mut());
    hand.start(Action::Paste).click(30.0, 0.0);
    assert!(hand.session.warnings[0].starts_with("stair next cuts floor"));
}
