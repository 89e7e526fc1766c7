use std::fs;

use corbel::{
    exchange,
    model::{Code, Entry},
    prelude::*,
    scene::{Cause, Origin},
};
use serde_json::json;

use crate::{site::*, survey::create};

impl Site {
    /// The chain as indented phrases.
    fn chain(&mut self, mark: &str) -> Vec<String> {
        let line = |it: Cause| " ".repeat(it.depth) + &it.phrase();
        (self
            .explain(mark)
            .chain
            .into_iter()
            .map(|it| line(it.cause)))
        .collect()
    }

    fn provenance(&mut self, mark: &str) -> (i64, Origin) {
        let provenance = self.explain(mark).chain.remove(0).provenance.unwrap();
        (provenance.step, provenance.origin)
    }
}

#[test]
fn a_wall_is_explained_by_its_type_level_joins_and_openings_and_nothing_else() {
    let mut site = Site::with([
        wall("a", [0.0, 0.0], [6.0, 0.0]),
        wall("corner", [6.0, 0.0], [6.0, 4.0]).with("type", "thick"),
        wall("beyond", [6.0, 4.0], [9.0, 4.0]),
        wall("against", [1.0, 0.0], [1.0, 4.0]),
        window("pane", "a", 0.5),
    ]);
    assert_eq!(
        site.chain("a"),
        [
            "wall a",
            " instance of wall_type plain",
            " on level ground",
            " joined to wall corner",
            "  instance of wall_type thick",
            " cut by window pane",
            "  instance of window_type square",
        ]
    );
    assert!(site.chain("corner").contains(&" joined to wall a".into()));
    assert!(
        site.chain("against")
            .contains(&" connected to wall a".into())
    );
}

#[test]
fn each_value_is_traced_to_the_step_since_which_it_has_stood() {
    let mut site = Site::new();
    let drawn = site.step(wall("a", [0.0, 0.0], [6.0, 0.0]));
    let longer = site.step(Command::set("a").with("end", [7, 0]));
    site.run(wall("other", [0.0, 9.0], [6.0, 9.0]));
    let thicker = site.step(Command::set("plain").with("thickness", 0.3));
    let explanation = site.explain("a");
    let since = |factor: usize, name: &str| {
        let mut params = explanation.chain[factor].params.iter();
        params.find(|it| it.name == name).unwrap().step.unwrap()
    };
    assert_eq!(
        [since(0, "start"), since(0, "end"), since(1, "thickness")],
        [drawn, longer, thicker]
    );
    let steps = Vec::from_iter(explanation.steps.iter().map(|it| it.step));
    // The level and the type were the first and fourth lines of the start.
    assert_eq!(steps, [2, 5, drawn, longer, thicker]);
}

#[test]
fn a_feature_is_traced_back_to_its_sketch() {
    let outline = json!({
        "level": "ground",
        "points": {"c": [0, 0]},
        "curves": {"rim": {"circle": ["c", 1]}},
    });
    let mut site = Site::with([
        create("sketch", "s", outline),
        create("extrude", "drum", json!({"sketch": "s", "depth": 1})),
        create(
            "pattern",
            "row",
            json!({"body": "drum", "count": 2, "step": [3, 0, 0]}),
        ),
    ]);
    assert_eq!(
        site.chain("row"),
        [
            "pattern row",
            " consumes extrude drum",
            "  sweeps sketch s",
            "   on level ground",
        ]
    );
}

#[test]
fn a_diagnostic_carries_the_chain_and_the_explanation_has_the_step_at_fault() {
    let mut site = Site::with([wall("a", [0.0, 0.0], [6.0, 0.0]), window("pane", "a", 0.5)]);
    let shortened = site.step(Command::set("a").with("end", [0.5, 0.0]));
    let (diagnostic, explanation) = (site.report().diagnostics.remove(0), site.explain("pane"));
    assert_eq!(diagnostic.code, Code::DOES_NOT_FIT);
    let causes = Vec::from_iter(explanation.chain.iter().map(|it| it.cause.clone()));
    assert_eq!(diagnostic.chain, causes);
    assert_eq!(causes[1].phrase(), "hosted by wall a");
    assert_eq!(explanation.steps.last().unwrap().step, shortened);
}

#[test]
fn a_host_that_a_merge_took_away_is_named_with_the_step_that_deleted_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut site = Site::with([wall("a", [0.0, 0.0], [6.0, 0.0])]);
    let mut other = site.copy_for("engineer", folder.path());
    other.run(window("pane", "a", 0.5));
    site.run(Command::delete(["a"]));
    site.take_from(&mut other);
    let lines = site.explain("pane").lines();
    let expected = "  hosted by wall a: drawn in step 10, and deleted in step 11";
    assert!(lines.contains(&expected.into()), "{lines:#?}");
}

#[test]
fn provenance_outlasts_edits_undo_rollback_another_import_and_merging() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["first.ifc", "second.ron"].map(|name| folder.path().join(name));
    let mut source = Site::with([wall("far", [0.0, 9.0], [6.0, 9.0])]);
    exchange::export(source.0.project(), &first).unwrap();

    let mut site = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
    let mut other = site.copy_for("engineer", folder.path());
    exchange::import(&mut site.0.project_mut(), &first).unwrap();
    site.run(wall("own", [0.0, 0.0], [6.0, 0.0]));
    let recorded = ["far", "own"].map(|mark| site.provenance(mark));
    assert!(
        matches!(&recorded[0], (2, Origin::Imported { file: Some(it), .. }) if it == "first.ifc")
    );
    assert_eq!(recorded[1], (3, Origin::Drawn));
    assert_eq!(site.history()[1].summary, "Import first.ifc");

    let forged = json!({"global_id": "x", "class": "IfcWall"});
    let forging = Command::set("own").with("source", forged);
    site.refuse(forging, Code::INVALID_PARAMETER);
    site.run(Command::set("far").with("height", 2));
    exchange::export(site.0.project(), &second).unwrap();
    site.run(Command::rollback(1));
    exchange::import(&mut site.0.project_mut(), &second).unwrap();
    fs::remove_file(first).unwrap();
    other.take_from(&mut site);
    for copy in [&mut site, &mut other] {
        assert_eq!(["far", "own"].map(|it| copy.provenance(it)), recorded);
    }
}

#[test]
fn what_is_drawn_in_a_batch_with_an_import_is_not_imported() {
    let mut site = Site::with([wall("a", [0.0, 0.0], [6.0, 0.0])]);
    let id = site.id("a");
    let mut entry = Entry::new(Id::random(), site.0.project().record(id).unwrap());
    entry.mark = Some("brought".into());
    let import = Command::insert(vec![entry]).imported_from("in/kit.ron".as_ref());
    let step = site.step(Command::batch([import, wall("b", [0.0, 5.0], [6.0, 5.0])]));
    let (file, source) = (Some("kit.ron".into()), None);
    assert_eq!(
        ["brought", "b"].map(|mark| site.provenance(mark)),
        [
            (step, Origin::Imported { file, source }),
            (step, Origin::Drawn)
        ]
    );
}

fn family(lengths: Value) -> Command {
    let wall = json!({"type": "plain", "level": "ground", "start": [0, "=L"], "end": ["=L * scale", "=L"]});
    let make = json!([{"kind": "wall", "mark": "w{L}", "params": wall}]);
    create(
        "synth",
        "family",
        json!({"for": {"L": lengths}, "make": make}),
    )
}

#[test]
fn a_generated_wall_is_traced_to_its_value_and_step_even_once_released() {
    let mut site = Site::with([create("parameter", "scale", json!({"value": 1}))]);
    let first = site.step(family(json!([10, 20, 30])));
    let second = site.step(Command::set("family").with("for", json!({"L": [10, 15, 20]})));
    site.run(Command::set("scale").with("value", 2));
    let origin = Origin::Generated {
        generator: site.id("family"),
    };
    let recorded = [(first, origin.clone()), (second, origin)];
    assert_eq!(["w10", "w15"].map(|it| site.provenance(it)), recorded);
    let lines = site.explain("w15").lines();
    let heading = format!("wall w15: generated by synth family in step {second}");
    assert_eq!(lines[..2], [&heading, "  | for L = 15, by make[0]"]);
    assert!(
        site.chain("w15")
            .contains(&"  reads parameter scale".into())
    );

    let diff = site
        .0
        .project_mut()
        .diff(&first.into(), Some(&second.into()));
    let labels = diff.unwrap().elements.into_iter().map(|it| it.label);
    assert!(labels.eq(["wall w15", "wall w30", "synth family"]));

    let before = site.report();
    let released = site.step(Command::release(["family"]));
    assert_eq!(["w10", "w15"].map(|it| site.provenance(it)), recorded);
    site.run(Command::rollback(released - 1));
    assert_eq!(site.report(), before);
}

#[test]
fn a_room_is_bounded_by_the_walls_around_it_and_no_others() {
    let mut site = Site::room();
    site.run(wall("spur", [6.0, 2.0], [9.0, 2.0]));
    site.run(create(
        "room",
        "r",
        json!({"level": "ground", "at": [1, 1]}),
    ));
    let chain = site.explain("r").chain.into_iter().map(|it| it.cause);
    let bounding = chain.filter(|it| it.relation == Some("bounded_by"));
    let mut marks = Vec::from_iter(bounding.filter_map(|it| it.mark));
    marks.sort();
    assert_eq!(marks, ["east", "north", "south", "west"]);
}

#[test]
fn a_first_question_reads_part_of_the_log_and_gets_the_same_answer() {
    let mut site = Site::room();
    let steps = r#"
{"op":"create","kind":"window","mark":"pane","params":{"type":"square","host":"south","position":0.5}}
{"op":"move","elements":["east"],"by":[1,0]}
{"op":"move","elements":["east"],"by":[1,0]}
{"op":"set","element":"plain","params":{"thickness":0.3}}
{"op":"delete","elements":["pane"]}
{"op":"undo"}
{"op":"set","element":"pane","params":{"position":0.25}}
"#;
    site.0
        .project_mut()
        .run(&Script::parse(steps).unwrap())
        .unwrap();
    site.run(Command::name_version("tender", None));
    let project = site.0.project();
    let now = corbel::model::Moment::Step(project.document().last_step());
    let opened = || Engine::new(CorbelPlugins, project.document().branch(&now).unwrap());
    let (mut whole, mut asked_before) = (opened(), opened());
    assert_eq!(
        whole
            .project()
            .document()
            .ever_of_kind("window")
            .unwrap()
            .len(),
        1
    );
    for id in project.ids() {
        let wanted = whole.project().explain(id).unwrap();
        assert_eq!(opened().project().explain(id).unwrap(), wanted);
        assert_eq!(asked_before.project().explain(id).unwrap(), wanted);
    }
}
