use std::collections::BTreeSet;

use corbel_model::{Error, Result, Unit};
use corbel_scene::{
    Command, Context, Contract, Description, Dimension, Drive, Element, Grip, Ifc, Motion, Pick,
    Placement, Snap, Step, Tool,
};
use glam::DVec2;

use crate::shared::lengths;

const LONGEST_LABEL: usize = 16;
/// I and O are left out, since they read as numbers.
const LETTERS: &[u8] = b"ABCDEFGHJKLMNPQRSTUVWXYZ";

/// A labelled line of the structural grid. It holds on every level.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "grid_line")]
#[non_exhaustive]
pub struct GridLine {
    /// Where it starts.
    pub start: DVec2,
    /// Where it ends.
    pub end: DVec2,
    /// What its bubbles say.
    pub label: String,
}

const DRAW: Tool = Tool::new(
    "Grid line",
    &[
        Step::point("Click where the grid line starts"),
        Step::point("Click where the grid line ends, or type its length"),
    ],
    labelled,
)
.for_trade(crate::trade::SITE)
.shortcut('I')
.icon(&[
    &[[4, 1], [6, 3], [4, 5], [2, 3], [4, 1]],
    &[[12, 1], [14, 3], [12, 5], [10, 3], [12, 1]],
    &[[4, 5], [4, 15]],
    &[[12, 5], [12, 15]],
    &[[1, 11], [15, 11]],
]);

fn labelled(placement: &Placement<'_>) -> Result<Command> {
    let project = placement.project();
    let lines: Vec<&GridLine> = project
        .of_kind(GridLine::KIND)
        .filter_map(|id| project.get(id))
        .collect();
    let label = free_label(placement.point(1) - placement.point(0), &lines);
    let line = placement.create::<GridLine>().with("label", label);
    Ok(line
        .with("start", placement.value(0))
        .with("end", placement.value(1)))
}

/// The first unused label in the series of the lines that run this way.
fn free_label(direction: DVec2, lines: &[&GridLine]) -> Option<String> {
    let taken: BTreeSet<&str> = lines.iter().map(|line| line.label.as_str()).collect();
    let numbered = takes_a_number(direction, lines);
    (0..=taken.len())
        .map(|index| {
            if numbered {
                (index + 1).to_string()
            } else {
                letters(index)
            }
        })
        .find(|label| !taken.contains(label.as_str()))
}

/// A line takes after those it runs with, and differs from those it crosses. The first is numbered
/// if it runs up the plan.
fn takes_a_number(direction: DVec2, lines: &[&GridLine]) -> bool {
    let runs_with = |other: DVec2| direction.dot(other).abs() >= direction.perp_dot(other).abs();
    let vote = |line: &&GridLine| {
        let is_numbered = line.label.starts_with(|it: char| it.is_ascii_digit());
        if runs_with(line.end - line.start) == is_numbered {
            1
        } else {
            -1
        }
    };
    match lines.iter().map(vote).sum::<isize>() {
        0 => runs_with(DVec2::Y),
        votes => votes > 0,
    }
}

/// A to Z, then AA, AB and so on.
fn letters(index: usize) -> String {
    let before = (index / LETTERS.len()).checked_sub(1);
    let mut label = before.map(letters).unwrap_or_default();
    label.push(LETTERS[index % LETTERS.len()].into());
    label
}

impl Element for GridLine {
    const TOOLS: &[Tool] = &[DRAW];

    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let length = lengths::checked_length(self.start.distance(self.end))?;
        let Self { start, end, label } = self;
        let fits = !label.trim().is_empty() && label.chars().count() <= LONGEST_LABEL;
        if !fits || label.contains(char::is_control) {
            let rule = format!("`label` must be one line of 1 to {LONGEST_LABEL} characters");
            return Err(Error::invalid(rule));
        }
        Ok(Description::default()
            .snap(Snap::datum(start.extend(0.0), end.extend(0.0), label))
            .quantity("length", length, Unit::Length))
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcGridAxis")
            .attribute("AxisTag", self.label.as_str())
            .axis(self.start.extend(0.0), self.end.extend(0.0)))
    }

    fn grips(&self, _: Context<'_>) -> Vec<Grip> {
        [self.start, self.end]
            .map(|end| Grip::in_plan(end.extend(0.0)))
            .into()
    }

    fn drag(&mut self, grip: usize, to: Pick, _: Context<'_>) {
        if let Some(end) = [&mut self.start, &mut self.end].into_iter().nth(grip) {
            *end = to.point.truncate();
        }
    }

    fn dimensions(&self, _: Context<'_>) -> Vec<Dimension> {
        vec![Dimension::new(
            self.start.extend(0.0),
            self.end.extend(0.0),
            Drive::Grip(1),
        )]
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        (self.start, self.end) = (motion.apply(self.start), motion.apply(self.end));
    }
}

#[cfg(test)]
mod tests {
    use super::letters;

    #[test]
    fn letters_skip_i_and_o_and_then_double() {
        let labels = [0, 7, 8, 13, 23, 24, 25, 48].map(letters);
        assert_eq!(labels, ["A", "H", "J", "P", "Z", "AA", "AB", "BA"]);
    }
}
