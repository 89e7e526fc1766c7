//! Where the other people in the room point.

use bevy::math::DVec3;
use bevy_egui::egui::{Color32, FontId, Shape, Stroke, vec2};

use super::canvas::Canvas;
use crate::state::Team;

impl Canvas {
    pub(super) fn people(&self, team: &Team) {
        let near_view = self.painter.clip_rect().expand(200.0);
        for (person, color) in team.others() {
            let at = person.pointer.and_then(|it| self.position(DVec3::from(it)));
            let Some(at) = at.filter(|&at| near_view.contains(at)) else {
                continue;
            };
            let arrow = [vec2(0.0, 0.0), vec2(14.0, 8.0), vec2(3.0, 16.0)].map(|it| at + it);
            let outline = Stroke::new(1.5, Color32::WHITE);
            self.painter
                .add(Shape::convex_polygon(arrow.into(), color, outline));
            let font = FontId::proportional(13.0);
            let name = self
                .painter
                .layout_no_wrap(person.name.clone(), font, color);
            let centre = at + vec2(16.0 + name.size().x / 2.0, 24.0);
            self.tag(centre, &person.name, Color32::WHITE, color);
        }
    }
}
