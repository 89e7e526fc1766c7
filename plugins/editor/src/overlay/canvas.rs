//! Draws over the view, at points of the model.

use bevy::math::DVec3;
use bevy_egui::egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, Ui, vec2};
use corbel_authoring::Camera;

use crate::pixels::{area_of, to_position};

pub(super) struct Canvas {
    pub painter: Painter,
    pub camera: Camera,
}

impl Canvas {
    /// It draws only in the camera's pane.
    pub(super) fn new(ui: &Ui, camera: Camera) -> Self {
        let painter = ui.painter_at(area_of(&camera));
        Self { painter, camera }
    }

    pub(super) fn position(&self, point: DVec3) -> Option<Pos2> {
        self.camera.pixel(point).map(to_position)
    }

    /// With dashes, `dashes` gives their length and that of the gaps.
    pub(super) fn line(&self, ends: [DVec3; 2], stroke: Stroke, dashes: Option<[f32; 2]>) {
        let Some(ends) = self
            .camera
            .pixels(ends)
            .and_then(|it| self.clipped(it.map(to_position)))
        else {
            return;
        };
        match dashes {
            Some([dash, gap]) => self
                .painter
                .extend(Shape::dashed_line(&ends, stroke, dash, gap)),
            None => _ = self.painter.line_segment(ends, stroke),
        }
    }

    /// The part of a line that is near the view, since the whole could have millions of dashes.
    fn clipped(&self, [from, to]: [Pos2; 2]) -> Option<[Pos2; 2]> {
        let (view, direction) = (self.painter.clip_rect(), (to - from).normalized());
        let (middle, reach) = ((view.center() - from).dot(direction), view.size().length());
        let (start, end) = (
            (middle - reach).max(0.0),
            (middle + reach).min(from.distance(to)),
        );
        (start < end).then(|| [from + direction * start, from + direction * end])
    }

    /// Text on a plate, centred at a point. Returns the plate.
    pub(super) fn tag(&self, at: Pos2, text: &str, ink: Color32, plate: Color32) -> Rect {
        let galley = self
            .painter
            .layout_no_wrap(text.into(), FontId::proportional(13.0), ink);
        let area = Align2::CENTER_CENTER.anchor_size(at, galley.size());
        self.painter
            .rect_filled(area.expand2(vec2(5.0, 2.0)), 4.0, plate);
        self.painter.galley(area.min, galley, ink);
        area.expand2(vec2(5.0, 2.0))
    }
}
