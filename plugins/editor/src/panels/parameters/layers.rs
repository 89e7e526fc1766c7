//! A list of layers, as a picture to scale and a table.
//!
//! ```text
//! ┌──────┬─────────┬──────┐
//! │ 100  │   135   │ 100  │
//! └──────┴─────────┴──────┘
//! Outside   0.335 m   Inside
//! ■ Brick   0.1 m    ↕ ×
//! ```

use bevy_egui::egui::{
    Align2, Color32, Rect, Response, Sense, Stroke, StrokeKind, TextStyle, Ui, WidgetInfo,
    WidgetType, vec2,
};
use corbel_authoring::Units;
use corbel_model::{Id, Param, Unit, Value, ValueType};
use egui_phosphor::regular as icon;

use super::{reading::Row, row::Rows};
use crate::{
    panels::{blank::blank_fields, swatch},
    widgets::{self, MOST_LISTED},
    wording::name_of,
};

pub(super) const THICKNESS: &str = "thickness";
const MATERIAL: &str = "material";
/// In metres, for a layer that is added to others.
const NEW_THICKNESS: f64 = 0.05;
const PICTURE_HEIGHT: f32 = 40.0;
const THICKNESS_WIDTH: f32 = 68.0;
const ARROWS_WIDTH: f32 = 16.0;
/// The arrows, the cross and the gaps of a row.
const BUTTONS_WIDTH: f32 = ARROWS_WIDTH + 26.0;

/// The fields of a layer, if this is a list of things that have a thickness and a material.
pub(super) fn fields(value_type: &ValueType) -> Option<&[Param]> {
    let ValueType::List(item) = value_type else {
        return None;
    };
    let ValueType::Fields(fields) = &**item else {
        return None;
    };
    let of = |name| Some(&fields.iter().find(|it| it.name == name)?.value_type);
    let is_layer = matches!(of(THICKNESS)?, ValueType::Number(Unit::Length, _))
        && matches!(of(MATERIAL)?, ValueType::Reference(_));
    is_layer.then_some(fields)
}

/// One layer as it is drawn.
#[derive(Clone)]
pub(in crate::panels) struct Band {
    thickness: f64,
    material: Option<Id>,
    color: Color32,
}

fn items(row: &Row) -> &[Value] {
    let items = row.value.as_ref().and_then(Value::as_array);
    items.map_or(&[], Vec::as_slice)
}

/// Paints bands side by side, to scale, and returns the place of each.
pub(in crate::panels) fn paint(ui: &Ui, area: Rect, bands: &[Band]) -> Vec<Rect> {
    let total: f64 = bands.iter().map(|it| it.thickness).sum();
    let line = Stroke::new(1.0, ui.visuals().weak_text_color());
    let (mut left, mut places) = (area.left(), Vec::new());
    for band in bands {
        let right = left + area.width() * (band.thickness / total) as f32;
        let place = Rect::from_x_y_ranges(left..=right, area.y_range());
        ui.painter().rect_filled(place, 0.0, band.color);
        places.push(place);
        left = right;
    }
    for place in places.iter().skip(1) {
        ui.painter().vline(place.left(), area.y_range(), line);
    }
    (ui.painter()).rect_stroke(area, 0.0, line, StrokeKind::Inside);
    places
}

impl Rows<'_> {
    /// What a layer that names no material is made of: the first in its owner's slots.
    fn fallback_material(self) -> Option<Id> {
        let is_slots = |it: &&Row| matches!(it.param.value_type, ValueType::Slots(..));
        let slots = self.all.iter().find(is_slots)?.value.as_ref()?;
        Id::parse(slots.as_object()?.values().next()?.as_str()?)
    }

    fn band(self, thickness: f64, material: Option<Id>) -> Band {
        let material = material.or_else(|| self.fallback_material());
        let color = material.and_then(|id| swatch::color_of(self.project, id));
        Band {
            thickness,
            material,
            color: color.unwrap_or(swatch::NO_MATERIAL),
        }
    }

    fn bands(self, row: &Row) -> Vec<Band> {
        let band = |layer: &Value| {
            let thickness = layer[THICKNESS].as_f64().unwrap_or_default();
            self.band(thickness, layer[MATERIAL].as_str().and_then(Id::parse))
        };
        items(row).iter().take(MOST_LISTED).map(band).collect()
    }

    /// The layers, or else one band of the main material.
    pub(super) fn build_up(self) -> Vec<Band> {
        match self.layers() {
            Some(row) => self.bands(row),
            None => vec![self.band(1.0, None)],
        }
    }

    /// The row that has layers, if one does.
    pub(super) fn layers(&self) -> Option<&Row> {
        (self.all.iter()).find(|it| it.is_layers() && !items(it).is_empty())
    }

    /// The build-up to scale, over the names of its faces and its total.
    pub(super) fn picture(self, ui: &mut Ui, row: &Row, sense: Sense) -> Response {
        let (bands, small) = (self.bands(row), TextStyle::Small.resolve(ui.style()));
        let size = vec2(ui.available_width(), PICTURE_HEIGHT + 20.0);
        let (area, response) = ui.allocate_exact_size(size, sense);
        let (strip, foot) = area.split_top_bottom_at_y(area.top() + PICTURE_HEIGHT);
        let mut tip = None;
        for (band, place) in bands.iter().zip(paint(ui, strip, &bands)) {
            let figure = match self.units {
                Units::Imperial => self.units.length(band.thickness),
                _ => Units::millimetres(band.thickness),
            };
            let ink = swatch::ink_on(band.color);
            let galley = ui.painter().layout_no_wrap(figure, small.clone(), ink);
            if galley.size().x + 4.0 < place.width() {
                (ui.painter()).galley(place.center() - galley.size() / 2.0, galley, ink);
            }
            if response.hover_pos().is_some_and(|it| place.contains(it)) {
                let name =
                    (band.material).map_or("No material".into(), |it| name_of(self.project, it));
                tip = Some(format!("{name}, {}", self.units.length(band.thickness)));
            }
        }
        let total = bands.iter().map(|it| it.thickness).sum();
        let total = format!("Total {}", self.units.length(total));
        let [first, last] = row.param.presentation.faces.unwrap_or(["First", "Last"]);
        let (weak, strong) = (ui.visuals().weak_text_color(), ui.visuals().text_color());
        for (align, text, ink) in [
            (Align2::LEFT_CENTER, first, weak),
            (Align2::CENTER_CENTER, &total, strong),
            (Align2::RIGHT_CENTER, last, weak),
        ] {
            (ui.painter()).text(align.pos_in_rect(&foot), align, text, small.clone(), ink);
        }
        let name = format!("{} layers, {first} to {last}. {total}", bands.len());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, &name));
        match tip {
            Some(tip) => response.on_hover_text_at_pointer(tip),
            None => response,
        }
    }

    /// The picture and the table. Gives the new list once the user has changed it.
    pub(super) fn edit_layers(self, ui: &mut Ui, row: &Row) -> Option<Value> {
        let (fields, mut layers) = (fields(&row.param.value_type)?, items(row).to_vec());
        widgets::section(ui, &row.label());
        if !layers.is_empty() {
            self.picture(ui, row, Sense::hover());
        }
        let mut is_changed = false;
        for index in 0..layers.len().min(MOST_LISTED) {
            let mut edited = items(row).to_vec();
            ui.push_id(index, |ui| self.edit_layer(ui, fields, &mut edited, index));
            if edited != items(row) {
                (layers, is_changed) = (edited, true);
            }
        }
        let add = ui.button(format!("{}  Add a layer", icon::PLUS));
        add.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, "Add a layer"));
        if add.clicked() {
            // The first layer takes the place of the one thickness that there was.
            let whole = self.named(THICKNESS).filter(|_| layers.is_empty());
            let whole = whole.and_then(|it| it.value.as_ref()?.as_f64());
            let mut layer = Value::from_iter(blank_fields(fields));
            layer[THICKNESS] = whole.unwrap_or(NEW_THICKNESS).into();
            layers.push(layer);
        }
        (is_changed || add.clicked()).then(|| layers.into())
    }

    fn edit_layer(self, ui: &mut Ui, fields: &[Param], layers: &mut Vec<Value>, index: usize) {
        let (mut layer, number) = (layers[index].clone(), index + 1);
        let fallback = (self.fallback_material()).map(|it| name_of(self.project, it));
        let material_width = ui.available_width() - THICKNESS_WIDTH - BUTTONS_WIDTH;
        let shift = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (key, title, width) in [
                (MATERIAL, "Material", material_width),
                (THICKNESS, "Thickness", THICKNESS_WIDTH),
            ] {
                let param = fields.iter().find(|it| it.name == key)?;
                let name = format!("{title} of layer {number}");
                let unset = fallback.as_deref().filter(|_| key == MATERIAL);
                let field = self.field(&name, unset.unwrap_or("No material"), !param.required);
                let edit = |ui: &mut Ui| field.edit(ui, &param.value_type, &layer[key]);
                if let Some(new) = ui.allocate_ui(vec2(width, 22.0), edit).inner {
                    layer[key] = new;
                }
            }
            buttons(ui, index, layers.len())
        });
        let others = (fields.iter()).filter(|it| ![MATERIAL, THICKNESS].contains(&it.name));
        let others = ValueType::Fields(others.cloned().collect());
        layers[index] = (self.field("", "", false).edit(ui, &others, &layer)).unwrap_or(layer);
        match shift.inner {
            Some(Shift::To(other)) => layers.swap(index, other),
            Some(Shift::Away) => _ = layers.remove(index),
            None => {}
        }
    }
}

/// Where a button sends a layer.
enum Shift {
    To(usize),
    Away,
}

/// Two arrows, one over the other, and a cross.
fn buttons(ui: &mut Ui, index: usize, count: usize) -> Option<Shift> {
    let (number, weak) = (index + 1, ui.visuals().weak_text_color());
    let (area, _) = ui.allocate_exact_size(vec2(ARROWS_WIDTH, 22.0), Sense::hover());
    let (upper, lower) = area.split_top_bottom_at_fraction(0.5);
    let mut clicked = None;
    for (place, glyph, way, to) in [
        (upper, icon::CARET_UP, "up", index.checked_sub(1)),
        (
            lower,
            icon::CARET_DOWN,
            "down",
            (number < count).then_some(number),
        ),
    ] {
        let Some(to) = to else { continue };
        let name = format!("Move layer {number} {way}");
        let arrow = ui.interact(place, ui.id().with(way), Sense::click());
        arrow.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &name));
        let ink = if arrow.hovered() {
            ui.visuals().hyperlink_color
        } else {
            weak
        };
        let font = TextStyle::Body.resolve(ui.style());
        (ui.painter()).text(place.center(), Align2::CENTER_CENTER, glyph, font, ink);
        clicked = clicked.or(arrow.on_hover_text(name).clicked().then_some(Shift::To(to)));
    }
    let cross = widgets::icon_button(ui, icon::X, &format!("Remove layer {number}"), weak);
    clicked.or(cross.clicked().then_some(Shift::Away))
}
