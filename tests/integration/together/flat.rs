//! A flat for two people to change at once, and a way to compare what becomes of it.
//!
//! ```text
//!   (0,6) ┌───────── north ─────────┐ (8,6)
//!         │          │              │
//!       west     partition        east     a column in each room, a floor tied to the
//!         │          │              │      corners, and a roof on the upper level
//!   (0,0) └─ door ── south ─ window ┘ (8,0)
//! ```

use std::collections::BTreeMap;

use corbel::{model::Value, prelude::*};
use serde_json::json;

use crate::site::*;

const FURNISHINGS: &str = r#"
{"op":"create","kind":"material","mark":"brick","params":{"color":[0.6,0.3,0.2]}}
{"op":"create","kind":"level","mark":"attic","params":{"elevation":6}}
{"op":"create","kind":"column_type","mark":"post","params":{"profile":{"shape":"rectangle","width":0.3,"depth":0.3},"height":3}}
{"op":"create","kind":"roof_type","mark":"tiled","params":{"thickness":0.2}}
{"op":"create","kind":"wall","mark":"partition","params":{"type":"thin","level":"ground","start":[4,0],"end":[4,6]}}
{"op":"create","kind":"door","mark":"door","params":{"type":"single","host":"south","position":0.25}}
{"op":"create","kind":"door","mark":"inner","params":{"type":"single","host":"partition","position":0.5}}
{"op":"create","kind":"window","mark":"window","params":{"type":"square","host":"south","position":0.75}}
{"op":"create","kind":"column","mark":"c1","params":{"type":"post","level":"ground","at":[2,4]}}
{"op":"create","kind":"column","mark":"c2","params":{"type":"post","level":"ground","at":[6,4]}}
{"op":"create","kind":"room","mark":"hall","params":{"level":"ground","at":[2,2]}}
{"op":"create","kind":"room","mark":"lounge","params":{"level":"ground","at":[6,2]}}
{"op":"create","kind":"roof","mark":"roof","params":{"type":"tiled","level":"attic","boundary":[[0,0],[8,0],[8,6],[0,6]],"slopes":[30,30,30,30]}}
"#;

pub(super) const OUTER_WALLS: [&str; 4] = ["south", "east", "north", "west"];

pub(super) fn flat() -> Site {
    let corners = [[0.0, 0.0], [8.0, 0.0], [8.0, 6.0], [0.0, 6.0]];
    let walls = (0..4).map(|n| wall(OUTER_WALLS[n], corners[n], corners[(n + 1) % 4]));
    let boundary = OUTER_WALLS.map(|mark| json!({"wall": mark, "end": "start"}));
    let mut site = Site::new();
    let mut project = site.0.project_mut();
    let shell = walls.chain([floor("floor", boundary.into())]);
    project.execute_all(shell).unwrap();
    project.run(&Script::parse(FURNISHINGS).unwrap()).unwrap();
    project.forget_undo().unwrap();
    site
}

pub(crate) fn shift(mark: &str, x: f64, y: f64) -> Command {
    Command::move_by([mark], dvec2(x, y))
}

/// What a person can see of each element, by mark, to a micrometre.
pub(super) type Looks = BTreeMap<String, Value>;

impl Site {
    /// A copy that has no file, in which `author` works.
    pub(super) fn branch_for(&mut self, author: &str) -> Self {
        let document = self.0.project().document();
        let mut copy = document.branch(&document.last_step().into()).unwrap();
        copy.set_author(author);
        Self(Engine::new(CorbelPlugins, copy))
    }

    pub(super) fn looks(&mut self) -> Looks {
        let elements = self.report().elements;
        let look = |it: corbel::scene::ElementReport| {
            let codes =
                Vec::from_iter(self.0.project().diagnostic_reports(it.id).map(|it| it.code));
            let seen = json!([it.volume, it.bounds, it.quantities, codes]);
            (it.mark.unwrap(), rounded(seen))
        };
        elements.into_iter().map(look).collect()
    }
}

fn rounded(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(rounded).collect(),
        Value::Object(fields) => (fields.into_iter().map(|(k, v)| (k, rounded(v)))).collect(),
        // The odd fraction keeps round numbers from lying on the edge between two results.
        _ => (value.as_f64()).map_or(value, |it| json!((it * 1e6 + 0.37).floor() / 1e6)),
    }
}

/// The marks of the elements that look different, each with both looks.
pub(super) fn differences(got: &Looks, wanted: &Looks) -> Vec<String> {
    let marks = got
        .keys()
        .chain(wanted.keys().filter(|it| !got.contains_key(*it)));
    let show = |looks: &Looks, mark| looks.get(mark).map_or("absent".into(), Value::to_string);
    let differing = marks.filter(|&mark| got.get(mark) != wanted.get(mark));
    let line = |mark| format!("{mark} is {}, not {}", show(got, mark), show(wanted, mark));
    differing.map(line).collect()
}
