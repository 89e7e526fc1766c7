use std::fmt;

/// Groups within groups are sorted to this depth, which no name that the kernel makes exceeds.
const DEEPEST: usize = 64;
/// After a face's name, this starts what tells one piece from another.
const PIECE: char = '#';

/// Names a face, or the edge between two faces, or the vertex where three or more meet.
///
/// Where there are several such, `#(B,C)` after each name picks one by the faces beside it, and
/// `#*` takes them all. [`Entity::selector`](crate::Entity::selector) gives the right form.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Selector(Vec<String>);

/// What a [`Selector`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topology {
    /// A connected stretch of surface with one name.
    Face,
    /// A connected line between two faces.
    Edge,
    /// A point where three or more faces meet.
    Vertex,
}

impl Selector {
    /// The order of the faces does not matter, nor that of names between brackets within them.
    pub fn new(faces: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut faces = Vec::from_iter(faces.into_iter().map(|it| canonical(it.as_ref())));
        faces.sort();
        Self(faces)
    }

    /// The faces' names, in order.
    pub fn faces(&self) -> &[String] {
        &self.0
    }

    /// What it names.
    pub fn topology(&self) -> Topology {
        match self.0.len() {
            0 | 1 => Topology::Face,
            2 => Topology::Edge,
            _ => Topology::Vertex,
        }
    }

    /// The same faces, with every piece taken.
    #[must_use]
    pub fn all_pieces(&self) -> Self {
        Self::new(self.bare().0.iter().map(|name| format!("{name}{PIECE}*")))
    }

    /// The same faces, with no piece chosen.
    pub(crate) fn bare(&self) -> Self {
        Self::new(self.0.iter().filter_map(|name| name.split(PIECE).next()))
    }

    /// Each face with those beside it.
    pub(super) fn of_piece<'a>(faces: impl Iterator<Item = (&'a str, Vec<&'a str>)>) -> Self {
        Self::new(faces.map(|(name, beside)| format!("{name}{PIECE}({})", beside.join(","))))
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0[..] {
            [face] => write!(f, "{face:?}"),
            faces => write!(f, "{faces:?}"),
        }
    }
}

impl fmt::Display for Topology {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Face => "face",
            Self::Edge => "edge",
            Self::Vertex => "vertex",
        })
    }
}

/// A name with the members of each bracketed group in order. One that is malformed stays as it is.
pub(crate) fn canonical(name: &str) -> String {
    let (mut text, mut open) = (String::new(), Vec::<(String, Vec<String>)>::new());
    for letter in name.chars() {
        match (letter, open.len()) {
            ('(', DEEPEST) | (')', 0) => return name.to_owned(),
            ('(', _) => open.push((std::mem::take(&mut text), Vec::new())),
            (',', depth @ 1..) => open[depth - 1].1.push(std::mem::take(&mut text)),
            (')', _) => {
                let (before, mut members) = open.pop().unwrap_or_default();
                members.push(text);
                members.sort();
                text = format!("{before}({})", members.join(","));
            }
            _ => text.push(letter),
        }
    }
    if open.is_empty() {
        text
    } else {
        name.to_owned()
    }
}
