//! Starting a sketch by hand, and drawing and constraining in one.

use std::collections::BTreeMap;

use corbel_kernel::{Topology, plan, tolerance};
use corbel_model::{Error, Result};
use corbel_scene::{Command, Contract, Input, Link, Parameter, Placement, Step, Tool};
use glam::DVec2;

use super::{Constraint, Curve, Sketch};
use crate::modelling::MENU;

pub(super) const PLACING: &[Tool] = &[
    Tool::new(
        "Sketch",
        &[Step::point("Click its origin on the active level")],
        |placement| {
            Ok(placement
                .create::<Sketch>()
                .with("origin", placement.value(0)))
        },
    )
    .in_menu(MENU)
    .for_trade(crate::trade::MODELLING)
    .shortcut('K'),
    Tool::new(
        "Sketch on a face",
        &[Step::new("Click a flat face", Input::Face)],
        |placement| {
            let (face, _) = placement
                .project()
                .reference_at(placement.picks[0], Topology::Face)?;
            Ok(Command::create(Sketch::KIND).with("on", face.to_string()))
        },
    )
    .in_menu(MENU),
];

const TWO_POINTS: &[Step] = &[
    Step::point("Click a point"),
    Step::point("Click another point"),
];
const CURVE: &[Step] = &[Step::point("Click a curve")];
const TWO_CURVES: &[Step] = &[
    Step::point("Click a curve"),
    Step::point("Click another curve"),
];

pub(super) const EDITING: &[Tool] = &[
    Tool::new(
        "Line",
        &[
            Step::point("Click its start"),
            Step::point("Click its end, or type a length"),
        ],
        |it| edit(it, |sketch, at| sketch.add_line(at[0], at[1])),
    )
    .chaining(),
    Tool::new(
        "Rectangle",
        &[
            Step::point("Click a corner"),
            Step::point("Click the opposite corner, or type width x height"),
        ],
        |it| {
            edit(it, |sketch, at| {
                let corners = [at[0], at[0].with_x(at[1].x), at[1], at[0].with_y(at[1].y)];
                (0..4).try_for_each(|side| sketch.add_line(corners[side], corners[(side + 1) % 4]))
            })
        },
    ),
    Tool::new(
        "Arc",
        &[
            Step::point("Click its start"),
            Step::point("Click its end"),
            Step::point("Click a point on it"),
        ],
        |it| edit(it, |sketch, at| sketch.add_arc(at[0], at[1], at[2])),
    ),
    Tool::new(
        "Circle",
        &[
            Step::point("Click its centre"),
            Step::point("Click a point on it, or type its radius"),
        ],
        |it| {
            edit(it, |sketch, at| {
                let circle = Curve::Circle(sketch.point_at(at[0]), tidy(at[0].distance(at[1])));
                add(&mut sketch.curves, "circle", circle);
                Ok(())
            })
        },
    ),
    Tool::new("Erase", CURVE, |it| {
        edit(it, |sketch, at| {
            sketch.curve_near(at[0]).map(|it| sketch.erase(&it))
        })
    }),
    Tool::new("Fix", &[Step::point("Click a point")], |it| {
        constrain(it, |sketch, at| {
            Ok(Constraint::Fixed(sketch.point_near(at[0])?))
        })
    }),
    Tool::new(
        "Coincident",
        &[
            Step::point("Click a point"),
            Step::point("Click a point or curve"),
        ],
        |it| {
            constrain(it, |sketch, at| {
                Ok(Constraint::Coincident([
                    sketch.point_near(at[0])?,
                    sketch.thing_near(at[1])?,
                ]))
            })
        },
    ),
    Tool::new("Horizontal", CURVE, |it| {
        constrain(it, |sketch, at| {
            Ok(Constraint::Horizontal(sketch.curve_near(at[0])?))
        })
    }),
    Tool::new("Vertical", CURVE, |it| {
        constrain(it, |sketch, at| {
            Ok(Constraint::Vertical(sketch.curve_near(at[0])?))
        })
    }),
    Tool::new("Parallel", TWO_CURVES, |it| {
        constrain(it, |sketch, at| {
            sketch.curves_near(at).map(Constraint::Parallel)
        })
    }),
    Tool::new("Perpendicular", TWO_CURVES, |it| {
        constrain(it, |sketch, at| {
            sketch.curves_near(at).map(Constraint::Perpendicular)
        })
    }),
    Tool::new("Tangent", TWO_CURVES, |it| {
        constrain(it, |sketch, at| {
            sketch.curves_near(at).map(Constraint::Tangent)
        })
    }),
    Tool::new("Equal", TWO_CURVES, |it| {
        constrain(it, |sketch, at| {
            sketch.curves_near(at).map(Constraint::Equal)
        })
    }),
    Tool::new("Distance", TWO_POINTS, |it| {
        constrain(it, |sketch, at| {
            let pair = [sketch.point_near(at[0])?, sketch.thing_near(at[1])?];
            let ends =
                super::drawing::measure(&Constraint::Distance(pair.clone(), 0.0), &sketch.solve()?);
            let [from, to] = ends.ok_or_else(|| Error::invalid("click a point or a line"))?;
            Ok(Constraint::Distance(pair, tidy(from.distance(to))))
        })
    }),
    Tool::new("Angle", TWO_CURVES, |it| {
        constrain(it, |sketch, at| {
            let (lines, solution) = (sketch.curves_near(at)?, sketch.solve()?);
            let [a, b] = lines
                .each_ref()
                .map(|it| solution.stroke(it))
                .map(|it| it[1] - it[0]);
            Ok(Constraint::Angle(lines, tidy(a.angle_to(b).to_degrees())))
        })
    }),
    Tool::new("Radius", CURVE, |it| {
        constrain(it, |sketch, at| {
            let curve = sketch.curve_near(at[0])?;
            let ends =
                super::drawing::measure(&Constraint::Radius(curve.clone(), 0.0), &sketch.solve()?);
            let [from, to] = ends.ok_or_else(|| Error::invalid("click an arc or a circle"))?;
            Ok(Constraint::Radius(curve, tidy(from.distance(to))))
        })
    }),
];

/// A measured number, without the noise of measuring.
pub(super) fn tidy(number: f64) -> f64 {
    const STEPS: f64 = 1e7;
    (number * STEPS).round() / STEPS
}

/// The command that changes the tool's sketch, given the picks in its plane.
fn edit(
    placement: &Placement<'_>,
    change: impl Fn(&mut Sketch, &[DVec2]) -> Result<()>,
) -> Result<Command> {
    let id = placement
        .subject
        .ok_or_else(|| Error::invalid("select a sketch first"))?;
    let cx = placement.context();
    let (mut sketch, sketch_from_world) = (
        cx.get(Link::<Sketch>::new(id))?.clone(),
        cx.frame(id)?.inverse(),
    );
    let at = (placement.picks.iter())
        .map(|it| plan::rounded(sketch_from_world.transform_point3(it.point).truncate()));
    sketch.settle_down()?;
    change(&mut sketch, &Vec::from_iter(at))?;
    sketch.settle_down()?;
    Ok(Command::set(id)
        .with("points", sketch.points.write())
        .with("curves", sketch.curves.write())
        .with("constraints", sketch.constraints.write()))
}

fn constrain(
    placement: &Placement<'_>,
    make: fn(&Sketch, &[DVec2]) -> Result<Constraint>,
) -> Result<Command> {
    edit(placement, |sketch, at| {
        make(sketch, at).map(|it| sketch.add_constraint(it))
    })
}

/// Names are random, so that two people's additions to one sketch both survive a merge, and a
/// reference to an erased curve never comes to mean a new one.
fn add<T>(all: &mut BTreeMap<String, T>, stem: &str, new: T) -> String {
    let mut names = std::iter::repeat_with(|| format!("{stem}-{:05x}", fastrand::u32(..1 << 20)));
    let name = names.find(|it| !all.contains_key(it)).unwrap_or_default();
    all.insert(name.clone(), new);
    name
}

impl Sketch {
    fn add_constraint(&mut self, constraint: Constraint) {
        if !self.constraints.values().any(|it| *it == constraint) {
            add(&mut self.constraints, constraint.parts().0, constraint);
        }
    }

    /// A line that is drawn along an axis is kept so.
    fn add_line(&mut self, from: DVec2, to: DVec2) -> Result<()> {
        let is_level = (to - from).abs().cmple(DVec2::splat(tolerance::LENGTH));
        if is_level.all() {
            return Err(Error::invalid("click further from the first point"));
        }
        let line = Curve::Line([self.point_at(from), self.point_at(to)]);
        let name = add(&mut self.curves, "line", line);
        match (is_level.x, is_level.y) {
            (_, true) => self.add_constraint(Constraint::Horizontal(name)),
            (true, _) => self.add_constraint(Constraint::Vertical(name)),
            _ => {}
        }
        Ok(())
    }

    fn add_arc(&mut self, from: DVec2, to: DVec2, through: DVec2) -> Result<()> {
        let (chord, spoke) = (to - from, through - from);
        let turn = chord.perp_dot(spoke);
        if turn.abs() <= tolerance::JOIN * chord.length() {
            return Err(Error::invalid(
                "click to one side of the line between its ends",
            ));
        }
        let centre = from
            + (spoke * chord.length_squared() - chord * spoke.length_squared()).perp()
                / (-2.0 * turn);
        let points = if turn < 0.0 {
            [from, centre, to]
        } else {
            [to, centre, from]
        };
        let arc = Curve::Arc(points.map(|it| self.point_at(it)));
        add(&mut self.curves, "arc", arc);
        Ok(())
    }

    /// Takes out a curve, the points that only it used, and the constraints on any of those.
    fn erase(&mut self, name: &str) {
        let mut gone = self
            .curves
            .remove(name)
            .map(|it| it.points().to_vec())
            .unwrap_or_default();
        gone.retain(|point| !self.curves.values().any(|it| it.points().contains(point)));
        self.points.retain(|point, _| !gone.contains(point));
        gone.push(name.to_owned());
        (self.constraints).retain(|_, it| !it.parts().1.iter().any(|name| gone.contains(name)));
    }

    /// The point at a place, which is added if there is none.
    fn point_at(&mut self, at: DVec2) -> String {
        self.existing_point(at)
            .unwrap_or_else(|| add(&mut self.points, "point", at))
    }

    fn existing_point(&self, at: DVec2) -> Option<String> {
        self.point_near(at)
            .ok()
            .filter(|it| self.points[it].distance(at) <= tolerance::LENGTH)
    }

    fn point_near(&self, at: DVec2) -> Result<String> {
        nearest(self.points.iter().map(|(name, it)| (name, it.distance(at))))
    }

    pub(crate) fn curve_near(&self, at: DVec2) -> Result<String> {
        let solution = self.solve()?;
        let to_chord = |it: &[DVec2]| {
            let along = (at - it[0]).dot(it[1] - it[0]) / it[0].distance_squared(it[1]);
            it[0].lerp(it[1], along.clamp(0.0, 1.0)).distance(at)
        };
        let distance = |name| {
            solution
                .stroke(name)
                .windows(2)
                .map(to_chord)
                .fold(f64::INFINITY, f64::min)
        };
        nearest(self.curves.keys().map(|name| (name, distance(name))))
    }

    fn curves_near(&self, at: &[DVec2]) -> Result<[String; 2]> {
        let pair = [self.curve_near(at[0])?, self.curve_near(at[1])?];
        (pair[0] != pair[1])
            .then_some(pair)
            .ok_or_else(|| Error::invalid("click another curve"))
    }

    /// The point at a place, or else the nearest curve.
    fn thing_near(&self, at: DVec2) -> Result<String> {
        self.existing_point(at)
            .map_or_else(|| self.curve_near(at), Ok)
    }
}

fn nearest<'a>(distances: impl Iterator<Item = (&'a String, f64)>) -> Result<String> {
    let nearest = distances.min_by(|a, b| a.1.total_cmp(&b.1));
    nearest
        .map(|it| it.0.clone())
        .ok_or_else(|| Error::invalid("draw something first"))
}
