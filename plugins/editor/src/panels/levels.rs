//! The list of levels.

use bevy_egui::egui::{
    self, Align, Color32, Layout, Rect, Ui, WidgetInfo, WidgetType, style::ScrollAnimation, vec2,
};
use corbel_authoring::Session;
use corbel_model::{Id, Param, Relationship, Schema, Unit, ValueType};
use corbel_scene::{Command, ProjectMut, ProjectRef, Storey};
use egui_phosphor::regular as icon;

use super::field::Field;
use crate::{
    state::Editor,
    widgets,
    wording::{self, name_of},
};

/// How far above the highest level the second one goes, in metres.
const STOREY_HEIGHT: f64 = 3.0;

/// The list takes about this much of its panel's height at most, and scrolls.
const MOST_OF_PANEL: f32 = 0.2;
const ROW_GAP: f32 = 1.0;

enum Choice {
    Activate(Id),
    Delete(Id),
    Run(Command),
}

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (session, view, mut choice) = (&mut editor.session, project.view(), None);
    let (storeys, active) = (view.storeys(), session.scope.active(view));
    ui.horizontal(|ui| {
        ui.heading("Levels");
        ui.weak(storeys.len().to_string());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::icon_button(
                ui,
                icon::TRASH,
                "Delete the active level and all on it",
                ui.visuals().weak_text_color(),
            )
            .clicked()
            {
                choice = active.map(|level| Choice::Delete(level.id));
            }
            if widgets::icon_button(ui, icon::PLUS, "Add a level", ui.visuals().text_color())
                .clicked()
            {
                choice = add(view, &storeys).map(Choice::Run);
            }
        });
    });
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, ROW_GAP);
    // Half a row at the end shows that there are more.
    let pitch = ui.spacing().interact_size.y + ROW_GAP;
    let rows = (ui.available_height() * MOST_OF_PANEL / pitch)
        .floor()
        .max(3.0)
        + 0.5;
    let list = egui::ScrollArea::vertical()
        .id_salt("levels")
        .max_height(rows * pitch)
        .auto_shrink([false, true]);
    list.show_rows(
        ui,
        ui.spacing().interact_size.y,
        storeys.len(),
        |ui, shown| {
            let place = storeys.iter().rev().position(|&it| Some(it) == active);
            if let Some((level, place)) = active.zip(place) {
                reveal_once(ui, (level.id, rows), place as f32 - shown.start as f32);
            }
            for &level in storeys.iter().rev().skip(shown.start).take(shown.len()) {
                let row = ui.push_id(level.id, |ui| {
                    ui.horizontal(|ui| row(ui, session, view, level)).inner
                });
                choice = choice.take().or(row.inner);
            }
        },
    );
    ui.spacing_mut().item_spacing.y = spacing;
    match choice {
        Some(Choice::Activate(level)) => session.set_level(project, level),
        Some(Choice::Delete(level)) => editor.delete(project, [level].into()),
        Some(Choice::Run(command)) => _ = session.execute(project, &command),
        None => {}
    }
}

/// Scrolls to a level when it becomes the active one, or the list gets another height. It is so many
/// rows below the first shown.
fn reveal_once(ui: &Ui, level_and_height: (Id, f32), rows_down: f32) {
    let key = egui::Id::new("revealed level");
    if ui.data(|it| it.get_temp(key)) == Some(level_and_height) {
        return;
    }
    ui.data_mut(|it| it.insert_temp(key, level_and_height));
    let height = ui.spacing().interact_size.y;
    let down = rows_down * (height + ui.spacing().item_spacing.y);
    let row = Rect::from_min_size(ui.max_rect().min + vec2(0.0, down), vec2(0.0, height));
    ui.scroll_to_rect_animation(
        row.expand2(vec2(0.0, height)),
        None,
        ScrollAnimation::none(),
    );
}

fn row(
    ui: &mut Ui,
    session: &mut Session,
    project: ProjectRef<'_>,
    level: Storey,
) -> Option<Choice> {
    let (name, is_active) = (
        name_of(project, level.id),
        session.scope.active(project) == Some(level),
    );
    if is_active {
        let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
        let area = Rect::from_min_size(ui.max_rect().min, size);
        (ui.painter()).rect_filled(area, 4.0, ui.visuals().selection.bg_fill);
    }
    // The fields read as plain text until the pointer is over them.
    let visuals = ui.visuals_mut();
    visuals.text_edit_bg_color = Some(Color32::TRANSPARENT);
    visuals.widgets.inactive.bg_stroke.color = Color32::TRANSPARENT;
    ui.spacing_mut().item_spacing.x = 3.0;
    let (glyph, color) = match is_active {
        true => (icon::RADIO_BUTTON, ui.visuals().hyperlink_color),
        false => (icon::CIRCLE, ui.visuals().weak_text_color()),
    };
    let radio = widgets::icon_button(ui, glyph, "Draw on this level", color);
    radio.widget_info(|| {
        WidgetInfo::selected(
            WidgetType::RadioButton,
            true,
            is_active,
            format!("Draw on {name}"),
        )
    });
    let mut choice = radio.clicked().then_some(Choice::Activate(level.id));
    let set = |param: &str, value| Choice::Run(Command::set(level.id).with(param, value));
    let renamed = widgets::text(
        ui,
        &format!("Name of {name}"),
        &name,
        "",
        ui.available_width() - 130.0,
    );
    let renamed = renamed.filter(|name| !name.trim().is_empty());
    choice = choice.or(renamed.map(|name| set(Schema::NAME, name.into())));
    if let Some(param) = project
        .kind(level.id)
        .and_then(|kind| elevation_param(project, kind))
    {
        let field = Field {
            project,
            units: session.units,
            name: &format!("Elevation of {name}"),
            placeholder: "",
            optional: false,
        };
        let edit = |ui: &mut Ui| field.edit(ui, &param.value_type, &level.elevation.into());
        choice = choice.or(ui
            .allocate_ui(vec2(72.0, 22.0), edit)
            .inner
            .map(|value| set(param.name, value)));
    }
    let snaps = session.scope.snap_group(project).contains(&level.id);
    let color = if snaps {
        ui.visuals().hyperlink_color
    } else {
        ui.visuals().weak_text_color().gamma_multiply(0.5)
    };
    if widgets::icon_button(ui, icon::MAGNET, &format!("Snap to {name}"), color).clicked()
        && !is_active
    {
        session.scope.snap_levels.insert(level.id, !snaps);
    }
    let hidden = &mut session.scope.hidden;
    let (eye, color) = if hidden.contains(&level.id) {
        (icon::EYE_SLASH, ui.visuals().weak_text_color())
    } else {
        (icon::EYE, ui.visuals().text_color())
    };
    if widgets::icon_button(ui, eye, &format!("Show or hide {name}"), color).clicked()
        && !hidden.remove(&level.id)
    {
        hidden.insert(level.id);
    }
    choice
}

/// A level's first length is its elevation.
fn elevation_param<'w>(project: ProjectRef<'w>, kind: &str) -> Option<&'w Param> {
    let mut params = project.schemas().get(kind)?.params().iter();
    params.find(|param| matches!(param.value_type, ValueType::Number(Unit::Length, _)))
}

/// A level as far above the highest as that is above the one before.
fn add(project: ProjectRef<'_>, storeys: &[Storey]) -> Option<Command> {
    let kind = project
        .kinds_targeted_by(&Relationship::ON_LEVEL)
        .pop_first()?;
    let elevation = match storeys {
        [] => 0.0,
        [.., below, top] if top.elevation > below.elevation => {
            top.elevation * 2.0 - below.elevation
        }
        [.., top] => top.elevation + STOREY_HEIGHT,
    };
    let level = Command::create(kind).with(
        Schema::NAME,
        format!("{} {}", wording::title(kind), storeys.len()),
    );
    Some(level.with(elevation_param(project, kind)?.name, elevation))
}
