//! The view's right-click menu. It has the actions that have asked for a place in it, as far as they
//! are available, so it suits what is selected without knowing any kind.

use bevy::math::DVec2;
use bevy_egui::egui::{self, Popup, Pos2, RichText, Ui};
use corbel_authoring::{Event, Session};
use corbel_model::{Id, ValueType};
use corbel_scene::{Grip, ProjectMut, ProjectRef};

use crate::{
    actions::{Actions, EditorAction, Place, editing_tools, ids},
    panels::{buttons::menu_items, caption::Caption},
    pixels::to_position,
    state::Editor,
    theme, widgets, wording,
};

const WIDEST: f32 = 262.0;

/// The whole menu, when nothing is selected.
const ON_NOTHING: &[&str] = &[ids::PASTE, ids::SELECT_ALL, ids::FIT, ids::SHOW_ALL];
/// What suits any selection.
const GENERAL: &[&str] = &[
    ids::CUT,
    ids::COPY,
    ids::PASTE,
    ids::DELETE,
    ids::HIDE,
    ids::FIT,
    ids::EXPLAIN,
];
/// The later parts of the menu, each by the sections or menus of the menu bar that it gathers. Any
/// other action comes before them, as particular to the element.
const PARTS: [&[&str]; 3] = [
    &["select"],
    &["modify", "clipboard"],
    &["visibility", "View", "3D", "history"],
];

#[derive(Default)]
pub(crate) struct ContextMenu(Option<OpenMenu>);

struct OpenMenu {
    at: Pos2,
    /// The grip that it was opened on.
    corner: Option<(Id, Grip)>,
}

impl ContextMenu {
    pub(super) fn is_open(&self) -> bool {
        self.0.is_some()
    }

    /// What a click would select is selected first, unless it is so already.
    pub(crate) fn open_at(
        &mut self,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        pixel: DVec2,
    ) {
        session.handle(project, Event::Move(pixel));
        let mut grips = session.grips_at(pixel).into_iter();
        let corner = grips.find(|(.., grip)| grip.menu.is_some());
        if let Some(id) = (session.overlay().hovered).filter(|id| !session.selection.contains(id)) {
            session.selection = [id].into();
            session.refresh(project);
        }
        self.0 = Some(OpenMenu {
            at: to_position(pixel),
            corner: corner.map(|(id, _, grip)| (id, grip)),
        });
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let Some(menu) = self.0.take() else {
            return;
        };
        let mut is_open = true;
        let popup = Popup::new("view menu".into(), ui.ctx().clone(), menu.at, ui.layer_id())
            .kind(egui::PopupKind::Menu)
            .layout(egui::Layout::top_down_justified(egui::Align::Min))
            .style(egui::containers::menu::menu_style);
        popup.open_bool(&mut is_open).show(|ui| {
            ui.set_max_width(WIDEST);
            let room = ui.ctx().content_rect().height() - 30.0;
            let scroll = egui::ScrollArea::vertical().max_height(room);
            scroll.min_scrolled_height(room).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                menu.contents(ui, actions, editor, project);
            });
        });
        self.0 = is_open.then_some(menu);
    }
}

impl OpenMenu {
    fn contents(
        &self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let selection = &editor.session.selection;
        let Some(&first) = selection.first() else {
            return menu_items(ui, &actions.each(ON_NOTHING), editor, project);
        };
        let mut tools = editing_tools(project.view(), first);
        tools.retain(|_| selection.len() == 1);
        heading(ui, &editor.session, project.view());
        if let Some((id, grip)) = self.corner {
            grip_choices(ui, &mut editor.session, project, id, grip);
        }
        let mut offered = Vec::from_iter(tools.iter().chain(actions.iter().filter(is_offered)));
        offered.retain(|it| it.is_available(editor, project));
        offered.sort_by_key(|it| place(it));
        for part in offered.chunk_by(|a, b| place(a).0 == place(b).0) {
            ui.separator();
            menu_items(ui, part, editor, project);
        }
    }
}

fn is_offered(action: &&EditorAction) -> bool {
    action.is_in_context_menu || action.place == Place::Modify || GENERAL.contains(&&*action.id)
}

/// An action's part of the menu, and its place in that.
fn place(action: &EditorAction) -> (usize, usize) {
    let path = action.path();
    let is_its = |name: &&str| *name == action.section || path.first() == Some(name);
    let mut parts = PARTS.iter().enumerate();
    let found = parts.find_map(|(part, names)| Some((part + 1, names.iter().position(is_its)?)));
    found.unwrap_or_default()
}

fn heading(ui: &mut Ui, session: &Session, project: ProjectRef<'_>) {
    let (title, detail) = match (session.selection.first(), session.selection.len()) {
        (Some(&id), 1) => {
            let caption = Caption::of(project, id);
            (caption.title(), caption.type_name)
        }
        (_, count) => (format!("{count} elements"), None),
    };
    let margin = egui::Margin::symmetric(5, 3);
    egui::Frame::new().inner_margin(margin).show(ui, |ui| {
        ui.add(egui::Label::new(RichText::new(title).font(theme::heavy(ui, 13.0))).truncate());
        if let Some(detail) = detail {
            ui.add(egui::Label::new(RichText::new(detail).small().weak()).truncate());
        }
    });
}

/// Such as the ways to join a wall's end.
fn grip_choices(
    ui: &mut Ui,
    session: &mut Session,
    project: &mut ProjectMut<'_>,
    id: Id,
    grip: Grip,
) {
    if let Some((param, choices, chosen)) = choices(project.view(), id, grip) {
        ui.separator();
        widgets::section(ui, &wording::title(param));
        for (index, choice) in choices.iter().enumerate() {
            if ui.radio(index == chosen, wording::title(choice)).clicked() {
                session.choose(project, id, grip, choice);
            }
        }
    }
}

/// A grip's parameter, its choices, and which is made. Unset is the first.
fn choices(
    project: ProjectRef<'_>,
    id: Id,
    grip: Grip,
) -> Option<(&'static str, &'static [&'static str], usize)> {
    let (name, record) = (grip.menu?, project.record(id).ok()?);
    let ValueType::Choice(choices) = project.schemas().get(&record.kind)?.param(name)?.value_type
    else {
        return None;
    };
    let chosen = choices
        .iter()
        .position(|choice| record.params.get(name).is_some_and(|it| it == choice));
    Some((name, choices, chosen.unwrap_or(0)))
}
