use std::fs;

use corbel::{
    exchange,
    kernel::{Evaluator, Geometry},
    model::Code,
};
use glam::{dvec2, dvec3};

use super::*;
use crate::{
    program::Desk,
    site::{assert_near, wall},
};

/// A corner of a 3 m cube, inside out and with a triangle of no size; whole, or without its slope.
fn tetrahedron(is_whole: bool) -> Command {
    let points = [DVec3::ZERO, DVec3::X * 3.0, DVec3::Y * 3.0, DVec3::Z * 3.0];
    let triangles = [[0, 0, 1], [0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]];
    let geometry =
        Geometry::from_triangles(&points, &triangles[..4 + usize::from(is_whole)]).unwrap();
    Command::batch([
        create(
            "imported_shape",
            "form",
            json!({"parts": [{"geometry": geometry.to_text()}]}),
        ),
        create(
            "imported",
            "thing",
            json!({"shape": "form", "level": "ground", "at": [0, 0, 0]}),
        ),
    ])
}

fn knife() -> [Command; 3] {
    [
        rectangle("blade", [-1.0, -1.0], [4.0, 4.0]),
        extrude("knife", "blade", 1.0),
        Command::cut("knife", ["thing"]),
    ]
}

#[test]
fn a_closed_mesh_is_moved_turned_copied_and_cut() {
    let mut site = Site::with([tetrahedron(true)]);
    assert_near(site.volume(&["thing"]), 4.5);
    assert!(
        site.param("form", "parts")[0]["geometry"]
            .as_str()
            .unwrap()
            .ends_with(" bytes")
    );
    knife().into_iter().for_each(|it| site.run(it));
    assert_near(site.volume(&["thing"]), 8.0 / 6.0);
    site.run(Command::move_by(["thing"], dvec2(20.0, 0.0)));
    site.run(Command::rotate(["thing"], DVec2::ZERO, 90.0));
    site.assert_bounds("thing", [[-3.0, 20.0, 0.0], [0.0, 23.0, 3.0]]);
    site.run(Command::copy(["thing"], dvec2(5.0, 0.0), None));
    assert_eq!(site.0.project().of_kind("imported_shape").count(), 1);
}

#[test]
fn an_open_mesh_is_kept_whole_by_either_evaluator() {
    let mut site = Site::with([tetrahedron(false)].into_iter().chain(knife()));
    site.0.project_mut().use_evaluator(Evaluator::Occt);
    site.assert_sound();
    site.assert_bounds("thing", [[0.0; 3], [3.0; 3]]);
    assert_eq!(
        (site.volume(&["thing"]), site.diagnostics("thing")),
        (0.0, vec![])
    );
    let folder = tempfile::tempdir().unwrap();
    site.run(Command::delete(["knife"]));
    exchange::export(site.0.project(), &folder.path().join("a.step")).unwrap();
    let summary =
        exchange::import(&mut site.0.project_mut(), &folder.path().join("a.step")).unwrap();
    assert!(summary.contains("solid: 0, open surfaces: 1"), "{summary}");
}

#[test]
fn damaged_geometry_is_refused() {
    let text = Geometry::from_triangles(&[DVec3::ZERO, DVec3::X, DVec3::Y], &[[0, 1, 2]])
        .unwrap()
        .to_text();
    let mut site = Site::new();
    for damaged in [
        &text[..text.len() - 4],
        &text.replacen('A', "B", 1),
        "",
        "é",
    ] {
        let shape = create(
            "imported_shape",
            "form",
            json!({"parts": [{"geometry": damaged}]}),
        );
        site.refuse(shape, Code::INVALID_PARAMETER);
    }
    assert!(Geometry::from_triangles(&[DVec3::ZERO], &[[0, 1, 2]]).is_err());
    assert!(Geometry::from_triangles(&[DVec3::NAN; 3], &[[0, 1, 2]]).is_err());
}

#[test]
fn step_keeps_names_and_exact_shapes_which_are_bodies_again() {
    const NAME: &str = "O'Neill's \\ Tür 壁 🙂";
    let mut site = Site::with([wall("w", [10.0, 0.0], [10.0, 5.0]).with("name", NAME)]);
    let script = Script::parse(include_str!("../../../examples/counter.jsonl")).unwrap();
    site.0.project_mut().run(&script).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.step");
    exchange::export(site.0.project(), &path).unwrap();

    let mut other = Site::new();
    exchange::import(&mut other.0.project_mut(), &path).unwrap();
    let imported = Vec::from_iter(
        other
            .report()
            .elements
            .into_iter()
            .filter(|it| it.kind == "imported"),
    );
    assert_eq!(imported.len(), 2);
    for (name, mark) in [(NAME, "w"), ("counter", "counter")] {
        let found = imported.iter().find(|it| it.params["name"] == name);
        other.run(Command::set(found.unwrap_or_else(|| panic!("{imported:?}")).id).with_mark(mark));
        assert_near(other.volume(&[mark]), site.volume(&[mark]));
        other.assert_bounds(mark, site.element(mark).bounds.unwrap());
    }
    let top = other.edge_at("w", dvec3(10.1, 2.0, 3.0).into());
    other.run(chamfer("bevel", "w", json!([top])));
    assert_near(other.volume(&["bevel"]), 3.0 - 0.025);

    let text = fs::read_to_string(&path).unwrap();
    fs::write(
        &path,
        text.replace("SI_UNIT(.MILLI.,.METRE.)", "SI_UNIT(.CENTI.,.METRE.)"),
    )
    .unwrap();
    let mut scaled = Site::new();
    exchange::import(&mut scaled.0.project_mut(), &path).unwrap();
    let total: f64 = scaled
        .report()
        .elements
        .iter()
        .filter_map(|it| it.volume)
        .sum();
    assert_near(total, 1000.0 * site.volume(&["w", "counter"]));

    let lost_line = text
        .lines()
        .find(|it| it.contains("= ADVANCED_FACE(") && it.ends_with(';'))
        .unwrap();
    for bad in [
        "",
        "solid cube",
        &text[..text.len() / 2],
        &text.replace(lost_line, ""),
        &text.replace("DATA;", "DATA; (("),
    ] {
        fs::write(&path, bad).unwrap();
        let error = exchange::import(&mut scaled.0.project_mut(), &path).unwrap_err();
        assert_eq!(error.code(), Code::BAD_FILE, "{error}");
    }
}

#[test]
fn the_program_writes_and_reads_step_without_a_word_on_stdout() {
    let folder = Desk::new();
    folder.run(
        "apply a.corbel -",
        include_str!("../../../examples/counter.jsonl"),
    );
    let pair = create(
        "pattern",
        "pair",
        json!({"body": "counter", "count": 2, "step": [0, 3, 0]}),
    );
    folder.run("apply a.corbel -", &json!(pair).to_string());
    assert_eq!(folder.run("export a.corbel a.step", ""), "");
    assert_eq!(folder.run("import a.step b.corbel", ""), "");
    folder.run("check b.corbel", "");
    assert_eq!(folder.elements("b.corbel").len(), 3);
}
