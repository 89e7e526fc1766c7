//! The small plate beside the pointer, which names what a click would select.

use bevy_egui::egui::{
    Align2, Id as UiId, LayerId, Order, Rect, StrokeKind, TextFormat, TextStyle, Ui,
    text::{LayoutJob, TextWrapping},
    vec2,
};
use corbel_model::Id;
use corbel_scene::ProjectRef;

use super::caption::Caption;

const WIDEST: f32 = 340.0;

/// Names an element. `cycled` says which of how many Tab has come to.
pub(crate) fn of_element(
    ui: &Ui,
    view: Rect,
    project: ProjectRef<'_>,
    element: Id,
    cycled: Option<(usize, usize)>,
) {
    let caption = Caption::of(project, element);
    let count = cycled.map(|(place, count)| format!("{place} of {count}"));
    let details = Vec::from_iter(caption.type_name.clone().into_iter().chain(count));
    show(ui, view, &caption.title(), &details.join(" · "));
}

/// Shows a text and a fainter one below and to the right of the pointer, within the view.
pub(crate) fn show(ui: &Ui, view: Rect, text: &str, detail: &str) {
    let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|&it| view.contains(it)) else {
        return;
    };
    let (visuals, font) = (ui.visuals(), TextStyle::Small.resolve(ui.style()));
    let format = |color| TextFormat::simple(font.clone(), color);
    let mut job = LayoutJob::single_section(text.into(), format(visuals.text_color()));
    if !detail.is_empty() {
        job.append(detail, 7.0, format(visuals.weak_text_color()));
    }
    job.wrap = TextWrapping::truncate_at_width(WIDEST);

    // It is painted and no widget, so it never takes the pointer from the view.
    let painter = (ui.ctx()).layer_painter(LayerId::new(Order::Tooltip, UiId::new("name tag")));
    let (galley, margin) = (painter.layout_job(job), vec2(6.0, 3.0));
    let size = galley.size() + 2.0 * margin;
    let mut corner = pointer + vec2(14.0, 20.0);
    corner.x = corner.x.min(view.right() - size.x - 4.0);
    if corner.y + size.y > view.bottom() {
        corner.y = pointer.y - size.y - 8.0;
    }
    let plate = Align2::LEFT_TOP.anchor_size(corner.round(), size);
    let (fill, edge) = (visuals.window_fill, visuals.window_stroke);
    painter.rect(plate, 4.0, fill, edge, StrokeKind::Inside);
    painter.galley(plate.min + margin, galley, visuals.text_color());
}
