//! The actions that go from the selection to related elements, and those that nudge it.

use std::collections::BTreeSet;

use bevy::math::IVec2;
use corbel_authoring::{Action, host_of, hosted_by};
use corbel_model::{Id, Result};
use corbel_scene::{ProjectRef, Tool};
use egui_phosphor::regular as icon;

use super::{
    action::{EditorAction, Picture, ToolsEnded, Workspace, menu},
    context::ActionContext,
    tools::starting,
};

/// Whether an action suits a large selection is judged by its first so many elements.
const MOST_ASKED: usize = 40;

pub(super) fn all() -> impl Iterator<Item = EditorAction> {
    let in_menu = |it: EditorAction| it.menu(menu::EDIT).section("select");
    let related = related().map(|it| it.submenu("Related").in_context_menu());
    let nudges = nudges().map(|it| it.submenu("Nudge"));
    (related.into_iter().chain(nudges)).map(move |it| in_menu(it).only_in(Workspace::Model))
}

/// An action for each tool that an element's kind has for changing it. They are in no registry,
/// since they are about this one element.
pub(crate) fn editing_tools(project: ProjectRef<'_>, element: Id) -> Vec<EditorAction> {
    let action = |tool: &'static Tool| {
        starting(tool.name, Action::Edit(element, tool)).picture(Picture::Strokes(tool.icon))
    };
    project.editing_tools(element).iter().map(action).collect()
}

fn related() -> [EditorAction; 6] {
    let has_type =
        |context: &ActionContext<'_, '_>| any(context, |project, id| project.type_of(id).is_some());
    const NEEDS_TYPE: &str = "Select an element that has a type first";
    [
        EditorAction::new("select.show_type", "Edit its type", show_type)
            .help("Open the selected element's type, which all of that type share")
            .glyph(icon::PENCIL_SIMPLE)
            .available_when(|context| {
                only(context)
                    .and_then(|id| context.project().type_of(id))
                    .is_some()
            })
            .otherwise("Select one element that has a type first"),
        EditorAction::new("select.draw_another", "Draw another like it", draw_another)
            .help("Start the selected element's tool, with its type")
            .glyph(icon::PLUS_SQUARE)
            .available_when(|context| tool_for(context).is_some())
            .otherwise("Select one element that a tool draws first"),
        selecting("select.host", "Select its host", |project, id| {
            Vec::from_iter(host_of(project, id))
        })
        .help("Select what it is in, such as a door's wall")
        .glyph(icon::WALL)
        .otherwise("Select a door, a window or another hosted element first"),
        selecting("select.hosted", "Select what it hosts", |project, id| {
            hosted_by(project, id).collect()
        })
        .help("Select what is in it, such as a wall's doors and windows")
        .glyph(icon::DOOR)
        .otherwise("Select a wall or another host that has something in it first"),
        EditorAction::new(
            "select.type_on_level",
            "All of this type on this level",
            |context| select_by_type(context, true),
        )
        .help("Select all that have the selection's types, on its levels")
        .glyph(icon::SELECTION_PLUS)
        .keys("Shift+A")
        .available_when(has_type)
        .otherwise(NEEDS_TYPE),
        EditorAction::new(
            "select.type_everywhere",
            "All of this type everywhere",
            |context| select_by_type(context, false),
        )
        .help("Select all that have the selection's types, on every level")
        .glyph(icon::STACK)
        .available_when(has_type)
        .otherwise(NEEDS_TYPE),
    ]
}

fn nudges() -> impl Iterator<Item = EditorAction> {
    let ways = [
        ("Left", IVec2::NEG_X, icon::ARROW_LEFT),
        ("Right", IVec2::X, icon::ARROW_RIGHT),
        ("Up", IVec2::Y, icon::ARROW_UP),
        ("Down", IVec2::NEG_Y, icon::ARROW_DOWN),
    ];
    let near = ways.map(|(key, way, glyph)| {
        let word = key.to_lowercase();
        nudging(format!("nudge_{word}"), format!("Nudge {word}"), way)
            .help("Move the selection by the grid step")
            .glyph(glyph)
            .keys(key)
    });
    let far = ways.map(|(key, way, glyph)| {
        let word = key.to_lowercase();
        nudging(
            format!("nudge_{word}_far"),
            format!("Nudge {word} ten steps"),
            way * 10,
        )
        .help("Move the selection by ten grid steps")
        .glyph(glyph)
        .keys(format!("Shift+{key}"))
    });
    near.into_iter().chain(far)
}

/// The list of shortcuts has one line for all of these.
fn nudging(id: String, title: String, steps: IVec2) -> EditorAction {
    let nudge = EditorAction::new(format!("select.{id}"), title, move |context| {
        context.editor.session.nudge(context.project, steps);
        Ok(())
    });
    // While an earlier state is shown, the arrows go through the history.
    (nudge.ends(ToolsEnded::None).unlisted()).available_when(|context| {
        let (session, is_present) = (context.session(), context.project().revisited().is_none());
        is_present && session.is_idle() && !session.selection.is_empty()
    })
}

/// An action that selects what each selected element leads to.
fn selecting(id: &str, title: &str, next: fn(ProjectRef<'_>, Id) -> Vec<Id>) -> EditorAction {
    let select = EditorAction::new(id, title, move |context| {
        let (project, selection) = (context.project(), &context.session().selection);
        let found = selection.iter().flat_map(|&id| next(project, id));
        context.editor.session.selection = found.collect();
        Ok(())
    });
    select.available_when(move |context| any(context, |project, id| !next(project, id).is_empty()))
}

fn any(context: &ActionContext<'_, '_>, holds: impl Fn(ProjectRef<'_>, Id) -> bool) -> bool {
    let mut asked = context.session().selection.iter().take(MOST_ASKED);
    asked.any(|&id| holds(context.project(), id))
}

/// The selected element, if there is just one.
fn only(context: &ActionContext<'_, '_>) -> Option<Id> {
    let selection = &context.session().selection;
    selection.first().copied().filter(|_| selection.len() == 1)
}

fn show_type(context: &mut ActionContext<'_, '_>) -> Result<()> {
    context.editor.type_to_show = only(context).and_then(|id| context.project().type_of(id));
    Ok(())
}

/// The first tool of the selected element's kind.
fn tool_for(context: &ActionContext<'_, '_>) -> Option<Action> {
    let project = context.project();
    let kind = project.kind(project.stands_for(only(context)?))?;
    let &(kind, tool) = project.tools().iter().find(|it| it.0 == kind)?;
    Some(Action::Place(kind, tool))
}

fn draw_another(context: &mut ActionContext<'_, '_>) -> Result<()> {
    let project = context.project();
    let its_type = only(context).and_then(|id| project.type_of(id));
    let chosen =
        its_type.and_then(|id| Some((project.schemas().get(project.kind(id)?)?.kind(), id)));
    context.editor.session.types.extend(chosen);
    tool_for(context).map_or(Ok(()), |tool| context.start(tool))
}

/// What is hidden is left out, so that nothing is changed unseen.
fn select_by_type(context: &mut ActionContext<'_, '_>, keeps_to_levels: bool) -> Result<()> {
    let (project, session) = (context.project(), context.session());
    let selected = || session.selection.iter().copied();
    let types = BTreeSet::from_iter(selected().filter_map(|id| project.type_of(id)));
    let levels = BTreeSet::from_iter(selected().map(|id| project.level_of(id)));
    let is_alike = |&id: &Id| {
        project.type_of(id).is_some_and(|it| types.contains(&it))
            && !project.is_consumed(id)
            && (!keeps_to_levels || levels.contains(&project.level_of(id)))
            && session.scope.shows(project, id)
    };
    let alike = BTreeSet::from_iter(project.ids().into_iter().filter(is_alike));
    context.tell(format!("{} selected.", alike.len()));
    context.editor.session.selection = alike;
    Ok(())
}
