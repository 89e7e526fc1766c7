use corbel::{model::Code, prelude::*};
use serde_json::json;

use crate::{site::*, survey::*};

fn draw(site: &mut Site, start: [f64; 2], end: [f64; 2], mark: &str) -> Value {
    site.place('I', None, &clicks([start, end]), mark);
    site.param(mark, "label")
}

#[test]
fn the_tool_numbers_lines_one_way_and_letters_them_the_other() {
    let mut site = Site::new();
    assert_eq!(draw(&mut site, [0.0, 0.0], [0.0, 9.0], "a"), "1");
    assert_eq!(draw(&mut site, [0.0, 0.0], [9.0, 0.0], "b"), "A");
    assert_eq!(draw(&mut site, [5.0, 9.0], [5.0, 0.0], "c"), "2");
    assert_eq!(draw(&mut site, [0.0, 5.0], [9.0, 6.0], "d"), "B");
    site.run(Command::delete(["a"]));
    assert_eq!(draw(&mut site, [7.0, 0.0], [7.0, 9.0], "e"), "1");

    let lettered = json!({"start": [0, 0], "end": [0, 9], "label": "A"});
    let mut site = Site::with([create("grid_line", "a", lettered)]);
    assert_eq!(draw(&mut site, [5.0, 0.0], [5.0, 9.0], "b"), "B");
    assert_eq!(draw(&mut site, [0.0, 0.0], [9.0, 0.0], "c"), "1");
}

#[test]
fn a_grid_line_is_a_labelled_datum_without_a_solid() {
    let line = json!({"start": [1, 0], "end": [1, 9], "label": "7a"});
    let mut site = Site::with([create("grid_line", "g", line)]);
    site.run(Command::rotate(["g"], DVec2::ZERO, -90.0));
    site.drag("g", 1, [1.0, 0.0, 0.0]);
    let (id, datum) = (
        site.id("g"),
        Snap::datum(dvec3(0.0, -1.0, 0.0), dvec3(10.0, -1.0, 0.0), "7a"),
    );
    assert_eq!(site.0.project().snaps(id), [datum]);
    assert_eq!(site.element("g").volume, None);
    for label in [" ", "a\nb", "a label that is far too long"] {
        site.refuse(
            Command::set("g").with("label", label),
            Code::INVALID_PARAMETER,
        );
    }
}
