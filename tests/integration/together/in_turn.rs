//! A merge gives what the edits would have given one after the other.

use corbel::{
    model::{Code, Subject},
    prelude::*,
};
use serde_json::json;

use super::flat::*;
use crate::site::*;

/// Which of two values yrs lets win depends on random client ids, so each merge is tried with
/// either copy having the greater.
const CLIENTS: [[u32; 2]; 2] = [[1, 2], [2, 1]];

/// The architect's and the engineer's copies, after each has made some edits and they have merged.
fn merged(base: &mut Site, clients: [u32; 2], edits: [&[Command]; 2]) -> [Site; 2] {
    let [mut ours, mut theirs] = [0, 1].map(|side| {
        let document = base.0.project().document();
        let mut copy = document.branch(&document.last_step().into()).unwrap();
        copy.set_author(["architect", "engineer"][side]);
        copy.set_client(clients[side]).unwrap();
        let mut site = Site(Engine::new(CorbelPlugins, copy));
        site.0.project_mut().execute_all(edits[side]).unwrap();
        site
    });
    ours.take_from(&mut theirs);
    theirs.take_from(&mut ours);
    // What one copy shows at once is what the other has once it is stored.
    theirs.0.project_mut().store_joint().unwrap();
    assert_eq!(ours.report(), theirs.report());
    assert_eq!(ours.lost(), theirs.lost());
    theirs.assert_sound();
    ours.assert_sound();
    [ours, theirs]
}

fn in_turn(base: &mut Site, edits: &[&[Command]]) -> Looks {
    let mut site = base.branch_for("architect");
    site.0.project_mut().execute_all(edits.concat()).unwrap();
    site.looks()
}

/// Checks that two copies merge into what `all` gives in one copy, and that nothing is lost.
#[track_caller]
fn assert_merges_as(edits: [&[Command]; 2], all: &[&[Command]]) {
    let mut base = flat();
    let wanted = in_turn(&mut base, all);
    for clients in CLIENTS {
        let [mut site, _] = merged(&mut base, clients, edits);
        assert_eq!(differences(&site.looks(), &wanted), [""; 0]);
        assert_eq!(site.lost(), []);
    }
}

#[track_caller]
fn assert_in_turn(first: Command, second: Command) {
    let edits = [&[first][..], &[second]];
    assert_merges_as(edits, &edits);
}

/// Runs the commands that restore all that was lost, each by itself as in a script.
fn restore_all(site: &mut Site) {
    let restoring = Vec::from_iter(site.lost().iter().map(Command::restore));
    site.0.project_mut().execute_all(restoring).unwrap();
    assert_eq!(site.lost(), []);
}

fn door(mark: &str, host: &str, position: f64) -> Command {
    let door = Command::create("door").with_mark(mark);
    (door.with("type", "single").with("host", host)).with("position", position)
}

fn layers() -> Command {
    let layers = json!([{"thickness": 0.1}, {"thickness": 0.15}]);
    Command::set("plain").with("layers", layers)
}

#[test]
fn moves_of_two_walls_of_a_corner_add_up() {
    let edits = [&[shift("east", 1.0, 0.0)][..], &[shift("north", 0.0, 1.0)]];
    for clients in CLIENTS {
        let [mut site, _] = merged(&mut flat(), clients, edits);
        assert_eq!(site.param("east", "end"), json!([9.0, 7.0]));
        assert_eq!(site.param("north", "start"), json!([9.0, 7.0]));
        assert_near(site.volume(&["floor"]), 9.0 * 7.0 * 0.25);
        assert_eq!(site.lost(), []);
    }
}

#[test]
fn other_moves_of_different_elements_add_up() {
    assert_in_turn(shift("north", 0.0, 1.0), shift("partition", 1.0, 0.0));
    assert_in_turn(shift("east", 2.0, 0.0), shift("west", -1.0, 0.0));
    assert_in_turn(shift("door", 0.5, 0.0), shift("east", 2.0, 0.0));
    let turn = Command::rotate(["partition"], dvec2(4.0, 3.0), 0.0);
    assert_in_turn(
        Command::batch([turn, shift("c1", 1.0, 0.0)]),
        shift("south", 0.0, -1.0),
    );
}

#[test]
fn what_was_drawn_or_typed_goes_along_with_the_other_copys_move() {
    let bend = Command::set("east").with("through", [9, 3]);
    assert_in_turn(bend.clone(), shift("east", 2.0, 0.0));
    assert_in_turn(bend, Command::rotate(["east"], dvec2(8.0, 0.0), -10.0));
    assert_in_turn(door("new", "north", 0.25), shift("east", 4.0, 0.0));
    assert_in_turn(
        Command::set("window").with("position", 0.85),
        shift("west", -2.0, 0.0),
    );
    assert_in_turn(
        wall("stem", [4.0, 5.0], [8.0, 5.0]),
        shift("east", 1.0, 0.0),
    );
    assert_in_turn(
        wall("porch", [8.0, 0.0], [8.0, -3.0]),
        shift("south", 0.0, -1.0),
    );
}

#[test]
fn a_door_stays_where_it_was_put_in_a_wall_whose_handle_the_other_copy_dragged() {
    let mut base = flat();
    let (north, to) = (base.id("north"), Pick::new(dvec3(12.0, 6.0, 0.0), None));
    let drag = [base.0.project().drag(north, 0, to)];
    for clients in CLIENTS {
        let [mut site, _] = merged(&mut base, clients, [&drag, &[door("new", "north", 0.25)]]);
        assert_eq!(site.param("north", "start"), json!([12.0, 6.0]));
        let [low, high] = site.element("new").bounds.unwrap();
        assert_near(low[0].midpoint(high[0]), 6.0);
    }
}

#[test]
fn a_wall_that_was_drawn_up_to_another_follows_it_when_that_is_set() {
    let aside = Command::set("partition").with("start", [5, 0]);
    assert_in_turn(
        wall("stem", [0.0, 5.0], [4.0, 5.0]),
        aside.with("end", [5, 6]),
    );
}

#[test]
fn each_copys_values_are_carried_by_the_others_moves_when_both_moved_and_drew() {
    let (east, west) = (shift("east", 2.0, 0.0), shift("west", -2.0, 0.0));
    // The north wall runs from east to west. In its own copy, each door is 2 m from the new end.
    let ours = [east.clone(), door("a", "north", 0.2)];
    let theirs = [west.clone(), door("b", "north", 0.8)];
    let doors = [
        door("a", "north", 2.0 / 12.0),
        door("b", "north", 10.0 / 12.0),
    ];
    assert_merges_as([&ours, &theirs], &[&[east, west], &doors]);
}

#[test]
fn moves_that_were_undone_count_for_nothing() {
    let twice = |first, second| [first, Command::undo(), second];
    let ours = twice(shift("east", 3.0, 0.0), shift("east", 1.0, 0.0));
    let theirs = twice(shift("east", 2.0, 0.0), shift("north", 0.0, 1.0));
    assert_merges_as([&ours, &theirs], &[&ours[2..], &theirs[2..]]);
    let redone = twice(shift("east", 1.0, 0.0), Command::redo());
    assert_merges_as([&redone, &theirs], &[&ours[2..], &theirs[2..]]);
}

#[test]
fn an_element_that_was_taken_off_what_the_other_copy_deleted_is_kept() {
    let delete = |mark| Command::delete([mark]);
    assert_in_turn(Command::set("roof").with("level", "upper"), delete("attic"));
    assert_in_turn(Command::set("door").with("host", "north"), delete("south"));
    // The partition's door stays with it.
    assert_in_turn(
        Command::set("partition").with("type", "thick"),
        delete("thin"),
    );

    let ours = [Command::set("roof").with("level", "upper"), delete("thin")];
    let theirs = [
        Command::set("partition").with("type", "thick"),
        delete("attic"),
    ];
    assert_merges_as([&ours, &theirs], &[&ours[..1], &theirs, &ours[1..]]);
}

#[test]
fn what_was_newly_attached_to_a_deleted_element_lets_go_of_it() {
    let post = Command::create("column")
        .with_mark("tall")
        .with("type", "post");
    let post = post.with("level", "ground").with("at", [1, 5]);
    assert_in_turn(post.with("top_level", "attic"), Command::delete(["attic"]));
    assert_in_turn(
        wall("stem", [0.0, 5.0], [4.0, 5.0]),
        Command::delete(["partition"]),
    );
}

#[test]
fn every_change_that_a_deletion_swallows_is_listed_and_can_be_restored() {
    let ours = [
        Command::set("roof").with("overhang", 0.5),
        shift("c1", 1.0, 0.0),
    ];
    let theirs = [Command::delete(["attic", "c1"])];
    let mut base = flat();
    for clients in CLIENTS {
        let [_, mut site] = merged(&mut base, clients, [&ours, &theirs]);
        assert_eq!(
            differences(&site.looks(), &in_turn(&mut base, &[&theirs])),
            [""; 0]
        );
        let mut lost = site.lost();
        lost.sort_by_key(|it| it.lost.to_string());
        let listed = Vec::from_iter(lost.iter().map(|it| (&it.subject, &it.lost, &*it.author)));
        let [moved, set] = [json!({"at": [3.0, 4.0]}), json!({"overhang": 0.5})];
        let swallowed = |change| (&Subject::Deleted, change, "architect");
        assert_eq!(listed, [swallowed(&moved), swallowed(&set)]);

        restore_all(&mut site);
        assert_eq!(
            differences(&site.looks(), &in_turn(&mut base, &[&ours])),
            [""; 0]
        );
    }
}

#[test]
fn a_reference_that_a_deletion_clears_is_listed_and_brings_its_target_back() {
    let ours = [Command::set("plain").with("materials", json!({"body": "brick"}))];
    for clients in CLIENTS {
        let [mut site, _] = merged(&mut flat(), clients, [&ours, &[Command::delete(["brick"])]]);
        assert_eq!(site.report().diagnostics, []);
        assert_eq!(site.lost().len(), 1);
        restore_all(&mut site);
        assert_eq!(
            site.param("plain", "materials"),
            json!({"body": site.id("brick")})
        );
    }
}

#[test]
fn of_two_moves_of_one_element_one_holds_whole_and_the_other_is_listed() {
    let moves = [shift("east", 1.0, 0.0), shift("east", 2.0, 0.0)];
    let mut base = flat();
    let alone = moves.clone().map(|it| in_turn(&mut base, &[&[it]]));
    for clients in CLIENTS {
        let [mut site, _] = merged(&mut base, clients, [&moves[..1], &moves[1..]]);
        let loser = usize::from(site.lost()[0].author == "engineer");
        assert_eq!(differences(&site.looks(), &alone[1 - loser]), [""; 0]);
        restore_all(&mut site);
        assert_eq!(differences(&site.looks(), &alone[loser]), [""; 0]);
    }
}

#[test]
fn the_same_move_in_both_copies_is_made_once() {
    let once = [shift("east", 1.0, 0.0)];
    assert_merges_as([&once, &once], &[&once]);
}

#[test]
fn a_clash_over_one_element_leaves_the_rest_of_both_moves_whole() {
    let both = |marks: [&str; 2], by| [Command::move_by(marks, by)];
    let ours = both(["c1", "hall"], dvec2(0.5, 0.0));
    let theirs = both(["c1", "c2"], dvec2(0.0, 0.5));
    for clients in CLIENTS {
        let [mut site, _] = merged(&mut flat(), clients, [&ours, &theirs]);
        assert_eq!(site.param("hall", "at"), json!([2.5, 2.0]));
        assert_eq!(site.param("c2", "at"), json!([6.0, 4.5]));
        let [lost] = &site.lost()[..] else {
            panic!("not one value was lost");
        };
        let mut places = [lost.kept.to_string(), lost.lost.to_string()];
        places.sort();
        assert_eq!(places, ["[2.0,4.5]", "[2.5,4.0]"]);
    }
}

#[test]
fn layers_prevail_over_a_thickness_which_is_listed() {
    let thicker = [Command::set("plain").with("thickness", 0.3)];
    let mut base = flat();
    for layers in [[layers()], [layers().with("thickness", json!(null))]] {
        for clients in CLIENTS {
            let [mut site, _] = merged(&mut base, clients, [&thicker, &layers]);
            assert_eq!(site.report().diagnostics, []);
            assert_near(site.volume(&["west"]), 6.0 * 0.25 * 3.0);
            assert_eq!(site.lost().len(), 1);
            restore_all(&mut site);
            assert_near(site.volume(&["west"]), 6.0 * 0.3 * 3.0);
        }
    }
}

#[test]
fn a_roof_keeps_as_many_slopes_as_corners() {
    let corners = json!([[0, 0], [8, 0], [8, 6], [4, 8], [0, 6]]);
    let five = Command::set("roof").with("boundary", corners);
    let five = [five.with("slopes", [30; 5])];
    let steeper = [Command::set("roof").with("slopes", [45; 4])];
    let mut base = flat();
    for clients in CLIENTS {
        let [mut site, _] = merged(&mut base, clients, [&five, &steeper]);
        let wanted = in_turn(&mut base, &[&steeper, &five]);
        assert_eq!(differences(&site.looks(), &wanted), [""; 0]);
        assert_eq!(site.lost()[0].lost, json!([45.0, 45.0, 45.0, 45.0]));
        restore_all(&mut site);
        let wanted = in_turn(&mut base, &[&steeper]);
        assert_eq!(differences(&site.looks(), &wanted), [""; 0]);
    }
}

#[test]
fn ends_that_would_leave_a_wall_no_length_are_not_both_kept() {
    let mut base = Site::with([wall("a", [0.0, 0.0], [6.0, 0.0])]);
    let [start, end] = ["start", "end"].map(|name| [Command::set("a").with(name, [3, 0])]);
    for clients in CLIENTS {
        let [mut site, _] = merged(&mut base, clients, [&start, &end]);
        assert_near(site.volume(&["a"]), 3.0 * 0.2 * 3.0);
        assert_eq!(site.lost().len(), 1);
        restore_all(&mut site);
        assert_near(site.volume(&["a"]), 3.0 * 0.2 * 3.0);
    }
}

#[test]
fn a_new_door_in_a_deleted_wall_is_kept_while_the_wall_goes() {
    let edits = [
        &[door("new", "north", 0.25)][..],
        &[Command::delete(["north"])],
    ];
    let [mut site, _] = merged(&mut flat(), CLIENTS[0], edits);
    assert!(!site.has("north"));
    assert_eq!(site.diagnostics("new"), [Code::MISSING_REFERENCE]);
}

#[test]
fn a_copy_that_goes_on_moving_while_the_other_merges_is_merged_again() {
    let mut base = flat();
    let [mut ours, mut theirs] = ["architect", "engineer"].map(|it| base.branch_for(it));
    for _ in 0..3 {
        ours.run(shift("east", 0.5, 0.0));
        theirs.run(shift("north", 0.0, 0.25));
        ours.take_from(&mut theirs);
    }
    theirs.take_from(&mut ours);
    let wanted = in_turn(
        &mut base,
        &[&[shift("east", 1.5, 0.0), shift("north", 0.0, 0.75)]],
    );
    assert_eq!(differences(&theirs.looks(), &wanted), [""; 0]);
    assert_eq!(theirs.lost(), []);
}

#[test]
fn the_past_shows_edits_as_they_were_combined_then() {
    let edits = [&[shift("east", 1.0, 0.0)][..], &[shift("north", 0.0, 1.0)]];
    let mut base = flat();
    let [alone, both] = [&edits[..1], &edits].map(|it| in_turn(&mut base, it));
    let [mut site, _] = merged(&mut base, CLIENTS[0], edits);
    let merged_at = site.0.project().document().last_step();
    let assert_past = |site: &mut Site| {
        for (step, wanted) in [(merged_at - 1, &alone), (merged_at, &both)] {
            site.0.project_mut().revisit(Some(&step.into())).unwrap();
            assert_eq!(differences(&site.looks(), wanted), [""; 0]);
        }
        site.0.project_mut().revisit(None).unwrap();
    };
    assert_past(&mut site);
    site.run(shift("east", 3.0, 0.0));
    assert_past(&mut site);
    site.run(Command::rollback(merged_at));
    assert_eq!(differences(&site.looks(), &both), [""; 0]);
}

#[test]
fn undoing_and_redoing_one_of_two_moves_of_a_corner_leaves_the_other_whole() {
    let edits = [&[shift("east", 1.0, 0.0)][..], &[shift("north", 0.0, 1.0)]];
    let mut base = flat();
    let both = in_turn(&mut base, &edits);
    for clients in CLIENTS {
        for (mut site, other) in merged(&mut base, clients, edits).into_iter().zip([1, 0]) {
            let alone = in_turn(&mut base, &[edits[other]]);
            for _ in 0..2 {
                site.run(Command::undo());
                assert_eq!(differences(&site.looks(), &alone), [""; 0]);
                site.run(Command::redo());
                assert_eq!(differences(&site.looks(), &both), [""; 0]);
            }
        }
    }
}

#[test]
fn edits_that_do_not_meet_need_no_step_to_combine_them() {
    let mut base = flat();
    let edits = [&[shift("east", 1.0, 0.0)][..], &[shift("c1", 0.5, 0.0)]];
    let [_, mut site] = merged(&mut base, CLIENTS[0], edits);
    let [before, after] = [&mut base, &mut site].map(|it| it.0.project().document().last_step());
    assert_eq!(after - before, 2);
}

#[test]
fn undoing_a_deletion_after_a_merge_brings_back_what_it_took() {
    let ours = [Command::set("door").with("host", "north")];
    let mut base = flat();
    let [_, mut site] = merged(
        &mut base,
        CLIENTS[0],
        [&ours, &[Command::delete(["south"])]],
    );
    site.run(Command::undo());
    assert_eq!(
        differences(&site.looks(), &in_turn(&mut base, &[&ours])),
        [""; 0]
    );
}
