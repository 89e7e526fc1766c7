//! The types, or the materials: the kinds that a relationship leads to. It shows a list of them
//! all, or in its place the one that is chosen.

use bevy_egui::egui::{
    self, Align, Align2, Layout, Rect, RichText, Sense, TextStyle, TextWrapMode, Ui, WidgetInfo,
    WidgetText, WidgetType, vec2,
};
use corbel_authoring::Units;
use corbel_model::{Id, Relationship, Result, Schema};
use corbel_scene::{Command, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use super::{
    blank::blank_fields,
    parameters::{Band, ParameterForm, paint_bands},
    swatch,
};
use crate::{
    state::Editor,
    widgets,
    wording::{self, name_of, named},
};

const ROW: f32 = 24.0;
/// Users are counted up to this many.
const MOST_COUNTED: usize = 1000;

/// What a click asks for.
enum Choice {
    Open(Option<Id>),
    /// A new one of this kind, which is a copy if there is one to copy.
    Add(&'static str, Option<Id>),
    SelectUsers(Id),
    Delete(Id),
}

enum Line {
    /// With the kind's first member.
    Heading(&'static str, Option<Id>),
    Member(Member),
}

struct Member {
    id: Id,
    name: String,
    bands: Vec<Band>,
    sizes: String,
}

#[derive(Default)]
pub(super) struct Library {
    pub chosen: Option<Id>,
    form: ParameterForm,
    search: String,
    lines: Vec<Line>,
    /// What the lines were made for: the revision, whether all was built, the units and the search.
    listed: Option<(u64, bool, Units, String)>,
}

impl Library {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
        role: &Relationship,
    ) {
        self.chosen = self.chosen.filter(|&id| project.view().contains(id));
        let scroll = &mut ui.spacing_mut().scroll;
        scroll.floating_allocated_width = scroll.bar_width;
        let choice = match self.chosen {
            Some(chosen) => self.details(ui, editor, project, chosen, role),
            None => self.list(ui, project.view(), editor.session.units, role),
        };
        match choice {
            Some(Choice::Open(id)) => self.chosen = id,
            Some(Choice::Add(kind, model)) => match new(project.view(), kind, model) {
                Ok(command) => {
                    let outcome = editor.session.execute(project, &command);
                    self.chosen = outcome.and_then(|mut it| it.created.pop()).or(self.chosen);
                }
                Err(refusal) => editor.session.refusal = Some(refusal),
            },
            Some(Choice::SelectUsers(id)) => {
                editor.session.cancel(project);
                editor.session.selection = users(project.view(), id, role).collect();
            }
            Some(Choice::Delete(id)) => editor.delete(project, [id].into()),
            None => {}
        }
    }

    fn details(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
        chosen: Id,
        role: &Relationship,
    ) -> Option<Choice> {
        let choice = header(ui, project.view(), chosen, role);
        let area = egui::ScrollArea::vertical().id_salt(chosen);
        area.auto_shrink(false).show(ui, |ui| {
            self.form.update(project.view(), &[chosen].into());
            self.form.edit(ui, editor, project);
        });
        choice
    }

    fn list(
        &mut self,
        ui: &mut Ui,
        project: ProjectRef<'_>,
        units: Units,
        role: &Relationship,
    ) -> Option<Choice> {
        let search = egui::TextEdit::singleline(&mut self.search).hint_text("Search");
        let search = search.margin(egui::Margin::symmetric(5, 3));
        let search = ui.add(search.desired_width(ui.available_width()));
        (ui.ctx()).accesskit_node_builder(search.id, |node| node.set_label("Search"));
        let is_built = project.backlog() == 0;
        let wanted = (project.revision(), is_built, units, self.search.clone());
        if self.listed.as_ref() != Some(&wanted) {
            self.lines = lines(project, units, role, &self.search);
            self.listed = Some(wanted);
        }
        if self.lines.is_empty() {
            ui.weak("Nothing has that name.");
        }
        let mut choice = None;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let area = egui::ScrollArea::vertical().id_salt(role.name);
            (area.auto_shrink(false)).show_rows(ui, ROW, self.lines.len(), |ui, range| {
                for line in &self.lines[range] {
                    let clicked = match line {
                        &Line::Heading(kind, first) => heading(ui, kind, first),
                        Line::Member(member) => member.show(ui, project),
                    };
                    choice = clicked.or(choice.take());
                }
            });
        });
        choice
    }
}

fn lines(project: ProjectRef<'_>, units: Units, role: &Relationship, search: &str) -> Vec<Line> {
    let (search, mut lines) = (search.trim().to_lowercase(), Vec::new());
    for kind in project.kinds_targeted_by(role) {
        let mut members = named(project, kind);
        members.retain(|(name, _)| format!("{name} {kind}").to_lowercase().contains(&search));
        if search.is_empty() || !members.is_empty() {
            lines.push(Line::Heading(kind, members.first().map(|it| it.1)));
        }
        lines.extend(members.into_iter().map(|(name, id)| {
            let (bands, sizes) = ParameterForm::summary(project, units, id);
            Line::Member(Member {
                id,
                name,
                bands,
                sizes,
            })
        }));
    }
    lines
}

/// The name of a kind, and a button that adds one more.
fn heading(ui: &mut Ui, kind: &'static str, first: Option<Id>) -> Option<Choice> {
    let (name, size) = (wording::title(kind), vec2(ui.available_width(), ROW));
    let row = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        ui.set_min_size(size);
        let (action, ink) = (
            format!("New {}", name.to_lowercase()),
            ui.visuals().text_color(),
        );
        let adds = widgets::icon_button(ui, icon::PLUS, &action, ink).clicked();
        let leftwards = Layout::left_to_right(Align::Center);
        ui.with_layout(leftwards, |ui| {
            widgets::section_name(ui, &format!("{name}s"))
        });
        adds
    });
    row.inner.then_some(Choice::Add(kind, first))
}

impl Member {
    /// Its picture and name, and its sizes if those leave room.
    fn show(&self, ui: &mut Ui, project: ProjectRef<'_>) -> Option<Choice> {
        let size = vec2(ui.available_width(), ROW);
        let (area, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &self.name));
        let (painter, visuals) = (ui.painter(), ui.visuals());
        if response.hovered() {
            painter.rect_filled(area, 4.0, visuals.widgets.hovered.weak_bg_fill);
        }
        let picture =
            Rect::from_center_size(area.left_center() + vec2(16.0, 0.0), vec2(26.0, 16.0));
        match swatch::color_of(project, self.id) {
            Some(color) => swatch::paint(ui, picture, color),
            None => _ = paint_bands(ui, picture, &self.bands),
        }
        let room = area
            .with_min_x(picture.right() + 4.0)
            .shrink2(vec2(4.0, 0.0));
        let [name, sizes] = [
            (&self.name, TextStyle::Body),
            (&self.sizes, TextStyle::Small),
        ]
        .map(|(text, style)| {
            WidgetText::from(text).into_galley(
                ui,
                Some(TextWrapMode::Truncate),
                room.width(),
                style,
            )
        });
        let start = |align: Align2, size| align.align_size_within_rect(size, room).min;
        if name.size().x + sizes.size().x + 8.0 <= room.width() {
            painter.galley(
                start(Align2::RIGHT_CENTER, sizes.size()),
                sizes,
                visuals.weak_text_color(),
            );
        }
        painter.galley(
            start(Align2::LEFT_CENTER, name.size()),
            name,
            visuals.text_color(),
        );
        response.clicked().then_some(Choice::Open(Some(self.id)))
    }
}

fn users(project: ProjectRef<'_>, id: Id, role: &Relationship) -> impl Iterator<Item = Id> {
    let holders = project.holders(id).filter(move |(_, how)| *how == role);
    holders.map(|(holder, _)| holder)
}

/// The way back to the list, and what can be done with the chosen one as a whole.
fn header(ui: &mut Ui, project: ProjectRef<'_>, chosen: Id, role: &Relationship) -> Option<Choice> {
    let kind = project.schemas().get(project.kind(chosen)?)?.kind();
    let is_type = *role == Relationship::INSTANCE_OF;
    let (ink, weak) = (ui.visuals().text_color(), ui.visuals().weak_text_color());
    let left = |ui: &mut Ui| {
        let is_back = widgets::icon_button(ui, icon::ARROW_LEFT, "Back to the list", ink).clicked();
        ui.label(RichText::new(wording::title(kind)).strong());
        let count = users(project, chosen, role).take(MOST_COUNTED).count();
        let used = match count {
            0 => "not used".into(),
            MOST_COUNTED => format!("used by {count}+"),
            _ => format!("used by {count}"),
        };
        let link = ui.add_enabled(count > 0, egui::Link::new(used));
        let selects = link.on_hover_text("Select them").clicked();
        (is_back.then_some(Choice::Open(None))).or(selects.then_some(Choice::SelectUsers(chosen)))
    };
    let right = |ui: &mut Ui| {
        let name = match is_type {
            true => "Delete it and its elements",
            false => "Delete it",
        };
        let deletes = widgets::icon_button(ui, icon::TRASH, name, weak).clicked();
        let copies = widgets::icon_button(ui, icon::COPY, "Duplicate it", weak).clicked();
        (deletes.then_some(Choice::Delete(chosen)))
            .or(copies.then_some(Choice::Add(kind, Some(chosen))))
    };
    let (left, right) = egui::Sides::new().show(ui, left, right);
    left.or(right)
}

/// A copy of `model`, or without one an element with blank values.
fn new(project: ProjectRef<'_>, kind: &str, model: Option<Id>) -> Result<Command> {
    let (params, name) = match model {
        Some(model) => (
            project.record(model)?.params,
            format!("{} copy", name_of(project, model)),
        ),
        None => {
            let blanks = blank_fields(project.schemas().require(kind)?.params());
            (
                blanks
                    .map(|(name, value)| (name.to_owned(), value))
                    .collect(),
                wording::title(kind),
            )
        }
    };
    let command = params
        .into_iter()
        .fold(Command::create(kind), |it, (name, value)| {
            it.with(name, value)
        });
    Ok(command.with(Schema::NAME, name))
}
