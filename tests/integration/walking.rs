//! Colliders, and a character among them. The model's north is Bevy's -Z.

use std::f32::consts::{PI, TAU};

use bevy::{
    ecs::system::RunSystemOnce,
    math::{DVec2, DVec3},
    prelude::*,
};
use corbel::{
    CorbelPlugins,
    model::Document,
    physics::{rapier::prelude::*, *},
    render::Anchor,
    scene::{Command, Engine, Identity, Script},
};
use serde_json::json;

use crate::{game::Game, site::*};

const EAST: Vec3 = Vec3::X;
const NORTH: Vec3 = Vec3::NEG_Z;
const SPEED: f32 = 2.0;

/// A 30 x 30 floor. The wall `barrier` runs north across it at x = 5, with a door at y = 2 whose
/// opening is 0.74 x 2.0 within a 55 mm frame.
fn yard() -> Site {
    let door = Command::create("door")
        .with_mark("door")
        .with("type", "single");
    let door = door.with("host", "barrier").with("position", 0.6);
    Site::with([
        floor("yard", json!([[-10, -10], [20, -10], [20, 20], [-10, 20]])),
        wall("barrier", [5.0, -10.0], [5.0, 10.0]),
        door.with("width", 0.85).with("height", 2.055),
    ])
}

fn block(mark: &str, from_x: f64, top: f64, thickness: f64) -> [Command; 3] {
    let (level, slab) = (format!("{mark}-level"), format!("{mark}-type"));
    let corners = json!([[from_x, -5], [4, -5], [4, 5], [from_x, 5]]);
    [
        (Command::create("level").with_mark(&*level)).with("elevation", top),
        (Command::create("floor_type").with_mark(&*slab)).with("thickness", thickness),
        floor(mark, corners).with("level", level).with("type", slab),
    ]
}

/// A stair 1 m wide with railings, which sets off east from (8, 2) through a well in a floor at 3 m.
fn stair(shape: &str, max_riser: f64, tread: f64) -> Command {
    let design = (Command::create("stair_type")
        .with_mark("design")
        .with("shape", shape))
    .with("max_riser", max_riser)
    .with("tread", tread)
    .with("width", 1)
    .with("railing_height", 0.9);
    let stair = (Command::create("stair")
        .with_mark("stair")
        .with("type", "design"))
    .with("level", "ground")
    .with("top_level", "upper")
    .with("start", [8, 2])
    .with("end", [9, 2]);
    let loft = floor("loft", json!([[6, -4], [18, -4], [18, 8], [6, 8]])).with("level", "upper");
    Command::batch([design, stair, loft, Command::cut("stair", ["loft"])])
}

struct Walk {
    game: Game,
    building: Entity,
    walker: Entity,
}

impl Walk {
    /// The walker starts at the origin, before the building has loaded.
    fn new(site: Site, place: Transform) -> Self {
        let mut game = Game::new(|app| _ = app.add_plugins((PhysicsPlugin, FirstPersonPlugin)));
        game.publish("site.corbel", site);
        let building = game.spawn("site.corbel", (place, Collidable));
        let walker = game.app.world_mut().spawn(Walker::default()).id();
        let mut walk = Self {
            game,
            building,
            walker,
        };
        walk.put(Vec3::ZERO);
        walk.game.load();
        walk
    }

    fn in_yard() -> Self {
        Self::new(yard(), Transform::IDENTITY)
    }

    fn walker(&mut self) -> EntityWorldMut<'_> {
        self.game.app.world_mut().entity_mut(self.walker)
    }

    fn put(&mut self, soles: Vec3) {
        let eye = soles + Vec3::Y * Walker::default().eye_height;
        self.walker().insert(Transform::from_translation(eye));
    }

    /// Lets time pass, and tells where the soles are.
    fn wait(&mut self, seconds: f32) -> Vec3 {
        let now = |app: &App| app.world().resource::<Time>().elapsed_secs_f64();
        let end = now(&self.game.app) + f64::from(seconds) - 1e-4;
        while now(&self.game.app) < end {
            self.game.app.update();
        }
        let eye = self.walker().get::<Transform>().unwrap().translation;
        eye - Vec3::Y * Walker::default().eye_height
    }

    /// Walks for as long as `way` would take with nothing in it.
    fn go(&mut self, way: Vec3) -> Vec3 {
        self.walker().insert(Steering(way.normalize() * SPEED));
        self.wait(way.length() / SPEED);
        self.walker().insert(Steering::default());
        self.wait(0.0)
    }

    fn run(&mut self, command: Command) {
        self.game.run(self.building, command);
    }

    /// The mark of the first element on a ray, and its distance.
    fn sight(&mut self, from: Vec3, along: Vec3) -> Option<(String, f32)> {
        let cast = move |rapier: ReadRapierContext| {
            (rapier.single().unwrap()).cast_ray(from, along, 1e3, true, QueryFilter::new())
        };
        let world = self.game.app.world_mut();
        let (collider, distance) = world.run_system_once(cast).unwrap()?;
        let element = **world.get::<ColliderOf>(collider).unwrap();
        let mark = world.get::<Identity>(element).unwrap().mark.clone();
        Some((mark.unwrap().to_string(), (distance * 1e3).round() / 1e3))
    }
}

#[track_caller]
fn assert_at(soles: Vec3, wanted: Vec3) {
    assert!(soles.abs_diff_eq(wanted, 0.025), "{soles} is not {wanted}");
}

/// Where the walker's axis is when it touches the barrier's west face.
const AT_BARRIER: f32 = 5.0 - 0.1 - 0.25;

#[test]
fn a_walker_meets_a_wall_takes_the_door_climbs_the_stair_and_returns_where_the_wall_was() {
    let mut walk = Walk::in_yard();
    walk.run(stair("straight", 0.18, 0.28));
    assert_at(walk.go(EAST * 8.0), EAST * AT_BARRIER);
    walk.go(NORTH * 2.0);
    assert_at(walk.go(EAST * 2.0), vec3(AT_BARRIER + 2.0, 0.0, -2.0));
    assert_at(walk.go(EAST * 8.0), vec3(AT_BARRIER + 10.0, 3.0, -2.0));
    assert_at(walk.go(EAST * -8.0), vec3(AT_BARRIER + 2.0, 0.0, -2.0));
    walk.go(NORTH * -2.0);
    assert_at(walk.go(EAST * -4.0), EAST * 5.35);
    walk.run(Command::delete(["barrier"]));
    assert_at(walk.go(EAST * -4.0), EAST * 1.35);
}

#[test]
fn a_walker_climbs_steep_and_turning_stairs_in_long_frames() {
    // The first flight of each turning stair has 8 treads, so its landing's middle is at x = 10.75.
    let cases = [
        (stair("straight", 0.25, 0.22), vec![EAST * 6.0]),
        (stair("straight", 0.2, 0.25), vec![vec3(7.0, 0.0, -1.0)]),
        (stair("l", 0.18, 0.28), vec![EAST * 3.5, NORTH * 4.0]),
        (stair("u", 0.18, 0.28), vec![EAST * 3.5, NORTH, EAST * -3.5]),
    ];
    let mut walk = Walk::in_yard();
    walk.game.set_frame_rate(4.0);
    for (case, (stair, ways)) in cases.into_iter().enumerate() {
        walk.run(stair);
        walk.put(vec3(7.25, 0.0, -2.0));
        let arrival = ways.into_iter().fold(Vec3::ZERO, |_, way| walk.go(way));
        assert!((arrival.y - 3.0).abs() < 0.005, "case {case}: {arrival}");
        walk.run(Command::undo());
    }
}

#[test]
fn the_sample_house_can_be_walked_from_its_path_to_its_upper_floor() {
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    let house = Script::parse(include_str!("../../examples/house.jsonl")).unwrap();
    engine.project_mut().run(&house).unwrap();
    let mut walk = Walk::new(Site(engine), Transform::IDENTITY);
    walk.put(vec3(1.3, 0.0, 6.0));
    assert_at(walk.go(NORTH * 6.8), vec3(1.3, 0.0, -0.8));
    walk.go(EAST * -0.65);
    assert_at(walk.go(NORTH * 6.0), vec3(0.65, 3.1, -6.8));
}

#[test]
fn a_wall_stops_a_walker_and_a_door_does_not_at_any_frame_rate() {
    let mut walk = Walk::in_yard();
    for frame_rate in [240.0, 60.0, 4.0] {
        walk.game.set_frame_rate(frame_rate);
        walk.put(Vec3::ZERO);
        assert_at(walk.go(EAST * 8.0), EAST * AT_BARRIER);
        walk.go(NORTH * 2.0);
        assert_at(walk.go(EAST * 3.0), EAST * (AT_BARRIER + 3.0) + NORTH * 2.0);
    }
}

#[test]
fn a_walker_passes_where_a_wall_was_and_is_not_trapped_by_its_return() {
    let mut walk = Walk::in_yard();
    assert_at(walk.go(EAST * 8.0), EAST * AT_BARRIER);
    walk.run(Command::delete(["barrier"]));
    assert_at(walk.go(EAST * 3.0), EAST * (AT_BARRIER + 3.0));

    walk.put(EAST * 5.0);
    walk.run(Command::undo());
    assert_at(walk.go(EAST * -2.0), EAST * 3.0);
    assert_at(walk.go(EAST * 4.0), EAST * AT_BARRIER);
}

#[test]
fn a_walker_slides_along_a_wall_and_rests_in_a_corner() {
    let mut walk = Walk::new(Site::room(), Transform::IDENTITY);
    walk.put(vec3(5.0, 0.0, -1.0));
    assert_at(walk.go(vec3(4.0, 0.0, -2.0)).with_z(0.0), EAST * 5.65);
    let corner = walk.go(vec3(3.0, 0.0, -4.0));
    assert_at(corner, vec3(5.65, 0.0, -3.65));
    assert!(walk.go(vec3(0.6, 0.0, -0.8)).abs_diff_eq(corner, 0.003));
}

#[test]
fn a_walker_keeps_its_pace_along_a_very_long_wall() {
    let mut walk = Walk::in_yard();
    walk.run(wall("long", [-3.0, -150.0], [-3.0, 150.0]));
    walk.put(vec3(-2.6, 0.0, 8.0));
    for _ in 0..20 {
        let from = walk.wait(0.0);
        let soles = walk.go(vec3(-0.6, 0.0, -0.8));
        let wanted = vec3(-2.65, 0.0, from.z - 0.8);
        assert!(soles.abs_diff_eq(wanted, 0.05), "{soles} is not {wanted}");
    }
}

#[test]
fn a_wandering_walker_never_leaves_the_room_or_its_floor() {
    let corners = [[0.0, 0.0], [7.0, 1.0], [3.0, 3.0], [-1.0, 6.0]];
    let walls = (0..4).map(|n| wall(&format!("w{n}"), corners[n], corners[(n + 1) % 4]));
    let park = json!([[-300, -300], [300, -300], [300, 300], [-300, 300]]);
    let site = Site::with(walls.chain([floor("park", park)]));
    let place = Transform::from_xyz(400.0, 50.0, -300.0).with_rotation(Quat::from_rotation_y(0.4));
    let mut walk = Walk::new(site, place);
    walk.put(place * vec3(1.5, 0.0, -1.5));
    walk.game.set_frame_rate(10.0);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let soles = walk.go(Quat::from_rotation_y(random.f32() * TAU) * EAST * 2.0);
        let local = place.compute_affine().inverse().transform_point3(soles);
        assert!(local.y.abs() < 0.01, "{local}");
        for n in 0..4 {
            let [start, end] = [n, (n + 1) % 4].map(|n| DVec2::from(corners[n]).as_vec2());
            let at = vec2(local.x, -local.z);
            let clearance = Segment2d::new(start, end).closest_point(at).distance(at);
            assert!(clearance > 0.1 + 0.25 - 0.005, "{local}");
        }
        assert!(local.length() < 7.0, "{local}");
    }
}

#[test]
fn a_walker_takes_a_step_but_not_a_ledge_nor_a_step_without_headroom() {
    let mut walk = Walk::in_yard();
    walk.run(Command::batch(block("step", 2.0, 0.25, 0.25)));
    assert_at(walk.go(EAST * 3.0), vec3(3.0, 0.25, 0.0));
    assert_at(walk.go(EAST * -3.0), Vec3::ZERO);

    walk.run(Command::batch(block("ceiling", 1.0, 2.0, 0.1)));
    let stopped = walk.go(EAST * 3.0);
    assert!(
        (1.7..2.0).contains(&stopped.x) && stopped.y < 0.15,
        "{stopped}"
    );

    walk.put(Vec3::ZERO);
    walk.run(Command::delete(["ceiling"]));
    walk.run(Command::set("step-level").with("elevation", 0.35));
    let stopped = walk.go(EAST * 3.0);
    assert!(
        (1.7..2.0).contains(&stopped.x) && stopped.y < 0.01,
        "{stopped}"
    );
}

#[test]
fn a_walker_falls_and_jumps_under_gravity_but_not_into_nothing() {
    let mut walk = Walk::in_yard();
    walk.put(Vec3::Y * 3.0);
    let fallen = 3.0 - walk.wait(0.5).y;
    assert!((fallen - 9.81 * 0.5 * 0.5 / 2.0).abs() < 0.1, "{fallen}");
    assert_at(walk.wait(1.0), Vec3::ZERO);
    assert!(walk.walker().get::<Walker>().unwrap().is_grounded());

    walk.walker().insert(Steering(Vec3::Y * 3.0));
    assert_at(walk.wait(0.3), Vec3::Y * (3.0 * 3.0 / (2.0 * 9.81) - 0.02));
    assert_at(walk.go(EAST * -14.0).with_y(0.0), EAST * -14.0);
    assert!(walk.wait(2.0).y > -0.5);
}

#[test]
fn keys_walk_where_the_player_looks_and_a_sleeping_window_causes_no_lurch() {
    let mut walk = Walk::in_yard();
    let eye = Transform::from_xyz(0.0, 1.65, 0.0).looking_to(vec3(-1.0, -1.0, 0.0), Vec3::Y);
    walk.walker().insert((FirstPerson::default(), eye));
    walk.game.set_frame_rate(4.0);
    walk.game.app.add_systems(
        PreUpdate,
        (|mut keys: ResMut<ButtonInput<KeyCode>>| keys.press(KeyCode::KeyW))
            .after(bevy::input::InputSystems),
    );
    let first = walk.wait(0.25);
    assert!((-0.1..-0.01).contains(&first.x), "{first}");
    assert_at(walk.wait(1.0) - first, EAST * -2.0);
}

#[test]
fn colliders_follow_a_turned_and_stretched_project_and_its_anchor() {
    let site = Site::with([wall("slant", [0.0, 0.0], [4.0, 4.0])]);
    let place = Transform::from_xyz(100.0, 0.0, 0.0)
        .with_rotation(Quat::from_rotation_y(PI))
        .with_scale(vec3(3.0, 1.0, 1.0));
    let mut walk = Walk::new(site, place);
    // At the model's y = 2 the wall's west face is at x = 2 - 0.1 √2, and that is stretched by 3.
    let (from, west) = (vec3(100.0, 1.0, 2.0), Vec3::NEG_X);
    assert_eq!(walk.sight(from, west), Some(("slant".into(), 5.576)));

    let building = walk.building;
    (walk.game.app.world_mut().entity_mut(building)).insert(Anchor(DVec3::X));
    walk.game.app.update();
    assert_eq!(walk.sight(from, west), Some(("slant".into(), 2.576)));

    let moved = place.with_translation(vec3(90.0, 0.0, 0.0));
    walk.game.app.world_mut().entity_mut(building).insert(moved);
    walk.wait(2.0 / 60.0);
    assert_eq!(walk.sight(from, west), Some(("slant".into(), 12.576)));
}

#[test]
fn an_edit_touches_only_the_colliders_of_what_it_changed() {
    let mut walk = Walk::in_yard();
    walk.run(wall("apart", [-5.0, -1.0], [-5.0, 1.0]));
    let apart = walk.game.marked(walk.building, "apart").unwrap();
    let collider = **walk.game.app.world().get::<ElementCollider>(apart).unwrap();
    let since = walk.game.app.world_mut().increment_change_tick();
    walk.run(Command::set("apart").with("type", "thick"));

    let world = walk.game.app.world_mut();
    let (now, mut all) = (
        world.change_tick(),
        world.query::<(Entity, Ref<Collider>)>(),
    );
    let changed = (all.iter(world)).filter(|(_, it)| it.last_changed().is_newer_than(since, now));
    assert_eq!(
        Vec::from_iter(changed.map(|(entity, _)| entity)),
        [collider]
    );
    assert_eq!(walk.sight(Vec3::Y, -EAST), Some(("apart".into(), 4.8)));
}

#[test]
fn colliders_come_and_go_with_the_marker() {
    let mut walk = Walk::in_yard();
    let building = walk.building;
    (walk.game.app.world_mut().entity_mut(building)).remove::<Collidable>();
    walk.run(Command::set("barrier").with("type", "thick"));
    assert_eq!(walk.game.count::<Collider>(), 0);
    assert_eq!(walk.sight(Vec3::Y, EAST), None);

    (walk.game.app.world_mut().entity_mut(building)).insert(Collidable);
    walk.game.app.update();
    assert_eq!(walk.sight(Vec3::Y, EAST), Some(("barrier".into(), 4.8)));

    walk.game.app.world_mut().despawn(building);
    walk.game.app.update();
    assert_eq!(walk.game.count::<Collider>(), 0);
}

#[test]
fn a_dropped_crate_comes_to_rest_on_the_floor() {
    let mut walk = Walk::in_yard();
    let shape = (RigidBody::Dynamic, Collider::cuboid(0.2, 0.2, 0.2));
    let place = Transform::from_xyz(2.0, 1.5, 0.0);
    let dropped = walk.game.app.world_mut().spawn((shape, place)).id();
    walk.wait(2.0);
    let rest = walk.game.app.world().get::<Transform>(dropped).unwrap();
    assert_at(
        rest.translation.with_x(2.0).with_z(0.0),
        vec3(2.0, 0.2, 0.0),
    );
}
