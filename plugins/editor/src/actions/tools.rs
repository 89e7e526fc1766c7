//! The actions that take up the kinds' tools, and those of the drawings workspace.

use corbel_authoring::Action;
use corbel_drawings::drafting::DraftingTool;
use corbel_scene::{Icon, ProjectRef, Tool};

use super::action::{EditorAction, Picture, Place, Workspace};

/// Each with its name, key and icon.
const DRAFTING_TOOLS: [(DraftingTool, &str, char, Icon); 5] = [
    (
        DraftingTool::Dimension,
        "Dimension",
        'D',
        &[
            &[[0, 8], [16, 8]],
            &[[3, 4], [3, 14]],
            &[[13, 4], [13, 14]],
            &[[1, 10], [5, 6]],
            &[[11, 10], [15, 6]],
        ],
    ),
    (
        DraftingTool::Note,
        "Note",
        'N',
        &[
            &[[3, 4], [3, 2], [13, 2], [13, 4]],
            &[[8, 2], [8, 14]],
            &[[6, 14], [10, 14]],
        ],
    ),
    (
        DraftingTool::Leader,
        "Leader",
        'L',
        &[
            &[[1, 14], [7, 4], [9, 4]],
            &[[1, 10], [1, 14], [5, 12]],
            &[[11, 2], [16, 2]],
            &[[11, 6], [16, 6]],
        ],
    ),
    (
        DraftingTool::Section,
        "Section",
        'S',
        &[
            &[[0, 12], [5, 12]],
            &[[7, 12], [9, 12]],
            &[[11, 12], [16, 12]],
            &[[0, 12], [3, 5], [6, 12]],
            &[[10, 12], [13, 5], [16, 12]],
        ],
    ),
    (
        DraftingTool::Crop,
        "Crop",
        'C',
        &[&[[4, 0], [4, 12], [16, 12]], &[[0, 4], [12, 4], [12, 16]]],
    ),
];

/// An action that starts a tool of the session, and is on while that is in use.
pub(super) fn starting(id: impl Into<String>, tool: Action) -> EditorAction {
    EditorAction::new(id, tool.name(), move |context| context.start(tool))
        .only_in(Workspace::Model)
        .on_when(move |editor| editor.session.action() == Some(tool))
}

pub(super) fn kinds_tools(project: ProjectRef<'_>) -> impl Iterator<Item = EditorAction> {
    let tools = project.tools();
    tools.iter().enumerate().map(|(index, &(kind, tool))| {
        let place = (tool.menu).map_or(Place::Tools(Workspace::Model), Place::ToolMenu);
        let mut action = starting(tool_id(kind, tool.name), Action::Place(kind, tool))
            .help(tool.steps.first().map_or("", |step| step.hint))
            .picture(Picture::Strokes(tool.icon))
            .section("tools")
            .place(place);
        action.trade = trade(tools, kind, tool);
        action.is_variant = tools[..index].iter().any(|it| it.0 == kind) && tool.trade.is_none();
        tool.shortcut.into_iter().fold(action, EditorAction::keys)
    })
}

/// A tool's own trade, or else that of another in its menu or of its kind.
fn trade(tools: &[(&str, &Tool)], kind: &str, tool: &Tool) -> Option<&'static str> {
    let in_its_menu = (tools.iter()).filter(|it| tool.menu.is_some() && it.1.menu == tool.menu);
    let of_its_kind = tools.iter().filter(|it| it.0 == kind);
    (tool.trade).or_else(|| in_its_menu.chain(of_its_kind).find_map(|it| it.1.trade))
}

pub(super) fn drafting_tools() -> impl Iterator<Item = EditorAction> {
    DRAFTING_TOOLS
        .into_iter()
        .map(|(tool, name, key, strokes)| {
            let start = EditorAction::new(tool_id("drafting", name), name, move |context| {
                context.editor.drawings.drafting.start(tool);
                Ok(())
            });
            start
                .picture(Picture::Strokes(strokes))
                .keys(key)
                .keys(format!("Shift+{key}"))
                .place(Place::Tools(Workspace::Drawings))
                .only_in(Workspace::Drawings)
                .available_when(move |context| context.editor.drawings.drafting.offers(tool))
                .otherwise("Open a drawing that takes it first, such as a plan under Drawings")
                .on_when(move |editor| editor.drawings.drafting.tool() == Some(tool))
        })
}

/// Such as `tool.roof.hip_roof`.
fn tool_id(owner: &str, name: &str) -> String {
    format!("tool.{owner}.{}", name.to_lowercase().replace(' ', "_"))
}
