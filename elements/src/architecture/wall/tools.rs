//! Drawing and reshaping walls by hand.

use corbel_kernel::tolerance;
use corbel_model::{Error, Id, Range, Result};
use corbel_scene::{
    Command, Context, Dimension, Drive, Grip, Link, Parameter, Pick, Placement, Step, Tool, Union,
};
use glam::{DVec2, DVec3, dvec2};

use super::{
    Run, Wall, WallEnd,
    cover::{Cover, share},
    curve::is_off_line,
};
use crate::shared::lengths;

const TOP: usize = 2;
const MIDDLE: usize = 3;

pub(super) const CHAIN: Tool = Tool::new(
    "Wall",
    &[
        Step::point("Click where the wall starts"),
        Step::point("Click where the wall ends, or type its length"),
    ],
    |placement| Ok(wall(placement, placement.point(0), placement.point(1))),
)
.chaining()
.for_trade(crate::trade::ARCHITECTURE)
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

pub(super) const CURVE: Tool = Tool::new(
    "Curved wall",
    &[
        Step::point("Click where the wall starts"),
        Step::point("Click where the wall ends, or type how far away that is"),
        Step::point("Click a point that it curves through"),
    ],
    |placement| {
        let [start, end, through] = [0, 1, 2].map(|pick| placement.point(pick));
        Ok(wall(placement, start, end).with("through", bend(through, [start, end]).write()))
    },
)
.shortcut('Q')
.icon(&[&[
    [1, 14],
    [2, 9],
    [5, 4],
    [9, 2],
    [14, 1],
    [14, 5],
    [10, 6],
    [7, 8],
    [6, 10],
    [5, 14],
    [1, 14],
]]);

pub(super) const BEND: Tool = Tool::new(
    "Bend a wall",
    &[
        Step::on::<Wall>("Click a wall"),
        Step::point("Click a point that it is to curve through"),
    ],
    |placement| {
        let link = placement.link::<Wall>(0)?;
        let wall = placement.context().get(link)?;
        let through = bend(placement.point(1), [wall.start, wall.end]);
        Ok(Command::set(link.id()).with("through", through.write()))
    },
)
.in_menu("Model");

pub(super) const ATTACH: Tool = Tool::new(
    "To roof",
    &[Step::on::<Wall>(
        "Click a wall to take it up to the roofs above it",
    )],
    attach,
)
.shortcut('J')
.icon(&[
    &[[1, 8], [8, 1], [15, 8]],
    &[[3, 9], [8, 4], [13, 9], [13, 15], [3, 15], [3, 9]],
    &[[8, 13], [8, 8]],
    &[[6, 10], [8, 8], [10, 10]],
]);

/// Attaches the picked wall to the lowest roof above each stretch of it.
fn attach(placement: &Placement<'_>) -> Result<Command> {
    let (cx, link) = (placement.context(), placement.link::<Wall>(0)?);
    let under = |roofs: &[Id]| {
        let roofs = roofs.iter().copied().map(Link::new).collect();
        let mut wall = cx.get(link)?.clone();
        (wall.roof, wall.roofs) = (None, Some(Union(roofs).into()));
        wall.run(cx).map(|run| (wall, run))
    };
    let (_, free) = under(&[])?;
    let mut above = free.reach(free.bow().bounds());
    above.max.z = tolerance::RANGE;
    let mut roofs = Vec::from_iter(placement.project().near(above).filter_map(|id| {
        let (_, run) = under(&[id]).ok()?;
        run.is_attached.then_some((run.top, id))
    }));
    roofs.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let &(_, lowest) = (roofs.first())
        .ok_or_else(|| Error::invalid("there is no roof above it; draw one first"))?;
    // A roof that has only the wall's very end within its boundary belongs to the next wall.
    let mut roofs = Vec::from_iter(roofs.into_iter().map(|it| it.1).filter(|&roof| {
        let within = |[from, to]: &[f64; 2]| to.min(free.length()) - from.max(0.0);
        share::claim(roof, &free, cx)
            .iter()
            .map(within)
            .sum::<f64>()
            > free.thickness
    }));
    let cover = Cover::of(&under(&roofs)?.0, &free, cx);
    let shaping = Vec::from_iter(cover.iter().flat_map(|it| it.roofs_over(&free)));
    roofs.retain(|it| shaping.contains(it));
    let (roof, roofs) = match roofs[..] {
        [] => (Some(lowest), None),
        [only] => (Some(only), None),
        _ => (None, Some(Union(roofs))),
    };
    let attach = Command::set(link.id()).with("roof", roof.write());
    Ok(attach.with("roofs", roofs.write()))
}

/// A point in line with the ends makes a wall straight.
fn bend(through: DVec2, ends: [DVec2; 2]) -> Option<DVec2> {
    is_off_line(through, ends).then_some(through)
}

fn wall(placement: &Placement<'_>, start: DVec2, end: DVec2) -> Command {
    let wall = placement
        .create::<Wall>()
        .with("top_level", placement.level_above())
        .with("flipped", placement.is_flipped.then_some(true));
    wall.with("start", start.write()).with("end", end.write())
}

pub(super) fn grips(run: &Run) -> Vec<Grip> {
    let middle = run.bow().middle();
    let mut grips = vec![
        Grip::in_plan(run.start.extend(run.bottom)).with_menu("start_join"),
        Grip::in_plan(run.end.extend(run.bottom)).with_menu("end_join"),
        Grip::sliding(middle.extend(run.top), DVec3::Z),
    ];
    grips.extend(
        run.is_curved()
            .then(|| Grip::in_plan(middle.extend(run.bottom))),
    );
    grips
}

pub(super) fn drag(wall: &mut Wall, grip: usize, to: Pick, cx: Context<'_>) {
    if let Some(&end) = WallEnd::BOTH.get(grip) {
        wall.move_end(end, to.point.truncate(), wall.bow().sweep);
        // An end that is put somewhere by hand joins what it meets there.
        *end.pick(&mut wall.start_extension, &mut wall.end_extension) = None;
    } else if grip == MIDDLE {
        wall.through = bend(to.point.truncate(), [wall.start, wall.end]).map(Box::new);
    } else if let Ok(run) = wall.run(cx) {
        let height = lengths::rounded(to.point.z - run.bottom);
        (wall.top_level, wall.roof, wall.roofs) = (None, None, None);
        wall.height = Some(height.max(Range::SIZE.min));
    }
}

pub(super) fn dimensions(run: &Run) -> Vec<Dimension> {
    let middle = run.bow().middle();
    let rise = Dimension::new(
        run.start.midpoint(run.end).extend(run.bottom),
        middle.extend(run.bottom),
        Drive::Grip(MIDDLE),
    );
    let mut dimensions = vec![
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
    ];
    dimensions.extend(run.is_curved().then_some(rise));
    dimensions
}
