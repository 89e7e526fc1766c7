use corbel_model::{Error, Range, Result};
use corbel_scene::{
    Align, Context, Contract, Description, Element, Figure, Grip, Link, Motion, Pen, Pick, Sight,
    Symbol, Text,
};
use glam::{DVec2, dvec2};

use super::ANNOTATES;
use crate::{View, text_width_mm};

const MOST_LETTERS: usize = 4000;
/// From one baseline to the next, in heights of a capital.
const LEADING: f64 = 1.65;

// Sizes on paper, in millimetres.
const TEXT_HEIGHT: f64 = 2.0;
/// Between the text and its leader.
const GAP: f64 = 1.0;
/// The level stretch with which a leader starts.
const SHOULDER: f64 = 3.0;
/// An arrowhead's length, and half its width.
const ARROW: DVec2 = dvec2(2.2, 0.4);

/// Some words on a drawing, which may point at something.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "note")]
#[non_exhaustive]
pub struct Note {
    /// The view that shows it.
    #[param(relationship = ANNOTATES, advanced)]
    pub view: Link<View>,
    /// What it says, in one or more lines.
    pub text: String,
    /// Where its first line starts, in the view's coordinates.
    pub at: DVec2,
    /// Where its arrow points. Without this it has none.
    #[param(label = "Arrow to")]
    pub leader: Option<DVec2>,
    /// The height of its capitals on paper. By default 2 mm.
    #[param(range = Range::new(0.001, 0.05), default = 0.002)]
    pub text_height: Option<f64>,
}

impl Note {
    /// Its lines of text and its leader.
    fn figures(&self, sight: &Sight) -> Vec<Figure> {
        let height = self.text_height.map_or(TEXT_HEIGHT, |it| it * 1000.0);
        let lines = self
            .text
            .lines()
            .map(|it| it.replace(char::is_control, " "));
        let lines = Vec::from_iter(lines);
        let widths = lines.iter().map(|it| text_width_mm(it, height));
        let size = dvec2(widths.fold(0.0, f64::max), height);
        let millimetre = sight.paper(1.0);
        let leader = self
            .leader
            .map(|it| leader((it - self.at) / millimetre, size));
        let texts = lines
            .into_iter()
            .zip(0..)
            .filter(|it| !it.0.trim().is_empty());
        let texts = texts.map(|(line, row)| {
            let at = dvec2(0.0, -f64::from(row) * LEADING * height);
            Text::new(line, at, height).aligned(Align::Left).into()
        });
        let all = leader.into_iter().flatten().chain(texts);
        all.map(|it| it.mapped(|point| self.at + point * millimetre))
            .collect()
    }
}

/// An arrow from the nearer end of a first line of this size, which starts at the origin.
fn leader(tip: DVec2, size: DVec2) -> [Figure; 2] {
    let (edge, way) = match tip.x > size.x / 2.0 {
        true => (size.x, 1.0),
        false => (0.0, -1.0),
    };
    let [start, bend] = [GAP, GAP + SHOULDER].map(|it| dvec2(edge + it * way, size.y / 2.0));
    let back = (bend - tip).normalize_or(DVec2::X);
    let barbs = [ARROW, ARROW.with_y(-ARROW.y)].map(|it| tip + back.rotate(it));
    [
        Figure::line([start, bend, tip], Pen::Fine),
        Figure::solid([tip, barbs[0], barbs[1]]),
    ]
}

impl Element for Note {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        cx.get(self.view)?;
        if self.text.trim().is_empty() || self.text.chars().count() > MOST_LETTERS {
            let rule = format!("`text` must have from 1 to {MOST_LETTERS} characters");
            return Err(Error::invalid(rule));
        }
        Ok(Description::default())
    }

    fn symbol(&self, sight: &Sight, _: Context<'_>) -> Symbol {
        let figures = (sight.view == Some(self.view.id())).then(|| self.figures(sight));
        Symbol::new(figures.into_iter().flatten()).on_layer("A-ANNO-NOTE")
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        super::grips(self.view, cx, [self.at].into_iter().chain(self.leader))
    }

    fn drag(&mut self, grip: usize, to: Pick, cx: Context<'_>) {
        let mut places = [&mut self.at].into_iter().chain(&mut self.leader);
        if let Some((place, to)) = places.nth(grip).zip(super::dragged(self.view, cx, to)) {
            *place = to;
        }
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        self.at = motion.apply(self.at);
        self.leader = self.leader.map(|it| motion.apply(it));
    }
}
