//! A project to test on, with two levels and a few types.

use corbel::{
    model::{Code, Error, Value},
    prelude::*,
    scene::{ElementReport, Report},
};
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

pub(crate) const START: &str = r#"
{"op":"create","kind":"level","mark":"ground","params":{"elevation":0}}
{"op":"create","kind":"level","mark":"upper","params":{"elevation":3}}
{"op":"create","kind":"wall_type","mark":"thin","params":{"thickness":0.1,"height":3}}
{"op":"create","kind":"wall_type","mark":"plain","params":{"thickness":0.2,"height":3}}
{"op":"create","kind":"wall_type","mark":"thick","params":{"thickness":0.4,"height":3}}
{"op":"create","kind":"window_type","mark":"square","params":{"width":1,"height":1}}
{"op":"create","kind":"door_type","mark":"single","params":{"width":1,"height":2}}
{"op":"create","kind":"floor_type","mark":"slab","params":{"thickness":0.25}}
"#;

/// The same cases on every run. `PROPTEST_CASES` asks for more.
pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases: std::env::var("PROPTEST_CASES").map_or(cases, |it| it.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn wall(mark: &str, start: [f64; 2], end: [f64; 2]) -> Command {
    let wall = Command::create("wall")
        .with_mark(mark)
        .with("type", "plain")
        .with("level", "ground");
    wall.with("start", start).with("end", end)
}

pub(crate) fn window(mark: &str, host: &str, position: f64) -> Command {
    let window = Command::create("window")
        .with_mark(mark)
        .with("type", "square");
    window.with("host", host).with("position", position)
}

pub(crate) fn floor(mark: &str, boundary: Value) -> Command {
    let floor = Command::create("floor")
        .with_mark(mark)
        .with("type", "slab");
    floor.with("level", "ground").with("boundary", boundary)
}

#[track_caller]
pub(crate) fn assert_near(got: f64, wanted: f64) {
    assert!(
        (got - wanted).abs() <= 1e-7 * wanted.abs().max(1.0),
        "{got} is not {wanted}"
    );
}

pub(crate) struct Site(pub Engine);

impl Site {
    pub(crate) fn new() -> Self {
        Self::start(Engine::new(CorbelPlugins, Document::in_memory().unwrap()))
    }

    pub(crate) fn start(mut engine: Engine) -> Self {
        engine
            .project_mut()
            .run(&Script::parse(START).unwrap())
            .unwrap();
        engine.project_mut().forget_undo().unwrap();
        Self(engine)
    }

    pub(crate) fn with(commands: impl IntoIterator<Item = Command>) -> Self {
        let mut site = Self::new();
        commands.into_iter().for_each(|command| site.run(command));
        site
    }

    /// A 6 x 4 room of the walls `south`, `east`, `north` and `west`, with `floor` tied to them.
    pub(crate) fn room() -> Self {
        let marks = ["south", "east", "north", "west"];
        let corners = [[0.0, 0.0], [6.0, 0.0], [6.0, 4.0], [0.0, 4.0]];
        let walls = (0..4).map(|n| wall(marks[n], corners[n], corners[(n + 1) % 4]));
        let boundary = marks.map(|mark| json!({"wall": mark, "end": "start"}));
        Self::with(walls.chain([floor("floor", boundary.into())]))
    }

    /// Runs a command that must succeed and leave the invariants whole.
    #[track_caller]
    pub(crate) fn run(&mut self, command: Command) {
        self.0.execute(&command).unwrap();
        self.assert_sound();
    }

    /// Runs a command that must be refused with `code` and change nothing.
    #[track_caller]
    pub(crate) fn refuse(&mut self, command: Command, code: Code) -> Error {
        let before = self.report();
        let error = self.0.execute(&command).unwrap_err();
        assert_eq!(error.code(), code, "{error}");
        assert_eq!(self.report(), before);
        self.assert_sound();
        error
    }

    pub(crate) fn broken_invariants(&mut self) -> Vec<String> {
        let project = self.0.project();
        // The index of snaps is kept, and so checked, once something has asked it.
        drop(project.snaps_near([None], [DVec2::ZERO; 2]));
        project.broken_invariants().unwrap()
    }

    #[track_caller]
    pub(crate) fn assert_sound(&mut self) {
        assert_eq!(self.broken_invariants(), [""; 0]);
    }

    pub(crate) fn report(&mut self) -> Report {
        self.0.project().report()
    }

    #[track_caller]
    pub(crate) fn id(&mut self, mark: &str) -> Id {
        self.0.project().find(mark).unwrap()
    }

    pub(crate) fn has(&mut self, mark: &str) -> bool {
        self.0.project().find(mark).is_ok()
    }

    #[track_caller]
    pub(crate) fn element(&mut self, mark: &str) -> ElementReport {
        let id = self.id(mark);
        self.0.project().element_report(id).unwrap()
    }

    #[track_caller]
    pub(crate) fn param(&mut self, mark: &str, name: &str) -> Value {
        self.element(mark).params.remove(name).unwrap_or_default()
    }

    #[track_caller]
    pub(crate) fn volume(&mut self, marks: &[&str]) -> f64 {
        marks
            .iter()
            .map(|mark| self.element(mark).volume.unwrap())
            .sum()
    }

    pub(crate) fn diagnostics(&mut self, mark: &str) -> Vec<Code> {
        let id = self.id(mark);
        self.0
            .project()
            .diagnostic_reports(id)
            .map(|it| it.code)
            .collect()
    }
}
