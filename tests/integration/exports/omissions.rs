//! An export says what it lacks.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use bevy_app::App;
use corbel::{
    agent::{Session, Settings},
    elements::Wall,
    exchange,
    kernel::{
        GeometryError, Modeller, Solid,
        modeller::{NoModeller, default_modeller},
    },
    prelude::*,
    scene::ProjectModeller,
};
use serde_json::json;

use crate::{program::Desk, site::*};

const PIERCES: Relationship =
    Relationship::new("pierces", OnDelete::Cascade, OnChange::Redefine).cutting();

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "vent")]
struct Vent {
    #[param(relationship = PIERCES)]
    wall: Link<Wall>,
}

impl Element for Vent {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        Ok(Description::default().part(Part::new("body", Recipe::cuboid(-DVec3::ONE, DVec3::ONE))))
    }
}

const UNKNOWN: &str = "vent u and vent v are missing from the file, and any holes that they would \
    cut in wall a are closed, since this program does not know the kind \"vent\"";
const UNBUILT: &str = ", and its hole in wall b is closed, since it cannot be built: ";

/// A folder with `p.corbel`, which has two vents of a plugin and a window that is above its wall.
fn desk() -> Desk {
    let plugin = |app: &mut App| _ = app.add_element::<Vent>();
    let mut site = Site::start(Engine::new(
        (CorbelPlugins, plugin),
        Document::in_memory().unwrap(),
    ));
    let vent = |mark| Command::create("vent").with_mark(mark).with("wall", "a");
    for command in [
        wall("a", [0.0, 0.0], [5.0, 0.0]),
        wall("b", [0.0, 4.0], [5.0, 4.0]),
        vent("u"),
        vent("v"),
        window("n", "b", 0.5),
        Command::set("b").with("height", 1),
    ] {
        site.run(command);
    }
    let desk = Desk::new();
    let path = desk.0.path().join("p.corbel");
    site.0.project().document().save_copy(&path).unwrap();
    desk
}

#[track_caller]
fn assert_told(warnings: &str) {
    assert!(
        warnings.contains(UNKNOWN) && warnings.contains("window n ") && warnings.contains(UNBUILT),
        "{warnings}"
    );
}

#[test]
fn every_format_but_the_project_s_own_text_tells_of_unknown_and_unbuilt_elements() {
    let desk = desk();
    let document = Document::open(&desk.0.path().join("p.corbel")).unwrap();
    let (mut engine, mut sound) = (Engine::new(CorbelPlugins, document), Site::room());
    for &extension in exchange::EXPORTS {
        let path = desk.0.path().join("out").with_extension(extension);
        let warnings = exchange::export_view(engine.project(), &path, None).unwrap();
        match extension {
            "ron" => assert_eq!(warnings, [""; 0]),
            _ => assert_told(&warnings.join("\n")),
        }
        assert_eq!(exchange::omissions(sound.0.project(), &path), [""; 0]);
    }
}

#[test]
fn the_program_and_the_tools_pass_that_on_for_models_and_schedules() {
    let desk = desk();
    for arguments in ["out.obj", "out.csv --schedule materials"] {
        let output = desk.attempt(&format!("export p.corbel {arguments}"), "");
        assert!(output.status.success());
        assert_told(&String::from_utf8_lossy(&output.stderr));
    }
    let mut settings = Settings::default();
    settings.file = Some(desk.0.path().join("p.corbel"));
    let mut session = Session::open(CorbelPlugins, settings).unwrap();
    for (name, schedule) in [("out.ifc", None), ("out.csv", Some("windows"))] {
        let arguments = json!({"path": desk.0.path().join(name), "schedule": schedule});
        let reply = session.call("export", &arguments).unwrap().data;
        let warnings: Vec<String> = serde_json::from_value(reply["warnings"].clone()).unwrap();
        assert_told(&warnings.join("\n"));
    }
}

#[test]
fn an_ifc_export_fails_if_it_needs_the_modeller_and_that_is_gone() {
    /// Works until it is told not to.
    #[derive(Default)]
    struct Fickle(AtomicBool);

    impl Modeller for Fickle {
        fn build(&self, recipe: &Recipe) -> Result<Solid, GeometryError> {
            match self.0.load(Ordering::Relaxed) {
                true => NoModeller.build(recipe),
                false => default_modeller().build(recipe),
            }
        }
    }

    let fickle = Arc::new(Fickle::default());
    let modeller = ProjectModeller(fickle.clone());
    let plugin = move |app: &mut App| _ = app.insert_resource(modeller.clone());
    let mut site = Site::new();
    let script = r#"
        {"op":"create","kind":"wall","mark":"w","params":{"type":"plain","level":"ground","start":[-3,0],"end":[3,0]}}
        {"op":"create","kind":"sketch","mark":"s","params":{"level":"ground","points":{"p":[0.5,-1],"q":[1,-1],"r":[1,1]},"curves":{"a":{"line":["p","q"]},"b":{"line":["q","r"]},"c":{"line":["r","p"]}}}}
        {"op":"create","kind":"revolve","mark":"ring","params":{"sketch":"s","axis":"a","degrees":360}}
        {"op":"cut","cutter":"ring","targets":["w"]}
        {"op":"create","kind":"wall","mark":"v","params":{"type":"plain","level":"ground","start":[-3,-2],"end":[3,-2]}}
        {"op":"cut","cutter":"v","targets":["ring"]}"#;
    site.0
        .project_mut()
        .run(&Script::parse(script).unwrap())
        .unwrap();
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("a.corbel");
    site.0.project().document().save_copy(&saved).unwrap();
    let document = Document::open(&saved).unwrap();
    let mut site = Site(Engine::new((CorbelPlugins, plugin), document));
    site.assert_sound();

    // The opening in `w` is the whole ring, which the project has only with `v` cut from it.
    fickle.0.store(true, Ordering::Relaxed);
    let path = folder.path().join("out.ifc");
    let error = exchange::export(site.0.project(), &path).unwrap_err();
    assert!(error.message().contains("no modeller"), "{error}");
    assert!(!path.exists());

    fickle.0.store(false, Ordering::Relaxed);
    let ifc = site.exported_text("ifc");
    assert_eq!(ifc.matches("=IFCOPENINGELEMENT(").count(), 2);
}
