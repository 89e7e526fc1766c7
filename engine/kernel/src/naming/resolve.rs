use std::cmp::Reverse;

use super::{ElementMap, Entity, Selector};

/// How many candidates are offered in place of something that is gone.
const MOST_CANDIDATES: usize = 6;

/// What a [`Selector`] means now. Candidates are for someone to choose from, the likeliest first.
#[derive(Clone, Debug)]
pub enum Resolution<'a> {
    /// Exactly what it names: one thing, unless it asks for all pieces.
    Found(Vec<&'a Entity>),
    /// It fits each of these.
    Ambiguous(Vec<&'a Entity>),
    /// It fits nothing.
    NotFound {
        /// Why not.
        reason: String,
        /// Those with the most similar names.
        candidates: Vec<&'a Entity>,
    },
}

impl ElementMap {
    /// Looks for an exact match. Nothing else is ever found.
    pub fn resolve(&self, selector: &Selector) -> Resolution<'_> {
        let (bare, topology) = (selector.bare(), selector.topology());
        let pieces = Vec::from_iter(self.0.iter().filter(|it| it.bare == bare));
        if !pieces.is_empty() && *selector == bare.all_pieces() {
            return Resolution::Found(pieces);
        }
        let fits = |it: &&Entity| *selector == bare || *selector == it.exact;
        let mut fitting = Vec::from_iter(pieces.iter().copied().filter(fits));
        fitting.sort_by_key(|it| Reverse(it.descriptor.magnitude));
        match fitting.len() {
            1 => return Resolution::Found(fitting),
            2.. => return Resolution::Ambiguous(fitting),
            0 => {}
        }
        let exists = |name: &&String| self.0.iter().any(|it| it.bare.faces() == [name.as_str()]);
        let reason = match bare.faces().iter().find(|name| !exists(name)) {
            Some(name) => format!("there is no face {name:?}"),
            None if pieces.is_empty() => "those faces do not meet".into(),
            None => "no piece of it lies beside the same faces as before".into(),
        };
        let mut candidates = Vec::from_iter(self.of(topology));
        candidates.sort_by_cached_key(|it| {
            Reverse((
                likeness(&bare, &it.bare),
                likeness(selector, &it.exact),
                it.descriptor.magnitude,
            ))
        });
        candidates.truncate(MOST_CANDIDATES);
        Resolution::NotFound { reason, candidates }
    }
}

impl<'a> Resolution<'a> {
    /// What was found, or else a sentence with what `selector` meant and what there is now.
    pub fn found(self, selector: &Selector) -> Result<Vec<&'a Entity>, String> {
        let (fault, offer, candidates) = match self {
            Self::Found(found) => return Ok(found),
            Self::Ambiguous(all) => {
                let offer = format!("all are {}, and the largest", selector.all_pieces());
                (format!("is in {} pieces", all.len()), offer, all)
            }
            Self::NotFound { reason, candidates } => (
                format!("is not found, as {reason}"),
                "the most alike".into(),
                candidates,
            ),
        };
        let mut names = Vec::from_iter(candidates.iter().map(|it| it.selector.to_string()));
        names.dedup();
        names.truncate(MOST_CANDIDATES / 2);
        let topology = selector.topology();
        Err(format!(
            "the {topology} {selector} {fault}; {offer} are {}",
            names.join(" or ")
        ))
    }
}

/// For each face that is wanted, how far the best of the others' names agrees with its own.
fn likeness(wanted: &Selector, other: &Selector) -> usize {
    let shared = |a: &str, b: &str| {
        a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count() + usize::from(a == b)
    };
    let best = |name: &String| other.faces().iter().map(|it| shared(name, it)).max();
    wanted.faces().iter().filter_map(best).sum()
}
