//! How lengths are printed, and levels ordered.

use corbel::{
    authoring::Units,
    drawings::schedule::{Schedule, Table},
};

use super::*;
use crate::survey::create;

#[test]
fn halves_round_up_wherever_the_wall_is_and_a_board_keeps_its_size() {
    let mut site = Site::with([
        view("plan").with("level", "ground"),
        wall("w", [0.0, 0.0], [1.0, 0.0]),
    ]);
    site.run(dimension(
        "plan",
        [0.0, -1.0],
        [datum("w", "start"), datum("w", "end")],
    ));
    for (length, millimetres, metres) in [
        (3.5275, "3528", "3.528"),
        (3.9275, "3928", "3.928"),
        (1.0005, "1001", "1.001"),
        (0.1025, "102.5", "0.1025"),
        (0.61237, "612.37", "0.61237"),
        (0.612_372, "612", "0.612"),
    ] {
        for x in [0.0, 0.1, 7.3, 500_000.7] {
            site.run(
                Command::set("w")
                    .with("start", [x, 0.0])
                    .with("end", [x + length, 0.0]),
            );
            for (units, wanted) in [("millimetres", millimetres), ("metres", metres)] {
                site.run(Command::set("d").with("units", units));
                assert_eq!(site.words("plan", "d"), [wanted], "from {x}");
            }
        }
    }
}

#[test]
fn a_schedule_on_a_sheet_and_a_level_mark_round_likewise() {
    let mut site = Site::with([
        Command::set("plain").with("thickness", "12.5mm"),
        Command::set("upper").with("elevation", 1.0005),
        wall("w", [0.1, 0.0], [4.0275, 0.0]),
        view("front").with("from", "south"),
        create("sheet", "s", json!({"size": "a3"})),
        create(
            "schedule",
            "walls",
            json!({"of": "walls", "columns": ["thickness", "length"], "sheet": "s"}),
        ),
    ]);
    assert!(
        site.words("s", "walls")
            .ends_with(&["12.5", "3928"].map(String::from))
    );
    assert_eq!(site.words("front", "upper")[0], "+1.001");
}

#[test]
fn the_editor_rounds_every_half_away_from_zero() {
    for tenths in 0..5000 {
        let half = (f64::from(tenths) + 0.5) / 1e4;
        let wanted = f64::from(tenths + 1) / 1e4;
        assert_eq!(
            Units::Metric.length(7.3 + half - 7.3),
            format!("{wanted} m")
        );
        assert_eq!(Units::Metric.length(-half), format!("-{wanted} m"));
    }
}

#[test]
fn schedules_order_levels_by_elevation() {
    let mut site = Site::with([create("level", "vault", json!({"elevation": -3}))]);
    site.run(create("level", "attic", json!({"elevation": 6})));
    for level in ["attic", "ground", "upper", "vault"] {
        site.run(wall(&format!("on-{level}"), [0.0, 0.0], [1.0, 0.0]).with("level", level));
    }
    let mut schedule = Schedule::new("walls");
    schedule.columns = Some(vec!["level".into(), "mark".into()]);
    let mut levels = |schedule: &Schedule| {
        let rows = Table::new(site.0.project(), schedule).unwrap().rows;
        Vec::from_iter(rows.into_iter().map(|it| it.cells[0].clone()))
    };
    assert_eq!(levels(&schedule), ["vault", "ground", "upper", "attic"]);
    (schedule.sort, schedule.descending) = (Some("level".into()), Some(true));
    assert_eq!(levels(&schedule), ["attic", "upper", "ground", "vault"]);
}
