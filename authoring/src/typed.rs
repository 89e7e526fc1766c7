//! What can be typed in place of a click.

use corbel_kernel::tolerance;
use corbel_model::{Error, Result};
use glam::DVec2;

use crate::{snap::SnapSettings, units::Units};

/// The way from the last point to the next. Lengths are in metres, and angles in degrees
/// counter-clockwise from east.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Typed {
    /// `5`: so far toward the pointer.
    Length(f64),
    /// `6 x 4`: so far along each axis, toward the pointer.
    Sides(DVec2),
    /// `5<30`: so far at that angle.
    Polar(f64, f64),
    /// `<30`: at that angle, as far as the pointer is.
    Angle(f64),
}

impl Typed {
    pub(crate) fn parse(text: &str, units: Units) -> Result<Self> {
        Ok(
            match (text.split_once('<'), text.split_once(['x', 'X', '*'])) {
                (Some((length, angle)), _) if length.trim().is_empty() => {
                    Self::Angle(degrees(angle)?)
                }
                (Some((length, angle)), _) => Self::Polar(units.parse(length)?, degrees(angle)?),
                (None, Some((x, y))) => Self::Sides(DVec2::new(units.parse(x)?, units.parse(y)?)),
                (None, None) => Self::Length(units.parse(text)?),
            },
        )
    }

    /// Gives a plain length the angle that has been locked, if one has.
    pub(crate) fn at_angle(self, locked: Option<f64>) -> Self {
        match (self, locked) {
            (Self::Length(length), Some(angle)) => Self::Polar(length, angle),
            _ => self,
        }
    }

    pub(crate) fn angle(self) -> Option<f64> {
        match self {
            Self::Polar(_, angle) | Self::Angle(angle) => Some(angle),
            Self::Length(_) | Self::Sides(_) => None,
        }
    }

    pub(crate) fn lengths(self) -> Vec<f64> {
        match self {
            Self::Length(length) | Self::Polar(length, _) => vec![length],
            Self::Sides(sides) => sides.to_array().into(),
            Self::Angle(_) => Vec::new(),
        }
    }

    /// The way that it gives, when `pointed` is the way to the pointer.
    pub(crate) fn offset(self, pointed: DVec2, snaps: &SnapSettings) -> Result<DVec2> {
        let aimless = || Error::invalid("move the pointer to give the length a direction");
        Ok(match self {
            Self::Length(length) => pointed.try_normalize().ok_or_else(aimless)? * length,
            Self::Sides(sides) => sides * pointed.signum(),
            Self::Polar(length, angle) => heading(angle) * length,
            // A point that has snapped to the direction stays where it is.
            Self::Angle(angle) if heading(angle).perp_dot(pointed).abs() <= tolerance::LENGTH => {
                pointed
            }
            Self::Angle(angle) => heading(angle) * snaps.round(heading(angle).dot(pointed)),
        })
    }
}

/// The direction at an angle in degrees.
pub(crate) fn heading(angle: f64) -> DVec2 {
    DVec2::from_angle((angle % 360.0).to_radians())
}

/// Reads an angle such as `30`, `-22,5` or `45°`.
pub(crate) fn degrees(text: &str) -> Result<f64> {
    let number = text.trim().trim_end_matches(['°', 'º']).trim_end();
    let number = number.replace(',', ".").replace(['−', '–'], "-");
    let angle = number.parse().ok().filter(|it: &f64| it.is_finite());
    angle.ok_or_else(|| {
        let shown = String::from_iter(text.chars().take(60));
        Error::invalid(format!(
            "{shown:?} is not a number of degrees; write it like 30 or -22.5"
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::{Typed::*, *};

    #[test]
    fn angles_are_read_as_people_type_them() {
        for (text, wanted) in [
            ("5<30", Polar(5.0, 30.0)),
            (" 5 m < 30 ° ", Polar(5.0, 30.0)),
            ("3,5<−22,5", Polar(3.5, -22.5)),
            ("200mm<+45º", Polar(0.2, 45.0)),
            ("\u{a0}<\u{a0}.5", Angle(0.5)),
        ] {
            assert_eq!(Typed::parse(text, Units::Metric), Ok(wanted), "{text}");
        }
    }

    #[test]
    fn what_is_no_angle_is_refused() {
        for text in [
            "<", "5<", "5<<30", "5<nan", "<inf", "<1e999", "5<30m", "6x4<30", "<1.2.3",
        ] {
            assert!(Typed::parse(text, Units::Metric).is_err(), "{text}");
        }
    }
}
