use corbel::{model::Code, prelude::*};
use serde_json::json;

use crate::{site::*, survey::*};

fn with_railing(infill: &str, path: Value) -> Site {
    Site::with([
        create(
            "railing_type",
            "guard",
            json!({"height": 1, "post_spacing": 1, "infill": infill}),
        ),
        create(
            "railing",
            "r",
            json!({"type": "guard", "level": "upper", "path": path}),
        ),
    ])
}

#[test]
fn a_railing_counts_each_post_and_rail_once() {
    // Bays of 2.5 / 3 m and 1 m, between six posts.
    let path = json!([[0, 0], [2.5, 0], [2.5, 0], [2.5, 2]]);
    let (posts, clear) = (6.0 * 0.04 * 0.04, 4.5 - 5.0 * 0.04);
    let (handrail, rail) = (clear * 0.04 * 0.04, clear * 0.02 * 0.02);
    for (infill, volume) in [
        ("rails", 3.0 * rail),
        ("glass", clear * 0.86 * 0.012),
        (
            "balusters",
            rail + (3.0 * 7.0 + 2.0 * 9.0) * 0.86 * 0.014 * 0.014,
        ),
    ] {
        let mut site = with_railing(infill, path.clone());
        assert_near(site.volume(&["r"]), posts + handrail + volume);
        assert_eq!(site.element("r").quantities["length"], 4.5);
        site.assert_bounds("r", [[-0.02, -0.02, 3.0], [2.52, 2.02, 4.0]]);
        site.assert_fast_and_agreed("r");
    }
}

#[test]
fn a_path_may_close_cross_itself_and_double_back() {
    for path in [
        json!([[0, 0], [3, 0], [1, 2], [0, 0]]),
        json!([[0, 0], [3, 2], [3, 0], [0, 1.7]]),
        json!([[0, 0], [3, 0], [1.2, 0], [3, 0.1]]),
    ] {
        let mut site = with_railing("glass", path);
        site.survey("r").assert_no_overlap();
        site.assert_fast_and_agreed("r");
    }
}

#[test]
fn a_railing_without_a_length_or_with_countless_posts_is_refused() {
    let mut site = with_railing("rails", json!([[0, 0], [1, 0]]));
    for path in [json!([]), json!([[1, 1]]), json!([[1, 1], [1, 1]])] {
        site.refuse(
            Command::set("r").with("path", path),
            Code::INVALID_PARAMETER,
        );
    }
    let scribble = Value::from_iter((0..900).map(|n| [0.0001 * f64::from(n), f64::from(n % 2)]));
    site.refuse(
        Command::set("r").with("path", scribble),
        Code::LIMIT_EXCEEDED,
    );
    let dense = Command::set("guard").with("post_spacing", "0.1mm");
    let long = Command::set("r").with("path", json!([[0, 0], [100_000, 0]]));
    site.refuse(Command::batch([dense, long]), Code::LIMIT_EXCEEDED);
}

#[test]
fn a_railing_turns_and_its_corners_can_be_dragged() {
    let mut site = with_railing("rails", json!([[0, 0], [4, 0], [4, 3]]));
    site.run(Command::rotate(["r"], DVec2::ZERO, 90.0));
    site.drag("r", 2, [-1.0, 0.0, 0.0]);
    assert_eq!(
        site.param("r", "path"),
        json!([[0.0, 0.0], [0.0, 4.0], [-4.0, 4.0]])
    );
}
