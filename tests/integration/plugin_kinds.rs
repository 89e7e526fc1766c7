//! Kinds and relationships from outside the engine.

mod facets;
mod from_data;

use bevy_app::App;
use corbel::{
    elements::Wall,
    model::{Code, Migration, Result},
    prelude::*,
};
use glam::{dvec2, dvec3};
use serde_json::json;

use crate::site::*;

const PIERCES: Relationship =
    Relationship::new("pierces", OnDelete::Cascade, OnChange::Redefine).cutting();
const MIRRORS: Relationship = Relationship::new("mirrors", OnDelete::Cascade, OnChange::Redefine);

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "duct")]
struct OldDuct {
    #[param(relationship = PIERCES)]
    wall: Link<Wall>,
    diameter: f64,
}

impl Element for OldDuct {}

/// A round, upright duct, a metre from the start of its wall.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "duct")]
struct Duct {
    #[param(relationship = PIERCES)]
    wall: Link<Wall>,
    radius: f64,
    #[param(relationship = MIRRORS)]
    twin: Option<Link<Duct>>,
}

impl Element for Duct {
    const MIGRATIONS: &[Migration] = &[|params| {
        let diameter = params.remove("diameter").and_then(|it| it.as_f64());
        params.insert("radius".into(), diameter.map(|it| it / 2.0).into());
        Ok(())
    }];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let place =
            DAffine3::from_translation(cx.get(self.wall)?.start.extend(0.0) + dvec3(1.0, 0.0, 0.0));
        let pipe = Recipe::extrusion(Profile::circle(DVec2::ZERO, self.radius), 0.0, 4.0);
        Ok(Description::at(place).part(Part::new("body", pipe)))
    }
}

fn engine_with<T: Element>(document: Document) -> Engine {
    Engine::new(
        (CorbelPlugins, |app: &mut App| _ = app.add_element::<T>()),
        document,
    )
}

fn with_duct<T: Element>(size: &str, value: f64) -> Site {
    let mut site = Site::start(engine_with::<T>(Document::in_memory().unwrap()));
    site.run(wall("a", [0.0, 0.0], [5.0, 0.0]));
    site.run(
        Command::create("duct")
            .with_mark("duct")
            .with("wall", "a")
            .with(size, value),
    );
    site
}

#[test]
fn a_plugins_relationship_cuts_follows_and_cascades() {
    let mut site = with_duct::<Duct>("radius", 0.05);
    assert_near(
        site.volume(&["a"]),
        3.0 - std::f64::consts::PI * 0.05 * 0.05 * 3.0,
    );
    site.run(Command::move_by(["a"], dvec2(2.0, 0.0)));
    assert_near(site.element("duct").bounds.unwrap()[0][0], 2.95);
    site.run(Command::delete(["a"]));
    assert!(!site.has("duct"));
}

#[test]
fn a_cycle_of_relationships_ends() {
    let mut site = with_duct::<Duct>("radius", 0.05);
    site.run(
        Command::create("duct")
            .with_mark("b")
            .with("wall", "a")
            .with("radius", 0.02)
            .with("twin", "duct"),
    );
    site.run(Command::set("duct").with("twin", "b"));
    site.run(Command::delete(["b"]));
    assert!(!site.has("duct"));
}

#[test]
fn an_older_element_is_migrated_and_a_newer_or_unknown_one_is_kept_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ducts.corbel");
    with_duct::<OldDuct>("diameter", 0.1)
        .0
        .project()
        .document()
        .save_copy(&path)
        .unwrap();
    let open = || Document::open(&path).unwrap();

    let mut current = Site(engine_with::<Duct>(open()));
    assert_eq!(current.param("duct", "radius"), json!(0.05));
    current.run(Command::set("duct").with("radius", 0.06));
    let wanted = current.element("duct");

    for code in [Code::NEWER_VERSION, Code::UNKNOWN_KIND] {
        let mut site = Site(match code {
            Code::NEWER_VERSION => engine_with::<OldDuct>(open()),
            _ => Engine::new(CorbelPlugins, open()),
        });
        assert_eq!(site.diagnostics("duct"), [code]);
        site.refuse(Command::set("duct").with("name", "Mine"), code);
        site.refuse(Command::move_by(["duct"], DVec2::X), code);
        site.run(Command::set("a").with("name", code.as_str()));
    }
    assert_eq!(Site(engine_with::<Duct>(open())).element("duct"), wanted);
}

#[test]
fn the_invariant_check_catches_a_kind_that_reads_what_it_did_not_declare() {
    #[derive(Contract, Clone, PartialEq)]
    #[contract(kind = "spy")]
    struct Spy {
        target: String,
    }

    impl Element for Spy {
        fn describe(&self, cx: Context<'_>) -> Result<Description> {
            let wall: &Wall = cx.get(Link::new(self.target.parse()?))?;
            Ok(Description::default().quantity("x", wall.end.x, Unit::Length))
        }
    }

    let mut site = Site::start(engine_with::<Spy>(Document::in_memory().unwrap()));
    site.run(wall("a", [0.0, 0.0], [5.0, 0.0]));
    let target = site.id("a").to_string();
    site.run(Command::create("spy").with_mark("s").with("target", target));
    site.0
        .execute(&Command::set("a").with("end", [6, 0]))
        .unwrap();
    assert_eq!(
        site.0.project().broken_invariants().unwrap(),
        ["spy s has stale recipes"]
    );
}

const HANGS_IN: Relationship =
    Relationship::new("hangs_in", OnDelete::Cascade, OnChange::Rebuild).cutting();

/// It lives in a wall or in another hook, and reads nothing of either.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "hook")]
struct Hook {
    #[param(relationship = HANGS_IN)]
    wall: Option<Link<Wall>>,
    #[param(relationship = HANGS_IN)]
    hook: Option<Link<Hook>>,
}

impl Element for Hook {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        Ok(Description::default().snap(Snap::point(dvec3(9.0, 9.0, 0.0))))
    }
}

#[test]
fn snaps_change_level_along_a_chain_of_hosts_that_passes_on_no_other_change() {
    let mut site = Site::start(engine_with::<Hook>(Document::in_memory().unwrap()));
    site.run(wall("a", [0.0, 0.0], [5.0, 0.0]));
    for (mark, kind, host) in [("b", "wall", "a"), ("c", "hook", "b"), ("d", "hook", "c")] {
        site.run(Command::create("hook").with_mark(mark).with(kind, host));
    }
    site.run(Command::set("a").with("level", "upper"));
    let hooks = ["ground", "upper"].map(|mark| {
        let (level, around) = (site.id(mark), [8.0, 10.0].map(DVec2::splat));
        site.0.project().snaps_near([Some(level)], around).count()
    });
    assert_eq!(hooks, [0, 3]);
}
