//! Rooms among random walls and columns, against an overlay of every footprint at once.

use corbel::{
    kernel::plan,
    scene::{ProjectRef, facet::BoundsRooms},
};

use super::*;

/// The whole of a random plan is within this of its origin.
const EXTENT: f64 = 30.0;

/// How a plan is laid in the model.
#[derive(Clone, Copy, Debug)]
struct Frame {
    turn: f64,
    shift: f64,
}

impl Frame {
    fn place(self, [x, y]: [f64; 2]) -> [f64; 2] {
        (DVec2::from_angle(self.turn).rotate(dvec2(x, y)) + self.shift).to_array()
    }

    fn polygon(self, corners: &[[f64; 2]]) -> Vec<DVec2> {
        corners.iter().map(|&it| self.place(it).into()).collect()
    }
}

#[derive(Clone, Debug)]
enum Thing {
    /// Its type, its ends, and how far its middle bows out for each metre of its length.
    Wall(&'static str, [[f64; 2]; 2], f64),
    Column(&'static str, [f64; 2]),
}

impl Thing {
    fn command(&self, mark: &str, frame: Frame) -> Command {
        match *self {
            Self::Wall(model, ends, bow) => {
                let [start, end] = ends.map(|it| frame.place(it));
                let [a, b] = [start, end].map(DVec2::from);
                let through =
                    (bow != 0.0).then(|| (a.midpoint(b) - (b - a).perp() * bow).to_array());
                (wall(mark, start, end).with("type", model)).with("through", json!(through))
            }
            Self::Column(model, at) => {
                let (at, rotation) = (frame.place(at), frame.turn.to_degrees());
                let params =
                    json!({"type": model, "level": "ground", "at": at, "rotation": rotation});
                create("column", mark, params)
            }
        }
    }
}

fn frame() -> impl Strategy<Value = Frame> {
    let turn = prop_oneof![Just(0.0), 0.0..6.0];
    (turn, prop::sample::select(vec![0.0, 5e6])).prop_map(|(turn, shift)| Frame { turn, shift })
}

/// Mostly on a coarse grid, where faces run together and corners touch.
fn point() -> impl Strategy<Value = [f64; 2]> {
    let on_grid = (0..=5_u8).prop_map(|it| 2.0 * f64::from(it));
    prop::array::uniform2(prop_oneof![4 => on_grid, 1 => 0.0..10.0])
}

fn wall_type() -> impl Strategy<Value = &'static str> {
    prop::sample::select(vec!["thin", "plain", "thick", "layered"])
}

/// Four walls around a square, of which any may be curved, and some things within them.
fn things() -> impl Strategy<Value = Vec<Thing>> {
    let corners = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]];
    let bow = prop_oneof![5 => Just(0.0), 1 => 0.05..0.2];
    let around = prop::array::uniform4((wall_type(), bow));
    let is_long = |[a, b]: &[[f64; 2]; 2]| DVec2::from(*a).distance((*b).into()) > 0.5;
    let ends = [point(), point()].prop_filter("a wall has a length", is_long);
    let column_type = prop::sample::select(vec!["round", "pier"]);
    let thing = prop_oneof![
        (wall_type(), ends).prop_map(|(model, ends)| Thing::Wall(model, ends, 0.0)),
        (column_type, point()).prop_map(|(model, at)| Thing::Column(model, at)),
    ];
    (around, prop::collection::vec(thing, 0..10)).prop_map(move |(around, within)| {
        let side = |n: usize| [corners[n], corners[(n + 1) % 4]];
        let around = (0..4).map(|n| Thing::Wall(around[n].0, side(n), around[n].1));
        around.chain(within).collect()
    })
}

fn types() -> Command {
    let column = |mark, profile| {
        create(
            "column_type",
            mark,
            json!({"profile": profile, "height": 3}),
        )
    };
    let layers = json!([{"thickness": 0.1}, {"thickness": 0.2}]);
    Command::batch([
        create(
            "wall_type",
            "layered",
            json!({"layers": layers, "height": 3}),
        ),
        column("round", json!({"shape": "circle", "diameter": 0.5})),
        // Two of these on neighbouring points of the grid share a face, or just a corner.
        column(
            "pier",
            json!({"shape": "rectangle", "width": 2, "depth": 2}),
        ),
    ])
}

fn footprints(project: ProjectRef<'_>) -> Vec<Vec<DVec2>> {
    let all = project.of_kind("wall").chain(project.of_kind("column"));
    let all = all.filter_map(|id| project.facet::<dyn BoundsRooms>(id));
    let all = all.filter_map(|it| it.footprint(0.3, it.context()));
    all.flat_map(|it| it.outlines).collect()
}

fn length(corners: &[DVec2]) -> f64 {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.map(|(a, b)| a.distance(*b)).sum()
}

/// Compares every room whose point is free with the overlay. `ceiling` is the boundary and the hole
/// of a slab whose underside is 0.25 m below the top of the walls.
fn compare(site: &mut Site, ceiling: &[Vec<DVec2>; 2]) {
    let project = site.0.project();
    let footprints = footprints(project);
    let spaces = (project.of_kind("room")).map(|id| (id, project.space(id).unwrap().clone()));
    let (spaces, report) = (Vec::from_iter(spaces), site.report());
    for (id, space) in spaces {
        if footprints.iter().any(|it| plan::contains(it, space.tag)) {
            continue;
        }
        let window = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        let window = window.map(|it| space.tag + DVec2::from(it) * EXTENT);
        let borders = plan::clearing(space.tag, &window, &footprints).unwrap();
        let is_open = borders[0].iter().any(|it| it.1.is_none());
        assert_eq!(space.outline.is_empty(), is_open);
        if is_open {
            continue;
        }
        let wanted = borders.iter().map(|it| it.iter().map(|it| it.0).collect());
        let wanted: Vec<Vec<DVec2>> = wanted.collect();
        let found = || space.holes.iter().chain([&space.outline]);
        assert_eq!(found().count(), wanted.len());
        for measure in [plan::signed_area, length] {
            let sum = wanted.iter().map(|it| measure(it)).sum();
            assert_near(found().map(|it| measure(it)).sum(), sum);
        }

        let left_by =
            |more: &[Vec<DVec2>]| plan::remaining_area(&wanted[0], &[&wanted[1..], more].concat());
        let covered = (left_by(&ceiling[1..]) - left_by(ceiling)) / left_by(&[]);
        let room = report.elements.iter().find(|it| it.id == id).unwrap();
        let mean_height = room.quantities["volume"] / room.quantities["area"];
        assert_near(mean_height, 3.0 - 0.25 * covered);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Each deletion is also checked against a fresh build, which shows that rooms watch enough.
    #[test]
    fn it_is_the_free_ground_around_its_point(
        frame in frame(),
        things in things(),
        points in prop::collection::vec([0.1..9.9_f64, 0.1..9.9], 4),
        (notch, [x, y]) in (2.0..12.0_f64, point()),
        deleted in any::<[prop::sample::Index; 2]>(),
    ) {
        let ceiling = [
            frame.polygon(&[[-3.0, -3.0], [13.0, -3.0], [13.0, 13.0], [5.0, notch], [-3.0, 13.0]]),
            frame.polygon(&[[x, y], [x + 2.0, y], [x + 2.0, y + 1.0], [x, y + 3.0]]),
        ];
        let slab = floor("above", json!(ceiling[0])).with("level", "upper");
        let rooms = points.iter().enumerate().map(|(n, &at)| room(&format!("r{n}"), frame.place(at)));
        let standing = things.iter().enumerate().map(|(n, it)| it.command(&format!("t{n}"), frame));
        // No wall is missed if its rooms are there first.
        let mut site = Site::with([
            types(),
            Command::batch(rooms.chain([slab.with("holes", json!([ceiling[1]]))])),
            Command::batch(standing),
        ]);
        compare(&mut site, &ceiling);
        for among in [4, things.len()].into_iter().zip(deleted) {
            site.run(Command::delete([format!("t{}", among.1.index(among.0)).as_str()]));
            compare(&mut site, &ceiling);
            site.run(Command::undo());
        }
    }
}
