//! Drawing precisely: faces, angles, questions, flips, dimensions and the tape measure.

mod faces;
mod flipping;
mod openings;
mod pasting;
mod questions;
mod typing;

use corbel::{authoring::Event, model::Value, prelude::*, scene::facet::FlipAxis};

use crate::hand::Hand;

fn door(mark: &str, host: &str, position: f64) -> Command {
    let door = Command::create("door")
        .with_mark(mark)
        .with("type", "single");
    door.with("host", host).with("position", position)
}

impl Hand {
    /// Comes five times as close, to about 4 mm a pixel.
    fn close_up(mut self) -> Self {
        self.session.camera.distance /= 5.0;
        self
    }

    fn flip(&mut self, axis: FlipAxis) -> &mut Self {
        self.session.flip(&mut self.site.0.project_mut(), axis);
        self
    }

    fn type_text(&mut self, text: &str) -> &mut Self {
        text.chars()
            .for_each(|letter| _ = self.send(Event::Text(letter)));
        self
    }

    /// A parameter of each stored element of a kind that has no mark, and so was drawn by hand.
    fn drawn(&mut self, kind: &str, name: &str) -> Vec<Value> {
        let drawn = self.stored(kind).into_iter().filter(|it| it.mark.is_none());
        drawn
            .map(|mut it| it.params.remove(name).unwrap_or_default())
            .collect()
    }
}
