//! Suggests the name that a misspelt word was meant to be.

/// The end of a message about a misspelt `word`: "; did you mean `nearest`?", or nothing if no
/// `known` name is near it. A name is near if the word is a slip of the keys away from it, or is the
/// start of one of its words.
///
/// ```
/// use corbel_model::did_you_mean;
///
/// let known = ["height", "parameter", "sill_height"];
/// assert_eq!(did_you_mean("Hieght", known), "; did you mean `height`?");
/// assert_eq!(did_you_mean("sill", known), "; did you mean `sill_height`?");
/// assert_eq!(did_you_mean("ramp", known), "");
/// ```
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    // Comparing costs the product of the lengths, and no name is longer than this.
    let word: String = word.to_lowercase().chars().take(64).collect();
    let near = |name: &'a str| Some((distance(&word, &name.to_lowercase())?, name));
    let nearest = known.into_iter().filter_map(near).min();
    nearest.map_or_else(String::new, |(_, name)| format!("; did you mean `{name}`?"))
}

/// How many letters must be added, dropped, changed or swapped, if the name is near at all.
fn distance(word: &str, name: &str) -> Option<usize> {
    const LETTERS_TO_A_SLIP: usize = 4;
    const SHORTEST_START: usize = 3;
    let (length, slips) = (word.chars().count(), strsim::osa_distance(word, name));
    let is_misspelt = slips < length && slips <= (length / LETTERS_TO_A_SLIP).max(1);
    let mut starts = (name.match_indices(['_', ' ', '-']).map(|it| it.0 + 1)).chain([0]);
    let is_cut_short = length >= SHORTEST_START && starts.any(|at| name[at..].starts_with(word));
    (is_misspelt || is_cut_short).then_some(slips)
}
