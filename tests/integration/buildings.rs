//! Project files as a game's assets.

use std::{f32::consts::FRAC_PI_2, fs, path::Path};

use bevy::{ecs::system::RunSystemOnce, prelude::*};
use corbel::{
    CorbelPlugins,
    asset::{Building, BuildingAsset, BuildingFailed, BuildingReady, Elements, Save, Saved},
    elements::Wall,
    model::{Code, Document, Error, Result},
    scene::{Body, Command, Engine, Identity, Project, Request},
};

use crate::{game::Game, site::*};

const ROOM: &str = "room.corbel";

/// A game with one room loaded, and the bytes of its file.
fn room() -> (Game, Entity, Vec<u8>) {
    let mut game = Game::new(|_| ());
    let bytes = game.publish(ROOM, Site::room());
    let room = game.spawn(ROOM, ());
    game.load();
    (game, room, bytes)
}

fn open(path: &Path) -> Site {
    Site(Engine::new(CorbelPlugins, Document::open(path).unwrap()))
}

fn save(game: &mut Game, building: Entity, name: &str) -> Result<()> {
    let save = Save::new(building, game.path(name));
    game.app.world_mut().write_message(save);
    game.run_until(|world| !world.resource::<Messages<Saved>>().is_empty());
    let mut saved = game.app.world_mut().resource_mut::<Messages<Saved>>();
    saved.drain().last().unwrap().result
}

/// The corners of the box around the faces that are drawn for an element.
fn drawn_box(world: &World, element: Entity) -> [Vec3; 2] {
    let children = world.get::<Children>(element).unwrap().iter();
    let faces = children.filter(|&it| world.get::<MeshMaterial3d<StandardMaterial>>(it).is_some());
    let points = faces.flat_map(|child| {
        let (mesh, place) = (world.entity(child)).components::<(&Mesh3d, &GlobalTransform)>();
        let mesh = world.resource::<Assets<Mesh>>().get(mesh).unwrap();
        let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap();
        let positions = positions.as_float3().unwrap().iter();
        positions.map(move |&at| place.transform_point(at.into()))
    });
    points.fold([Vec3::MAX, Vec3::MIN], |[low, high], at| {
        [low.min(at), high.max(at)]
    })
}

#[test]
fn a_building_is_drawn_under_a_moved_turned_and_scaled_parent() {
    let mut game = Game::new(|_| ());
    game.publish(
        "wall.corbel",
        Site::with([wall("w", [0.0, 0.0], [5.0, 0.0])]),
    );
    let parent = Transform::from_xyz(100.0, 10.0, 0.0)
        .with_rotation(Quat::from_rotation_y(FRAC_PI_2))
        .with_scale(Vec3::splat(2.0));
    let parent = game
        .app
        .world_mut()
        .spawn((parent, Visibility::Visible))
        .id();
    let building = game.spawn("wall.corbel", ChildOf(parent));
    game.load();

    let [low, high] = drawn_box(game.app.world(), game.marked(building, "w").unwrap());
    assert!(low.abs_diff_eq(vec3(99.8, 10.0, -10.0), 1e-4), "{low}");
    assert!(high.abs_diff_eq(vec3(100.2, 16.0, 0.0), 1e-4), "{high}");

    game.app.world_mut().despawn(parent);
    game.app.update();
    assert_eq!((game.count::<Identity>(), game.count::<Mesh3d>()), (0, 0));
}

#[test]
fn one_asset_gives_independent_buildings_and_its_file_is_untouched() {
    let (mut game, first, bytes) = room();
    game.run(first, Command::set("south").with("height", 1));
    let second = game.spawn(ROOM, ());
    game.load();
    game.run(second, Command::delete(["floor", "north"]));

    let look = move |walls: Elements<(&Wall, &Body)>| {
        [first, second].map(|building| {
            let (_, south) = walls.marked(building, "south").unwrap();
            let height = south.bounds().unwrap().max.z;
            assert!(walls.marked(building, "ground").is_none());
            (walls.of_kind(building, "wall").count(), height)
        })
    };
    let seen = game.app.world_mut().run_system_once(look).unwrap();
    assert_eq!(seen, [(4, 1.0), (3, 3.0)]);
    assert_eq!(fs::read(game.path(ROOM)).unwrap(), bytes);
    assert_eq!(fs::read_dir(game.path("")).unwrap().count(), 1);
}

#[test]
fn requests_sent_with_the_spawn_run_in_order_before_the_building_is_ready() {
    #[derive(Resource)]
    struct Volume(f64);

    fn measure(ready: On<BuildingReady>, bodies: Elements<&Body>, mut commands: Commands) {
        let wall = bodies.marked(ready.entity, "new").unwrap();
        commands.insert_resource(Volume(wall.volume()));
    }
    fn spawn(mut commands: Commands, assets: Res<AssetServer>, mut out: MessageWriter<Request>) {
        let room = commands
            .spawn(Building(assets.load(ROOM)))
            .observe(measure)
            .id();
        out.write(Request::new(room, wall("new", [0.0, 9.0], [5.0, 9.0])));
        out.write(Request::new(room, Command::set("new").with("height", 2)));
    }
    let mut game = Game::new(|app| {
        let spawn = spawn.before_ignore_deferred(corbel::scene::CorbelSystems::Apply);
        app.add_systems(Update, spawn.run_if(run_once));
    });
    game.publish(ROOM, Site::room());
    game.run_until(|world| world.contains_resource::<Volume>());
    assert_near(game.app.world().resource::<Volume>().0, 2.0);
}

#[test]
fn a_player_cannot_undo_the_architects_steps() {
    let (mut game, room, _) = room();
    game.send(room, Command::undo());
    game.app.update();
    let refusal = game.replies().remove(0).unwrap_err();
    assert_eq!(refusal.code(), Code::NO_STEP);
}

#[test]
fn another_handle_replaces_the_elements_and_none_removes_them() {
    let (mut game, room, _) = room();
    game.publish(
        "wall.corbel",
        Site::with([wall("w", [0.0, 0.0], [5.0, 0.0])]),
    );
    let other = game.building("wall.corbel");
    game.app.world_mut().entity_mut(room).insert(other);
    game.load();
    assert_eq!(game.count::<Wall>(), 1);

    game.app.world_mut().entity_mut(room).remove::<Building>();
    game.app.update();
    assert_eq!((game.count::<Project>(), game.count::<Identity>()), (0, 0));
}

#[test]
fn a_reloaded_asset_is_merged_with_the_games_changes() {
    let (mut game, room, _) = room();
    game.run(room, window("players", "south", 0.5));
    open(&game.path(ROOM)).run(window("architects", "north", 0.5));
    game.app.world().resource::<AssetServer>().reload(ROOM);
    game.run_until(|world| {
        world
            .get::<Project>(room)
            .unwrap()
            .of_kind("window")
            .count()
            == 2
    });

    fs::remove_file(game.path(ROOM)).unwrap();
    game.publish(ROOM, Site::with([wall("w", [0.0, 0.0], [5.0, 0.0])]));
    game.app.world().resource::<AssetServer>().reload(ROOM);
    game.run_until(|world| world.get::<Project>(room).unwrap().marked("w").is_some());
    assert_eq!(game.count::<Wall>(), 1);
}

#[test]
fn a_file_that_will_not_load_says_why_and_refuses_its_requests() {
    #[derive(Component)]
    struct Failure(Error);

    let (mut game, _, whole) = room();
    game.app
        .add_observer(|on: On<BuildingFailed>, mut commands: Commands| {
            commands.entity(on.entity).insert(Failure(on.error.clone()));
        });
    // SQLite's header has the user version, which is Corbel's format, in bytes 60 to 63.
    let mut newer = whole.clone();
    newer[63] = 99;
    let cases = [
        ("missing.corbel", None, Code::IO_FAILED, "not found"),
        (
            "empty.corbel",
            Some(&[][..]),
            Code::BAD_FILE,
            "not a Corbel project",
        ),
        (
            "text.corbel",
            Some(b"ISO-10303-21;"),
            Code::BAD_FILE,
            "not a Corbel project",
        ),
        (
            "half.corbel",
            Some(&whole[..whole.len() / 2]),
            Code::BAD_FILE,
            "damaged",
        ),
        ("newer.corbel", Some(&newer), Code::NEWER_VERSION, "upgrade"),
    ];
    for (name, bytes, code, words) in cases {
        if let Some(bytes) = bytes {
            fs::write(game.path(name), bytes).unwrap();
        }
        let building = game.spawn(name, ());
        game.send(building, Command::delete(["south"]));
        game.load();
        let Failure(error) = game.app.world().get(building).unwrap();
        assert_eq!(error.code(), code, "{error}");
        let says = |words| error.message().contains(words);
        assert!(says(name) && says(words), "{error}");
        assert!(matches!(game.replies()[..], [Err(_)]));
    }
}

#[test]
fn bytes_that_are_cut_short_or_altered_never_give_a_different_building() {
    let (_, _, whole) = room();
    for length in (0..whole.len()).step_by(97).chain([whole.len() - 1]) {
        assert!(
            BuildingAsset::from_bytes(&whole[..length]).is_err(),
            "{length}"
        );
    }
    let ids = Document::from_bytes(&whole).unwrap().ids();
    for at in (0..whole.len()).filter(|at| at % 4096 < 128 || at % 61 == 0) {
        let mut altered = whole.clone();
        altered[at] ^= 1;
        if let Ok(document) = Document::from_bytes(&altered) {
            assert_eq!(document.ids(), ids, "byte {at}");
        }
    }
}

#[test]
fn saving_keeps_the_steps_of_a_writer_who_has_the_file_open() {
    let (mut game, room, _) = room();
    let mut architect = open(&game.path(ROOM));
    architect.run(Command::set("south").with("height", 2));
    game.send(room, Command::set("south").with("type", "thick"));
    game.send(room, window("players", "north", 0.5));
    save(&mut game, room, ROOM).unwrap();

    let saved = fs::read(game.path(ROOM)).unwrap();
    save(&mut game, room, ROOM).unwrap();
    assert_eq!(fs::read(game.path(ROOM)).unwrap(), saved);

    architect.run(window("architects", "east", 0.5));
    for mut site in [architect, open(&game.path(ROOM))] {
        assert!(site.has("players") && site.has("architects"));
        assert_eq!(site.param("south", "height"), 2.0);
        assert_eq!(site.param("south", "type"), site.id("thick").to_string());
    }
}

#[test]
fn a_save_waits_for_the_building_and_may_make_a_new_file() {
    let mut game = Game::new(|_| ());
    let bytes = game.publish(ROOM, Site::room());
    let room = game.spawn(ROOM, ());
    game.send(room, window("players", "north", 0.5));
    save(&mut game, room, "slot.corbel").unwrap();
    assert!(open(&game.path("slot.corbel")).has("players"));
    assert_eq!(fs::read(game.path(ROOM)).unwrap(), bytes);
}

#[test]
fn a_save_in_the_last_frame_is_written() {
    let (mut game, room, _) = room();
    game.run(room, window("players", "north", 0.5));
    let path = game.path(ROOM);
    game.app.add_systems(PostUpdate, move |world: &mut World| {
        world.write_message(Save::new(room, &path));
        world.write_message(AppExit::Success);
    });
    game.app.update();
    assert!(open(&game.path(ROOM)).has("players"));
}

#[test]
fn frames_go_on_while_saves_wait_and_each_has_the_building_as_it_was_then() {
    let (mut game, room, _) = room();
    let mut other_writer = Document::open(&game.path(ROOM)).unwrap();
    other_writer.begin().unwrap();
    for (mark, host, file) in [("first", "north", ROOM), ("second", "east", "slot.corbel")] {
        game.run(room, window(mark, host, 0.5));
        let save = Save::new(room, game.path(file));
        game.app.world_mut().write_message(save);
        game.app.update();
    }
    game.run(room, window("unsaved", "west", 0.5));
    assert!(game.app.world().resource::<Messages<Saved>>().is_empty());

    other_writer.rollback().unwrap();
    let mut answers = Vec::new();
    game.run_until(|world| {
        let mut saved = world.resource_mut::<Messages<Saved>>();
        answers.extend(saved.drain().map(|it| (it.save.path, it.result)));
        answers.len() == 2
    });
    let paths = [ROOM, "slot.corbel"].map(|it| game.path(it));
    assert_eq!(answers, paths.clone().map(|it| (it, Ok(()))));
    let marks = paths.map(|it| ["first", "second", "unsaved"].map(|mark| open(&it).has(mark)));
    assert_eq!(marks, [[true, false, false], [true, true, false]]);
}

#[test]
fn an_app_that_is_dropped_finishes_its_saves() {
    let (mut game, room, _) = room();
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a.corbel", "b.corbel"].map(|it| folder.path().join(it));
    let saves = paths.iter().map(|it| Save::new(room, it));
    game.app.world_mut().write_message_batch(saves);
    game.app.update();
    drop(game);
    assert!(paths.iter().all(|it| open(it).has("south")));
}

#[test]
fn saving_over_any_other_file_is_refused() {
    let (mut game, room, _) = room();
    game.publish("other.corbel", Site::room());
    fs::write(game.path("notes.txt"), "buy bricks").unwrap();
    for name in ["other.corbel", "notes.txt"] {
        let before = fs::read(game.path(name)).unwrap();
        assert_eq!(
            save(&mut game, room, name).unwrap_err().code(),
            Code::BAD_FILE
        );
        assert_eq!(fs::read(game.path(name)).unwrap(), before);
    }
}
