//! Random edits in several copies, against the same edits made in turn in one.

use std::collections::BTreeSet;

use corbel::prelude::*;
use fastrand::Rng;
use proptest::prelude::*;
use serde_json::json;

use super::{convergence::Network, flat::*};
use crate::site::*;

/// Makes up the edits of a design that is being changed late.
struct Designer {
    random: Rng,
    made: usize,
}

impl Designer {
    fn new(seed: u64) -> Self {
        let random = Rng::with_seed(seed);
        Self { random, made: 0 }
    }

    fn any<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn wall(&mut self) -> &'static str {
        self.any(&["south", "east", "north", "west", "partition"])
    }

    fn mark(&mut self) -> String {
        self.made += 1;
        format!("new {}", self.made)
    }

    /// Moves an element square to any wall that it is.
    fn nudge(&mut self, mark: &str) -> Command {
        let by = self.any(&[-0.25, -0.1, 0.1, 0.25]);
        match mark {
            "south" | "north" | "inner" => shift(mark, 0.0, by),
            _ => shift(mark, by, 0.0),
        }
    }

    /// Of two equal walls in one place the id decides which stays whole, so ids are fixed.
    fn edit(&mut self) -> Command {
        let edit = self.any_edit();
        edit.with_id(Id::from_u128(self.made as u128))
    }

    fn any_edit(&mut self) -> Command {
        let (host, fraction) = (self.wall(), self.any(&[0.13, 0.36, 0.62, 0.87]));
        let y = self.any(&[1.0, 5.0]);
        match self.random.u8(..16) {
            0..=3 => self.nudge(host),
            4 => {
                let mark = self.any(&["door", "inner", "window", "c1", "c2"]);
                self.nudge(mark)
            }
            5 => window(&self.mark(), host, fraction),
            6 => wall(&self.mark(), [4.0, y], [self.any(&[0.0, 8.0]), y]),
            7 => wall(&self.mark(), [8.0, 6.0], [11.0, 6.0 + y]),
            8 => Command::set("east").with("through", [8.5, 3.0]),
            9 => Command::set(host).with("type", self.any(&["thin", "plain", "thick"])),
            10 => Command::set(self.any(&["door", "window"])).with("host", host),
            11 => Command::set(self.any(&["roof", "floor"])).with("level", "upper"),
            12 => Command::set(host).with("top_level", self.any(&["upper", "attic"])),
            13 => Command::set(self.any(&["plain", "thin"])).with("thickness", fraction / 2.0),
            14 => Command::set(host).with("properties", json!({"Fire": {self.mark(): true}})),
            _ => Command::delete([self.any(&[host, "attic", "thin", "c1", "door"])]),
        }
    }
}

/// What the edits give in turn, unless one of them is refused.
fn in_turn(base: &mut Site, edits: [&[Command]; 2]) -> Option<Looks> {
    let mut site = base.branch_for("architect");
    site.0.project_mut().execute_all(edits.concat()).ok()?;
    Some(site.looks())
}

fn moved(edits: &[Command]) -> BTreeSet<&String> {
    let named = edits.iter().filter_map(|edit| match edit {
        Command::Move { elements, .. } => Some(elements),
        _ => None,
    });
    named.flatten().collect()
}

/// Each parameter that the edits set, with its element.
fn set(edits: &[Command]) -> BTreeSet<(&String, &String)> {
    let named = edits.iter().filter_map(|edit| match edit {
        Command::Set {
            element, params, ..
        } => Some(params.keys().map(move |name| (element, name))),
        _ => None,
    });
    named.flatten().collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Where the order of two copies' edits makes no difference, the merge must agree. Where it
    /// does, single edits must merge as in one of the orders, or the merge must tell of a conflict.
    #[test]
    fn two_copies_merge_as_their_edits_would_in_turn(seed: u64, most in 1..=3_usize) {
        let (mut base, mut designer) = (flat(), Designer::new(seed));
        let mut copies = ["architect", "engineer"].map(|it| base.branch_for(it));
        let [first, second] = copies.each_mut().map(|copy| {
            let tried = std::iter::repeat_with(|| designer.edit());
            Vec::from_iter(tried.filter(|it| copy.0.execute(it).is_ok()).take(most))
        });
        let [ours, theirs] = &mut copies;
        ours.take_from(theirs);
        theirs.take_from(ours);
        prop_assert_eq!(ours.report(), theirs.report());
        ours.assert_sound();

        let orders = [[&first[..], &second], [&second, &first]].map(|it| in_turn(&mut base, it));
        let (looks, is_lossless) = (ours.looks(), ours.lost().is_empty());
        let edits = json!([first, second]);
        match &orders {
            _ if !moved(&first).is_disjoint(&moved(&second)) => {}
            _ if !is_lossless && !set(&first).is_disjoint(&set(&second)) => {}
            [None, None] => {}
            [Some(one), Some(other)] if one == other => {
                prop_assert_eq!(differences(&looks, one), [""; 0], "{}", edits);
            }
            _ if most == 1 && is_lossless && ours.report().diagnostics.is_empty() => {
                let misses = Vec::from_iter(orders.iter().flatten().map(|it| differences(&looks, it)));
                prop_assert!(misses.iter().any(Vec::is_empty), "{} {:?}", edits, misses);
            }
            _ => {}
        }
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    /// Each copy keeps moving a wall of its own, while steps travel by post, merge and server.
    #[test]
    fn many_copies_that_each_move_a_wall_end_with_all_the_moves(seed: u64) {
        let (mut network, mut designer) = (Network::of(flat(), seed), Designer::new(seed));
        let mut alone = flat();
        for _ in 0..20 {
            let copy = network.anyone();
            let nudge = designer.nudge(["east", "north", "partition", "west", "south"][copy]);
            alone.0.execute(&nudge).unwrap();
            network.run(copy, &nudge).unwrap();
            network.stir();
        }
        let merged = network.settle();
        prop_assert_eq!(differences(&merged.looks(), &alone.looks()), [""; 0]);
        prop_assert_eq!(merged.lost(), []);
    }
}
