//! Dimensions, notes, schedules, and working on drawings by hand.

mod by_hand;
mod dimensions;
mod dragging;
mod figures;
mod schedules;

use corbel::{drawings::Drawer, prelude::*, scene::Text};
use serde_json::json;

use crate::site::*;

fn view(mark: &str) -> Command {
    Command::create("view").with_mark(mark)
}

/// The 6 x 4 room, with the view `plan`.
fn drawn_room() -> Site {
    let mut site = Site::room();
    site.run(view("plan").with("level", "ground"));
    site
}

fn face(of: &str, side: &str) -> Value {
    json!({"of": of, "face": format!("side.{side}")})
}

fn datum(of: &str, datum: &str) -> Value {
    json!({"of": of, "datum": datum})
}

fn dimension<const N: usize>(view: &str, at: [f64; 2], references: [Value; N]) -> Command {
    let dimension = Command::create("dimension")
        .with_mark("d")
        .with("view", view);
    dimension.with("at", at).with("references", references)
}

impl Site {
    /// What an element draws in a view or on a sheet.
    fn figures(&mut self, drawing: &str, mark: &str) -> Vec<Figure> {
        let (drawing, element, mut drawer) = (self.id(drawing), self.id(mark), Drawer::default());
        drawer.draw(self.0.project(), drawing).unwrap();
        let groups = drawer.groups_of(element);
        groups.iter().flat_map(|it| it.figures.to_vec()).collect()
    }

    fn texts(&mut self, drawing: &str, mark: &str) -> Vec<Text> {
        let text = |figure| match figure {
            Figure::Text(text) => Some(text),
            _ => None,
        };
        self.figures(drawing, mark)
            .into_iter()
            .filter_map(text)
            .collect()
    }

    fn words(&mut self, drawing: &str, mark: &str) -> Vec<String> {
        self.texts(drawing, mark)
            .into_iter()
            .map(|it| it.text)
            .collect()
    }
}
