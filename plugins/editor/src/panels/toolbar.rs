//! The toolbar over the model's view: which groups it has, and which tools go in each.

use bevy_egui::egui::Ui;
use corbel_scene::ProjectMut;

use super::tool_row::{self, Group, Item};
use crate::{
    actions::{Actions, EditorAction, Place, Workspace, ids},
    state::Editor,
};

/// The group of the tools that name no trade, and of the trades that find no room.
const OTHER_TRADES: &str = "More";
const MOST_TRADES: usize = 6;

pub(crate) fn show(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let modify = [actions.at(&Place::Modify), actions.each(&[ids::DELETE])].concat();
    let modify = Group {
        name: "Modify",
        items: Item::columns(&modify),
        menu: modify,
    };
    let panes = actions.each(&[ids::SHOW_PLAN, ids::SIDE_BY_SIDE, ids::SHOW_MODEL]);
    let camera = Item::Small(actions.each(&[ids::FIT, ids::WALK]));
    let view = Group::fixed("View", panes.into_iter().map(Item::Large).chain([camera]));

    let mut groups = vec![first_group(actions)];
    groups.extend(trades(actions));
    groups.extend([modify, view]);
    tool_row::show(ui, groups, editor, project);
}

/// Select, Undo and Redo, with which the toolbars of both workspaces begin.
pub(super) fn first_group(actions: &Actions) -> Group<'_> {
    let select = actions.get(ids::SELECT).map(Item::Large);
    let steps = Item::Small(actions.each(&[ids::UNDO, ids::REDO]));
    Group::fixed("Edit", select.into_iter().chain([steps]))
}

/// A group for each trade, in the order in which their first kinds were registered.
fn trades(actions: &Actions) -> Vec<Group<'_>> {
    let is_tool = |it: &&EditorAction| {
        matches!(
            it.place,
            Place::Tools(Workspace::Model) | Place::ToolMenu(_)
        )
    };
    let tools = Vec::from_iter(actions.iter().filter(is_tool));
    let mut groups = Vec::<Group<'_>>::new();
    for trade in tools
        .iter()
        .filter(|it| !it.is_variant)
        .filter_map(|it| it.trade)
    {
        let is_new = trade != OTHER_TRADES && groups.iter().all(|it| it.name != trade);
        if is_new && groups.len() < MOST_TRADES {
            groups.push(Group::fixed(trade, []));
        }
    }
    let mut others = Group::fixed(OTHER_TRADES, []);
    for tool in tools {
        let own = groups.iter_mut().find(|it| Some(it.name) == tool.trade);
        add(own.unwrap_or(&mut others), tool);
    }
    groups.push(others);
    groups
}

fn add<'a>(group: &mut Group<'a>, tool: &'a EditorAction) {
    group.menu.push(tool);
    let Place::ToolMenu(name) = tool.place else {
        return group.items.push(Item::Large(tool));
    };
    let listed = group.items.iter_mut().find_map(|item| match item {
        Item::Menu(other, tools) if *other == name => Some(tools),
        _ => None,
    });
    match listed {
        Some(tools) => tools.push(tool),
        None => group.items.push(Item::Menu(name, vec![tool])),
    }
}
