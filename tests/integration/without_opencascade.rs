//! Ordinary buildings, in a program that has no modeller.

use std::{
    f64::consts::PI,
    sync::{Arc, Mutex},
};

use corbel::{
    elements::StressGrid,
    kernel::{
        GeometryError, Modeller, Recipe, Solid,
        modeller::{NoModeller, default_modeller},
    },
    model::Moment,
    prelude::*,
    scene::ProjectModeller,
};

use crate::site::*;

/// Two storeys of layered walls, one of them curved and one askew, which meet and cross under a
/// hipped roof. Round columns stand in walls and under a floor with holes, pass through the roof,
/// and meet a round beam.
const BLOCK: &str = r#"
{"op":"create","kind":"material","mark":"brick","params":{"name":"Brick","color":[0.6,0.3,0.2]}}
{"op":"create","kind":"material","mark":"wool","params":{"name":"Wool","color":[0.9,0.8,0.4]}}
{"op":"create","kind":"level","mark":"eaves","params":{"elevation":6}}
{"op":"create","kind":"wall_type","mark":"cavity","params":{"height":3,"layers":[{"thickness":0.1,"material":"brick"},{"thickness":0.08,"material":"wool"},{"thickness":0.12,"material":"brick"}]}}
{"op":"create","kind":"roof_type","mark":"tiles","params":{"thickness":0.2}}
{"op":"create","kind":"column_type","mark":"round","params":{"profile":{"shape":"circle","diameter":0.3},"height":3}}
{"op":"create","kind":"beam_type","mark":"pole","params":{"profile":{"shape":"circle","diameter":0.2}}}
{"op":"create","kind":"roof","mark":"roof","params":{"type":"tiles","level":"eaves","boundary":[[-1,0],[15,0],[15,10],[-1,10]],"slopes":[25,null,25,35],"overhang":0.5}}
{"op":"create","kind":"wall","mark":"south","params":{"type":"cavity","level":"upper","start":[0,0],"end":[12,0],"roof":"roof"}}
{"op":"create","kind":"wall","mark":"bow","params":{"type":"cavity","level":"upper","start":[12,0],"end":[12,10],"through":[14.5,5],"roof":"roof"}}
{"op":"create","kind":"wall","mark":"north","params":{"type":"cavity","level":"upper","start":[12,10],"end":[-1,10],"roof":"roof"}}
{"op":"create","kind":"wall","mark":"skew","params":{"type":"cavity","level":"upper","start":[-1,10],"end":[0,0],"roof":"roof"}}
{"op":"create","kind":"wall","mark":"party","params":{"type":"cavity","level":"upper","start":[12,0],"end":[12,10],"roof":"roof"}}
{"op":"create","kind":"wall","mark":"spine","params":{"type":"cavity","level":"upper","start":[-0.4,4],"end":[12,4],"roof":"roof"}}
{"op":"create","kind":"wall","mark":"across","params":{"type":"thin","level":"upper","start":[5,0],"end":[6,10],"roof":"roof"}}
{"op":"create","kind":"window","params":{"type":"square","host":"bow","position":0.4}}
{"op":"create","kind":"door","params":{"type":"single","host":"spine","position":0.2}}
{"op":"create","kind":"room","params":{"name":"Attic","level":"upper","at":[9,7]}}
{"op":"create","kind":"wall","mark":"below","params":{"type":"cavity","level":"ground","start":[0,0],"end":[12,0]}}
{"op":"create","kind":"column","mark":"flush","params":{"type":"round","level":"ground","at":[3,0],"cuts":["below"]}}
{"op":"create","kind":"column","mark":"proud","params":{"type":"round","level":"ground","at":[6,0.1],"cuts":["below"]}}
{"op":"create","kind":"column","mark":"free","params":{"type":"round","level":"ground","at":[8,6]}}
{"op":"create","kind":"floor","params":{"type":"slab","level":"upper","boundary":[[0,0],[12,0],[12,10],[-1,10]],"holes":[[[8,6],[9,6],[9,7],[8,7]],[[2,6],[3,6],[3,7],[2,7]]],"cuts":["below","flush","proud","free"]}}
{"op":"create","kind":"column","params":{"type":"round","level":"eaves","at":[9,5.05],"cuts":["roof"]}}
{"op":"create","kind":"beam","params":{"type":"pole","level":"upper","start":[2,7,2],"end":[10,8,2.5],"cuts":["across"]}}
{"op":"create","kind":"column","mark":"post","params":{"type":"round","level":"ground","at":[20,5]}}
{"op":"create","kind":"beam","mark":"tie","params":{"type":"pole","level":"ground","start":[20,5,2],"end":[23,9,2],"cuts":["post"]}}
"#;

/// A cone, which is free-form.
const FINIAL: &str = r#"
{"op":"create","kind":"sketch","mark":"half","params":{"level":"ground","origin":[20,0],"upright":true,"points":{"a":[0,0],"b":[1,0],"c":[0,2]},"curves":{"ab":{"line":["a","b"]},"bc":{"line":["b","c"]},"ca":{"line":["c","a"]}}}}
{"op":"create","kind":"revolve","params":{"sketch":"half","degrees":360,"axis":"ca"}}
"#;

fn without_modeller(script: &str) -> Site {
    let refuse_all = |app: &mut App| _ = app.insert_resource(ProjectModeller(Arc::new(NoModeller)));
    let mut engine = Engine::new((CorbelPlugins, refuse_all), Document::in_memory().unwrap());
    let script = Script::parse(script).unwrap();
    engine.project_mut().run(&script).unwrap();
    Site(engine)
}

#[test]
fn the_sample_house_and_a_block_are_built_whole() {
    let house = include_str!("../../examples/house.jsonl");
    for script in [house, &[START, BLOCK].concat()] {
        let mut site = without_modeller(script);
        let diagnostics = site.report().diagnostics;
        assert!(diagnostics.is_empty(), "{diagnostics:?}");
        assert_eq!(site.0.project().kernel_stats().occt_builds, 0);
    }
}

#[test]
fn a_column_at_the_corner_of_a_hole_keeps_a_quarter_of_its_head() {
    let mut site = without_modeller(&[START, BLOCK].concat());
    let section = PI * 0.15 * 0.15;
    assert_near(site.volume(&["free"]), section * (2.75 + 0.25 / 4.0));
}

#[test]
fn a_round_beam_takes_its_share_of_a_round_column() {
    let mut site = without_modeller(&[START, BLOCK].concat());
    // Each upright slice along the beam is a rectangle, from the column's axis to its face.
    let slice = |step: i32| {
        let (sin, cos) = ((f64::from(step) + 0.5) * PI / 1000.0).sin_cos();
        let (aside, height) = (0.1 * cos, 0.2 * sin);
        height * (0.15 * 0.15 - aside * aside).sqrt() * 0.1 * sin * PI / 1000.0
    };
    let hole: f64 = (0..1000).map(slice).sum();
    assert_near(site.volume(&["post"]), PI * 0.15 * 0.15 * 3.0 - hole);
}

#[test]
fn a_free_form_feature_is_refused_for_want_of_opencascade() {
    let mut site = without_modeller(START);
    let refusal = site.0.project_mut().run(&Script::parse(FINIAL).unwrap());
    let message = refusal.err().unwrap().to_string();
    assert!(message.contains("needs OpenCascade"), "{message}");
}

/// Notes the key of each solid that it is asked for.
struct Watched(Arc<dyn Modeller>, Mutex<Vec<u128>>);

impl Modeller for Watched {
    fn build(&self, recipe: &Recipe) -> std::result::Result<Solid, GeometryError> {
        self.1.lock().unwrap().push(recipe.key());
        self.0.build(recipe)
    }
}

#[test]
fn a_large_project_asks_once_for_its_free_form_feature_whether_or_not_it_gets_it() {
    let mut site = Site::new();
    let mut project = site.0.project_mut();
    project
        .execute_all(StressGrid::new(10, 10).commands().unwrap())
        .unwrap();
    let marked = FINIAL.replace(r#""revolve","#, r#""revolve","mark":"cone","#);
    project.run(&Script::parse(&marked).unwrap()).unwrap();
    let document = site.0.project().document();
    for (modeller, works) in [(default_modeller(), true), (Arc::new(NoModeller), false)] {
        let watched = Arc::new(Watched(modeller, Mutex::default()));
        let resource = ProjectModeller(watched.clone());
        let plugin = move |app: &mut App| _ = app.insert_resource(resource.clone());
        let copy = document
            .branch(&Moment::Step(document.last_step()))
            .unwrap();
        let mut opened = Site(Engine::new((CorbelPlugins, plugin), copy));
        let volume = opened.element("cone").volume;
        assert_eq!(watched.1.lock().unwrap().len(), 1);
        assert_eq!(opened.diagnostics("cone").is_empty(), works);
        assert_eq!(volume.is_some(), works);
        (volume.into_iter()).for_each(|it| assert_near(it, 2.0 * PI / 3.0));
        opened.assert_sound();
    }
}
