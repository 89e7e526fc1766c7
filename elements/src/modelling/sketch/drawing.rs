//! How a sketch and its constraints are shown.

use corbel_scene::Drawing;
use glam::DVec2;

use super::{Constraint, Curve, Sketch, Solution, SolveStatus};

pub(super) fn of(sketch: &Sketch, solution: &Solution) -> Drawing {
    let mut drawing = Drawing::default();
    drawing.strokes = solution
        .curves
        .keys()
        .map(|it| solution.stroke(it))
        .collect();
    drawing.points = solution.points.values().copied().collect();
    for (name, constraint) in &sketch.constraints {
        let is_faulty = solution.conflicts.contains(name);
        let (text, places) = glyph(constraint, solution);
        let text = if is_faulty {
            format!("{text} {name}").trim().to_owned()
        } else {
            text
        };
        let shown = places.into_iter().filter(|_| !text.is_empty());
        drawing
            .glyphs
            .extend(shown.map(|at| (at, text.clone(), is_faulty)));
    }
    drawing.status = match (solution.status(), solution.dof) {
        (SolveStatus::OverConstrained, _) => "Over-constrained".into(),
        _ if solution.points.is_empty() => "Choose a tool to draw with".into(),
        (_, 0) => "Fully constrained".into(),
        (_, 1) => "1 degree of freedom".into(),
        (_, dof) => format!("{dof} degrees of freedom"),
    };
    drawing
}

/// Lengths have no text, since they are shown as dimensions.
fn glyph(constraint: &Constraint, solution: &Solution) -> (String, Vec<DVec2>) {
    let names = constraint.parts().1.iter();
    let middles = names
        .filter(|it| solution.curves.contains_key(*it))
        .map(|it| middle(it, solution));
    let text = match constraint {
        Constraint::Fixed(point) => return ("Fix".into(), vec![solution.points[point]]),
        Constraint::Coincident(pair) => {
            let point = pair.iter().find_map(|it| solution.points.get(it));
            return ("On".into(), Vec::from_iter(point.copied()));
        }
        Constraint::Distance(..) | Constraint::Radius(..) => {
            let place = measure(constraint, solution).map(|[from, to]| from.midpoint(to));
            return (String::new(), Vec::from_iter(place));
        }
        Constraint::Horizontal(_) => "H".into(),
        Constraint::Vertical(_) => "V".into(),
        Constraint::Parallel(_) => "//".into(),
        Constraint::Perpendicular(_) => "90°".into(),
        Constraint::Tangent(_) => "T".into(),
        Constraint::Equal(_) => "=".into(),
        Constraint::Angle(_, degrees) => format!("{degrees}°"),
    };
    (text, middles.collect())
}

fn middle(curve: &str, solution: &Solution) -> DVec2 {
    let stroke = solution.stroke(curve);
    stroke[stroke.len() / 2].midpoint(stroke[(stroke.len() - 1) / 2])
}

/// The ends of the length that a constraint sets.
pub(super) fn measure(constraint: &Constraint, solution: &Solution) -> Option<[DVec2; 2]> {
    let at = |name: &String| solution.points.get(name).copied();
    match constraint {
        Constraint::Distance([point, other], _) => match (at(other), solution.curves.get(other)) {
            (Some(other), _) => Some([at(point)?, other]),
            (None, line) => {
                let ([from, to], point) = (line?.ends()?.map(at), at(point)?);
                Some([from? + (point - from?).project_onto(to? - from?), point])
            }
        },
        Constraint::Radius(curve, _) => {
            let (Curve::Arc([_, centre, _]) | Curve::Circle(centre, _)) =
                solution.curves.get(curve)?
            else {
                return None;
            };
            let stroke = solution.stroke(curve);
            Some([at(centre)?, stroke[stroke.len() / 2]])
        }
        _ => None,
    }
}
