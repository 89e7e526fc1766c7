//! A first-person walk through the sample house: `make run`, then `cargo run --example walk`.

use bevy::{
    core_pipeline::tonemapping::Tonemapping,
    prelude::*,
    window::{CursorGrabMode, CursorOptions},
};
use corbel::{
    GamePlugins,
    asset::{Building, BuildingFailed},
    physics::{rapier::prelude::*, *},
    scene::{Command, Identity, Request},
};

const HELP: &str = "WASD walks, click looks, Esc lets go, X deletes what is ahead, Z undoes";
const REACH: f32 = 20.0;

fn main() -> AppExit {
    let assets = AssetPlugin {
        file_path: "out".into(),
        ..default()
    };
    App::new()
        .add_plugins(DefaultPlugins.set(assets))
        .add_plugins((GamePlugins, PhysicsPlugin, FirstPersonPlugin))
        .insert_resource(ClearColor(Color::srgb(0.62, 0.77, 0.92)))
        .insert_resource(GlobalAmbientLight {
            brightness: 450.0,
            ..default()
        })
        .add_systems(Startup, (spawn, light))
        .add_systems(Update, (grab_cursor, demolish, undo))
        .run()
}

fn spawn(mut commands: Commands, assets: Res<AssetServer>, mut window: Single<&mut Window>) {
    window.title = HELP.into();
    commands
        .spawn((Building(assets.load("house.corbel")), Collidable))
        .observe(give_up);
    commands.spawn((
        FirstPerson::default(),
        Transform::from_xyz(1.3, 1.65, 6.0),
        Camera3d::default(),
        Projection::from(PerspectiveProjection {
            fov: 65_f32.to_radians(),
            near: 0.05,
            ..default()
        }),
        Tonemapping::None,
    ));
}

fn light(mut commands: Commands) {
    // The second, without shadows, tells one wall from another indoors.
    let lights = [
        (vec3(-0.45, 0.85, 0.75), 2100.0, true),
        (vec3(1.0, 0.2, 0.4), 700.0, false),
    ];
    for (from, illuminance, shadow_maps_enabled) in lights {
        let light = DirectionalLight {
            illuminance,
            shadow_maps_enabled,
            ..default()
        };
        commands.spawn((light, Transform::IDENTITY.looking_to(-from, Vec3::Y)));
    }
}

fn give_up(failed: On<BuildingFailed>, mut exit: MessageWriter<AppExit>) {
    error!("{}; `make run` writes out/house.corbel", failed.error);
    exit.write(AppExit::error());
}

fn grab_cursor(
    buttons: Res<ButtonInput<MouseButton>>,
    keys: Res<ButtonInput<KeyCode>>,
    mut cursor: Single<&mut CursorOptions>,
) {
    if buttons.just_pressed(MouseButton::Left) {
        (cursor.grab_mode, cursor.visible) = (CursorGrabMode::Locked, false);
    } else if keys.just_pressed(KeyCode::Escape) {
        (cursor.grab_mode, cursor.visible) = (CursorGrabMode::None, true);
    }
}

fn demolish(
    keys: Res<ButtonInput<KeyCode>>,
    eye: Single<&Transform, With<FirstPerson>>,
    rapier: ReadRapierContext,
    colliders: Query<&ColliderOf>,
    elements: Query<&Identity>,
    mut requests: MessageWriter<Request>,
) -> Result {
    let (from, ahead, anything) = (eye.translation, *eye.forward(), QueryFilter::new());
    if keys.just_pressed(KeyCode::KeyX)
        && let Some((hit, _)) = rapier
            .single()?
            .cast_ray(from, ahead, REACH, true, anything)
    {
        let element = elements.get(**colliders.get(hit)?)?;
        info!("deleting {element}");
        requests.write(Request::new(element.project, Command::delete([element.id])));
    }
    Ok(())
}

fn undo(
    keys: Res<ButtonInput<KeyCode>>,
    house: Single<Entity, With<Building>>,
    mut requests: MessageWriter<Request>,
) {
    if keys.just_pressed(KeyCode::KeyZ) {
        requests.write(Request::new(*house, Command::undo()));
    }
}
