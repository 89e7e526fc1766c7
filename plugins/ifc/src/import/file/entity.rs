//! Records and their attributes, read in place. Whatever is absent or of another type is `None`.

use std::fmt;

use encoding_rs::WINDOWS_1252;
use glam::DVec3;
use ifc_lite_core::{
    IfcType, StepListItems, parse_step_real,
    parser::{parse_ref, skip_step_trivia},
    step_encoding::decode_step_literal,
};

use super::{File, Units};

/// The most that a parameter holds, in bytes.
const LONGEST_TEXT: usize = 65_536;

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
        let mut items = StepListItems::of_record(self.text).into_iter().flatten();
        std::array::from_fn(|_| self.attribute(items.next()))
    }

    /// As many attributes as it has.
    pub(crate) fn all_attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let items = StepListItems::of_record(self.text).into_iter().flatten();
        items.map(move |text| self.attribute(Some(text)))
    }

    /// The attribute at this place, from 0.
    pub(crate) fn at(self, index: usize) -> Attribute<'a> {
        let items = StepListItems::of_record(self.text);
        self.attribute(items.and_then(|mut items| items.nth(index)))
    }

    fn attribute(self, text: Option<&'a [u8]>) -> Attribute<'a> {
        Attribute {
            file: self.file,
            text: text.unwrap_or(b"$"),
        }
    }

    /// The length of its record, in bytes.
    pub(crate) fn size(self) -> usize {
        self.text.len()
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
        (self.number()? as usize).checked_sub(1)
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
        self.entity()?.at(0).vector()?.try_normalize()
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

    /// Text, with its escapes read. Bytes that are no UTF-8 are taken as the Latin letters that the
    /// standard's own escapes default to, and a break in the file's line is no part of the text.
    pub(crate) fn text(self) -> Option<String> {
        let raw = self.bare();
        let mut literal = match str::from_utf8(raw) {
            Ok(text) => text.into(),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(raw).0,
        };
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
}
