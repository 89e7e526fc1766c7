//! The right panel of the drawings workspace: every view, schedule and sheet.

use bevy_egui::egui::{self, Align, Layout, Popup, Ui};
use corbel_drawings::{
    Compass, Paper,
    drafting::{DraftingTool, Entry, add_elevation, add_plan, add_sheet, add_standard_set},
    schedule::Schedule,
};
use corbel_model::{Id, ValueType};
use corbel_scene::{Command, Parameter, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use crate::{
    state::Editor,
    widgets,
    wording::{self, name_of},
};

enum Choice {
    Open(Id),
    OpenSchedule(Id),
    Add(Command),
    AddSchedule(Command),
    DrawSection,
    Delete(Id),
}

pub(crate) fn show(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    ui.heading("Drawings");
    let scroll = egui::ScrollArea::vertical().auto_shrink(false);
    let choice = scroll
        .show(ui, |ui| groups(ui, editor, project.view()))
        .inner;
    match choice {
        Some(Choice::Open(id)) => editor.drawings.open(&mut editor.session, id),
        Some(Choice::OpenSchedule(id)) => editor.schedules.open(id),
        Some(Choice::Add(command)) => editor.drawings.add(&mut editor.session, project, &command),
        Some(Choice::AddSchedule(command)) => {
            editor.schedules.add(&mut editor.session, project, &command)
        }
        Some(Choice::DrawSection) => draw_section(editor, project),
        Some(Choice::Delete(id)) => _ = editor.session.execute(project, &Command::delete([id])),
        None => {}
    }
}

fn groups(ui: &mut Ui, editor: &Editor, project: ProjectRef<'_>) -> Option<Choice> {
    let contents = &editor.drawings.contents;
    let shown = [editor.drawings.drafting.shown(), editor.schedules.shown()];
    let mut choices = Vec::new();
    if contents.views().next().is_none() && contents.sheets.is_empty() {
        ui.weak("Start with a plan of each level, elevations, sections and schedules on sheets, or add them one by one.");
        let is_asked = ui.button("Add a standard set").clicked();
        choices.extend(is_asked.then(|| Choice::Add(add_standard_set(project))));
    }
    let mut group = |name: &str, entries: &[Entry], open: fn(Id) -> Choice, menu: Additions| {
        choices.extend(heading(ui, name, project, menu));
        choices.extend(
            entries
                .iter()
                .filter_map(|it| row(ui, it, shown.contains(&Some(it.id)), open)),
        );
    };
    group("plan", &contents.plans, Choice::Open, plans);
    group("elevation", &contents.elevations, Choice::Open, elevations);
    group("section", &contents.sections, Choice::Open, sections);
    group(
        "schedule",
        &contents.schedules,
        Choice::OpenSchedule,
        schedules,
    );
    group("sheet", &contents.sheets, Choice::Open, sheets);
    choices.pop()
}

/// What can be added to a group.
type Additions = fn(ProjectRef<'_>) -> Vec<(String, Choice)>;

fn heading(ui: &mut Ui, name: &str, project: ProjectRef<'_>, menu: Additions) -> Option<Choice> {
    ui.add_space(4.0);
    let line = ui.horizontal(|ui| {
        widgets::section_name(ui, &format!("{name}s"));
        let add = |ui: &mut Ui| {
            widgets::icon_button(
                ui,
                icon::PLUS,
                &format!("New {name}"),
                ui.visuals().weak_text_color(),
            )
        };
        ui.with_layout(Layout::right_to_left(Align::Center), add)
            .inner
    });
    let chosen = Popup::menu(&line.inner).show(|ui| {
        let clicked = menu(project)
            .into_iter()
            .filter(|it| ui.button(&it.0).clicked());
        clicked.last().map(|it| it.1)
    });
    chosen?.inner
}

fn row(ui: &mut Ui, entry: &Entry, is_shown: bool, open: fn(Id) -> Choice) -> Option<Choice> {
    let title = entry.title.replace(char::is_control, " ");
    let line = |ui: &mut Ui| {
        let name = format!("Delete {title}");
        let is_deleted = is_shown
            && widgets::icon_button(ui, icon::TRASH, &name, ui.visuals().weak_text_color())
                .clicked();
        let button = egui::Button::selectable(is_shown, &title).truncate();
        let justified = Layout::top_down_justified(Align::Min);
        let is_opened = ui
            .with_layout(justified, |ui| ui.add(button))
            .inner
            .clicked();
        (is_deleted.then_some(Choice::Delete(entry.id))).or(is_opened.then(|| open(entry.id)))
    };
    let size = egui::vec2(ui.available_width(), ui.spacing().interact_size.y);
    (ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), line)).inner
}

/// Every value of a parameter that is a choice of words.
fn all_values<T: Parameter>() -> impl Iterator<Item = (&'static str, T)> {
    let words = match T::value_type() {
        ValueType::Choice(words) => words,
        _ => &[],
    };
    words
        .iter()
        .filter_map(|&word| Some((word, T::read(&word.into())?)))
}

fn plans(project: ProjectRef<'_>) -> Vec<(String, Choice)> {
    let plan = |id| (name_of(project, id), Choice::Add(add_plan(project, id)));
    project
        .storeys()
        .into_iter()
        .map(|it| plan(it.id))
        .collect()
}

fn elevations(project: ProjectRef<'_>) -> Vec<(String, Choice)> {
    let elevation = |(word, side)| {
        (
            wording::title(word),
            Choice::Add(add_elevation(project, side)),
        )
    };
    all_values::<Compass>().map(elevation).collect()
}

fn sections(_: ProjectRef<'_>) -> Vec<(String, Choice)> {
    vec![("Draw its line in a plan".into(), Choice::DrawSection)]
}

fn schedules(_: ProjectRef<'_>) -> Vec<(String, Choice)> {
    let schedule = |of| {
        (
            wording::title(of),
            Choice::AddSchedule(Schedule::new(of).create()),
        )
    };
    Schedule::STANDARD.map(schedule).into()
}

fn sheets(project: ProjectRef<'_>) -> Vec<(String, Choice)> {
    let sheet = |(word, size): (&str, Paper)| {
        (
            word.replace('_', " ").to_uppercase(),
            Choice::Add(add_sheet(project, size)),
        )
    };
    all_values().map(sheet).collect()
}

/// Takes up the section tool in a plan, which is made if there is none.
fn draw_section(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    if !editor.drawings.drafting.offers(DraftingTool::Section) {
        let level = editor.session.scope.active(project.view());
        match (
            editor.drawings.contents.plans.first().map(|it| it.id),
            level,
        ) {
            (Some(plan), _) => editor.drawings.open(&mut editor.session, plan),
            (None, Some(level)) => editor.drawings.add(
                &mut editor.session,
                project,
                &add_plan(project.view(), level.id),
            ),
            (None, None) => {
                editor.notice = Some("A section is drawn in a plan, so add a level first.".into())
            }
        }
        project.keep_up();
        editor.drawings.drafting.refresh(project.view());
    }
    editor.drawings.drafting.start(DraftingTool::Section);
}
