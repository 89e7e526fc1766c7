//! Materials show their patterns at true scale.

use bevy::{light::NotShadowCaster, mesh::VertexAttributeValues, prelude::*};
use corbel::{
    model::Code,
    render::{Batched, SurfaceStyle},
    scene::Command,
};
use serde_json::json;

use crate::{game::Game, site::*};

type Faces = MeshMaterial3d<StandardMaterial>;

/// A triangle's corners where they are drawn, with Y up, and their texture coordinates.
struct Triangle {
    at: [Vec3; 3],
    uv: [Vec2; 3],
}

impl Triangle {
    fn normal(&self) -> Vec3 {
        (self.at[1] - self.at[0])
            .cross(self.at[2] - self.at[0])
            .normalize()
    }

    fn corners(&self) -> impl Iterator<Item = (Vec3, Vec2)> {
        self.at.into_iter().zip(self.uv)
    }

    /// By how many metres a side differs from its length in the texture.
    fn stretch(&self) -> f32 {
        let side = |(a, b): (usize, usize)| {
            (self.at[a].distance(self.at[b]) - self.uv[a].distance(self.uv[b])).abs()
        };
        [(0, 1), (1, 2), (2, 0)]
            .map(side)
            .into_iter()
            .fold(0.0, f32::max)
    }
}

fn shown(site: Site, rest: impl Bundle) -> (Game, Entity) {
    let mut game = Game::new(|_| ());
    game.publish("a.corbel", site);
    let building = game.spawn("a.corbel", rest);
    game.load();
    game.app.update();
    (game, building)
}

fn triangles(game: &mut Game) -> Vec<Triangle> {
    let world = game.app.world_mut();
    let mut drawn = world.query_filtered::<(&Mesh3d, &GlobalTransform), With<Faces>>();
    let mut all = Vec::new();
    for (mesh, place) in drawn.iter(world) {
        let mesh = world.resource::<Assets<Mesh>>().get(mesh).unwrap();
        let positions = mesh
            .attribute(Mesh::ATTRIBUTE_POSITION)
            .unwrap()
            .as_float3()
            .unwrap();
        let Some(VertexAttributeValues::Float32x2(uvs)) = mesh.attribute(Mesh::ATTRIBUTE_UV_0)
        else {
            panic!("a mesh has no texture coordinates");
        };
        let indices = Vec::from_iter(mesh.indices().unwrap().iter());
        all.extend(
            indices
                .as_chunks()
                .0
                .iter()
                .map(|corners: &[usize; 3]| Triangle {
                    at: corners.map(|it| place.transform_point(positions[it].into())),
                    uv: corners.map(|it| uvs[it].into()),
                }),
        );
    }
    assert!(!all.is_empty());
    all
}

/// A wall whose material has the mark `skin`.
fn wall_named(name: &str) -> Site {
    let material = Command::create("material")
        .with_mark("skin")
        .with("name", name);
    Site::with([
        material.with("color", json!([0.6, 0.3, 0.2])),
        Command::set("plain").with("materials", json!({"body": "skin"})),
        wall("w", [0.0, 0.0], [5.0, 0.0]),
    ])
}

fn material(game: &mut Game) -> StandardMaterial {
    let world = game.app.world_mut();
    let faces = world.query::<&Faces>().single(world).unwrap();
    (world.resource::<Assets<StandardMaterial>>().get(faces))
        .unwrap()
        .clone()
}

/// How many metres one repeat of the texture is high.
fn repeat(material: &StandardMaterial) -> f32 {
    material.uv_transform.matrix2.y_axis.y.recip()
}

#[test]
fn courses_run_on_from_wall_to_wall_and_from_batch_to_batch_at_survey_coordinates() {
    // The second wall starts in another batch's cell than the first.
    let at = |x: f64| [500_000.0 + x, 6_000_000.0];
    let upper = wall("c", at(30.0), at(20.0)).with("level", "upper");
    let site = Site::with([
        wall("a", at(20.0), at(40.0)),
        wall("b", at(40.0), at(60.0)),
        upper,
    ]);
    let (mut game, _) = shown(site, Batched);
    let south = Vec::from_iter(
        triangles(&mut game)
            .into_iter()
            .filter(|it| it.normal().z > 0.99),
    );
    assert!(south.len() >= 6);
    let shift = south[0].uv[0] - south[0].at[0].xy();
    for (at, uv) in south.iter().flat_map(Triangle::corners) {
        assert!(uv.abs_diff_eq(at.xy() + shift, 2e-4), "{at} has {uv}");
    }
}

#[test]
fn a_curved_wall_is_unrolled_with_level_courses_and_no_break() {
    let arc = wall("w", [-5.0, 0.0], [5.0, 0.0]).with("through", json!([0.0, 5.0]));
    let (mut game, _) = shown(Site::with([arc]), Batched);
    let mut outside = triangles(&mut game);
    assert!(outside.iter().all(|it| it.stretch() < 1e-3));
    outside.retain(|it| it.normal().dot(it.at[0].with_y(0.0).normalize()) > 0.9);
    let corners = Vec::from_iter(outside.iter().flat_map(Triangle::corners));
    let along = |at: Vec3| at.z.abs().atan2(at.x) * at.xz().length();
    let (first, first_uv) = corners[0];
    for &(at, uv) in &corners {
        let expected = first_uv + vec2(along(at) - along(first), at.y - first.y);
        assert!(
            uv.abs_diff_eq(expected, 0.01),
            "{at} has {uv}, not {expected}"
        );
    }
}

#[test]
fn a_round_column_has_a_seam_and_is_stretched_nowhere() {
    let round = Command::create("column_type")
        .with_mark("round")
        .with("height", 3);
    let column = Command::create("column")
        .with("type", "round")
        .with("level", "ground");
    let site = Site::with([
        round.with("profile", json!({"shape": "circle", "diameter": 0.4})),
        column.with("at", json!([3, 2])),
    ]);
    let (mut game, _) = shown(site, ());
    assert!(triangles(&mut game).iter().all(|it| it.stretch() < 1e-3));
}

#[test]
fn rows_of_tiles_run_along_the_eaves_on_every_slope() {
    let tiled = Command::create("roof_type")
        .with_mark("tiled")
        .with("thickness", 0.2);
    let roof = Command::create("roof")
        .with("type", "tiled")
        .with("level", "upper");
    let roof = roof.with("boundary", json!([[0, 0], [8, 6], [5, 10], [-3, 4]]));
    let (mut game, _) = shown(
        Site::with([tiled, roof.with("slopes", json!([30, 30, 30, 30]))]),
        Batched,
    );
    let mut slopes = triangles(&mut game);
    slopes.retain(|it| (it.normal().y - 30_f32.to_radians().cos()).abs() < 1e-3);
    assert!(slopes.len() >= 6);
    for Triangle { at, uv } in &slopes {
        // A slope of 30 degrees is twice as long as it is high.
        assert!((1..3).all(|it| (uv[it].y - uv[0].y - 2.0 * (at[it].y - at[0].y)).abs() < 1e-3));
    }
    assert!(slopes.iter().all(|it| it.stretch() < 1e-3));
}

#[test]
fn brick_is_known_by_its_name_and_has_courses_of_75_mm_and_every_mipmap() {
    let (mut game, _) = shown(wall_named("Masonry - Brick"), ());
    let brick = material(&mut game);
    let images = game.app.world().resource::<Assets<Image>>();
    let image = images
        .get(brick.base_color_texture.as_ref().unwrap())
        .unwrap();
    assert_eq!(
        1 << (image.texture_descriptor.mip_level_count - 1),
        image.width()
    );

    // Mortar has far more blue than brick. Count its beds up a line that meets no upright joint.
    let is_mortar = |row| {
        image
            .get_color_at(image.width() / 32, row)
            .unwrap()
            .to_srgba()
            .blue
            > 0.45
    };
    let rows = image.height();
    let beds = (0..rows)
        .filter(|&it| is_mortar(it) && !is_mortar((it + 1) % rows))
        .count();
    assert!(
        (repeat(&brick) / beds as f32 - 0.075).abs() < 1e-6,
        "{beds}"
    );
}

#[test]
fn a_pattern_follows_its_name_until_it_is_stated_and_undo_brings_it_back() {
    let (mut game, building) = shown(wall_named("Paint"), ());
    let mut after = |command| {
        game.run(building, command);
        material(&mut game)
    };
    assert!(
        after(Command::set("skin").with("opacity", 1))
            .base_color_texture
            .is_none()
    );
    let usual = after(Command::set("skin").with("name", "Old bricks"));
    assert!(usual.base_color_texture.is_some());
    let thin = after(Command::set("skin").with("pattern_size", "50mm"));
    assert!((repeat(&thin) / repeat(&usual) - 50.0 / 75.0).abs() < 1e-6);
    assert!(
        after(Command::set("skin").with("pattern", "none"))
            .base_color_texture
            .is_none()
    );
    let undone = after(Command::undo());
    assert!(undone.base_color_texture.is_some() && repeat(&undone) == repeat(&thin));
}

#[test]
fn a_pattern_that_is_unknown_or_has_no_size_is_refused() {
    let mut site = wall_named("Brick");
    site.refuse(
        Command::set("skin").with("pattern", "tartan"),
        Code::INVALID_PARAMETER,
    );
    site.refuse(
        Command::set("skin").with("pattern_size", 0),
        Code::INVALID_PARAMETER,
    );
}

#[test]
fn the_shaded_style_has_only_the_colour_and_the_white_one_not_even_that() {
    let (mut game, _) = shown(wall_named("Brick"), ());
    let mut in_style = |style: SurfaceStyle| {
        game.app.insert_resource(style).update();
        let material = material(&mut game);
        (
            material.base_color.to_srgba(),
            material.base_color_texture.is_some(),
        )
    };
    assert_eq!(
        in_style(SurfaceStyle::Shaded),
        (Srgba::rgb(0.6, 0.3, 0.2), false)
    );
    let (white, is_textured) = in_style(SurfaceStyle::White);
    assert!(white.to_vec3().min_element() > 0.9 && !is_textured);
    assert!(in_style(SurfaceStyle::Textured).1);
}

#[test]
fn a_material_casts_a_shadow_only_while_it_is_opaque() {
    let (mut game, building) = shown(wall_named("Glass"), Batched);
    for (opacity, casting) in [(0.3, 0), (1.0, 1)] {
        game.run(building, Command::set("skin").with("opacity", opacity));
        let world = game.app.world_mut();
        let mut casters = world.query_filtered::<(), (With<Faces>, Without<NotShadowCaster>)>();
        assert_eq!(casters.iter(world).count(), casting);
    }
}
