//! The editor's modules depend one way, in the order of the table at the top of its `lib.rs`.

use std::{fs, path::Path};

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/plugins/editor/src");

/// The code of a file, or of all the files in a folder, without comments.
fn code(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|it| code(&it.unwrap().path())).collect(),
        Err(_) => {
            let text = fs::read_to_string(path.with_extension("rs")).unwrap();
            let lines = text.lines().filter(|it| !it.trim_start().starts_with("//"));
            lines.flat_map(|it| [it, "\n"]).collect()
        }
    }
}

/// What comes first in each path that starts with `crate::`, also in `crate::{a::B, c}`.
fn modules_used(code: &str) -> Vec<&str> {
    let mut used = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let (mut starts, mut depth) = (vec![usize::from(rest.starts_with('{'))], 0);
        for (index, letter) in rest.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            match (depth, letter) {
                (0, _) => break,
                (1, ',') => starts.push(index + 1),
                _ => {}
            }
        }
        let names = starts.into_iter().filter_map(|start| {
            let mut words =
                (rest[start..].trim_start()).split(|it: char| !it.is_alphabetic() && it != '_');
            words.next().filter(|it| !it.is_empty())
        });
        used.extend(names);
    }
    used
}

#[test]
fn each_module_of_the_editor_uses_only_those_before_it() {
    let example = "use crate::{a::{B, c}, d,\n}; crate::e::f(g, h)";
    assert_eq!(modules_used(example), ["a", "d", "e"]);

    let root = fs::read_to_string(Path::new(SOURCE).join("lib.rs")).unwrap();
    let rows = root.lines().filter(|it| it.starts_with("//! | `"));
    let order = Vec::from_iter(rows.flat_map(|it| it.split('`').skip(1).step_by(2)));
    let modules = (root.lines()).filter_map(|it| it.strip_prefix("mod ")?.strip_suffix(';'));
    for module in modules.filter(|&it| it != "tests") {
        let place = order.iter().position(|&it| it == module);
        let place = place.unwrap_or_else(|| panic!("the table of layers lacks `{module}`"));
        let code = code(&Path::new(SOURCE).join(module));
        for used in modules_used(&code) {
            assert!(
                order[..=place].contains(&used),
                "`{module}` uses `{used}`, which is above it"
            );
        }
        // A method would let a lower layer call this one without importing it.
        assert!(
            module == "state" || !code.contains("impl Editor {"),
            "`{module}` adds methods to `Editor`"
        );
    }
}
