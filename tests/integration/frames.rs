//! Projects in a Bevy app with a frame loop.

use bevy_app::App;
use bevy_ecs::prelude::{Entity, Messages};
use corbel::{
    elements::Wall,
    model::Code,
    prelude::*,
    scene::{Reply, Request},
};

use crate::site::*;

fn spawn_site(app: &mut App) -> Entity {
    let project = Project::spawn(app.world_mut(), Document::in_memory().unwrap());
    Project::scope(app.world_mut(), project, |it| {
        it.run(&Script::parse(START).unwrap()).unwrap()
    });
    project
}

fn walls(app: &mut App) -> Vec<(Entity, f64)> {
    let mut query = app.world_mut().query::<(&Identity, &Wall, &Body)>();
    query
        .iter(app.world())
        .map(|(identity, _, body)| (identity.project, body.volume()))
        .collect()
}

#[test]
fn requests_change_their_own_project_within_a_frame() {
    let mut app = App::new();
    app.add_plugins(CorbelPlugins);
    let [first, second] = [(); 2].map(|()| spawn_site(&mut app));
    app.world_mut()
        .write_message(Request::new(second, wall("a", [0.0, 0.0], [5.0, 0.0])));
    app.world_mut()
        .write_message(Request::new(first, Command::delete(["a"])));
    app.update();
    let mut replies = app.world_mut().resource_mut::<Messages<Reply>>();
    let refusals: Vec<_> = replies
        .drain()
        .map(|reply| reply.result.err().map(|it| it.code()))
        .collect();
    assert_eq!(refusals, [None, Some(Code::UNKNOWN_ELEMENT)]);
    let [(project, volume)] = walls(&mut app)[..] else {
        panic!("not one wall")
    };
    assert_eq!(project, second);
    assert_near(volume, 3.0);

    app.world_mut().despawn(second);
    app.update();
    assert_eq!(walls(&mut app), []);
}
