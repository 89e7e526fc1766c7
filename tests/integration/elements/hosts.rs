//! Openings in a kind from outside the standard ones, which offers the host facet.

use corbel::{
    authoring::Event,
    elements::{Host, Upright},
    kernel::plan::Bow,
    prelude::*,
    scene::Facets,
};
use serde_json::json;

use crate::{hand::Hand, site::*, survey::create};

const THICKNESS: f64 = 0.1;
const HEIGHT: f64 = 2.5;

/// A straight panel. It has no reach, and does not check its own length.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "panel")]
struct Panel {
    #[param(relationship = Relationship::ON_LEVEL)]
    level: Link<Level>,
    start: DVec2,
    end: DVec2,
}

impl Host for Panel {
    fn line(&self) -> Bow {
        let Self { start, end, .. } = *self;
        let sweep = 0.0;
        Bow { start, end, sweep }
    }

    fn upright(&self, cx: Context<'_>) -> Result<Upright> {
        let level = cx.get(self.level)?.elevation;
        Ok(Upright::new(self.line(), THICKNESS, level, HEIGHT))
    }
}

impl Element for Panel {
    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn Host>(|panel| panel);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (ahead, half) = (self.end - self.start, THICKNESS / 2.0);
        let foot = self.start.extend(cx.get(self.level)?.elevation);
        let frame = DAffine3::from_translation(foot) * DAffine3::from_rotation_z(ahead.to_angle());
        let length = ahead.length().max(THICKNESS);
        let body = Recipe::cuboid(dvec3(0.0, -half, 0.0), dvec3(length, half, HEIGHT));
        Ok(Description::at(frame).part(Part::new("body", body)))
    }

    fn grips(&self, _: Context<'_>) -> Vec<Grip> {
        vec![Grip::in_plan(self.start.extend(0.0))]
    }

    fn drag(&mut self, _: usize, to: Pick, _: Context<'_>) {
        self.start = to.point.truncate();
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        (self.start, self.end) = (motion.apply(self.start), motion.apply(self.end));
    }
}

/// A panel that openings in its neighbours can find.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "kerb")]
struct Kerb {
    height: f64,
}

impl Host for Kerb {
    fn line(&self) -> Bow {
        let (start, end, sweep) = (DVec2::ZERO, dvec2(4.0, 0.0), 0.0);
        Bow { start, end, sweep }
    }

    fn upright(&self, _: Context<'_>) -> Result<Upright> {
        Ok(Upright::new(self.line(), 0.3, 0.0, self.height))
    }
}

impl Kerb {
    fn bounds(&self) -> Aabb {
        let (min, max) = (dvec3(0.0, -0.15, 0.0), dvec3(4.0, 0.15, self.height));
        Aabb { min, max }
    }
}

impl Element for Kerb {
    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn Host>(|kerb| kerb);
    }

    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let Aabb { min, max } = self.bounds();
        Ok(Description::default().part(Part::new("body", Recipe::cuboid(min, max))))
    }

    fn reach(&self, _: Context<'_>) -> Option<Aabb> {
        Some(self.bounds())
    }
}

pub(crate) fn engine(document: Document) -> Engine {
    let kinds = |app: &mut App| _ = app.add_element::<Panel>().add_element::<Kerb>();
    Engine::new((CorbelPlugins, kinds), document)
}

/// The panel `panel`, from the origin 4 m along x.
fn panel() -> Site {
    let mut site = Site::start(engine(Document::in_memory().unwrap()));
    let params = json!({"level": "ground", "start": [0, 0], "end": [4, 0]});
    site.run(create("panel", "panel", params));
    site
}

/// The same, with the 1 m square window `window` in its middle.
pub(crate) fn glazed_panel() -> Site {
    let mut site = panel();
    site.run(window("window", "panel", 0.5));
    site
}

/// The volume of a panel of this length, less holes of this area.
fn volume(length: f64, holes: f64) -> f64 {
    (length * HEIGHT - holes) * THICKNESS
}

#[test]
fn a_script_puts_each_kind_of_opening_in_a_panel() {
    let mut site = panel();
    let script = r#"
{"op":"create","kind":"window","mark":"window","params":{"type":"square","host":"panel","position":0.5}}
{"op":"create","kind":"door","mark":"door","params":{"type":"single","host":"panel","position":0.15}}
{"op":"create","kind":"opening","mark":"hatch","params":{"host":"panel","position":0.85,"width":0.5,"height":0.4}}"#;
    (site.0.project_mut().run(&Script::parse(script).unwrap())).unwrap();
    site.0.project_mut().rebuild();
    site.assert_sound();
    assert_near(site.volume(&["panel"]), volume(4.0, 1.0 + 2.0 + 0.2));
    site.assert_bounds("window", [[1.5, -0.04, 0.9], [2.5, 0.04, 1.9]]);
    // A door's frame lines the whole thickness.
    site.assert_bounds("door", [[0.1, -0.05, 0.0], [1.1, 0.05, 2.0]]);
    for mark in ["panel", "window", "door", "hatch"] {
        assert_eq!(site.diagnostics(mark), [], "{mark}");
    }
}

#[test]
fn the_window_tool_and_the_windows_handle_work_on_a_panel() {
    let mut hand = Hand::over(panel());
    hand.tool("Window").click(1.0, 0.0).send(Event::Escape);
    let [window] = &hand.stored("window")[..] else {
        panic!("there should be one window");
    };
    let (mut site, id) = (hand.site, window.id.to_string());
    assert_near(site.volume(&["panel"]), volume(4.0, 1.0));
    site.assert_bounds(&id, [[0.5, -0.04, 0.9], [1.5, 0.04, 1.9]]);

    // It stops at the panel's end.
    site.drag(&id, 0, [9.0, 0.0, 0.0]);
    site.assert_bounds(&id, [[3.0, -0.04, 0.9], [4.0, 0.04, 1.9]]);
}

#[test]
fn a_window_goes_with_its_panel_and_stays_while_that_is_stretched() {
    let mut site = glazed_panel();
    site.run(Command::move_by(["panel"], dvec2(1.0, 2.0)));
    site.assert_bounds("window", [[2.5, 1.96, 0.9], [3.5, 2.04, 1.9]]);

    site.drag("panel", 0, [-4.0, 0.0, 0.0]);
    site.assert_bounds("window", [[2.5, 1.96, 0.9], [3.5, 2.04, 1.9]]);
    assert_eq!(site.param("window", "position"), 0.75);
    assert_near(site.volume(&["panel"]), volume(8.0, 1.0));

    // Moved alone, it slides along the panel.
    site.run(Command::move_by(["window"], dvec2(-2.0, 5.0)));
    site.run(Command::set("ground").with("elevation", 1.0));
    site.assert_bounds("window", [[0.5, 1.96, 1.9], [1.5, 2.04, 2.9]]);
}

#[test]
fn a_window_is_deleted_with_its_panel_and_both_come_back() {
    let mut site = glazed_panel();
    let before = site.report().elements;
    site.run(Command::delete(["panel"]));
    assert!(!site.has("window"));
    site.run(Command::undo());
    assert_eq!(site.report().elements, before);
    site.run(Command::undo());
    assert_near(site.volume(&["panel"]), volume(4.0, 0.0));
}

#[test]
fn a_window_from_one_copy_lands_in_the_panel_that_another_has_moved() {
    let (folder, mut ours) = (tempfile::tempdir().unwrap(), panel());
    let path = folder.path().join("copy.corbel");
    ours.0.project().document().save_copy(&path).unwrap();
    let mut theirs = Site(engine(Document::open(&path).unwrap()));
    ours.run(Command::move_by(["panel"], dvec2(0.0, 3.0)));
    theirs.run(window("window", "panel", 0.5));
    ours.take_from(&mut theirs);
    theirs.take_from(&mut ours);
    for site in [&mut ours, &mut theirs] {
        site.assert_bounds("window", [[1.5, 2.96, 0.9], [2.5, 3.04, 1.9]]);
        assert_near(site.volume(&["panel"]), volume(4.0, 1.0));
        assert_eq!(site.diagnostics("window"), []);
    }
}

#[test]
fn openings_in_a_panel_must_fit_and_are_warned_of_overlaps() {
    let mut site = glazed_panel();
    site.refuse(window("wide", "panel", 0.95), Code::DOES_NOT_FIT);
    let high = Command::set("window").with("sill_height", 1.6);
    let error = site.refuse(high, Code::DOES_NOT_FIT).to_string();
    assert!(error.contains("0.1") && error.contains("above"), "{error}");

    site.run(window("second", "panel", 0.625));
    for mark in ["window", "second"] {
        assert_eq!(site.diagnostics(mark), [Code::new("openings_overlap")]);
    }
    assert_near(site.volume(&["panel"]), volume(4.0, 1.5));
}

#[test]
fn a_door_in_a_wall_passes_through_another_kind_of_host_under_it() {
    let mut site = Site::start(engine(Document::in_memory().unwrap()));
    site.run(create("kerb", "kerb", json!({"height": 0.5})));
    site.run(wall("wall", [0.0, 0.0], [4.0, 0.0]).with("base_offset", 0.5));
    let params = json!({"type": "single", "host": "wall", "position": 0.5, "sill_height": 0});
    site.run(create("door", "door", params));
    assert_near(site.volume(&["kerb"]), 3.0 * 0.5 * 0.3);
    assert_near(site.volume(&["wall"]), (4.0 * 3.0 - 1.5) * 0.2);
}

#[test]
fn what_is_no_host_is_refused() {
    let mut site = glazed_panel();
    site.run(floor("floor", json!([[0, 0], [4, 0], [4, 4]])));
    for command in [
        window("skylight", "floor", 0.5),
        Command::set("window").with("host", "floor"),
    ] {
        let error = site.refuse(command, Code::INVALID_PARAMETER).to_string();
        let names = ["`host`", "floor", "wall"];
        assert!(names.iter().all(|it| error.contains(it)), "{error}");
    }
}

#[test]
fn a_host_with_no_length_is_an_error_of_its_openings() {
    let mut site = glazed_panel();
    site.run(Command::set("panel").with("end", [0.0, 0.0]));
    assert_eq!(site.diagnostics("window"), [Code::INVALID_PARAMETER]);
    let error = site.refuse(window("second", "panel", 0.5), Code::INVALID_PARAMETER);
    assert!(error.to_string().contains("needs a length"), "{error}");
}
