//! A building in a Bevy app: `make run`, then `cargo run --example embed`.

use bevy::{core_pipeline::tonemapping::Tonemapping, prelude::*};
use corbel::{GamePlugins, asset::*};

fn main() -> AppExit {
    let assets = AssetPlugin {
        file_path: "out".into(),
        ..default()
    };
    App::new()
        .add_plugins((DefaultPlugins.set(assets), GamePlugins))
        .add_systems(Startup, spawn)
        .add_observer(|_: On<BuildingFailed>| error!("`make run` writes out/house.corbel"))
        .run()
}

fn spawn(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn(Building(assets.load("house.corbel")));
    let eye = Transform::from_xyz(21.0, 10.0, 17.0).looking_at(vec3(7.0, 2.0, -3.0), Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::None, eye));
    commands.spawn(eye).insert(DirectionalLight {
        illuminance: 3500.0,
        ..default()
    });
}
