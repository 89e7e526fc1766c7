//! Records and their attributes, read in place. Whatever is absent or of another type is `None`.

use std::fmt;

use glam::DVec3;
use ifc_lite_core::{
    IfcType, StepListItems, parse_step_real,
    parser::{parse_ref, skip_step_trivia},
    step_encoding::decode_step_literal,
};

use super::{File, Units};

/// The most that a parameter holds, in bytes.
const LONGEST_TEXT: usize = 65_536;
/// The most that is kept of a name which is copied to many places, in bytes.
pub(crate) const LONGEST_NAME: usize = 1000;
/// A longer record or text counts against the file's allowance whenever it is read.
const SHORT: usize = 256;
const BYTES_SCANNED_PER_STEP: usize = 16;
/// A project holds text several times over.
const BYTES_KEPT_PER_STEP: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Entity<'a> {
    pub file: &'a File<'a>,
    pub id: u32,
    pub class: &'a IfcType,
    pub(super) text: &'a [u8],
}

#[derive(Clone, Copy)]
pub(crate) struct Attribute<'a> {
    file: &'a File<'a>,
    text: &'a [u8],
}

impl<'a> Entity<'a> {
    /// Whether it is of this class or a subclass.
    pub(crate) fn is(self, class: IfcType) -> bool {
        self.class.is_subtype_of(class)
    }

    /// Its first attributes. Those that it lacks are null.
    pub(crate) fn attributes<const N: usize>(self) -> [Attribute<'a>; N] {
        let mut items = self.items().into_iter().flatten();
        std::array::from_fn(|_| self.attribute(items.next()))
    }

    /// As many attributes as it has.
    pub(crate) fn all_attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let items = self.items().into_iter().flatten();
        items.map(move |text| self.attribute(Some(text)))
    }

    /// The attribute at this place, from 0.
    pub(crate) fn at(self, index: usize) -> Attribute<'a> {
        self.attribute(self.items().and_then(|mut items| items.nth(index)))
    }

    fn items(self) -> Option<StepListItems<'a>> {
        if self.text.len() > SHORT {
            self.file.spend(self.text.len() / BYTES_SCANNED_PER_STEP)?;
        }
        StepListItems::of_record(self.text)
    }

    fn attribute(self, text: Option<&'a [u8]>) -> Attribute<'a> {
        Attribute {
            file: self.file,
            text: text.unwrap_or(b"$"),
        }
    }

    /// Counts keeping a copy of all that it says against the file's allowance.
    pub(crate) fn spend_on_copy(self) -> Option<()> {
        self.file.spend(self.text.len() / BYTES_KEPT_PER_STEP)
    }

    /// The GlobalId of an object or relationship, as it is written.
    pub(crate) fn global_id(self) -> String {
        self.at(0).text().unwrap_or_default()
    }

    /// The name of an object.
    pub(crate) fn name(self) -> Option<String> {
        self.at(2).label()
    }
}

impl fmt::Display for Entity<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{} {}", self.id, self.class.name())
    }
}

impl<'a> Attribute<'a> {
    pub(crate) fn is_null(self) -> bool {
        matches!(self.text, b"$" | b"*" | b"")
    }

    pub(crate) fn is_list(self) -> bool {
        self.text.starts_with(b"(")
    }

    pub(crate) fn units(self) -> &'a Units {
        &self.file.units
    }

    /// The record that it refers to.
    pub(crate) fn entity(self) -> Option<Entity<'a>> {
        self.file.get(self.reference()?)
    }

    pub(crate) fn reference(self) -> Option<u32> {
        parse_ref(self.text)
    }

    /// The members of a list, which may be wrapped in the name of a type.
    pub(crate) fn list(self) -> impl Iterator<Item = Self> + 'a {
        let text = match self.typed() {
            Some((_, inner)) => inner.text,
            None => self.text,
        };
        let items = StepListItems::of_list(text).into_iter().flatten();
        items.map(move |text| Self { text, ..self })
    }

    /// The records that it refers to, as a list or alone.
    pub(crate) fn entities(self) -> impl Iterator<Item = Entity<'a>> + 'a {
        let members = self.list().filter_map(Self::entity);
        self.entity().into_iter().chain(members)
    }

    /// The two parts of a value such as `IFCLABEL('text')`.
    pub(crate) fn typed(self) -> Option<(&'a str, Self)> {
        self.text.first()?.is_ascii_alphabetic().then_some(())?;
        let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let (name, rest) = (self.text).split_at(self.text.iter().take_while(is_name).count());
        let text = StepListItems::of_list(&rest[skip_step_trivia(rest, 0)?..])?.next()?;
        Some((str::from_utf8(name).ok()?, Self { text, ..self }))
    }

    fn bare(self) -> &'a [u8] {
        self.typed().map_or(self.text, |(_, inner)| inner.text)
    }

    /// A finite number.
    pub(crate) fn number(self) -> Option<f64> {
        parse_step_real(self.bare())
    }

    /// A length, in metres.
    pub(crate) fn length(self) -> Option<f64> {
        Some(self.number()? * self.file.units.metres)
    }

    /// A place in a list, which IFC counts from 1, as counted from 0.
    pub(crate) fn index(self) -> Option<usize> {
        let digits = parse_digits(self.text);
        (digits.or_else(|| Some(self.number()? as usize))?).checked_sub(1)
    }

    /// A list of two or three numbers.
    pub(crate) fn vector(self) -> Option<DVec3> {
        let mut numbers = self.list().map(Self::number);
        let (x, y) = (numbers.next()??, numbers.next()??);
        Some(DVec3::new(x, y, numbers.next().unwrap_or(Some(0.0))?))
    }

    /// The point that it refers to, in metres.
    pub(crate) fn point(self) -> Option<DVec3> {
        Some(self.entity()?.at(0).vector()? * self.file.units.metres)
    }

    /// The direction that it refers to, with length 1.
    pub(crate) fn direction(self) -> Option<DVec3> {
        self.optional_direction()?
    }

    /// The same where it may be left out, or have no length. The outer `None` is for damage.
    pub(crate) fn optional_direction(self) -> Option<Option<DVec3>> {
        match self.is_null() {
            true => Some(None),
            false => Some(self.entity()?.at(0).vector()?.try_normalize()),
        }
    }

    /// A number that is `default` where it is left out.
    pub(crate) fn number_or(self, default: f64) -> Option<f64> {
        self.is_null().then_some(default).or_else(|| self.number())
    }

    /// An enumeration's value, without its dots and in capitals.
    pub(crate) fn word(self) -> Option<String> {
        let word = self.bare().strip_prefix(b".")?.strip_suffix(b".")?;
        Some(String::from_utf8_lossy(word).to_ascii_uppercase())
    }

    pub(crate) fn flag(self) -> Option<bool> {
        match self.bare() {
            b".T." | b".t." => Some(true),
            b".F." | b".f." => Some(false),
            _ => None,
        }
    }

    /// Text, with its escapes read. A break in the file's line is no part of it.
    pub(crate) fn text(self) -> Option<String> {
        let raw = Some(self.bare()).filter(|it| it.starts_with(b"'"))?;
        if raw.len() > SHORT {
            self.file.spend(raw.len() / BYTES_KEPT_PER_STEP)?;
        }
        let mut literal = String::from_utf8_lossy(raw);
        if literal.contains(['\r', '\n']) {
            literal = literal.replace(['\r', '\n'], "").into();
        }
        let mut text = decode_step_literal(literal.as_bytes())?.into_owned();
        text.truncate(text.floor_char_boundary(LONGEST_TEXT));
        Some(text)
    }

    /// Text that is not blank.
    pub(crate) fn label(self) -> Option<String> {
        self.text().filter(|it| !it.trim().is_empty())
    }

    /// The start of such text, for what is copied to many places.
    pub(crate) fn short_label(self) -> Option<String> {
        let mut text = self.text()?;
        text.truncate(text.floor_char_boundary(LONGEST_NAME));
        Some(text).filter(|it| !it.trim().is_empty())
    }
}

/// Meshes are mostly indices, and this is quicker than reading them as reals.
fn parse_digits(text: &[u8]) -> Option<usize> {
    text.iter().try_fold(0_usize, |sum, &digit| {
        let digit = char::from(digit).to_digit(10)?;
        sum.checked_mul(10)?.checked_add(digit as usize)
    })
}
