//! Room tags.

use corbel_authoring::Units;
use corbel_model::Id;
use corbel_scene::{Figure, ProjectRef, Sight, Text};
use glam::DVec2;

use crate::{Rect, lettering::fitted, subject::given_name};

/// The name, number and area of a room that a plan cuts.
pub(super) fn figures(project: ProjectRef<'_>, id: Id, sight: &Sight) -> Vec<Figure> {
    let space = project.space(id);
    let Some(space) = space.filter(|it| sight.is_plan_through(it.bottom, it.top)) else {
        return Vec::new();
    };
    let width = Rect::around(space.outline.iter().copied()).map_or(0.0, |it| it.size().x);
    let name = given_name(project, id);
    let area = format!("{} m²", Units::fixed(space.area, 1));
    let lines = [
        (name, 2.3),
        (space.number.as_deref(), 1.8),
        (Some(&area), 1.8),
    ];
    let lines = Vec::from_iter(lines.into_iter().filter_map(|it| Some((it.0?, it.1))));
    const LEADING: f64 = 1.1;
    let mut y = lines.iter().map(|it| it.1 + LEADING).sum::<f64>() / 2.0 + LEADING / 2.0;
    let line = |(words, height): (&str, f64)| {
        y -= height + LEADING;
        let mut text = Text::new(words, space.tag + DVec2::Y * sight.paper(y), height);
        // It may shrink to fit its room, but keeps all its words.
        text.height_mm = fitted(text.clone(), 0.9 * width / sight.paper(1.0)).height_mm;
        Figure::from(text)
    };
    lines.into_iter().map(line).collect()
}
