//! The `view` and `sheet` kinds.

use corbel::{
    drawings::{Format, Sheet, export},
    model::Code,
    prelude::*,
};

use super::{plan, section, view};
use crate::site::{Site, assert_near, wall};

fn sheet(mark: &str, size: &str) -> Command {
    Command::create("sheet").with_mark(mark).with("size", size)
}

#[test]
fn a_view_is_on_its_sheet_at_true_scale_wherever_it_is_put() {
    let mut site = Site::with([wall("w", [0.0, 0.0], [5.0, 0.0]), sheet("s", "ansi_b")]);
    site.run(plan("p").with("sheet", "s"));
    for (scale, millimetres) in [(100, 50.0), (50, 100.0), (20, 250.0)] {
        site.run(
            Command::set("p")
                .with("scale", scale)
                .with("at", ["220mm", "150mm"]),
        );
        let shown = site.shown("s", &["p"]);
        let [min, max] = shown.extent(Pen::Heavy);
        assert!(((max[0] - min[0]) * 1000.0 - millimetres).abs() < 0.02);
        assert!(
            shown
                .0
                .bounds()
                .unwrap()
                .centre()
                .abs_diff_eq(dvec2(0.22, 0.15), 1e-9)
        );
        assert!(shown.words().contains(&format!("1:{scale}").as_str()));
    }
    let paper = site.picture("s").paper.unwrap();
    assert_near(paper.x, 17.0 * 0.0254);
    assert_near(paper.y, 11.0 * 0.0254);
}

#[test]
fn views_with_no_place_share_the_sheet_without_overlapping() {
    let mut site = Site::room();
    site.run(sheet("s", "a3").with("name", "Cabin").with("author", "AB"));
    let sides = ["north", "east", "south", "west"];
    for side in sides {
        site.run(
            view(&format!("from-{side}"))
                .with("from", side)
                .with("sheet", "s"),
        );
    }
    let boxes = sides.map(|it| {
        site.shown("s", &[&format!("from-{it}")])
            .0
            .bounds()
            .unwrap()
    });
    for (index, a) in boxes.iter().enumerate() {
        assert!(a.min.cmpgt(dvec2(0.02, 0.032)).all() && a.max.cmplt(dvec2(0.41, 0.287)).all());
        assert!(boxes[..index].iter().all(|b| !a.meets(*b)));
    }
    let block = site.shown("s", &["s"]);
    assert!(
        ["Cabin", "AB", "1:100 at A3"]
            .iter()
            .all(|it| block.words().contains(it))
    );
}

#[test]
fn a_view_too_large_for_its_sheet_is_cut_off_with_a_warning_and_never_shrunk() {
    let mut site = Site::with([wall("w", [0.0, 0.0], [50.0, 0.0]), sheet("s", "a4")]);
    site.run(plan("p").with("sheet", "s").with("name", "Long"));
    let warnings = export(site.0.project(), Format::Pdf, None)
        .unwrap()
        .warnings;
    assert!(matches!(&warnings[..], [only] if only.starts_with("\"Long\" does not fit")));
    let [min, max] = site.shown("s", &["p"]).extent(Pen::Heavy);
    assert_eq!((max[0], ((max[1] - min[1]) * 1000.0).round()), (0.287, 2.0));
}

#[test]
fn sheets_are_in_the_order_of_their_numbers() {
    let numbers = ["A10", "B1", "A2"];
    let mut site = Site::with(numbers.map(|it| sheet(it, "a4").with("number", it)));
    let wanted = ["A2", "A10", "B1"].map(|it| site.id(it));
    assert_eq!(Sheet::in_order(site.0.project()), wanted);
}

#[test]
fn a_view_that_contradicts_itself_is_refused() {
    let mut site = Site::new();
    for (command, culprit) in [
        (view("v"), "`level`"),
        (plan("v").with("from", "north"), "one of these"),
        (section("v", [1.0, 1.0], [1.0, 1.0]), "apart"),
        (plan("v").with("scale", 0), "scale"),
        (plan("v").with("crop", [[0, 0], [0, 5]]), "`crop`"),
        (view("v").with("from", "east").with("depth", 2), "`depth`"),
    ] {
        let error = site.refuse(command, Code::INVALID_PARAMETER);
        assert!(error.message().contains(culprit), "{error}");
    }
}

#[test]
fn a_plan_goes_with_its_level_and_outlives_its_sheet() {
    let mut site = Site::with([sheet("s", "a3"), plan("p").with("sheet", "s")]);
    site.run(Command::delete(["s"]));
    assert!(site.param("p", "sheet").is_null());
    site.run(Command::delete(["ground"]));
    assert!(!site.has("p"));
}

#[test]
fn a_set_has_the_same_bytes_however_many_threads_draw_it() {
    let (mut site, folder) = (Site::room(), tempfile::tempdir().unwrap());
    let assert_alike = |site: &mut Site, name: &str| {
        let file = folder.path().join(name);
        site.0.project().document().save_copy(&file).unwrap();
        let [one, several] = ["1", "4"].map(|threads| {
            let pdf = file.with_extension("pdf");
            let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_corbel"));
            program.arg("export").args([&file, &pdf]);
            let ended = program.env("RAYON_NUM_THREADS", threads).output().unwrap();
            assert!(ended.status.success());
            std::fs::read(pdf).unwrap()
        });
        assert!(one == several, "{name}");
    };
    assert_alike(&mut site, "standard.corbel");
    for side in ["north", "east", "south", "west"] {
        let own = format!("sheet-{side}");
        site.run(sheet(&own, "a3").with("number", side));
        site.run(plan(&format!("plan-{side}")).with("sheet", &*own));
        let elevation = view(&format!("from-{side}")).with("from", side);
        site.run(elevation.with("sheet", own));
    }
    assert_alike(&mut site, "own.corbel");
}
