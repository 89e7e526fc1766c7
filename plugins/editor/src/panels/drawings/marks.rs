//! The selection and the gesture, over the drawing.

use std::collections::BTreeSet;

use bevy::math::DVec2;
use bevy_egui::egui::{
    self, Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Ui,
    epaint::TextShape, vec2,
};
use corbel_drawings::{
    FONT_SIZE_PER_HEIGHT,
    drafting::{Drafting, Lens, Marks},
};
use corbel_model::Id;
use corbel_scene::{Align, Figure, ProjectRef, Text};

use crate::{
    panels::name_tag,
    pixels::to_position,
    state::Editor,
    theme::{ACCENT, DANGER},
};

const GUIDE: Color32 = Color32::from_rgb(214, 132, 0);
/// Highlighting more elements than this would cost more than it tells.
const MOST_HIGHLIGHTED: usize = 500;

pub(super) fn show(
    painter: &Painter,
    drafting: &Drafting,
    selection: &BTreeSet<Id>,
    project: ProjectRef<'_>,
) {
    let lens = &drafting.lens;
    let pen = MarkPainter { painter, lens };
    pen.selection(drafting, selection, project);
    pen.marks(drafting.marks());
}

/// Says beside the pointer how far a drag has gone, or else what a click would select.
pub(super) fn say(ui: &Ui, editor: &Editor, project: ProjectRef<'_>) {
    let (marks, view) = (editor.drawings.drafting.marks(), editor.viewport.area);
    let is_news = |id: &Id| editor.viewport.has_pointer && !editor.session.selection.contains(id);
    match (&marks.distance, marks.hovered.filter(is_news)) {
        (Some(distance), _) if !distance.is_empty() => name_tag::show(ui, view, distance, ""),
        (_, Some(id)) if project.contains(id) => name_tag::of_element(ui, view, project, id, None),
        _ => {}
    }
}

pub(super) fn on_screen(lens: &Lens, corners: [DVec2; 2]) -> Rect {
    Rect::from_points(&corners.map(|it| to_position(lens.pixel(it))))
}

/// Draws over the picture, in its coordinates.
#[derive(Clone, Copy)]
struct MarkPainter<'a> {
    painter: &'a Painter,
    lens: &'a Lens,
}

impl MarkPainter<'_> {
    fn at(self, point: DVec2) -> Pos2 {
        to_position(self.lens.pixel(point))
    }

    fn selection(self, drafting: &Drafting, selection: &BTreeSet<Id>, project: ProjectRef<'_>) {
        if let Some(id) = drafting
            .marks()
            .hovered
            .filter(|it| !selection.contains(it))
        {
            self.figures(
                &drafting.highlight(id),
                Stroke::new(1.5, ACCENT.gamma_multiply(0.55)),
            );
        }
        for &id in selection.iter().take(MOST_HIGHLIGHTED) {
            self.figures(&drafting.highlight(id), Stroke::new(1.8, ACCENT));
        }
        for &(id, at) in drafting.lost() {
            let color = if selection.contains(&id) {
                ACCENT
            } else {
                DANGER
            };
            self.painter.circle_filled(self.at(at), 10.0, color);
            let font = FontId::proportional(15.0);
            (self.painter).text(
                self.at(at),
                Align2::CENTER_CENTER,
                "?",
                font,
                Color32::WHITE,
            );
        }
        for grip in selection
            .iter()
            .take(Drafting::MOST_WITH_GRIPS)
            .flat_map(|&id| drafting.grips(project, id))
        {
            self.painter
                .circle(self.at(grip), 4.5, Color32::WHITE, (1.8, ACCENT));
        }
    }

    fn marks(self, marks: &Marks) {
        let color = marks.problem.as_ref().map_or(ACCENT, |_| DANGER);
        self.figures(&marks.ghost, Stroke::new(1.2, color));
        for guide in &marks.guides {
            self.painter
                .line_segment(guide.map(|it| self.at(it)), (1.0, GUIDE));
        }
        let held = marks.held.iter().map(|it| (it, ACCENT));
        for (&[from, to], color) in held.chain(marks.pointed.iter().map(|it| (it, GUIDE))) {
            let square = Rect::from_center_size(self.at(from), vec2(9.0, 9.0));
            match from == to {
                true => self
                    .painter
                    .rect_stroke(square, 0.0, (2.0, color), StrokeKind::Middle),
                false => self
                    .painter
                    .line_segment([self.at(from), self.at(to)], (2.5, color)),
            };
        }
        if let Some(marquee) = marks.marquee {
            let (area, wash) = (
                on_screen(self.lens, [marquee.min, marquee.max]),
                ACCENT.gamma_multiply(0.1),
            );
            self.painter
                .rect(area, 0.0, wash, (1.0, ACCENT), StrokeKind::Middle);
        }
    }

    /// Fills are left to the picture under it.
    fn figures(self, figures: &[Figure], stroke: Stroke) {
        for figure in figures {
            match figure {
                Figure::Line(_, corbel_scene::Pen::Hairline) | Figure::Fill(..) => {}
                Figure::Line(points, _) => {
                    for ends in points.array_windows() {
                        self.painter
                            .line_segment(ends.map(|it| self.at(it)), stroke);
                    }
                }
                Figure::Text(text) => self.text(text, stroke.color),
            }
        }
    }

    /// Lettering is set at whole sizes and scaled, so that zooming does not fill the font atlas.
    fn text(self, text: &Text, color: Color32) {
        const SIZES: [f32; 4] = [12.0, 24.0, 48.0, 96.0];
        let size =
            (text.height_mm * FONT_SIZE_PER_HEIGHT * self.lens.pixels_per_millimetre()) as f32;
        let set = SIZES.into_iter().find(|&it| it >= size).unwrap_or(SIZES[3]);
        let galley =
            (self.painter).layout_no_wrap(text.text.clone(), FontId::proportional(set), color);
        let glyph = galley.rows.first().and_then(|it| it.glyphs.first());
        let lead = match text.align {
            Align::Left => 0.0,
            Align::Centre => 0.5,
            Align::Right => 1.0,
        };
        let anchor = vec2(galley.size().x * lead, glyph.map_or(set, |it| it.pos.y));
        let angle = -text.angle as f32;
        let corner = Pos2::ZERO - egui::emath::Rot2::from_angle(angle) * anchor;
        let mut shape = Shape::from(TextShape::new(corner, galley, color).with_angle(angle));
        shape.transform(egui::emath::TSTransform::new(
            self.at(text.at).to_vec2(),
            size / set,
        ));
        self.painter.add(shape);
    }
}
