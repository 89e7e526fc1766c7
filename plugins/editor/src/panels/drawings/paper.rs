//! Shows the open drawing as it prints.

use std::time::Duration;

use bevy::math::DVec2;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, FontId, Key, Painter, Pos2, Rect, TextureHandle,
    TextureOptions, Ui, pos2, vec2,
};
use corbel_authoring::Event;
use corbel_drawings::drafting::{Drafting, Lens, Unpainted};
use corbel_model::Id;
use corbel_scene::{Job, ProjectMut};

use super::marks::{self, on_screen};
use crate::{
    pixels::{to_pixel, to_position},
    state::Editor,
    tasks,
    theme::MUTED,
    widgets::progress_bar,
    wording::plain,
};

/// What a sheet lies on.
const TABLE: Color32 = Color32::from_rgb(222, 226, 231);
/// While the view moves, the last image is stretched, and it is painted afresh this long after.
const REST: Duration = Duration::from_millis(60);
/// A new texture takes this many frames to reach the screen.
const UPLOAD_FRAMES: u32 = 3;

/// A picture of more groups of figures than this is painted on another thread.
const MOST_PAINTED_IN_A_FRAME: usize = 2000;
/// How soon the window looks again for what another thread is making.
const POLL: Duration = Duration::from_millis(30);

/// A part of a drawing, as it was at one time.
pub(crate) struct Image {
    pub texture: TextureHandle,
    drawing: Option<Id>,
    edition: u64,
    lens: Lens,
}

impl Image {
    /// What makes an image of the drawing as it is now, and how many groups that has to paint.
    fn painter(
        drafting: &Drafting,
        ctx: &egui::Context,
    ) -> (impl FnOnce() -> Option<Self> + use<>, usize) {
        let longest = ctx.input(|it| it.max_texture_side) as f64;
        let size = drafting.lens.screen.size() * f64::from(ctx.pixels_per_point());
        let size = size * (longest / size.max_element()).min(1.0);
        let size = size.round().as_uvec2().to_array();
        let (drawing, edition, lens) = (drafting.shown(), drafting.edition(), drafting.lens);
        let (picture, ctx) = (drafting.unpainted(), ctx.clone());
        let groups = picture.as_ref().map_or(0, Unpainted::size);
        let paint = move || {
            let pixels = Some(picture?.raster(size)).filter(|it| !it.is_empty())?;
            let image = ColorImage::from_rgba_premultiplied(size.map(|it| it as usize), &pixels);
            Some(Self {
                texture: ctx.load_texture("drawing", image, TextureOptions::LINEAR),
                drawing,
                edition,
                lens,
            })
        };
        (paint, groups)
    }
}

#[derive(Default)]
pub(crate) struct PaperView {
    pub image: Option<Image>,
    /// The last image, and for how many more frames it lies under the new one, so nothing flashes.
    former: Option<(Image, u32)>,
    /// The next image, while another thread paints it.
    next: Option<Job<Option<Image>>>,
    /// How the last frame looked at it.
    last_lens: Option<Lens>,
}

impl PaperView {
    pub(crate) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        let (area, drawings) = (editor.viewport.area, &mut editor.drawings);
        let [min, max] = [area.min, area.max].map(|it| to_pixel(it.round()));
        if !(max - min).cmpge(DVec2::ONE).all() {
            return;
        }
        drawings.drafting.lens.screen = corbel_drawings::Rect::between(min, max);
        if !tasks::drawing::prepare(drawings, project.view()) {
            return show_wait(ui, area);
        }
        drawings.drafting.refresh(project.view());
        let (drafting, painter) = (&drawings.drafting, ui.painter_at(area));
        if drafting.shown().is_some() {
            self.update(ui.ctx(), drafting);
        }
        self.paint(&painter, drafting);

        let words = match (drafting.shown(), drafting.fault()) {
            (None, _) => Some("This project has no drawings yet.".into()),
            (_, fault) => fault.map(|it| plain(it.message())),
        };
        if let Some(words) = words {
            painter.text(
                area.center(),
                Align2::CENTER_CENTER,
                words,
                FontId::proportional(15.0),
                MUTED,
            );
        }
        marks::show(
            &painter,
            drafting,
            &editor.session.selection,
            project.view(),
        );
        typing(ui, editor, project);
    }

    fn update(&mut self, ctx: &egui::Context, drafting: &Drafting) {
        let former = self.former.take();
        self.former = former.and_then(|(image, left)| Some((image, left.checked_sub(1)?)));
        let is_moving = self.last_lens.replace(drafting.lens) != Some(drafting.lens);
        if let Some(painted) = self.next.take_if(|it| it.is_finished()) {
            self.replace_image(painted.wait());
        }
        match (self.image.as_ref()).filter(|it| it.edition == drafting.edition()) {
            _ if self.next.is_some() => {}
            Some(image) if image.lens == drafting.lens => {}
            Some(_) if is_moving => ctx.request_repaint_after(REST),
            _ => match Image::painter(drafting, ctx) {
                (paint, ..=MOST_PAINTED_IN_A_FRAME) => self.replace_image(paint()),
                (paint, _) => self.next = Some(Job::start(paint)),
            },
        }
        if self.next.is_some() {
            ctx.request_repaint_after(POLL);
        }
        if self.former.is_some() {
            ctx.request_repaint();
        }
    }

    fn replace_image(&mut self, image: Option<Image>) {
        let former = std::mem::replace(&mut self.image, image);
        self.former = former.map(|it| (it, UPLOAD_FRAMES));
    }

    fn paint(&self, painter: &Painter, drafting: &Drafting) {
        let lens = &drafting.lens;
        let sheet = drafting
            .paper()
            .map(|it| on_screen(lens, [DVec2::ZERO, it]));
        if let Some(sheet) = sheet {
            let shadow = Color32::from_black_alpha(40);
            painter.rect_filled(painter.clip_rect(), 0.0, TABLE);
            painter.rect_filled(sheet.translate(vec2(2.0, 3.0)), 0.0, shadow);
        }
        let painter = painter.with_clip_rect(sheet.unwrap_or(painter.clip_rect()));
        painter.rect_filled(painter.clip_rect(), 0.0, Color32::WHITE);
        let images = self.former.iter().map(|it| &it.0).chain(&self.image);
        for image in images.filter(|it| it.drawing == drafting.shown()) {
            let corbel_drawings::Rect { min, max } = image.lens.window();
            let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
            painter.image(
                image.texture.id(),
                on_screen(lens, [min, max]),
                whole,
                Color32::WHITE,
            );
        }
    }
}

/// Stands in for a drawing that is being made.
fn show_wait(ui: &mut Ui, area: Rect) {
    ui.painter().rect_filled(area, 0.0, Color32::WHITE);
    let place = Rect::from_center_size(area.center(), vec2(240.0, 40.0));
    ui.scope_builder(egui::UiBuilder::new().max_rect(place), |ui| {
        ui.vertical_centered(|ui| ui.weak("Drawing"));
        progress_bar(ui, None, ui.input(|it| it.time));
    });
    ui.ctx().request_repaint_after(POLL);
}

/// The field in which a note is typed, where the note will be.
fn typing(ui: &Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let lens = editor.drawings.drafting.lens;
    let Some(writing) = editor.drawings.drafting.writing() else {
        return;
    };
    let (id, at) = (egui::Id::new("note"), to_position(lens.pixel(writing.at)));
    let area = egui::Area::new(id.with("area")).order(egui::Order::Foreground);
    let area = area
        .fixed_pos(at - vec2(5.0, 16.0))
        .constrain_to(editor.viewport.area);
    let field = area.show(ui.ctx(), |ui| {
        let new_line = egui::KeyboardShortcut::new(egui::Modifiers::SHIFT, Key::Enter);
        let field = egui::TextEdit::multiline(&mut writing.text)
            .id(id)
            .return_key(new_line);
        ui.add(field.hint_text("Note").desired_rows(1).desired_width(240.0))
    });
    ui.ctx()
        .accesskit_node_builder(id, |node| node.set_label("Note text"));
    // The click that began the note must not also end it.
    let is_left = field.inner.lost_focus() && !writing.text.is_empty();
    field.inner.request_focus();
    let end = ui.input(|input| {
        let is_done = input.key_pressed(Key::Enter) && !input.modifiers.shift || is_left;
        (input.key_pressed(Key::Escape).then_some(Event::Escape))
            .or(is_done.then_some(Event::Enter))
    });
    if let Some(event) = end {
        editor.handle(project, event);
    }
}
