//! How well what the user has typed describes a command.
//!
//! Each typed word must be found, in any order. It is looked for in the title, then in the name of
//! the menu or trade, and then in the tooltip. It may be cut short, be misspelt by one letter, or
//! be another program's word for the same thing.

/// What other programs say, each with Corbel's words for it.
const OTHER_WORDS: &[(&str, &[&str])] = &[
    ("slab", &["floor"]),
    ("zone", &["room"]),
    ("space", &["room"]),
    ("storey", &["level"]),
    ("story", &["level"]),
    ("stories", &["level"]),
    ("layout", &["sheet"]),
    ("object", &["furniture"]),
    ("component", &["furniture"]),
    ("pillar", &["column"]),
    ("framing", &["beam"]),
    ("balustrade", &["railing"]),
    ("handrail", &["railing"]),
    ("staircase", &["stair"]),
    ("axis", &["grid"]),
    ("arc", &["curve", "curved"]),
    ("morph", &["extrude", "sketch"]),
    ("boolean", &["carve", "union", "subtract", "intersect"]),
    ("void", &["carve"]),
    ("subtract", &["carve"]),
    ("uncut", &["uncarve"]),
    ("geometry", &["carve", "uncarve"]),
    ("drag", &["move"]),
    ("erase", &["delete"]),
    ("remove", &["delete"]),
    ("text", &["note"]),
    ("label", &["leader"]),
    ("arrow", &["select"]),
    ("extents", &["fit"]),
    ("zoom", &["fit"]),
    ("explore", &["walk"]),
    ("walkthrough", &["walk"]),
    ("unhide", &["show"]),
    ("plot", &["print"]),
    ("publish", &["print", "export"]),
    ("pdf", &["print"]),
    ("ifc", &["import", "export"]),
    ("dxf", &["export"]),
    ("quantities", &["schedules"]),
    ("takeoff", &["schedules"]),
    ("teamwork", &["connect"]),
    ("worksharing", &["connect"]),
    ("navigator", &["browser"]),
    ("info", &["title"]),
    ("information", &["title"]),
    ("mode", &["theme"]),
    ("imperial", &["feet"]),
    ("metric", &["metres", "millimetres"]),
    ("meters", &["metres"]),
    ("mm", &["millimetres"]),
    ("keyboard", &["shortcuts"]),
    ("home", &["start"]),
];

/// Words that may be missing from what is found, as in "draw a wall".
const FILLERS: [&str; 12] = [
    "a", "an", "the", "to", "go", "draw", "add", "place", "create", "make", "new", "tool",
];

/// What a command is found by, as words in lower case.
pub(super) struct Words {
    title: Vec<String>,
    place: Vec<String>,
    help: Vec<String>,
}

pub(super) fn words(text: &str) -> Vec<String> {
    let words = text.split(|it: char| !it.is_alphanumeric());
    Vec::from_iter(words.filter(|it| !it.is_empty()).map(str::to_lowercase))
}

impl Words {
    pub(super) fn new(title: &str, place: &str, help: &str) -> Self {
        let [title, place, help] = [title, place, help].map(words);
        Self { title, place, help }
    }

    /// Less is better. It is `None` if they do not describe this.
    pub(super) fn distance(&self, typed: &[String]) -> Option<usize> {
        const MISSING_FILLER: usize = 12;
        let is_filler = |word: &String| FILLERS.contains(&word.as_str());
        let has_substance = !typed.iter().all(is_filler);
        let each = typed.iter().map(|word| match self.find(word) {
            Some(in_title @ 0..=1) => Some(in_title),
            _ if has_substance && is_filler(word) => Some(MISSING_FILLER),
            distance => distance,
        });
        // Of "Wall" and "Curved wall", the first is meant.
        Some(each.sum::<Option<usize>>()? * 4 + self.title.len())
    }

    fn find(&self, typed: &str) -> Option<usize> {
        let singular = typed.strip_suffix('s').filter(|it| it.len() > 2);
        let singular = singular.unwrap_or(typed);
        let is_same = |word: &str| word == typed || word == singular;
        let is_begun = |word: &str| word.starts_with(singular);
        let is_meant = |word: &str| {
            let is_typed = |it: &str| it == typed || typed.len() > 2 && it.starts_with(singular);
            (OTHER_WORDS.iter()).any(|(other, own)| is_typed(other) && own.contains(&word))
        };
        let is_misspelt = |word: &str| typed.len() > 3 && strsim::osa_distance(word, typed) == 1;
        let has = |words: &[String], test: &dyn Fn(&str) -> bool| words.iter().any(|it| test(it));
        let ways = [
            // "Hip roof", under Roof, comes before "To roof".
            (has(&self.title, &is_same) && has(&self.place, &is_same), 0),
            (has(&self.title, &is_same), 1),
            (has(&self.title, &is_begun), 2),
            (has(&self.title, &is_meant), 3),
            (has(&self.place, &is_begun), 4),
            (has(&self.place, &is_meant), 5),
            (has(&self.title, &is_misspelt), 7),
            (typed.len() > 2 && has(&self.help, &is_begun), 9),
        ];
        (ways.into_iter()).find_map(|(is_found, distance)| is_found.then_some(distance))
    }
}
