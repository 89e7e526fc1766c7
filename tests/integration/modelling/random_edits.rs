//! Whatever is done to a model, a reference finds what it meant or says that it cannot.

use corbel::model::Code;
use proptest::prelude::*;

use super::*;
use crate::site::seeded;

#[derive(Clone, Debug)]
enum Edit {
    Resize(f64, f64),
    Raise(f64),
    MoveGroove(f64),
    /// Draws the curves the other way, and gives their points other names.
    Redraw(usize, bool),
    RenameSouth(bool),
    Undo,
    Reopen,
    Merge(Box<[Edit; 2]>),
}

fn edits() -> impl Strategy<Value = Edit> {
    // Odd and even tenths keep the groove's sides off the block's.
    let simple = prop_oneof![
        2 => (10..20, 5..15).prop_map(|(x, y)| Edit::Resize(f64::from(x) * 0.2, f64::from(y) * 0.2)),
        1 => (8..15).prop_map(|z| Edit::Raise(f64::from(z) * 0.1)),
        3 => (-4..20).prop_map(|x| Edit::MoveGroove(f64::from(x) * 0.2 + 0.1)),
        2 => (0..4_usize, any::<bool>()).prop_map(|(shift, is_reversed)| Edit::Redraw(shift, is_reversed)),
        1 => any::<bool>().prop_map(Edit::RenameSouth),
    ];
    prop_oneof![
        5 => simple.clone(),
        1 => Just(Edit::Undo),
        1 => Just(Edit::Reopen),
        2 => [simple.clone(), simple].prop_map(|both| Edit::Merge(both.into())),
    ]
}

const GROOVE: f64 = 0.4;

fn apply(site: &mut Site, edit: &Edit) {
    match *edit {
        Edit::Resize(x, y) => {
            let mut points = corners([0.0, 0.0], [x, y]);
            for name in ["p", "q", "r", "s"] {
                (0..4).for_each(|alias| points[format!("{name}{alias}")] = points[name].clone());
            }
            site.run(Command::set("plan").with("points", points));
        }
        Edit::Raise(z) => {
            let raise = Command::set("block").with("depth", z);
            // A merge may have doubled its outline, and no command may leave what it sets invalid.
            match site.element("block").bounds {
                Some(_) => site.run(raise),
                None => drop(site.refuse(raise, Code::INVALID_PARAMETER)),
            }
        }
        Edit::MoveGroove(x) => {
            site.run(Command::set("track").with("points", corners([x, -1.0], [x + GROOVE, 9.0])))
        }
        Edit::Redraw(alias, is_reversed) => {
            let mut curves = site.param("plan", "curves");
            for curve in curves.as_object_mut().unwrap().values_mut() {
                let ends = curve["line"].as_array_mut().unwrap();
                ends.iter_mut()
                    .for_each(|it| *it = format!("{:.1}{alias}", it.as_str().unwrap()).into());
                ends.rotate_left(is_reversed.into());
            }
            site.run(Command::set("plan").with("curves", curves));
        }
        Edit::RenameSouth(is_renamed) => {
            let name = if is_renamed { "front" } else { "south" };
            site.run(Command::set("plan").with(
                "curves",
                lines([(name, SIDES[0].1), SIDES[1], SIDES[2], SIDES[3]]),
            ));
        }
        Edit::Undo => drop(site.0.execute(&Command::undo())),
        Edit::Reopen => *site = site.fork(),
        Edit::Merge(ref both) => {
            let mut other = site.fork();
            *site = site.fork();
            apply(site, &both[0]);
            apply(&mut other, &both[1]);
            *site = site.merged(&mut other);
        }
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_chamfer_stays_on_its_piece_of_an_edge(is_left in any::<bool>(), edits in prop::collection::vec(edits(), 3..7)) {
        let mut site = Site::grooved();
        apply(&mut site, &Edit::Resize(3.0, 2.0));
        apply(&mut site, &Edit::MoveGroove(1.1));
        let piece = site.edge_at("groove", [if is_left { 0.5 } else { 2.5 }, 0.0, 1.0]);
        site.run(chamfer("bevel", "groove", json!([piece])).with("distance", 0.05));
        site.0.project_mut().forget_undo().unwrap();

        for edit in &edits {
            apply(&mut site, edit);
            let Some([_, [width, _, height]]) = site.element("block").bounds else {
                // Both copies' edits to one curve have left the outline doubled.
                prop_assert!(site.element("bevel").volume.is_none());
                continue;
            };
            let groove = site.param("track", "points")["p"][0].as_f64().unwrap();
            let (meant, is_bounded) = match is_left {
                true => ([0.0, groove], groove > 0.0 && groove < width),
                false => ([groove + GROOVE, width], groove + GROOVE > 0.0 && groove + GROOVE < width),
            };
            if !is_bounded || site.param("plan", "curves").get("south").is_none() {
                prop_assert_eq!(site.diagnostics("bevel"), [Code::INVALID_REFERENCE]);
                continue;
            }
            let id = site.id("bevel");
            let (map, _) = site.0.project().element_map(id).unwrap();
            let is_bevel = |it: &&corbel::kernel::Entity| matches!(it.selector().faces(), [name] if name.contains("/chamfer(") && !name.contains('#'));
            let bevels = Vec::from_iter(map.entities().iter().filter(is_bevel));
            let wanted = DVec3::new(meant[0].midpoint(meant[1]), 0.025, height - 0.025);
            prop_assert!(matches!(bevels[..], [only] if only.centre().distance(wanted) < 1e-5));
        }
    }
}
