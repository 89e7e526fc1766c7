//! All that the search can find: actions, levels, views, sheets and schedules.

use bevy_egui::egui::Context;
use corbel_drawings::{SavedView, drafting::Contents};
use corbel_model::Id;
use corbel_scene::{Contract, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use super::matching::Words;
use crate::{
    actions::{Actions, EditorAction, Picture, ids},
    panels::seeing::views,
    state::Editor,
    wording::{name_of, named},
};

pub(super) enum Target {
    Action(String),
    Level(Id),
    Drawing(Id),
    Schedule(Id),
    SavedView(Id),
}

pub(super) struct Entry {
    pub target: Target,
    pub title: String,
    /// Its menu or trade, or what sort of thing it is.
    pub place: String,
    pub help: String,
    pub keys: Option<String>,
    pub picture: Picture,
    pub words: Words,
}

pub(super) fn all(ctx: &Context, actions: &Actions, project: ProjectRef<'_>) -> Vec<Entry> {
    let mut actions = Vec::from_iter(actions.iter().filter(|it| it.id != ids::SEARCH));
    actions.sort_by_key(|it| it.trade.is_none());
    let mut entries = Vec::from_iter(actions.into_iter().map(|it| Entry::of_action(ctx, it)));
    for level in project.storeys() {
        let (target, name) = (Target::Level(level.id), name_of(project, level.id));
        entries.push(Entry::going_to(target, &name, "level", icon::STACK));
    }
    let contents = Contents::of(project);
    for (drawings, sort, glyph) in [
        (&contents.plans, "plan view", icon::BLUEPRINT),
        (&contents.elevations, "elevation view", icon::HOUSE_LINE),
        (&contents.sections, "section view", icon::SQUARE_HALF),
        (&contents.sheets, "sheet", icon::FILE),
    ] {
        for it in drawings {
            entries.push(Entry::going_to(
                Target::Drawing(it.id),
                &it.title,
                sort,
                glyph,
            ));
        }
    }
    for it in &contents.schedules {
        let target = Target::Schedule(it.id);
        entries.push(Entry::going_to(target, &it.title, "schedule", icon::TABLE));
    }
    for (name, id) in named(project, SavedView::KIND) {
        entries.push(Entry::going_to(
            Target::SavedView(id),
            &name,
            "3D view",
            icon::CUBE,
        ));
    }
    entries
}

impl Entry {
    fn of_action(ctx: &Context, action: &EditorAction) -> Self {
        let place = action.path().join(" › ");
        // An id such as `tool.wall.to_roof` names the kind that the tool is for.
        let (owner, _) = action.id.rsplit_once('.').unwrap_or_default();
        Self {
            target: Target::Action(action.id.clone()),
            words: Words::new(&action.title, &format!("{place} {owner}"), &action.help),
            title: action.title.clone(),
            help: action.help.clone(),
            keys: action.shortcut_label(ctx),
            picture: action.picture,
            place,
        }
    }

    fn going_to(target: Target, title: &str, sort: &str, glyph: &'static str) -> Self {
        Self {
            target,
            title: title.replace(char::is_control, " "),
            place: format!("Go to {sort}"),
            help: String::new(),
            keys: None,
            picture: Picture::Glyph(glyph),
            words: Words::new(title, sort, ""),
        }
    }

    /// Why it cannot be chosen now, if it cannot.
    pub(super) fn obstacle<'a>(
        &self,
        actions: &'a Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) -> Option<&'a str> {
        match self.target {
            Target::Action(ref id) => {
                let action = actions.get(id)?;
                (!action.is_available(editor, project)).then(|| action.why_unavailable())
            }
            Target::Level(id)
            | Target::Drawing(id)
            | Target::Schedule(id)
            | Target::SavedView(id) => {
                (!project.view().contains(id)).then_some("It has been deleted")
            }
        }
    }

    pub(super) fn choose(
        &self,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        let is_on_paper = match self.target {
            Target::Level(_) | Target::SavedView(_) => false,
            Target::Drawing(_) => true,
            Target::Action(_) | Target::Schedule(_) => editor.drawings.is_open,
        };
        if editor.drawings.is_open != is_on_paper {
            editor.switch_workspace(project);
        }
        match self.target {
            Target::Action(ref id) => actions.perform(id, editor, project),
            Target::Level(id) => editor.session.set_level(project, id),
            Target::Drawing(id) => editor.drawings.open(&mut editor.session, id),
            Target::Schedule(id) => editor.schedules.open(id),
            Target::SavedView(id) => views::go_to(id, editor, project),
        }
    }
}
