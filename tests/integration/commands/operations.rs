//! Operations that a plugin adds, on the public interface alone.

use corbel::{
    agent::{self, Session, Settings},
    prelude::*,
    scene::operation::{AddOperation, Fields, Operation, OperationContext},
};
use serde_json::json;

use crate::site::*;

/// Moves a wall square to its line.
#[derive(Fields)]
struct PushWall {
    /// The wall to move.
    wall: Link<Wall>,
    /// How far it goes to its right.
    #[param(range = Range::OFFSET)]
    by: f64,
}

impl Operation for PushWall {
    const OP: &str = "push_wall";
    const HELP: &str = "Moves a wall square to its line.";

    fn run(&self, context: &mut OperationContext<'_>) -> Result<()> {
        let wall = context.project().get::<Wall>(self.wall.id());
        let wall = wall.ok_or_else(|| Error::invalid("the wall cannot be read"))?;
        let right = -(wall.end - wall.start).normalize().perp();
        context.run(&Command::move_by([self.wall.id()], right * self.by))?;
        Ok(())
    }
}

/// Makes copies of an element, 2 m apart, for as long as their volume is within a budget.
#[derive(Fields)]
struct Repeat {
    element: Id,
    #[param(unit = Unit::Volume)]
    budget: f64,
    /// Refuses in the end, with these words.
    complaint: Option<String>,
}

impl Operation for Repeat {
    const OP: &str = "repeat";
    const HELP: &str = "Copies an element until a volume is used up.";

    fn run(&self, context: &mut OperationContext<'_>) -> Result<()> {
        let (mut last, mut left) = (self.element, self.budget);
        loop {
            let report = context.built().element_report(last);
            let volume = report.and_then(|it| it.volume).unwrap_or(f64::INFINITY);
            if volume > left {
                break;
            }
            left -= volume;
            last = context.run(&Command::copy([last], dvec2(0.0, 2.0), None))?[0];
        }
        context.warn(format!("{left:.1} is left"));
        let complaint = self.complaint.as_ref();
        complaint.map_or(Ok(()), |it| Err(Error::new(Code::new("complaint"), it)))
    }

    fn summary(&self, project: corbel::scene::ProjectRef<'_>) -> String {
        format!("Repeat {}", project.label(self.element))
    }
}

/// Runs the commands of a script, and takes no notice of their errors.
#[derive(Fields)]
struct Careless {
    script: String,
}

impl Operation for Careless {
    const OP: &str = "careless";
    const HELP: &str = "Runs a script.";

    fn run(&self, context: &mut OperationContext<'_>) -> Result<()> {
        let script = Script::parse_with(&self.script, context.project().operations())?;
        script.commands().iter().for_each(|it| _ = context.run(it));
        Ok(())
    }
}

/// Runs itself twice, whatever comes of the first time.
#[derive(Fields)]
struct Hydra {}

impl Operation for Hydra {
    const OP: &str = "hydra";
    const HELP: &str = "Never ends.";

    fn run(&self, context: &mut OperationContext<'_>) -> Result<()> {
        let again = Command::batch([Command::operation(self)]);
        context
            .run(&again)
            .or_else(|_| context.run(&again))
            .map(drop)
    }
}

fn plugin(app: &mut App) {
    app.add_operation::<PushWall>()
        .add_operation::<Repeat>()
        .add_operation::<Careless>()
        .add_operation::<Hydra>();
}

fn copy_of(site: &mut Site, author: &str, plugin: fn(&mut App)) -> Site {
    let document = site.0.project().document();
    let mut copy = document.branch(&document.last_step().into()).unwrap();
    copy.set_author(author);
    Site(Engine::new((CorbelPlugins, plugin), copy))
}

fn room() -> Site {
    copy_of(&mut Site::room(), "architect", plugin)
}

fn read(site: &mut Site, command: Value) -> Command {
    site.0.project().operations().read(&command).unwrap()
}

fn last_summary(site: &mut Site) -> String {
    let project = site.0.project();
    let mut steps = project.document().history(project.schemas()).unwrap();
    steps.pop().unwrap().summary
}

#[test]
fn an_operation_runs_in_a_script_and_in_its_batches() {
    let mut site = room();
    let text = r#"
        {"op":"push_wall","wall":"east","by":"150cm"}
        {"op":"batch","commands":[{"op":"set","element":"north","mark":"back"},{"op":"push_wall","wall":"back","by":1}]}"#;
    let script = Script::parse_with(text, site.0.project().operations()).unwrap();
    site.0.project_mut().run(&script).unwrap();
    assert_eq!(site.param("east", "end"), json!([7.5, 5.0]));
    assert_near(site.volume(&["floor"]), 7.5 * 5.0 * 0.25);
    site.run(Command::undo());
    assert_eq!(site.param("east", "end"), json!([7.5, 4.0]));

    let written = json!(script.commands()[0]);
    assert_eq!(
        written,
        json!({"op": "push_wall", "wall": "east", "by": "150cm"})
    );
    site.run(script.commands()[0].clone());
    assert_eq!(last_summary(&mut site), "Push wall");
}

#[test]
fn an_operation_sees_what_it_has_drafted_and_is_one_step() {
    let mut site = Site::with([wall("a", [0.0, 0.0], [5.0, 0.0])]);
    let mut site = copy_of(&mut site, "architect", plugin);
    let before = site.report();
    // Each wall is 5 x 0.2 x 3 m.
    let repeat = Command::operation(&Repeat {
        element: site.id("a"),
        budget: 10.0,
        complaint: None,
    });
    assert_eq!(
        site.0.project_mut().preview(&repeat).unwrap().created.len(),
        3
    );
    site.0.project_mut().end_preview();
    assert_eq!(site.report(), before);

    let outcome = site.0.execute(&repeat).unwrap();
    site.assert_sound();
    assert_eq!(outcome.warnings, ["1.0 is left"]);
    let project = site.0.project();
    let starts = outcome
        .created
        .iter()
        .map(|&it| project.get::<Wall>(it).unwrap().start.y);
    assert_eq!(Vec::from_iter(starts), [2.0, 4.0, 6.0]);
    assert_eq!(last_summary(&mut site), "Repeat wall a");
    site.run(Command::undo());
    assert_eq!(site.report(), before);
}

#[test]
fn an_operation_that_is_refused_leaves_nothing() {
    let mut site = room();
    let late = json!({"op": "repeat", "element": "north", "budget": 9, "complaint": "no"});
    let careless = |lines: &[Value]| {
        let script = String::from_iter(lines.iter().map(|it| format!("{it}\n")));
        json!({"op": "careless", "script": script})
    };
    let delete = |mark: &str| json!({"op": "delete", "elements": [mark]});
    let collapse = json!({"op": "set", "element": "south", "params": {"end": [0, 0]}});
    for (command, code) in [
        (late, Code::new("complaint")),
        (
            careless(&[delete("south"), delete("nothing")]),
            Code::UNKNOWN_ELEMENT,
        ),
        (
            careless(&[delete("south"), json!({"op": "undo"})]),
            Code::BAD_COMMAND,
        ),
        (careless(&[collapse]), Code::INVALID_PARAMETER),
        (
            json!({"op": "push_wall", "wall": "floor", "by": 1}),
            Code::INVALID_PARAMETER,
        ),
        (
            json!({"op": "push_wall", "wall": "east", "by": "far"}),
            Code::INVALID_PARAMETER,
        ),
        (json!({"op": "hydra"}), Code::LIMIT_EXCEEDED),
    ] {
        let command = read(&mut site, command);
        site.refuse(command, code);
    }
}

#[test]
fn a_mistake_in_a_script_names_its_line_and_what_was_meant() {
    let mut site = room();
    for (line, start, end) in [
        (
            r#"{"op":"push_wal"}"#,
            "unknown op `push_wal`",
            "did you mean `push_wall`?",
        ),
        (
            r#"{"op":"mvoe"}"#,
            "unknown op `mvoe`",
            "did you mean `move`?",
        ),
        (r#"{"op":"push_wall","wall":"a"}"#, "missing field", "`by`"),
        (
            r#"{"op":"push_wall","to":1}"#,
            "unknown field `to`",
            "`wall` or `by`",
        ),
        (
            r#"{"op":"delete","elements":"a"}"#,
            "`elements`",
            "a sequence",
        ),
        (r#"{"wall":"a"}"#, "missing field", "`op`"),
    ] {
        for text in [
            format!("\n{line}"),
            format!("\n{{\"op\":\"batch\",\"commands\":[{line}]}}"),
        ] {
            let error = Script::parse_with(&text, site.0.project().operations()).unwrap_err();
            let message = error.message();
            assert_eq!(error.code(), Code::BAD_COMMAND);
            assert!(
                message.starts_with(&format!("line 2: {start}")),
                "{message}"
            );
            assert!(message.ends_with(end), "{message}");
        }
    }
}

#[test]
fn a_program_without_the_plugin_refuses_its_operation() {
    let error = Site::room().refuse(Command::operation(&Hydra {}), Code::BAD_COMMAND);
    assert!(error.message().starts_with("unknown op `hydra`"), "{error}");
    assert!(Script::parse(r#"{"op":"hydra"}"#).is_err());
}

#[test]
#[should_panic(expected = "two plugins define the operation `move`")]
fn an_operation_cannot_take_the_name_of_another() {
    #[derive(Fields)]
    struct Move {}
    impl Operation for Move {
        const OP: &str = "move";
        const HELP: &str = "Does nothing.";
        fn run(&self, _: &mut OperationContext<'_>) -> Result<()> {
            Ok(())
        }
    }
    App::empty().add_operation::<Move>();
}

/// Both edits write the corner between the two walls, so their values alone would leave one askew.
#[test]
fn an_operation_merges_by_what_it_meant_even_where_its_plugin_is_absent() {
    let mut base = Site::room();
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("ours.corbel");
    base.0.project().document().save_copy(&path).unwrap();
    let open = |plugin: fn(&mut App)| {
        let document = Document::open(&path).unwrap();
        Site(Engine::new((CorbelPlugins, plugin), document))
    };
    let mut ours = open(plugin);
    let mut theirs = copy_of(&mut base, "engineer", |_| {});
    let push = read(
        &mut ours,
        json!({"op": "push_wall", "wall": "east", "by": 2}),
    );
    ours.run(push);
    theirs.run(Command::move_by(["north"], dvec2(0.0, 1.0)));
    theirs.take_from(&mut ours);
    ours.take_from(&mut theirs);
    assert_eq!(ours.report(), theirs.report());
    assert_eq!(theirs.param("east", "end"), json!([8.0, 5.0]));
    assert_near(theirs.volume(&["floor"]), 8.0 * 5.0 * 0.25);
    assert_eq!(theirs.lost(), []);

    drop(ours);
    let mut without_plugin = open(|_| {});
    without_plugin.run(Command::undo());
    assert_eq!(without_plugin.param("east", "end"), json!([6.0, 5.0]));
}

#[test]
fn an_agent_can_run_an_operation_and_finds_it_in_the_schema() {
    let mut session = Session::open((CorbelPlugins, plugin), Settings::default()).unwrap();
    let start = session.parse(START).unwrap();
    session.run(&start).unwrap();
    let push = json!({"op": "push_wall", "wall": "a", "by": "1 m"});
    let commands = json!({"commands": [wall("a", [0.0, 0.0], [5.0, 0.0]), push]});
    session.call("apply", &commands).unwrap();
    let found = session
        .call("report", &json!({"kind": "wall"}))
        .unwrap()
        .data;
    assert_eq!(found["elements"][0]["params"]["start"], json!([0.0, -1.0]));

    let project = session.engine().unwrap().project();
    let schema = agent::command_schema_with(project.schemas(), project.operations());
    let mut all = schema["$defs"]["command"]["anyOf"]
        .as_array()
        .unwrap()
        .iter();
    let push = all.find(|it| it["properties"]["op"]["const"] == "push_wall");
    let push = push.unwrap();
    assert_eq!(push["description"], PushWall::HELP);
    assert_eq!(push["required"], json!(["op", "wall", "by"]));
    assert_eq!(
        push["properties"]["by"]["description"],
        "How far it goes to its right."
    );
}

#[test]
fn each_of_the_engines_own_commands_is_read_back_as_it_is_written() {
    let (by, id) = (dvec2(1.0, 2.0), Id::random());
    let mut site = Site::room();
    let south = site.id("south");
    let clip = site.0.project().clip([south]).unwrap();
    let commands = [
        Command::create("wall")
            .with_id(id)
            .with_mark("a")
            .with("height", 2),
        Command::set("a").with_mark(None).stretching(),
        Command::set("a").with("height", Value::Null),
        Command::move_by(["a"], by),
        Command::rotate(["a"], by, 90.0),
        Command::copy(["a"], by, Some(id)),
        Command::cut("a", ["b"]),
        Command::uncut("a", ["b"]),
        Command::delete(["a"]),
        Command::insert(clip.clone()).imported_from("a.ron".as_ref()),
        Command::paste(clip, by, None).numbered(),
        Command::renumber([id]),
        Command::repair_reference("a", "edges", 2, "b"),
        Command::batch([Command::delete(["a"])]),
        Command::release(["a"]),
        Command::reclaim(["a"]),
        Command::rollback(3),
        Command::name_version("v", Some("w".into())),
        Command::forget_version("v"),
        Command::undo(),
        Command::redo(),
    ];
    let json = json!(commands);
    assert_eq!(
        serde_json::from_value::<Vec<Command>>(json.clone()).unwrap(),
        commands
    );
    let mut ops = Vec::from_iter(json.as_array().unwrap().iter().map(|it| &it["op"]));
    ops.dedup();
    let known = Vec::from_iter(site.0.project().operations().iter().map(|it| it.op()));
    assert_eq!(json!(ops), json!(known[..ops.len()]));
}
