//! Sketches, features, references and imported shapes.

mod by_hand;
mod clip_faces;
mod features;
mod imported;
mod locks;
mod outlines;
mod random_edits;
mod references;
mod sketches;
mod stand_ins;

use corbel::{model::Value, prelude::*};
use serde_json::json;

use crate::{site::Site, survey::create};

/// The points of a rectangle whose curves are [`SIDES`].
fn corners([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Value {
    json!({"p": [x0, y0], "q": [x1, y0], "r": [x1, y1], "s": [x0, y1]})
}

const SIDES: [(&str, [&str; 2]); 4] = [
    ("south", ["p", "q"]),
    ("east", ["q", "r"]),
    ("north", ["r", "s"]),
    ("west", ["s", "p"]),
];

fn lines<'a>(all: impl IntoIterator<Item = (&'a str, [&'a str; 2])>) -> Value {
    all.into_iter()
        .map(|(name, ends)| (name, json!({"line": ends})))
        .collect()
}

pub(crate) fn rectangle(mark: &str, min: [f64; 2], max: [f64; 2]) -> Command {
    create(
        "sketch",
        mark,
        json!({"level": "ground", "points": corners(min, max), "curves": lines(SIDES)}),
    )
}

fn rectangle_on(mark: &str, face: Value, min: [f64; 2], max: [f64; 2]) -> Command {
    rectangle(mark, min, max)
        .with("level", Value::Null)
        .with("on", face)
}

fn extrude(mark: &str, sketch: &str, depth: f64) -> Command {
    create("extrude", mark, json!({"sketch": sketch, "depth": depth}))
}

fn face(of: &str, role: &str) -> Value {
    json!({"of": of, "face": role})
}

fn edge(of: &str, a: &str, b: &str) -> Value {
    json!({"of": of, "edge": [a, b]})
}

fn chamfer(mark: &str, body: &str, edges: Value) -> Command {
    create(
        "chamfer",
        mark,
        json!({"body": body, "edges": edges, "distance": 0.1}),
    )
}

impl Site {
    /// `block`, 3 x 2 x 1, made of the sketch `plan`.
    fn block() -> Self {
        Self::with([
            rectangle("plan", [0.0, 0.0], [3.0, 2.0]),
            extrude("block", "plan", 1.0),
        ])
    }

    fn shows(&mut self, mark: &str) -> bool {
        let id = self.id(mark);
        self.0.project().get::<Body>(id).is_some()
    }

    fn messages(&mut self, mark: &str) -> String {
        let id = self.id(mark);
        self.0
            .project()
            .diagnostic_reports(id)
            .map(|it| it.message)
            .collect()
    }

    fn merged(&mut self, other: &mut Self) -> Self {
        let document = self
            .0
            .project()
            .document()
            .merged_with(other.0.project().document());
        let mut merged = Self(Engine::new(CorbelPlugins, document.unwrap()));
        merged.assert_sound();
        merged
    }

    /// The same document, opened afresh.
    fn fork(&mut self) -> Self {
        let document = self.0.project().document();
        let mut copy = document.merged_with(document).unwrap();
        // The client decides which copy wins a clash, which must be the same in every run.
        thread_local!(static CLIENTS: std::cell::Cell<u32> = const { std::cell::Cell::new(1) });
        let number = CLIENTS.replace(CLIENTS.get() + 1);
        copy.set_client(number.wrapping_mul(0x9e37_79b9)).unwrap();
        Self(Engine::new(CorbelPlugins, copy))
    }
}
