//! What a merge makes of each kind of clash.

use corbel::{
    model::{Code, Entry, Record, Subject},
    prelude::*,
};
use serde_json::json;
use tempfile::TempDir;

use crate::site::*;

/// The architect's and the engineer's copies of a project.
struct Pair {
    architect: Site,
    engineer: Site,
    _folder: TempDir,
}

impl Pair {
    fn of(mut site: Site) -> Self {
        let folder = TempDir::new().unwrap();
        let [architect, engineer] =
            ["architect", "engineer"].map(|name| site.copy_for(name, folder.path()));
        Self {
            architect,
            engineer,
            _folder: folder,
        }
    }

    /// Each runs a command, and then they merge.
    fn apart(mut self, by_ana: Command, by_ben: Command) -> Self {
        self.architect.run(by_ana);
        self.engineer.run(by_ben);
        self.merge();
        self
    }

    #[track_caller]
    fn merge(&mut self) {
        self.architect.take_from(&mut self.engineer);
        self.engineer.take_from(&mut self.architect);
        assert_eq!(self.architect.report(), self.engineer.report());
        assert_eq!(self.architect.lost(), self.engineer.lost());
        self.architect.assert_sound();
        self.engineer.assert_sound();
    }
}

fn two_walls() -> Pair {
    let walls = [
        wall("a", [0.0, 0.0], [6.0, 0.0]),
        wall("b", [0.0, 9.0], [6.0, 9.0]),
    ];
    Pair::of(Site::with(walls))
}

#[test]
fn edits_to_different_parameters_of_an_element_both_survive() {
    let mut pair = two_walls().apart(
        Command::set("a").with("height", 2),
        Command::set("a").with("end", [10, 0]),
    );
    assert_near(pair.architect.volume(&["a"]), 10.0 * 0.2 * 2.0);
    assert_eq!(pair.architect.lost(), []);
}

#[test]
fn the_value_that_lost_is_listed_with_its_author_and_can_be_restored() {
    let height = |metres: f64| Command::set("a").with("height", metres);
    let mut pair = two_walls().apart(height(4.0), height(5.0));
    let [lost] = &pair.architect.lost()[..] else {
        panic!("not one value was lost");
    };
    let (was, kept) = if lost.author == "architect" {
        (4.0, 5.0)
    } else {
        (5.0, 4.0)
    };
    assert_eq!(lost.subject, Subject::Param("height".into()));
    assert_eq!([&lost.lost, &lost.kept], [was, kept]);
    assert_near(pair.architect.volume(&["a"]), 1.2 * kept);

    pair.engineer.run(Command::restore(lost));
    pair.merge();
    assert_near(pair.architect.volume(&["a"]), 1.2 * was);
    assert_eq!(pair.architect.lost(), []);
}

#[test]
fn equal_values_and_values_set_in_turn_lose_nothing() {
    let height = |metres| Command::set("a").with("height", metres);
    let mut pair = two_walls().apart(height(4), height(4));
    assert_eq!(pair.architect.lost(), []);
    let mut pair = two_walls();
    pair.architect.run(height(4));
    pair.merge();
    pair.engineer.run(height(5));
    pair.merge();
    assert_eq!(
        (pair.architect.param("a", "height"), pair.architect.lost()),
        (json!(5.0), vec![])
    );
}

#[test]
fn a_value_that_its_author_took_back_is_never_listed_and_hides_no_other() {
    for _ in 0..8 {
        let mut pair = two_walls();
        pair.architect.run(Command::set("a").with("height", 4));
        let mut pair = pair.apart(Command::undo(), Command::set("a").with("height", 5));
        let mut values = Vec::from_iter(pair.architect.lost().into_iter().map(|it| it.lost));
        values.extend(Some(pair.architect.param("a", "height")).filter(|it| !it.is_null()));
        assert_eq!(values, [5.0]);
    }
}

#[test]
fn a_lost_mark_or_property_is_restored_alone() {
    let tag = |mark, rating, other: &str| {
        let properties = json!({"Fire": {"Rating": rating, other: true}});
        Command::set("a")
            .with_mark(mark)
            .with("properties", properties)
    };
    let mut pair = two_walls().apart(
        tag("architect", "architect", "Tested"),
        tag("engineer", "engineer", "Sealed"),
    );
    let lost = pair.architect.lost();
    let [mark, property] = &lost[..] else {
        panic!("not two values were lost");
    };
    assert_eq!(property.lost, json!({"Fire": {"Rating": property.author}}));
    pair.architect
        .run(Command::batch(lost.iter().map(Command::restore)));
    assert_eq!(
        pair.architect.param(&mark.author, "properties"),
        json!({"Fire": {"Rating": property.author, "Tested": true, "Sealed": true}})
    );
}

#[test]
fn an_id_that_both_sides_inserted_is_one_element() {
    let insert = |kind, name: &str, value: f64| {
        let mut record = Record::new(kind, 1);
        record.set(name, value.into());
        Command::insert(vec![Entry::new(Id::from_u128(1), record)])
    };
    for other in [
        insert("level", "elevation", 7.0),
        insert("floor_type", "thickness", 0.3),
    ] {
        let mut pair = two_walls().apart(insert("level", "elevation", 6.0), other);
        let record = |site: &mut Site| site.0.project().record(Id::from_u128(1)).unwrap();
        let (kept, lost) = (record(&mut pair.architect), pair.architect.lost());
        assert_eq!(lost.len(), 1);
        pair.architect.run(Command::restore(&lost[0]));
        assert_ne!(record(&mut pair.architect), kept);
        assert_eq!(pair.architect.lost(), []);
    }
}

#[test]
fn a_window_whose_wall_was_deleted_is_kept_to_be_rehosted_or_removed() {
    let mut pair = two_walls().apart(Command::delete(["a"]), window("w", "a", 0.5));
    assert_eq!(pair.architect.diagnostics("w"), [Code::MISSING_REFERENCE]);
    assert_eq!(pair.architect.element("w").volume, None);

    pair.architect.run(Command::set("w").with("host", "b"));
    assert_eq!(pair.architect.report().diagnostics, []);
    assert_near(pair.architect.volume(&["b"]), (6.0 * 3.0 - 1.0) * 0.2);
    pair.engineer.run(Command::delete(["w"]));
    assert_eq!(pair.engineer.report().diagnostics, []);
}

#[test]
fn a_wall_whose_type_was_deleted_can_be_given_another() {
    let thick = wall("c", [0.0, 4.0], [5.0, 4.0]).with("type", "thick");
    let mut pair = two_walls().apart(Command::delete(["thick"]), thick);
    assert_eq!(pair.architect.diagnostics("c"), [Code::MISSING_REFERENCE]);
    pair.architect.run(Command::set("c").with("type", "thin"));
    assert_near(pair.architect.volume(&["c"]), 1.5);
}

#[test]
fn undoing_a_delete_brings_back_what_the_other_side_did_meanwhile() {
    let by_ben = Command::batch([Command::set("a").with("height", 4), window("w", "a", 0.5)]);
    let mut pair = two_walls().apart(Command::delete(["a"]), by_ben);
    assert!(!pair.engineer.has("a"));
    pair.architect.run(Command::undo());
    pair.merge();
    assert_eq!(pair.engineer.report().diagnostics, []);
    assert_near(pair.engineer.volume(&["a"]), (6.0 * 4.0 - 1.0) * 0.2);
}

#[test]
fn marks_that_collide_are_both_kept() {
    let [one, other] = [3.0, 6.0].map(|y| wall("c", [0.0, y], [5.0, y]));
    let report = two_walls().apart(one, other).architect.report();
    let codes = Vec::from_iter(report.diagnostics.iter().map(|it| it.code));
    assert_eq!(codes, [Code::DUPLICATE_MARK; 2]);
}

#[test]
fn walls_drawn_by_different_people_meet_in_a_mitre() {
    let mut pair = Pair::of(Site::new()).apart(
        wall("a", [0.0, 0.0], [6.0, 0.0]),
        wall("b", [6.0, 0.0], [6.0, 4.0]),
    );
    let [_, far] = pair.architect.element("a").bounds.unwrap();
    assert_near(far[0], 6.1);
    assert_near(pair.architect.volume(&["a", "b"]), 10.0 * 0.2 * 3.0);
}

#[test]
fn a_wall_that_ends_on_anothers_is_trimmed_and_follows_it() {
    let mut pair = Pair::of(Site::new()).apart(
        wall("host", [0.0, 0.0], [6.0, 0.0]),
        wall("stem", [3.0, 4.0], [3.0, 0.0]),
    );
    assert_near(pair.architect.volume(&["stem"]), 3.9 * 0.2 * 3.0);
    assert_near(pair.architect.volume(&["host"]), 6.0 * 0.2 * 3.0);
    pair.architect
        .run(Command::move_by(["host"], dvec2(0.0, -1.0)));
    pair.merge();
    assert_near(pair.engineer.volume(&["stem"]), 4.9 * 0.2 * 3.0);
}

#[test]
fn a_wall_whose_host_was_deleted_ends_free() {
    let stem = wall("stem", [3.0, 4.0], [3.0, 0.0]);
    let mut pair = two_walls().apart(Command::delete(["a"]), stem);
    assert_eq!(pair.architect.report().diagnostics, []);
    assert_near(pair.architect.volume(&["stem"]), 4.0 * 0.2 * 3.0);
}

#[test]
fn undo_takes_back_ones_own_steps_and_no_later_one_of_anothers() {
    let mut pair = two_walls();
    pair.architect.run(
        Command::set("a")
            .with("height", 4)
            .with("name", "the architect's"),
    );
    pair.merge();
    pair.engineer.run(Command::set("a").with("height", 5));
    pair.engineer.run(wall("c", [0.0, 4.0], [5.0, 4.0]));
    pair.merge();

    pair.architect.run(Command::undo());
    pair.architect.refuse(Command::undo(), Code::NO_STEP);
    pair.merge();
    assert!(pair.engineer.has("c") && pair.engineer.param("a", "name").is_null());
    assert_eq!(pair.engineer.param("a", "height"), 5.0);
}

#[test]
fn in_a_merged_copy_each_author_goes_on_undoing() {
    let mut pair = two_walls();
    pair.architect.run(Command::delete(["a"]));
    pair.engineer.run(Command::delete(["b"]));
    let [ours, theirs] =
        [&mut pair.architect, &mut pair.engineer].map(|it| it.0.project().document());
    for (author, back) in [("architect", [true, false]), ("engineer", [false, true])] {
        let mut merged = ours.merged_with(theirs).unwrap();
        merged.set_author(author);
        let mut site = Site(Engine::new(CorbelPlugins, merged));
        site.run(Command::undo());
        assert_eq!([site.has("a"), site.has("b")], back);
    }
}
