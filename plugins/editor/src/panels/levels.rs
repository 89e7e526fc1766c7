//! The list of levels.

use bevy_egui::egui::{
    self, Align, Layout, Rect, Ui, WidgetInfo, WidgetType, style::ScrollAnimation, vec2,
};
use corbel_authoring::Session;
use corbel_model::{Id, Param, Relationship, Schema, Unit, ValueType};
use corbel_scene::{Command, ProjectMut, ProjectRef, Storey};
use egui_phosphor::regular as icon;

use super::field::Field;
use crate::{
    state::Editor,
    theme::{ACCENT, INK, MUTED},
    widgets,
    wording::{self, name_of},
};

/// How far above the highest level the second one goes, in metres.
const STOREY_HEIGHT: f64 = 3.0;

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
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::icon_button(
                ui,
                icon::TRASH,
                "Delete the active level and all on it",
                MUTED,
            )
            .clicked()
            {
                choice = active.map(|level| Choice::Delete(level.id));
            }
            if widgets::icon_button(ui, icon::PLUS, "Add a level", INK).clicked() {
                choice = add(view, &storeys).map(Choice::Run);
            }
        });
    });
    let list = egui::ScrollArea::vertical()
        .id_salt("levels")
        .max_height(170.0)
        .auto_shrink([false, true]);
    list.show_rows(
        ui,
        ui.spacing().interact_size.y,
        storeys.len(),
        |ui, shown| {
            let place = storeys.iter().rev().position(|&it| Some(it) == active);
            if let Some((level, place)) = active.zip(place) {
                reveal_once(ui, level.id, place as f32 - shown.start as f32);
            }
            for &level in storeys.iter().rev().skip(shown.start).take(shown.len()) {
                let row = ui.push_id(level.id, |ui| {
                    ui.horizontal(|ui| row(ui, session, view, level)).inner
                });
                choice = choice.take().or(row.inner);
            }
        },
    );
    match choice {
        Some(Choice::Activate(level)) => session.set_level(project, level),
        Some(Choice::Delete(level)) => editor.delete(project, [level].into()),
        Some(Choice::Run(command)) => _ = session.execute(project, &command),
        None => {}
    }
}

/// Scrolls to a level when it becomes the active one. It is so many rows below the first shown.
fn reveal_once(ui: &Ui, level: Id, rows_down: f32) {
    let key = egui::Id::new("revealed level");
    if ui.data(|it| it.get_temp(key)) == Some(level) {
        return;
    }
    ui.data_mut(|it| it.insert_temp(key, level));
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
    ui.spacing_mut().item_spacing.x = 3.0;
    let radio = ui.radio(is_active, "").on_hover_text("Draw on this level");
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
        ui.available_width() - 124.0,
    );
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
        ACCENT
    } else {
        MUTED.gamma_multiply(0.5)
    };
    if widgets::icon_button(ui, icon::MAGNET, &format!("Snap to {name}"), color).clicked()
        && !is_active
    {
        session.scope.snap_levels.insert(level.id, !snaps);
    }
    let hidden = &mut session.scope.hidden;
    let (eye, color) = if hidden.contains(&level.id) {
        (icon::EYE_SLASH, MUTED)
    } else {
        (icon::EYE, INK)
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
