//! Drawing and reshaping walls by hand.

use corbel_model::Range;
use corbel_scene::{
    Command, Context, Dimension, Drive, Grip, Parameter, Pick, Placement, Step, Tool,
};
use glam::{DVec2, DVec3, dvec2};

use super::{Run, Wall, WallEnd};
use crate::extent;

const TOP: usize = 2;

pub(super) const CHAIN: Tool = Tool::new(
    "Wall",
    &[
        Step::point("Click where the wall starts"),
        Step::point("Click where the wall ends, or type its length"),
    ],
    |placement| Ok(wall(placement, placement.point(0), placement.point(1))),
)
.chaining()
.shortcut('W')
.icon(&[
    &[[1, 3], [15, 3], [15, 13], [1, 13], [1, 3]],
    &[[1, 8], [15, 8]],
    &[[8, 3], [8, 8]],
    &[[5, 8], [5, 13]],
    &[[11, 8], [11, 13]],
]);

pub(super) const RECTANGLE: Tool = Tool::new(
    "Wall rectangle",
    &[
        Step::point("Click one corner"),
        Step::point("Click the opposite corner"),
    ],
    |placement| {
        let (a, b) = (placement.point(0), placement.point(1));
        let (min, max) = (a.min(b), a.max(b));
        // Clockwise, so that each wall's left is outside.
        let corners = [min, dvec2(min.x, max.y), max, dvec2(max.x, min.y), min];
        Ok(Command::batch(
            corners
                .windows(2)
                .map(|ends| wall(placement, ends[0], ends[1])),
        ))
    },
)
.shortcut('B')
.icon(&[
    &[[1, 2], [15, 2], [15, 14], [1, 14], [1, 2]],
    &[[4, 5], [12, 5], [12, 11], [4, 11], [4, 5]],
]);

fn wall(placement: &Placement<'_>, start: DVec2, end: DVec2) -> Command {
    let wall = placement
        .create::<Wall>()
        .with("top_level", placement.level_above());
    wall.with("start", start.write()).with("end", end.write())
}

pub(super) fn grips(run: &Run) -> Vec<Grip> {
    vec![
        Grip::in_plan(run.start.extend(run.bottom)).with_menu("start_join"),
        Grip::in_plan(run.end.extend(run.bottom)).with_menu("end_join"),
        Grip::sliding(run.start.midpoint(run.end).extend(run.top), DVec3::Z),
    ]
}

pub(super) fn drag(wall: &mut Wall, grip: usize, to: Pick, cx: Context<'_>) {
    if let Some(&end) = WallEnd::BOTH.get(grip) {
        *wall.point_mut(end) = to.point.truncate();
        // An end that is put somewhere by hand joins what it meets there.
        *end.pick(&mut wall.start_extension, &mut wall.end_extension) = None;
    } else if let Ok(run) = wall.run(cx) {
        let height = extent::rounded(to.point.z - run.bottom);
        (wall.top_level, wall.height) = (None, Some(height.max(Range::SIZE.min)));
    }
}

pub(super) fn dimensions(run: &Run) -> Vec<Dimension> {
    let middle = run.start.midpoint(run.end);
    vec![
        Dimension::new(
            run.start.extend(run.bottom),
            run.end.extend(run.bottom),
            Drive::Grip(1),
        ),
        Dimension::new(
            middle.extend(run.bottom),
            middle.extend(run.top),
            Drive::Grip(TOP),
        ),
    ]
}
