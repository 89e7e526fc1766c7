//! The samples, each as a card with its picture.

use bevy_egui::egui::{
    Align2, ColorImage, FontId, Image, Rect, Response, StrokeKind, TextureHandle, TextureOptions,
    Ui, vec2,
};
use corbel_scene::{Job, ProjectRef};
use egui_phosphor::regular as icon;

use crate::{
    panels::buttons::flat_button,
    state::{SAMPLES, Sample},
    tasks::thumbnails,
    theme,
};

const GAP: f32 = 16.0;
const PICTURE_HEIGHT: f32 = 160.0;
const CAPTION_HEIGHT: f32 = 50.0;

#[derive(Default)]
pub(super) struct SampleCards {
    /// Those that have been drawn so far, in the order of the samples.
    pictures: Vec<Option<TextureHandle>>,
    next: Option<Job<Option<ColorImage>>>,
}

impl SampleCards {
    /// Returns the one that was clicked.
    pub(super) fn show(&mut self, ui: &mut Ui, project: ProjectRef<'_>) -> Option<&'static Sample> {
        self.draw_pictures(ui, project);
        let width = ((ui.available_width() + GAP) / SAMPLES.len() as f32 - GAP).floor();
        let mut chosen = None;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            for (index, sample) in SAMPLES.iter().enumerate() {
                let picture = self.pictures.get(index).and_then(Option::as_ref);
                if card(ui, width, sample, picture).clicked() {
                    chosen = Some(sample);
                }
            }
        });
        chosen
    }

    fn draw_pictures(&mut self, ui: &Ui, project: ProjectRef<'_>) {
        if let Some(job) = self.next.take_if(|it| it.is_finished()) {
            let load = |image| (ui.ctx()).load_texture("sample", image, TextureOptions::LINEAR);
            self.pictures.push(job.wait().map(load));
        }
        if let Some(sample) = SAMPLES.get(self.pictures.len()) {
            (self.next).get_or_insert_with(|| thumbnails::draw(project, sample));
            (ui.ctx()).request_repaint_after(std::time::Duration::from_millis(200));
        }
    }
}

fn card(ui: &mut Ui, width: f32, sample: &Sample, picture: Option<&TextureHandle>) -> Response {
    let size = vec2(width, PICTURE_HEIGHT + CAPTION_HEIGHT);
    let (area, response) = flat_button(ui, size, sample.name, false);
    let (visuals, painter) = (ui.visuals(), ui.painter_at(area));
    let edge = match response.hovered() || response.has_focus() {
        true => visuals.selection.stroke,
        false => visuals.window_stroke,
    };
    painter.rect(area, 4.0, visuals.window_fill, edge, StrokeKind::Inside);
    let (top, caption) = area.split_top_bottom_at_y(area.top() + PICTURE_HEIGHT);
    let (ink, weak) = (visuals.text_color(), visuals.weak_text_color());
    match picture {
        Some(picture) => {
            let scale = ((top.size() - vec2(12.0, 8.0)) / picture.size_vec2()).min_elem();
            let place = Rect::from_center_size(top.center(), picture.size_vec2() * scale);
            Image::new(picture).tint(ink).paint_at(ui, place);
        }
        None => {
            let font = FontId::proportional(48.0);
            painter.text(top.center(), Align2::CENTER_CENTER, icon::CUBE, font, weak);
        }
    }
    for (text, down, font, color) in [
        (sample.name, 4.0, theme::heavy(ui, 13.5), ink),
        (sample.about, 24.0, FontId::proportional(11.5), weak),
    ] {
        painter.text(
            caption.min + vec2(12.0, down),
            Align2::LEFT_TOP,
            text,
            font,
            color,
        );
    }
    response
}
