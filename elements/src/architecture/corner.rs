//! Outlines, and their corners, which may be tied to walls.

use std::collections::BTreeSet;

use corbel_kernel::tolerance;
use corbel_model::{Code, Error, Id, Param, Range, Result, Value, ValueType};
use corbel_scene::{Context, Link, Motion, Parameter, Pick};
use glam::DVec2;

use crate::{
    architecture::{Wall, WallEnd},
    shared::{Numbered, polygon},
};

/// Where the corners are, if they make a simple outline.
pub(crate) fn outline(corners: &[Numbered<Corner>], cx: Context<'_>) -> Result<Vec<DVec2>> {
    let points = corners
        .iter()
        .map(|corner| corner.point(cx))
        .collect::<Result<Vec<_>>>()?;
    let most = Range::SIZE.max;
    if points.iter().any(|point| point.distance(points[0]) > most) {
        return Err(Error::new(
            Code::LIMIT_EXCEEDED,
            format!("it may be at most {most} m across"),
        ));
    }
    polygon::check_simple(&points)?;
    Ok(points)
}

/// A corner of a floor, of a hole in one, or of a roof.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Corner {
    /// At a point in plan.
    Free(DVec2),
    /// Wherever this end of this wall is.
    Tied(Link<Wall>, WallEnd),
}

impl Corner {
    /// Tied if the pick is on a wall's end.
    pub(crate) fn picked(pick: Pick, cx: Context<'_>) -> Self {
        let point = pick.point.truncate();
        let ends = pick
            .element
            .into_iter()
            .flat_map(|id| WallEnd::BOTH.map(|end| Self::Tied(Link::new(id), end)));
        let mut tied = ends.filter(|end| {
            end.point(cx)
                .is_ok_and(|it| it.distance(point) <= tolerance::LENGTH)
        });
        tied.next().unwrap_or(Self::Free(point))
    }

    /// It stays tied only if its wall's end makes the same motion.
    pub(crate) fn transform(&mut self, motion: &Motion, cx: Context<'_>) {
        let carried =
            matches!(*self, Self::Tied(wall, end) if Wall::carries(wall, end, motion, cx));
        if !carried && let Ok(point) = self.point(cx) {
            *self = Self::Free(motion.apply(point));
        }
    }

    /// Stays where it is, if its wall is about to be deleted.
    pub(crate) fn detach(&mut self, deleted: &BTreeSet<Id>, cx: Context<'_>) {
        let lost = matches!(self, Self::Tied(wall, _) if deleted.contains(&wall.id()));
        if lost && let Ok(point) = self.point(cx) {
            *self = Self::Free(point);
        }
    }

    /// Where it is now.
    pub fn point(self, cx: Context<'_>) -> Result<DVec2> {
        match self {
            Self::Free(point) => Ok(point),
            Self::Tied(wall, end) => Ok(cx.get(wall)?.point(end)),
        }
    }
}

impl Parameter for Corner {
    fn value_type() -> ValueType {
        let wall = Param::new(
            "wall",
            "The wall it is tied to.",
            Link::<Wall>::value_type(),
        );
        let end = Param::new("end", "Which end of that wall.", WallEnd::value_type());
        ValueType::Either(vec![
            DVec2::value_type(),
            ValueType::Fields(vec![wall, end]),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        match value.is_array() {
            true => DVec2::read(value).map(Self::Free),
            false => Some(Self::Tied(
                Link::read(&value["wall"])?,
                WallEnd::read(&value["end"])?,
            )),
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::Free(point) => point.write(),
            Self::Tied(wall, end) => {
                Value::from_iter([("end", end.write()), ("wall", wall.write())])
            }
        }
    }
}
