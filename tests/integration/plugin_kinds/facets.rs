//! Kinds that work together through a facet, without naming each other.

use std::{fs, path::Path};

use corbel::{prelude::*, scene::AddKind};

use crate::site::*;

trait Carries {
    fn top(&self) -> DVec3;
}

impl Facet for dyn Carries {
    const NAME: &str = "carrier";
}

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "mast")]
struct Mast {
    tip: DVec3,
}

impl Carries for Mast {
    fn top(&self) -> DVec3 {
        self.tip
    }
}

impl Element for Mast {
    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn Carries>(|mast| mast);
    }
}

impl Carries for Wall {
    fn top(&self) -> DVec3 {
        self.start.extend(3.0)
    }
}

const STANDS_ON: Relationship =
    Relationship::new("stands_on", OnDelete::Cascade, OnChange::Redefine);

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "beacon")]
struct Beacon {
    #[param(relationship = STANDS_ON, offering = dyn Carries)]
    on: Id,
}

impl Element for Beacon {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let carrier = cx.facet::<dyn Carries>(self.on);
        let top = carrier
            .ok_or_else(|| Error::invalid("nothing carries it"))?
            .top();
        let lamp = Part::new("lamp", Recipe::cuboid(DVec3::ZERO, DVec3::ONE));
        Ok(Description::at(DAffine3::from_translation(top)).part(lamp))
    }
}

fn harbour() -> Site {
    // The wall gets its facet before it is added itself.
    let kinds = |app: &mut App| {
        app.add_element::<Mast>().add_element::<Beacon>();
        app.add_facets::<Wall>(|facets| _ = facets.offer::<dyn Carries>(|wall| wall));
    };
    let mut site = Site::start(Engine::new(
        (kinds, CorbelPlugins),
        Document::in_memory().unwrap(),
    ));
    site.run(
        Command::create("mast")
            .with_mark("m")
            .with("tip", [1, 2, 9]),
    );
    site.run(wall("w", [5.0, 0.0], [9.0, 0.0]));
    site.run(Command::create("beacon").with_mark("b").with("on", "m"));
    site
}

#[test]
fn a_link_leads_to_any_kind_that_offers_its_facet_and_follows_it() {
    let mut site = harbour();
    site.assert_bounds("b", [[1.0, 2.0, 9.0], [2.0, 3.0, 10.0]]);
    site.run(Command::set("b").with("on", "w"));
    site.run(Command::move_by(["w"], dvec2(0.0, 1.0)));
    site.assert_bounds("b", [[5.0, 1.0, 3.0], [6.0, 2.0, 4.0]]);
    assert_eq!(site.diagnostics("b"), []);
}

#[test]
fn links_and_tools_take_no_other_kind() {
    let mut site = harbour();
    let error = site.refuse(
        Command::set("b").with("on", "ground"),
        Code::INVALID_PARAMETER,
    );
    assert!(
        error.message().ends_with("level ground is no carrier"),
        "{error}"
    );
    let step = Step::on_facet::<dyn Carries>("Click a carrier");
    let ids = ["m", "w", "b", "ground"].map(|mark| site.id(mark));
    let accepted = ids.map(|id| step.accepts(site.0.project(), id));
    assert_eq!(accepted, [true, true, false, false]);
}

#[test]
#[should_panic(expected = "two plugins define the facet `carrier`")]
fn two_facets_cannot_share_a_name() {
    trait Other {}
    impl Other for Wall {}
    impl Facet for dyn Other {
        const NAME: &str = "carrier";
    }
    let mut app = App::empty();
    app.add_element::<Mast>();
    app.add_facets::<Wall>(|facets| _ = facets.offer::<dyn Other>(|wall| wall));
}

#[test]
fn the_engine_names_rooms_ifc_and_paper_only_in_their_facets() {
    fn check(folder: &Path) -> usize {
        const FOREIGN: [&str; 7] = [
            "Space",
            "Footprint",
            "Soffit",
            "Ifc",
            "Symbol",
            "Sight",
            "Figure",
        ];
        let check_entry = |path: &Path| {
            if path.is_dir() {
                return check(path);
            }
            let text = fs::read_to_string(path).unwrap();
            let mut words = text.split(|letter: char| !letter.is_alphanumeric());
            let found = words.find(|word| FOREIGN.iter().any(|it| word.starts_with(it)));
            assert_eq!(found, None, "in {}", path.display());
            1
        };
        let entries = fs::read_dir(folder).unwrap();
        entries.map(|it| check_entry(&it.unwrap().path())).sum()
    }
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("engine/scene/src");
    for core in [
        "command", "generate", "history", "index", "kind", "pipeline", "project",
    ] {
        assert!(check(&source.join(core)) > 0);
    }
}
