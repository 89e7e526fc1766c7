//! What a room looks at, and which changes have it solved again.

use std::sync::atomic::{AtomicUsize, Ordering};

use corbel::{kernel::Recipe, scene::Footprint};

use super::*;

static FOOTPRINTS: AtomicUsize = AtomicUsize::new(0);

/// It counts how often any post's footprint is worked out.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "post")]
struct Post {
    /// Its corner.
    at: DVec2,
}

impl Element for Post {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let body = Part::new(
            "body",
            Recipe::cuboid(DVec3::ZERO, DVec3::new(0.2, 0.2, 3.0)),
        );
        Ok(Description::at(DAffine3::from_translation(self.at.extend(0.0))).part(body))
    }

    fn footprint(&self, _: f64, _: Context<'_>) -> Option<Footprint> {
        FOOTPRINTS.fetch_add(1, Ordering::Relaxed);
        let corners = [[0.0, 0.0], [0.2, 0.0], [0.2, 0.2], [0.0, 0.2]];
        Some(Footprint::new(
            corners.map(|it| self.at + DVec2::from(it)).into(),
        ))
    }
}

impl Site {
    fn described_after(&mut self, command: &Command) -> usize {
        let mut project = self.0.project_mut();
        project.rebuild();
        project.execute(command).unwrap();
        project.rebuild().described
    }

    /// Whether a command has one more element described than it has without the room.
    fn solves_the_room(&mut self, command: &Command) -> bool {
        let with_room = self.described_after(command);
        self.run(Command::undo());
        self.run(Command::delete(["room"]));
        let without = self.described_after(command);
        self.run(Command::undo());
        self.run(Command::undo());
        with_room > without
    }
}

#[test]
fn it_works_out_only_the_footprints_that_it_touches_and_each_once() {
    let kinds = |app: &mut App| _ = app.add_element::<Post>();
    let engine = Engine::new((CorbelPlugins, kinds), Document::in_memory().unwrap());
    let mut site = Site::start(engine);
    let triangle = [[0.0, 0.0], [40.0, 0.0], [0.0, 40.0]];
    site.run(Command::batch(ring("w", &triangle)));
    // One is inside. The rest are outside, and half of those within the room's box.
    let outside = (1..20).flat_map(|n| [[2 * n, -1], [2 * n, 41 - 2 * n]]);
    let post = |at: [i32; 2]| Command::create("post").with("at", at);
    site.run(Command::batch(outside.chain([[5, 5]]).map(post)));
    site.run(room("room", [1.0, 1.0]));
    let mut project = site.0.project_mut();
    project
        .execute(&Command::set("w0").with("height", 4))
        .unwrap();
    FOOTPRINTS.store(0, Ordering::Relaxed);
    project.rebuild();
    assert_eq!(FOOTPRINTS.load(Ordering::Relaxed), 1);
}

#[test]
fn an_open_one_watches_only_its_way_out() {
    let long = [[0.0, 0.0], [200.0, 0.0], [200.0, 4.0], [0.0, 4.0]];
    let mut site = Site::with(ring("w", &long));
    site.run(wall("partition", [6.0, 0.0], [6.0, 4.0]));
    site.run(wall("far", [100.0, 1.0], [100.0, 3.0]));
    site.run(room("room", [1.0, 1.0]));
    site.run(Command::delete(["w3"]));
    assert_eq!(site.diagnostics("room"), [Code::NOT_ENCLOSED]);
    assert!(!site.solves_the_room(&Command::move_by(["far"], DVec2::X)));
    assert!(site.solves_the_room(&wall("west", [0.0, 0.0], [0.0, 4.0])));
    // Walls that close around the whole building cross its way out somewhere.
    let yard = [[-50.0, -50.0], [250.0, -50.0], [250.0, 50.0], [-50.0, 50.0]];
    ring("yard", &yard).into_iter().for_each(|it| site.run(it));
    assert_eq!(site.diagnostics("room"), []);
}

#[test]
fn one_under_a_whole_floor_does_not_watch_the_storey_above() {
    let mut site = furnished();
    let upstairs = wall("upstairs", [0.0, 0.0], [6.0, 0.0]).with("level", "upper");
    assert!(site.solves_the_room(&upstairs));
    site.run(floor("above", json!([[0, 0], [6, 0], [6, 4], [0, 4]])).with("level", "upper"));
    assert!(!site.solves_the_room(&upstairs));
}

#[test]
fn one_under_the_middle_of_a_floor_is_not_solved_for_changes_to_the_rest() {
    let mut site = furnished();
    let outline = |left: f64| json!([[left, -3], [20, -3], [20, 9], [left, 9]]);
    let hole = |x: f64| json!([[[x, 1], [x + 1.0, 1], [x + 1.0, 2], [x, 2]]]);
    site.run(floor("above", outline(-3.0)).with("level", "upper"));
    site.run(Command::cut("above", ["south"]));
    let set = |param, value| Command::set("above").with(param, value);
    assert!(!site.solves_the_room(&set("boundary", outline(-2.0))));
    assert!(!site.solves_the_room(&set("holes", hole(10.0))));
    site.run(wall("far", [21.0, -3.0], [25.0, -3.0]));
    let tied = json!([[-3, -3], {"wall": "far", "end": "start"}, [20, 9], [-3, 9]]);
    assert!(!site.solves_the_room(&set("boundary", tied)));
    assert!(site.solves_the_room(&set("boundary", outline(2.0))));
    assert!(site.solves_the_room(&set("holes", hole(2.0))));
    assert!(site.solves_the_room(&set("offset", json!(-0.1))));
}

/// Every command is followed by the invariant check, which solves each room afresh.
#[test]
fn they_stay_true_however_the_floors_over_them_are_reshaped() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut between = |least: f64, most: f64| least + (most - least) * random.f64();
    for origin in [DVec2::ZERO, dvec2(500_000.3, 5_000_000.7)] {
        let at = |x: f64, y: f64| (origin + dvec2(x, y)).to_array();
        let plan = [at(0.0, 0.0), at(9.0, 0.5), at(9.0, 4.0), at(0.0, 4.0)];
        let mut site = Site::with(ring("w", &plan));
        let model = json!({"shape": "straight", "max_riser": 0.2, "tread": 0.25, "width": 1, "railing_height": 0});
        let stair = json!({
            "type": "steps", "level": "ground", "top_level": "upper", "cuts": ["above"],
            "start": at(5.0, 2.0), "end": at(6.0, 2.0),
        });
        site.run(Command::batch([
            wall("partition", at(4.0, -1.0), at(4.0, 5.0)),
            room("room", at(1.0, 1.0)),
            room("stairs", at(5.0, 3.0)),
            floor("above", json!(plan)).with("level", "upper"),
            floor("twin", json!(plan)).with("level", "upper"),
            Command::cut("above", ["w0", "partition"]),
            create("stair_type", "steps", model),
            create("stair", "stair", stair),
        ]));
        for step in 0..40 {
            let corner = |n: u8| {
                let way = DVec2::from_angle(f64::from(n) * PI / 3.0 + between(0.0, 0.5));
                (origin + dvec2(4.0, 2.0) + way * between(4.0, 14.0)).to_array()
            };
            let boundary = Vec::from_iter((0..6).map(corner));
            let (x, y) = (between(-3.0, 9.0), between(-3.0, 6.0));
            let set = Command::set(["above", "twin"][step % 2]);
            site.run(match step % 5 {
                0 => set.with("holes", json!([[at(x, y), at(x + 1.0, y), at(x, y + 1.0)]])),
                _ => set.with("boundary", json!(boundary)),
            });
        }
    }
}

#[test]
fn equal_ones_have_one_solid() {
    let mut site = furnished();
    site.run(wall("partition", [3.0, 0.0], [3.0, 4.0]));
    site.run(room("twin", [4.0, 1.0]));
    let ids = [site.id("room"), site.id("twin")];
    let project = site.0.project();
    let [ours, theirs] = ids.map(|it| project.space(it).unwrap().solid.clone().unwrap());
    assert_eq!(ours, theirs);
}
