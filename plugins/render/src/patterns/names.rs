//! The pattern that a material's name suggests.

use corbel_scene::SurfacePattern::{self, *};

/// How words in a name begin, and the pattern that they suggest. The first that is found counts, so
/// "Concrete block" is blockwork, and "Insulation board" is no timber.
const SUGGESTIONS: &[(SurfacePattern, &[&str])] = &[
    (
        None,
        &[
            "insulat", "wool", "foam", "fibre", "fiber", "membrane", "glass",
        ],
    ),
    (
        None,
        &["plaster", "gypsum", "grout", "mortar", "carpet", "fabric"],
    ),
    (Render, &["render", "stucco"]),
    (Seams, &["zinc", "seam", "metal roof", "copper roof"]),
    (
        RoofTiles,
        &[
            "roof tile",
            "roofing tile",
            "clay tile",
            "pantile",
            "shingle",
            "slate",
        ],
    ),
    (
        FloorTiles,
        &["tile", "tiling", "ceramic", "porcelain", "paving", "paver"],
    ),
    (Brick, &["brick"]),
    (Block, &["block", "cmu"]),
    (Stone, &["stone", "limestone", "sandstone", "ashlar"]),
    (Brick, &["masonry"]),
    (Concrete, &["concrete", "screed", "cement"]),
    (Grass, &["grass", "lawn", "turf", "sedum"]),
    (None, &["metal", "steel", "alumin", "vinyl", "rubber"]),
    (
        Boards,
        &[
            "board",
            "floorboard",
            "weatherboard",
            "plank",
            "decking",
            "siding",
        ],
    ),
    (
        Boards,
        &[
            "parquet",
            "wood floor",
            "timber floor",
            "oak floor",
            "timber clad",
        ],
    ),
    (
        Wood,
        &[
            "timber", "wood", "hardwood", "softwood", "plywood", "lumber", "glulam",
        ],
    ),
    (
        Wood,
        &[
            "oak", "pine", "cedar", "larch", "walnut", "birch", "beech", "teak",
        ],
    ),
];

pub(crate) fn suggested_by(name: &str) -> SurfacePattern {
    let words = name.split(|it: char| !it.is_alphabetic());
    let words = words.filter(|it| !it.is_empty());
    let name = String::from_iter(words.map(|it| format!(" {}", it.to_lowercase())));
    let is_in_name = |start: &&str| name.contains(&format!(" {start}"));
    let found = SUGGESTIONS.iter().find(|it| it.1.iter().any(is_in_name));
    found.map_or(None, |it| it.0)
}

/// The colour in which to show a suggested pattern. Revit exports a material that has been given no
/// colour as a grey of 127 or 128 in 255, and that gives way to the pattern's natural one.
pub(crate) fn color_for(pattern: SurfacePattern, stated: [f32; 3]) -> [f32; 3] {
    let is_grey = |level: f32| stated.iter().all(|it| (it * 255.0 - level).abs() < 0.01);
    match pattern {
        _ if !is_grey(127.0) && !is_grey(128.0) => stated,
        Brick | RoofTiles => [0.68, 0.4, 0.3],
        Boards | UprightBoards | Wood => [0.8, 0.66, 0.48],
        Block | Stone | Concrete => [0.77, 0.76, 0.72],
        Grass => [0.56, 0.67, 0.41],
        Seams => stated,
        _ => [0.88, 0.87, 0.84],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_grey_that_stands_for_no_colour_gives_way() {
        let [red, _, blue] = color_for(Brick, [0.498039; 3]);
        assert!(red > 2.0 * blue);
        assert_eq!(color_for(Brick, [0.5; 3]), [0.5; 3]);
    }

    #[test]
    fn names_from_other_programs_suggest_their_patterns() {
        for (name, pattern) in [
            ("Masonry - Brick", Brick),
            ("Masonry - Concrete Block", Block),
            ("Masonry - Grout", None),
            ("Concrete - Cast In Situ", Concrete),
            ("Wood - Flooring", Boards),
            ("Wood - Sheathing - plywood", Wood),
            ("Ceramic Tile", FloorTiles),
            ("Roofing - Tile", RoofTiles),
            ("Site - Grass", Grass),
            ("Plasterboard", None),
            ("Gypsum Wall Board", None),
            ("Stone wool", None),
            ("Textile", None),
            ("砖", None),
            ("", None),
        ] {
            assert_eq!(suggested_by(name), pattern, "{name}");
        }
    }
}
