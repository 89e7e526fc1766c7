use corbel_model::{LengthUnit, Result, parse_length};

const INCH: f64 = 0.0254;

/// A number that is within this part of its last printed digit from a half is that half. Arithmetic
/// leaves 3.9275 a little above or below, and it must print the same either way.
const NOISE: f64 = 1e-4;

/// To the nearest whole number, with halves away from zero.
fn whole(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (value + NOISE.copysign(value)).round() + 0.0
}

fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    whole(value * scale) / scale
}

/// How lengths are shown, and what a bare number means when one is typed. Any unit can be typed
/// in each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// Metres, to a tenth of a millimetre.
    #[default]
    Metric,
    /// Feet and inches, to a sixteenth.
    Imperial,
    /// Millimetres, to a tenth. Areas and volumes are in square and cubic metres.
    Millimetres,
}

impl Units {
    /// Reads a typed length, in metres.
    pub fn parse(self, text: &str) -> Result<f64> {
        let bare = match self {
            Self::Metric => LengthUnit::Metre,
            Self::Imperial => LengthUnit::Foot,
            Self::Millimetres => LengthUnit::Millimetre,
        };
        parse_length(text, bare)
    }

    /// A length in a form that [`parse`](Self::parse) reads.
    pub fn length(self, metres: f64) -> String {
        match self {
            Self::Metric => format!("{} m", Self::number(metres, 4)),
            Self::Millimetres => format!("{} mm", Self::number(metres * 1000.0, 1)),
            Self::Imperial => Self::feet_and_inches(metres),
        }
    }

    fn feet_and_inches(metres: f64) -> String {
        let sixteenths = whole(metres.abs() / INCH * 16.0) as u64;
        let sign = if metres < 0.0 && sixteenths > 0 {
            "-"
        } else {
            ""
        };
        let (feet, inches, rest) = (sixteenths / 192, sixteenths / 16 % 12, sixteenths % 16);
        let fraction = match rest.trailing_zeros() {
            halvings @ ..4 => format!(" {}/{}", rest >> halvings, 16 >> halvings),
            _ => String::new(),
        };
        match feet {
            0 => format!("{sign}{inches}{fraction}\""),
            _ => format!("{sign}{feet}' {inches}{fraction}\""),
        }
    }

    /// An area, given in square metres.
    pub fn area(self, square_metres: f64) -> String {
        format!(
            "{} {}²",
            Self::number(square_metres / self.unit().0.powi(2), 2),
            self.unit().1
        )
    }

    /// A volume, given in cubic metres.
    pub fn volume(self, cubic_metres: f64) -> String {
        format!(
            "{} {}³",
            Self::number(cubic_metres / self.unit().0.powi(3), 3),
            self.unit().1
        )
    }

    /// A plain number with at most so many decimals.
    #[doc(hidden)]
    pub fn number(value: f64, decimals: i32) -> String {
        rounded(value, decimals).to_string()
    }

    /// A plain number with just so many decimals.
    #[doc(hidden)]
    pub fn fixed(value: f64, decimals: u8) -> String {
        let places = usize::from(decimals);
        format!("{:.places$}", rounded(value, decimals.into()))
    }

    /// How many decimals of a millimetre a drawing gives a length. That is none, but a size under a
    /// metre that is exactly such as 12.5 or 0.75 is shown as it is.
    #[doc(hidden)]
    pub fn millimetre_decimals(metres: f64) -> u8 {
        /// In millimetres: a few of the nanometres that geometry is rounded to.
        const EXACT: f64 = 5e-6;
        let size = metres.abs() * 1000.0;
        let is_exact = |&decimals: &u8| (rounded(size, decimals.into()) - size).abs() <= EXACT;
        (0..=2)
            .find(is_exact)
            .filter(|_| size < 1000.0)
            .unwrap_or(0)
    }

    /// A length as drawings give it, in millimetres and with no unit.
    #[doc(hidden)]
    pub fn millimetres(metres: f64) -> String {
        Self::fixed(metres * 1000.0, Self::millimetre_decimals(metres))
    }

    /// A round step for the grid snap.
    pub fn grid_step(self) -> f64 {
        self.pick(0.1, 3.0 * INCH)
    }

    fn unit(self) -> (f64, &'static str) {
        self.pick((1.0, "m"), (12.0 * INCH, "ft"))
    }

    fn pick<T>(self, metric: T, imperial: T) -> T {
        match self {
            Self::Metric | Self::Millimetres => metric,
            Self::Imperial => imperial,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Units::*;

    #[test]
    fn lengths_are_shown_as_they_can_be_typed() {
        for (units, metres, text) in [
            (Metric, 4.25, "4.25 m"),
            (Metric, -1e-9, "0 m"),
            (Millimetres, 4.25, "4250 mm"),
            (Millimetres, -0.0125, "-12.5 mm"),
            (Imperial, -3.1877, "-10' 5 1/2\""),
            (Imperial, 0.3047999, "1' 0\""),
            (Imperial, 0.0047625, "0 3/16\""),
        ] {
            assert_eq!(units.length(metres), text);
            assert!((units.parse(text).unwrap() - metres).abs() < 1e-6);
        }
        assert_eq!(Imperial.area(9.290304), "100 ft²");
    }

    #[test]
    fn in_millimetres_a_bare_number_is_one_and_an_area_is_in_square_metres() {
        assert_eq!(Millimetres.parse("3500"), Ok(3.5));
        assert_eq!(Millimetres.parse("3.5 m"), Ok(3.5));
        assert_eq!(Millimetres.area(12.5), "12.5 m²");
    }
}
