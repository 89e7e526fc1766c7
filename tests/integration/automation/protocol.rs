//! `corbel mcp` as a process.

use std::{
    env,
    io::{self, Read, Write},
    process::{self, Stdio},
};

use corbel::{
    agent::{self, Session, Settings},
    authoring::Event,
    prelude::*,
    scene::ProjectRef,
};
use serde_json::json;

use super::{Agent, ROOM};
use crate::{hand::Hand, program::Desk, site::Site};

/// Each element's record, with no marks, and with what each id stands for in its place.
fn contents(project: ProjectRef<'_>) -> Vec<String> {
    fn spelt(project: ProjectRef<'_>, id: Id) -> String {
        let record = project.record(id).unwrap();
        let text = format!("{} {}", record.kind, json!(record.params));
        let words = text.split('"');
        (words.map(|it| Id::parse(it).map_or(it.into(), |id| spelt(project, id)))).collect()
    }
    let mut all = Vec::from_iter(project.ids().into_iter().map(|id| spelt(project, id)));
    all.sort();
    all
}

#[test]
fn the_editors_tools_a_script_and_an_agent_give_the_same_document() {
    let desk = Desk::new();
    desk.run("apply script.corbel -", ROOM);
    let mut agent = Agent::start(&desk.0.path().join("agent.corbel"), &[]);
    agent.run(ROOM);
    agent.finish();

    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    let script = Script::parse(ROOM).unwrap();
    let level_and_types = &script.commands()[..5];
    engine.project_mut().execute_all(level_and_types).unwrap();
    let mut hand = Hand::over(Site(engine));
    for tool in ["Floor", "Wall"] {
        hand.tool(tool);
        for [x, y] in [[0.0, 0.0], [6.0, 0.0], [6.0, 4.0], [0.0, 4.0], [0.0, 0.0]] {
            hand.click(x, y);
        }
        hand.send(Event::Escape);
    }
    hand.tool("Window").click(1.5, 0.0);
    hand.tool("Door").click(6.0, 2.0).send(Event::Escape);

    let by_hand = contents(hand.site.0.project());
    assert_eq!(by_hand.len(), 12);
    for name in ["script.corbel", "agent.corbel"] {
        let document = Document::open(&desk.0.path().join(name)).unwrap();
        assert_eq!(
            contents(Engine::new(CorbelPlugins, document).project()),
            by_hand
        );
    }
}

#[test]
fn an_agent_sees_the_users_edits_and_undoes_only_its_own() {
    let desk = Desk::new();
    let mut agent = Agent::start(&desk.0.path().join("a.corbel"), &[]);
    agent.run(ROOM);
    desk.run(
        "apply a.corbel -",
        r#"{"op":"delete","elements":["north"]}"#,
    );
    assert_eq!(agent.call("measure", json!({"kind": "wall"}))["count"], 3);
    agent.run(r#"{"op":"undo"}"#);
    let counts = agent.call("status", json!({}))["counts"].take();
    assert_eq!(
        (&counts["wall"], &counts["door"]),
        (&json!(3), &Value::Null)
    );
}

/// How deep a schema nests once each reference is replaced by what it stands for.
fn unfolded_depth(part: &Value, whole: &Value, depth: usize) -> usize {
    assert!(depth < 64, "it refers to itself");
    let target = (part["$ref"].as_str()).map(|it| whole.pointer(&it[1..]).unwrap());
    let members = part.as_object().into_iter().flat_map(|it| it.values());
    let within = members
        .chain(part.as_array().into_iter().flatten())
        .chain(target);
    (within.map(|it| unfolded_depth(it, whole, depth + 1)).max()).unwrap_or(depth)
}

#[test]
fn the_list_of_tools_is_short_and_has_no_cycle_and_each_kind_has_a_schema_of_its_own() {
    let desk = Desk::new();
    let mut agent = Agent::start(&desk.0.path().join("a.corbel"), &[]);
    let list = agent.ask("tools/list", json!({}));
    assert!(
        list.to_string().len() < 25_000,
        "{}",
        list.to_string().len()
    );
    for tool in list["tools"].as_array().unwrap() {
        unfolded_depth(&tool["inputSchema"], &tool["inputSchema"], 0);
    }
    let kinds = agent.call("kinds", json!({}))["kinds"].take();
    for (kind, names) in kinds.as_object().unwrap() {
        let schema = agent.call("kinds", json!({"kind": kind}));
        unfolded_depth(&schema, &schema, 0);
        assert!(schema.get("abridged").is_none(), "{kind}");
        for name in names.as_array().unwrap() {
            let name = name.as_str().unwrap().trim_end_matches('?');
            assert!(schema["properties"][name].is_object(), "{kind}: {name}");
        }
    }
}

#[test]
fn a_picture_comes_with_no_structured_content() {
    let desk = Desk::new();
    let mut agent = Agent::start(&desk.0.path().join("a.corbel"), &[]);
    agent.run(ROOM);
    let result = agent.ask("tools/call", json!({"name": "snapshot"}));
    assert!(result.get("structuredContent").is_none());
    assert_eq!(result["content"][0]["mimeType"], "image/png");
    let about: Value =
        serde_json::from_str(result["content"][1]["text"].as_str().unwrap()).unwrap();
    assert_eq!(about["view"], "iso");
}

/// A plugin's kind that prints, as a library might.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "bell")]
struct Bell {
    /// How far it can be heard.
    reach: f64,
}

impl Element for Bell {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        // The test harness would capture `println!`.
        io::stdout().write_all(b"ding\n").unwrap();
        Ok(Description::default())
    }
}

/// The server is this same test, in another process.
#[test]
fn a_plugins_kind_is_in_the_schema_and_what_it_prints_is_not_in_the_protocol() {
    const ROLE: &str = "CORBEL_TEST_SERVES";
    if env::var_os(ROLE).is_some() {
        let plugin = |app: &mut App| _ = app.add_element::<Bell>();
        return agent::serve(move || Session::open(plugin, Settings::default())).unwrap();
    }
    let mut command = process::Command::new(env::current_exe().unwrap());
    command.args(["--quiet", "a_plugins_kind_is_in_the_schema"]);
    // The test harness starts with a blank line and a count.
    let mut agent = Agent::over(command.env(ROLE, "1").stderr(Stdio::piped()), 2);
    let tools = agent.ask("tools/list", json!({}))["tools"].take();
    let apply = tools
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["name"] == "apply");
    let create = &apply.unwrap()["inputSchema"]["properties"]["commands"]["items"]["anyOf"][0];
    assert_eq!(create["properties"]["kind"]["enum"], json!(["bell"]));
    let params = agent.call("kinds", json!({"kind": "bell"}));
    assert_eq!(params["required"], json!(["reach"]));
    let help = &params["properties"]["reach"]["description"];
    assert_eq!(help, "How far it can be heard.");

    let made = agent.run(r#"{"op":"create","kind":"bell","params":{"reach":"2km"}}"#);
    assert_eq!(made["created_count"], 1);
    let (mut log, mut printed) = (agent.server.stderr.take().unwrap(), String::new());
    agent.finish();
    log.read_to_string(&mut printed).unwrap();
    assert!(printed.contains("ding"));
}

#[test]
fn a_foreign_file_is_refused_and_a_client_may_leave_without_a_word() {
    let desk = Desk::new();
    std::fs::write(desk.0.path().join("notes.txt"), "Not a project").unwrap();
    desk.refuse("mcp notes.txt", "", "error[bad_file]");
    assert_eq!(desk.run("mcp a.corbel", ""), "");
}
