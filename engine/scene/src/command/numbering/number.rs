//! A number as people write it, and what it says of its storey.

use std::fmt;

/// Longer runs of digits are codes, which nobody counts on from.
const MOST_DIGITS: usize = 9;
/// A number with this many digits has its storey in the hundreds.
pub(super) const DIGITS_WITH_STOREY: usize = 3;

/// Text that ends in digits, such as `D05`, `101` or `2.14`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Number {
    /// All that comes before those digits.
    pub prefix: String,
    pub count: u64,
    /// How many digits it is written with, at least.
    pub digits: usize,
}

impl Number {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let prefix = text.trim_end_matches(|it: char| it.is_ascii_digit());
        let digits = Some(&text[prefix.len()..]).filter(|it| it.len() <= MOST_DIGITS)?;
        Some(Self {
            prefix: prefix.into(),
            count: digits.parse().ok()?,
            digits: digits.len(),
        })
    }

    pub(super) fn with_count(&self, count: u64) -> Self {
        Self {
            count,
            ..self.clone()
        }
    }

    /// Whether its prefix has a number of its own, which is taken for the storey: `2.14`, `L2-05`.
    pub(super) fn has_storey_in_prefix(&self) -> bool {
        self.split_prefix().is_some()
    }

    /// The same place so many storeys higher, for a number with its storey in the prefix.
    pub(super) fn with_prefix_raised(&self, storeys: i64) -> Option<Self> {
        let (storey, rest) = self.split_prefix()?;
        let storey = storey.with_count(storey.count.checked_add_signed(storeys)?);
        Some(Self {
            prefix: format!("{storey}{rest}"),
            ..self.clone()
        })
    }

    /// The same, for one with its storey in the hundreds.
    pub(super) fn with_hundreds_raised(&self, storeys: i64) -> Option<Self> {
        Some(self.with_count(self.count.checked_add_signed(100 * storeys)?))
    }

    fn split_prefix(&self) -> Option<(Self, &str)> {
        let start = self
            .prefix
            .trim_end_matches(|it: char| !it.is_ascii_digit());
        Some((Self::parse(start)?, &self.prefix[start.len()..]))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{:02$}", self.prefix, self.count, self.digits)
    }
}
