//! The menu of standard and saved views.

use bevy_egui::egui::{
    Align, Button, Layout, Popup, PopupCloseBehavior, RectAlign, Response, ScrollArea, Ui,
};
use corbel_drawings::SavedView;
use corbel_model::{Error, Id};
use corbel_scene::{Command, Contract, Diagnostics, ProjectMut};
use egui_phosphor::regular as icon;

use crate::{
    actions::{Actions, ids},
    panels::buttons::menu_items,
    state::Editor,
    widgets::{self, icon_button},
    wording::named,
};

const WIDTH: f32 = 250.0;
const LIST_HEIGHT: f32 = 150.0;

#[derive(Default)]
pub(super) struct ViewsMenu {
    /// The view whose name is being typed.
    renaming: Option<Id>,
    /// The saved views by name, and the revision at which they were listed.
    listed: Option<(u64, Vec<(String, Id)>)>,
}

impl ViewsMenu {
    pub(super) fn show(
        &mut self,
        button: &Response,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let menu = Popup::menu(button).align(RectAlign::BOTTOM_END).gap(4.0);
        let shown = menu
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| {
                ui.set_width(WIDTH);
                let camera = editor.session.camera;
                menu_items(ui, &actions.each(&ids::STANDARD_VIEWS), editor, project);
                if camera != editor.session.camera {
                    ui.close();
                }
                ui.separator();
                self.list(ui, editor, project);
                if ui
                    .button(format!("{}  Save this view", icon::PLUS))
                    .clicked()
                {
                    let before = Vec::from_iter(project.view().of_kind(SavedView::KIND));
                    actions.perform(ids::SAVE_VIEW, editor, project);
                    editor.notice = None;
                    self.renaming =
                        (project.view().of_kind(SavedView::KIND)).find(|id| !before.contains(id));
                }
            });
        self.renaming = shown.and(self.renaming);
    }

    fn list(&mut self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        let revision = project.view().revision();
        let known = self.listed.take().filter(|it| it.0 == revision);
        let views = known.map_or_else(|| named(project.view(), SavedView::KIND), |it| it.1);
        let list = ScrollArea::vertical().min_scrolled_height(LIST_HEIGHT);
        list.max_height(LIST_HEIGHT).show(ui, |ui| {
            for (name, id) in &views {
                ui.horizontal(|ui| match self.renaming == Some(*id) {
                    true => self.name_field(ui, name, *id, editor, project),
                    false => self.row(ui, name, *id, editor, project),
                });
            }
        });
        self.listed = Some((revision, views));
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        name: &str,
        id: Id,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let ink = ui.visuals().weak_text_color();
            ui.spacing_mut().item_spacing.x = 2.0;
            if icon_button(ui, icon::TRASH, &format!("Delete {name}"), ink).clicked() {
                editor.session.execute(project, &Command::delete([id]));
            }
            if icon_button(ui, icon::PENCIL_SIMPLE, &format!("Rename {name}"), ink).clicked() {
                self.renaming = Some(id);
            }
            let help = format!("Update {name} to this view");
            if icon_button(ui, icon::ARROWS_CLOCKWISE, &help, ink).clicked() {
                let camera = *editor.model_camera();
                let command = SavedView::of(&camera, &editor.session).store(Command::set(id));
                if editor.session.execute(project, &command).is_some() {
                    editor.notice = Some(format!("{name} is updated."));
                }
            }
            let rest = Layout::top_down_justified(Align::Min);
            if (ui
                .with_layout(rest, |ui| ui.add(Button::new(name).truncate()))
                .inner)
                .clicked()
            {
                go_to(id, editor, project);
                ui.close();
            }
        });
    }

    fn name_field(
        &mut self,
        ui: &mut Ui,
        name: &str,
        id: Id,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        const LABEL: &str = "Name of the view";
        let field = ui.make_persistent_id(LABEL);
        let had_focus = ui.memory(|it| it.had_focus_last_frame(field) || it.has_focus(field));
        if !had_focus {
            ui.memory_mut(|it| it.request_focus(field));
            ui.scroll_to_cursor(None);
        }
        let typed = widgets::text(ui, LABEL, name, "", WIDTH - 12.0);
        if let Some(typed) = typed.as_deref().map(str::trim).filter(|it| !it.is_empty()) {
            (editor.session).execute(project, &Command::set(id).with("name", typed));
        }
        if !ui.memory(|it| it.has_focus(field)) {
            self.renaming = None;
        }
    }
}

pub(crate) fn go_to(id: Id, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    editor.clear_message();
    editor.session.cancel(project);
    let (view, session) = (project.view(), &mut editor.session);
    let problem = view.get::<Diagnostics>(id).and_then(|it| it.first());
    match (view.get::<SavedView>(id), problem) {
        (Some(saved), _) => {
            editor.panes.use_model(session);
            saved.restore(session);
            editor.viewport.cut_level = None;
            (session.selection).retain(|&id| session.scope.shows(view, id));
        }
        (None, Some(problem)) => session.refusal = Some(problem.cause.clone()),
        (None, None) => session.refusal = Some(Error::invalid("that view is gone")),
    }
    session.refresh(project);
}
