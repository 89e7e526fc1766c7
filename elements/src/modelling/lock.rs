//! Locked dimensions.

use corbel_kernel::tolerance;
use corbel_model::{Code, Error, Id, Relationship, Result};
use corbel_scene::{Changes, Context, Contract, Description, Element, Link, Parameter, Step, Tool};
use glam::DVec2;

use super::MENU;
use crate::{architecture::Wall, shared::lengths};

/// Keeps two parallel walls a set distance apart: when one is moved, the other follows.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "lock")]
#[non_exhaustive]
pub struct Lock {
    /// The wall that stays when the distance is changed.
    #[param(relationship = Relationship::LOCKS, label = "Fixed wall")]
    pub a: Link<Wall>,
    /// The other wall.
    #[param(relationship = Relationship::LOCKS, label = "Other wall")]
    pub b: Link<Wall>,
    /// Between their lines.
    pub distance: f64,
    /// Whether `b` is on the left of `a`. Commands fill this in.
    #[param(hidden)]
    pub on_left: Option<bool>,
}

/// The direction to the left of `a`, and how far that way each end of `b` is.
fn offsets(a: &Wall, b: &Wall) -> (DVec2, [f64; 2]) {
    let left = (a.end - a.start).perp().normalize_or_zero();
    (left, [b.start, b.end].map(|end| (end - a.start).dot(left)))
}

impl Lock {
    /// The move of `b` that would satisfy it, if the walls are parallel.
    fn shortfall(&self, cx: Context<'_>) -> Result<Option<DVec2>> {
        let (left, [start, end]) = offsets(cx.get(self.a)?, cx.get(self.b)?);
        let wanted = if self.on_left.unwrap_or(start > 0.0) {
            self.distance
        } else {
            -self.distance
        };
        Ok(((start - end).abs() <= tolerance::LENGTH).then_some(left * (wanted - start)))
    }
}

const LOCK: Tool = Tool::new(
    "Lock a distance",
    &[
        Step::on::<Wall>("Click a wall"),
        Step::on::<Wall>("Click a wall that is parallel to it"),
    ],
    |it| {
        let (a, b) = (it.link::<Wall>(0)?, it.link::<Wall>(1)?);
        let (_, [offset, _]) = offsets(it.context().get(a)?, it.context().get(b)?);
        let lock = it
            .create::<Lock>()
            .with("a", a.write())
            .with("b", b.write());
        Ok(lock.with("distance", lengths::rounded(offset.abs())))
    },
)
.in_menu(MENU);

impl Element for Lock {
    const TOOLS: &[Tool] = &[LOCK];

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        if self.a == self.b {
            return Err(Error::invalid("`a` and `b` must be two different walls"));
        }
        if self
            .shortfall(cx)?
            .is_some_and(|it| it.length() <= tolerance::LENGTH)
        {
            return Ok(Description::default());
        }
        let (a, b, distance) = (self.a.id(), self.b.id(), self.distance);
        let message = format!(
            "the walls <{a}> and <{b}> must stay parallel and {distance} m apart; move them together, or delete the lock"
        );
        Err(Error::new(Code::OVER_CONSTRAINED, message))
    }

    fn settle(&mut self, _: &Changes, cx: Context<'_>) {
        if let (None, Ok(a), Ok(b)) = (self.on_left, cx.get(self.a), cx.get(self.b)) {
            self.on_left = Some(offsets(a, b).1[0] > 0.0);
        }
    }

    fn shifts(&self, cx: Context<'_>) -> Vec<(Id, DVec2)> {
        match self.shortfall(cx) {
            Ok(Some(by)) if by.length() > tolerance::LENGTH => {
                vec![(self.b.id(), by), (self.a.id(), -by)]
            }
            _ => Vec::new(),
        }
    }
}
