//! Views, sheets, and the files made of them.

mod files;
mod framing;
mod hidden_lines;
mod redrawing;
mod sheets;
mod symbols;
mod title_block;
mod working_plan;

use corbel::{
    drawings::{Drawer, Picture, Rect},
    kernel::plan::signed_area,
    prelude::*,
};

use crate::site::Site;

fn view(mark: &str) -> Command {
    Command::create("view").with_mark(mark)
}

fn plan(mark: &str) -> Command {
    view(mark).with("level", "ground")
}

fn section(mark: &str, start: [f64; 2], end: [f64; 2]) -> Command {
    view(mark).with("start", start).with("end", end)
}

fn door(mark: &str, host: &str, position: f64) -> Command {
    let door = Command::create("door").with_mark(mark);
    let door = door.with("type", "single").with("host", host);
    door.with("position", position)
}

impl Site {
    fn picture(&mut self, mark: &str) -> Picture {
        let (id, mut drawer) = (self.id(mark), Drawer::default());
        drawer.draw(self.0.project(), id).unwrap();
        drawer.picture()
    }

    /// What a view or sheet shows of some elements.
    fn shown(&mut self, view: &str, marks: &[&str]) -> Shown {
        let ids = Vec::from_iter(marks.iter().map(|mark| Some(self.id(mark))));
        let mut picture = self.picture(view);
        picture.groups.retain(|group| ids.contains(&group.element));
        Shown(picture)
    }
}

struct Shown(Picture);

impl Shown {
    fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.0.groups.iter().flat_map(|group| group.figures.iter())
    }

    fn segments(&self, wanted: Pen) -> Vec<[DVec2; 2]> {
        let lines = self.figures().filter_map(|figure| match figure {
            Figure::Line(points, pen) if *pen == wanted => Some(points.array_windows().copied()),
            _ => None,
        });
        lines.flatten().collect()
    }

    fn length(&self, pen: Pen) -> f64 {
        let segments = self.segments(pen).into_iter();
        segments.map(|[from, to]| from.distance(to)).sum()
    }

    /// The lower left and upper right of what a pen draws.
    fn extent(&self, pen: Pen) -> [[f64; 2]; 2] {
        let Rect { min, max } = Rect::around(self.segments(pen).concat()).unwrap();
        [min, max].map(|corner| ((corner * 1e5).round() / 1e5).into())
    }

    fn filled_area(&self) -> f64 {
        let loops = self.figures().filter_map(|figure| match figure {
            Figure::Fill(loops, _) => Some(loops),
            _ => None,
        });
        loops.flatten().map(|corners| signed_area(corners)).sum()
    }

    fn words(&self) -> Vec<&str> {
        let texts = self.figures().filter_map(|figure| match figure {
            Figure::Text(text) => Some(text.text.as_str()),
            _ => None,
        });
        texts.collect()
    }
}

/// To within a few millimetres, which is what the ends of lines are trimmed to.
#[track_caller]
fn assert_about(got: f64, wanted: f64) {
    assert!((got - wanted).abs() < 0.005, "{got} is not {wanted}");
}
