//! A wall is described again only for the neighbours that can shape it.

use corbel::prelude::*;

use crate::site::*;

#[test]
fn a_partition_does_not_have_the_long_wall_described_that_it_stands_against() {
    let mut site = Site::with([
        wall("long", [0.0, 0.0], [100.0, 0.0]),
        wall("partition", [50.0, 0.0], [50.0, 4.0]),
    ]);
    let lower = Command::set("partition").with("height", 2.5);
    site.0.execute(&lower).unwrap();
    assert_eq!(site.0.project_mut().rebuild().described, 1);
    site.assert_sound();
}

#[test]
fn a_long_wall_follows_what_comes_and_goes_along_it() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut site = Site::with([
        wall("long", [0.0, 0.0], [12.0, 0.0]).with("type", "thick"),
        wall("corner", [0.0, 0.0], [-3.0, -2.0]).with("type", "thin"),
        wall("bow", [12.0, 0.0], [12.0, -6.0]).with("through", [14.0, -3.0]),
    ]);
    for step in 0..60 {
        // Most come near an end, where a mitre of unlike walls may leave them a notch.
        let x = [0.0, 11.0, 5.0][step % 3] + random.f64().powi(2);
        let far = [x + random.f64() - 0.5, [-2.0, 2.0][random.usize(..2)]];
        let stem = wall("stem", [x, 0.0], far).with("height", random.u8(2..5));
        site.run(stem.with("type", ["thin", "plain", "thick"][random.usize(..3)]));
        site.run(Command::delete(["stem"]));
    }
}

#[test]
fn a_long_wall_hears_of_a_crowd_that_crosses_its_middle_and_of_its_end() {
    let mut site = Site::with([wall("long", [0.0, 0.0], [100.0, 0.0])]);
    let marks = Vec::from_iter((0..48).map(|n| format!("w{n}")));
    let crowd = marks.iter().zip(0..).map(|(mark, n)| {
        let x = 50.0 + 0.003 * f64::from(n);
        wall(mark, [x, -1.0], [x, 1.0]).with("keep_overlaps", true)
    });
    site.run(Command::batch(crowd));
    assert_eq!(site.diagnostics("long"), [Code::LIMIT_EXCEEDED]);
    site.run(Command::delete(marks));
    assert_eq!(site.diagnostics("long"), []);
}
