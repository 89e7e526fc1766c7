//! Turns a sketch into unknowns and equations. Where a constraint could hold in two ways, as a
//! tangent on either side, it takes the way that is nearer to what is drawn.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use corbel_kernel::tolerance;
use corbel_model::{Error, Result, did_you_mean};
use glam::DVec2;

use super::{Constraint, Curve, Sketch, newton::Equation};

/// The index of a point's x. Its y is the next.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Point(usize);

impl Point {
    pub(super) fn at(self, values: &[f64]) -> DVec2 {
        DVec2::new(values[self.0], values[self.0 + 1])
    }
}

/// Where the unknowns of one curve are.
#[derive(Clone, Copy)]
pub(super) enum CurveUnknowns {
    Line(Point, Point),
    /// The centre, the start and the end.
    Arc(Point, Point, Point),
    /// The centre, and the index of the radius.
    Circle(Point, usize),
}

impl CurveUnknowns {
    /// Its length or radius.
    pub(super) fn size(self, values: &[f64]) -> f64 {
        match self {
            Self::Line(a, b) | Self::Arc(a, b, _) => a.at(values).distance(b.at(values)),
            Self::Circle(_, radius) => values[radius],
        }
    }

    fn unknowns(self) -> Vec<usize> {
        match self {
            Self::Line(a, b) => vec![a.0, a.0 + 1, b.0, b.0 + 1],
            Self::Arc(a, b, c) => vec![a.0, a.0 + 1, b.0, b.0 + 1, c.0, c.0 + 1],
            Self::Circle(centre, radius) => vec![centre.0, centre.0 + 1, radius],
        }
    }

    fn centre(self) -> Option<Point> {
        match self {
            Self::Line(..) => None,
            Self::Arc(centre, ..) | Self::Circle(centre, _) => Some(centre),
        }
    }

    fn ends(self) -> Vec<Point> {
        match self {
            Self::Line(a, b) | Self::Arc(_, a, b) => vec![a, b],
            Self::Circle(..) => Vec::new(),
        }
    }

    /// How far a point is to the left of a line, or outside a circle.
    fn offset(self, point: DVec2, values: &[f64]) -> f64 {
        match self {
            Self::Line(a, _) => self.across(point, values).dot(point - a.at(values)),
            Self::Arc(centre, ..) | Self::Circle(centre, _) => {
                centre.at(values).distance(point) - self.size(values)
            }
        }
    }

    /// The direction in which that grows.
    fn across(self, point: DVec2, values: &[f64]) -> DVec2 {
        match self {
            Self::Line(a, b) => (b.at(values) - a.at(values)).perp(),
            Self::Arc(centre, ..) | Self::Circle(centre, _) => point - centre.at(values),
        }
        .normalize_or_zero()
    }

    fn normal(self, values: &[f64]) -> DVec2 {
        self.across(DVec2::ZERO, values)
    }
}

pub(super) struct System<'a> {
    /// What the coordinates among the unknowns are measured from, to keep them small.
    pub origin: DVec2,
    /// The unknowns, as drawn.
    pub drawn: Vec<f64>,
    pub points: BTreeMap<&'a str, Point>,
    pub figures: BTreeMap<&'a str, CurveUnknowns>,
    pub equations: Vec<Equation>,
    /// The pairs of points that are held together.
    joined: Vec<[Point; 2]>,
    /// What the equations now being added come from, and what they read.
    owner: Option<usize>,
    reads: Vec<usize>,
}

impl<'a> System<'a> {
    pub(super) fn new(sketch: &'a Sketch) -> Result<Self> {
        let origin = sketch.points.values().next().copied().unwrap_or_default();
        let mut system = Self {
            origin,
            drawn: sketch
                .points
                .values()
                .flat_map(|it| (it - origin).to_array())
                .collect(),
            points: (sketch.points.keys().map(String::as_str))
                .zip((0..).step_by(2).map(Point))
                .collect(),
            figures: BTreeMap::new(),
            equations: Vec::new(),
            joined: Vec::new(),
            owner: None,
            reads: Vec::new(),
        };
        for (name, curve) in &sketch.curves {
            let figure = system.add_curve(curve);
            let figure = figure.map_err(|it| it.at(format_args!("`curves.{name}`")))?;
            system.figures.insert(name, figure);
        }
        for constraint in sketch.constraints.values() {
            if let Constraint::Coincident([a, b]) = constraint {
                let pair = system.points.get(&**a).zip(system.points.get(&**b));
                system.joined.extend(pair.map(|(&a, &b)| [a, b]));
            }
        }
        for (index, (name, constraint)) in sketch.constraints.iter().enumerate() {
            (system.owner, system.reads) = (Some(index), Vec::new());
            let added = system.add_constraint(constraint);
            added.map_err(|it| it.at(format_args!("`constraints.{name}`")))?;
        }
        Ok(system)
    }

    fn add_curve(&mut self, curve: &Curve) -> Result<CurveUnknowns> {
        self.reads.clear();
        let figure = match curve {
            Curve::Line([a, b]) => CurveUnknowns::Line(self.point(a)?, self.point(b)?),
            Curve::Arc([a, centre, b]) => {
                CurveUnknowns::Arc(self.point(centre)?, self.point(a)?, self.point(b)?)
            }
            Curve::Circle(centre, radius) => {
                self.drawn.push(*radius);
                CurveUnknowns::Circle(self.point(centre)?, self.drawn.len() - 1)
            }
        };
        if figure.size(&self.drawn) <= tolerance::LENGTH {
            return Err(Error::invalid("it has no size; move its points apart"));
        }
        if let CurveUnknowns::Arc(.., end) = figure {
            self.require(move |it| figure.offset(end.at(it), it));
        }
        Ok(figure)
    }

    fn add_constraint(&mut self, constraint: &Constraint) -> Result<()> {
        match *constraint {
            Constraint::Fixed(ref point) => {
                let point = self.point(point)?;
                let place = point.at(&self.drawn);
                [0, 1]
                    .into_iter()
                    .for_each(|axis| self.require(move |it| (point.at(it) - place)[axis]));
            }
            Constraint::Coincident([ref a, ref b]) if self.is_curve(b) || self.is_curve(a) => {
                let (point, curve) = if self.is_curve(b) { (a, b) } else { (b, a) };
                let (point, figure) = (self.point(point)?, self.figure(curve)?);
                self.require(move |it| figure.offset(point.at(it), it));
            }
            Constraint::Coincident([ref a, ref b]) => {
                let (a, b) = (self.point(a)?, self.point(b)?);
                [0, 1]
                    .into_iter()
                    .for_each(|axis| self.require(move |it| (a.at(it) - b.at(it))[axis]));
            }
            Constraint::Horizontal(ref line) => self.align(line, DVec2::Y)?,
            Constraint::Vertical(ref line) => self.align(line, DVec2::X)?,
            Constraint::Parallel(ref lines) => self.angle(lines, 0.0, PI)?,
            Constraint::Perpendicular(ref lines) => self.angle(lines, FRAC_PI_2, PI)?,
            Constraint::Angle(ref lines, degrees) => {
                self.angle(lines, degrees.to_radians(), TAU)?
            }
            Constraint::Tangent([ref a, ref b]) => {
                let pair = [self.figure(a)?, self.figure(b)?];
                self.touch(pair)?;
            }
            Constraint::Equal([ref a, ref b]) => {
                let (a, b) = (self.figure(a)?, self.figure(b)?);
                if a.centre().is_some() != b.centre().is_some() {
                    return Err(Error::invalid("it needs two lines, or two round curves"));
                }
                self.require(move |it| a.size(it) - b.size(it));
            }
            Constraint::Distance([ref point, ref line], length) if self.is_curve(line) => {
                let (point, line) = (self.point(point)?, self.line(line)?);
                let wanted = length.copysign(line.offset(point.at(&self.drawn), &self.drawn));
                self.require(move |it| line.offset(point.at(it), it) - wanted);
            }
            Constraint::Distance([ref a, ref b], length) => {
                let (a, b) = (self.point(a)?, self.point(b)?);
                self.require(move |it| a.at(it).distance(b.at(it)) - length);
            }
            Constraint::Radius(ref name, radius) => {
                let figure = self.figure(name)?;
                figure
                    .centre()
                    .ok_or_else(|| Error::invalid(format!("{name:?} is not round")))?;
                self.require(move |it| figure.size(it) - radius);
            }
        }
        Ok(())
    }

    fn align(&mut self, line: &str, across: DVec2) -> Result<()> {
        let line = self.line(line)?;
        let agreement = line.normal(&self.drawn).dot(across);
        match line.ends()[..] {
            [a, b] if agreement.abs() > 0.5 => {
                self.require(move |it| (b.at(it) - a.at(it)).dot(across))
            }
            // A line that is far off must be turned, since bringing its ends level would shrink it.
            _ => self.require(move |it| (across * agreement.signum()).angle_to(line.normal(it))),
        }
        Ok(())
    }

    fn angle(&mut self, [a, b]: &[String; 2], angle: f64, period: f64) -> Result<()> {
        let (a, b) = (self.line(a)?, self.line(b)?);
        let drawn = a.normal(&self.drawn).angle_to(b.normal(&self.drawn));
        let turn = DVec2::from_angle(angle + ((drawn - angle) / period).round() * period);
        self.require(move |it| {
            let (wanted, found) = (turn.rotate(a.normal(it)), b.normal(it));
            wanted.perp_dot(found).atan2(wanted.dot(found))
        });
        Ok(())
    }

    fn touch(&mut self, mut pair: [CurveUnknowns; 2]) -> Result<()> {
        pair.sort_by_key(|it| it.centre().is_some());
        let [other, round] = pair;
        let centre = round
            .centre()
            .ok_or_else(|| Error::invalid("one of the two must be round"))?;
        let meets = |&end: &Point| {
            let is_joined =
                |it: Point| self.joined.contains(&[it, end]) || self.joined.contains(&[end, it]);
            other
                .ends()
                .into_iter()
                .any(|it| it == end || is_joined(it))
        };
        // Where they share an end, their distance changes with nothing to first order.
        if let Some(end) = round.ends().into_iter().find(meets) {
            self.require(move |it| {
                other
                    .across(end.at(it), it)
                    .perp_dot(round.across(end.at(it), it))
            });
            return Ok(());
        }
        let gaps = move |it: &[f64]| {
            let (offset, radius) = (other.offset(centre.at(it), it), round.size(it));
            let around = other
                .centre()
                .map_or(f64::INFINITY, |_| offset + 2.0 * other.size(it) - radius);
            [offset - radius, offset + radius, around]
        };
        let drawn = gaps(&self.drawn).map(f64::abs);
        let nearest = (0..3)
            .min_by(|&a, &b| drawn[a].total_cmp(&drawn[b]))
            .unwrap_or(0);
        self.require(move |it| gaps(it)[nearest]);
        Ok(())
    }

    fn require(&mut self, residual: impl Fn(&[f64]) -> f64 + 'static) {
        self.reads.sort_unstable();
        self.reads.dedup();
        self.equations.push(Equation {
            owner: self.owner,
            unknowns: self.reads.clone(),
            residual: Box::new(residual),
        });
    }

    /// Where either would do, a name means a point if there is one.
    fn is_curve(&self, name: &str) -> bool {
        !self.points.contains_key(name) && self.figures.contains_key(name)
    }

    fn point(&mut self, name: &str) -> Result<Point> {
        let point = find(&self.points, "point", name)?;
        self.reads.extend([point.0, point.0 + 1]);
        Ok(point)
    }

    fn figure(&mut self, name: &str) -> Result<CurveUnknowns> {
        let figure = find(&self.figures, "curve", name)?;
        self.reads.extend(figure.unknowns());
        Ok(figure)
    }

    fn line(&mut self, name: &str) -> Result<CurveUnknowns> {
        let line = Some(self.figure(name)?).filter(|it| it.centre().is_none());
        line.ok_or_else(|| Error::invalid(format!("{name:?} is no line")))
    }
}

fn find<T: Copy>(all: &BTreeMap<&str, T>, what: &str, name: &str) -> Result<T> {
    all.get(name).copied().ok_or_else(|| {
        let hint = did_you_mean(name, all.keys().copied());
        Error::invalid(format!("there is no {what} {name:?}{hint}"))
    })
}
