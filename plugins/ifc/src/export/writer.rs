//! The text of ISO 10303-21, written an entity at a time.

use std::{
    borrow::Cow,
    fmt::{self, Display, Write as _},
    io::{self, Write},
};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::round_trip::digest;

/// An entity that has been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ref {
    pub number: u32,
    /// A hash of it and all that it refers to, which does not depend on their numbers.
    pub digest: u64,
}

/// The value of an attribute.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Arg {
    #[default]
    Null,
    Derived,
    Integer(i64),
    Real(f64),
    Text(String),
    /// An item of an enumeration.
    Word(Cow<'static, str>),
    Ref(Ref),
    List(Vec<Arg>),
    Typed(Cow<'static, str>, Box<Arg>),
}

/// An array of [`Arg`]s from anything that converts to one. `()` is null.
macro_rules! args {
    ($($arg:expr),* $(,)?) => { [$($crate::export::writer::Arg::from($arg)),*] };
}
pub(super) use args;

macro_rules! convert {
    ($($from:ty => $make:expr,)*) => {$(
        impl From<$from> for Arg {
            fn from(value: $from) -> Self {
                $make(value)
            }
        }
    )*};
}

convert! {
    () => |()| Self::Null,
    i64 => Self::Integer,
    f64 => Self::Real,
    bool => |flag| Self::word(if flag { "T" } else { "F" }),
    String => Self::Text,
    &str => |text: &str| Self::Text(text.into()),
    Ref => Self::Ref,
}

impl<T: Into<Arg>> From<Option<T>> for Arg {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Arg>> FromIterator<T> for Arg {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Arg>> From<Vec<T>> for Arg {
    fn from(items: Vec<T>) -> Self {
        Self::from_iter(items)
    }
}

impl<T: Into<Arg>, const N: usize> From<[T; N]> for Arg {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}

impl Arg {
    pub(super) fn word(word: &'static str) -> Self {
        Self::Word(word.into())
    }

    pub(super) fn typed(name: &'static str, value: impl Into<Self>) -> Self {
        Self::Typed(name.into(), Box::new(value.into()))
    }
}

impl Display for Arg {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => out.write_char('$'),
            Self::Derived => out.write_char('*'),
            Self::Integer(number) => number.fmt(out),
            Self::Real(number) => write_real(*number, out),
            Self::Text(text) => write_text(text, out),
            Self::Word(word) => write!(out, ".{word}."),
            Self::Ref(entity) => write!(out, "#{}", entity.number),
            Self::List(items) => Listed(items).fmt(out),
            Self::Typed(name, value) => write!(out, "{name}({value})"),
        }
    }
}

struct Listed<'a>(&'a [Arg]);

impl Display for Listed<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_char('(')?;
        for (index, item) in self.0.iter().enumerate() {
            if index > 0 {
                out.write_char(',')?;
            }
            item.fmt(out)?;
        }
        out.write_char(')')
    }
}

/// A real always has a point, even before an exponent.
fn write_real(number: f64, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    if number == 0.0 {
        out.write_str("0.")
    } else if !(1e-15..1e15).contains(&number.abs()) {
        let text = format!("{number:E}");
        match text.contains('.') {
            true => out.write_str(&text),
            false => out.write_str(&text.replace('E', ".E")),
        }
    } else if number.fract() == 0.0 {
        write!(out, "{}.", number as i64)
    } else {
        write!(out, "{number}")
    }
}

/// All but printable ASCII is spelt in hexadecimal.
fn write_text(text: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let bytes_of = |letter| match letter {
        ' '..='~' => 1,
        ..='\u{ffff}' => 2,
        _ => 4,
    };
    out.write_char('\'')?;
    let mut current = 1;
    for letter in text.chars() {
        let bytes = bytes_of(letter);
        if bytes != current && current > 1 {
            out.write_str("\\X0\\")?;
        }
        if bytes != current && bytes > 1 {
            write!(out, "\\X{bytes}\\")?;
        }
        current = bytes;
        match letter {
            '\'' | '\\' => write!(out, "{letter}{letter}")?,
            _ if bytes == 1 => out.write_char(letter)?,
            _ => write!(out, "{:01$X}", u32::from(letter), bytes * 2)?,
        }
    }
    out.write_str(if current > 1 { "\\X0\\'" } else { "'" })
}

/// Numbers entities as it writes them, so each can refer only to earlier ones.
pub(super) struct Writer<'a> {
    out: &'a mut dyn Write,
    /// The first failure, after which nothing more is written.
    status: io::Result<()>,
    line: String,
    count: u32,
    shared: FxHashMap<u128, Ref>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            status: Ok(()),
            line: String::new(),
            count: 0,
            shared: FxHashMap::default(),
        }
    }

    /// Writes text as it is.
    pub(super) fn raw(&mut self, text: &str) {
        if self.status.is_ok() {
            self.status = self.out.write_all(text.as_bytes());
        }
    }

    /// Writes a line of the header.
    pub(super) fn header(&mut self, keyword: &str, args: &[Arg]) {
        self.raw(&format!("{keyword}{};\n", Listed(args)));
    }

    /// Writes an entity.
    pub(super) fn add(&mut self, class: &str, args: &[Arg]) -> Ref {
        self.spell(class, args);
        self.emit(class, args)
    }

    /// Writes an entity, unless an equal one has been shared already.
    pub(super) fn share(&mut self, class: &str, args: &[Arg]) -> Ref {
        self.spell(class, args);
        let key = xxh3_128(self.line.as_bytes());
        if let Some(&known) = self.shared.get(&key) {
            return known;
        }
        let entity = self.emit(class, args);
        self.shared.insert(key, entity);
        entity
    }

    pub(super) fn has_failed(&self) -> bool {
        self.status.is_err()
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.status
    }

    fn spell(&mut self, class: &str, args: &[Arg]) {
        self.line.clear();
        self.line.push_str(class);
        self.line.make_ascii_uppercase();
        // Writing to a string cannot fail.
        writeln!(self.line, "{};", Listed(args)).ok();
    }

    fn emit(&mut self, class: &str, args: &[Arg]) -> Ref {
        self.count += 1;
        if self.status.is_ok() {
            self.status = write!(self.out, "#{}={}", self.count, self.line);
        }
        Ref {
            number: self.count,
            digest: digest::entity(class, args),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_plain_ascii_with_every_escape_closed() {
        let spelt = |text: &str| Arg::from(text).to_string();
        assert_eq!(spelt(r"it's C:\X2\"), r"'it''s C:\\X2\\'");
        assert_eq!(spelt("a\nü壁b"), r"'a\X2\000A00FC58C1\X0\b'");
        assert_eq!(spelt("é🏠"), r"'\X2\00E9\X0\\X4\0001F3E0\X0\'");
    }

    #[test]
    fn a_real_always_has_a_point() {
        let spelt = [-0.0, -3.0, 0.25, 1e300, 1.5e-20].map(|it| Arg::Real(it).to_string());
        assert_eq!(spelt, ["0.", "-3.", "0.25", "1.E300", "1.5E-20"]);
    }
}
