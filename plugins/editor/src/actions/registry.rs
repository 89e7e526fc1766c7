//! The one list of actions, which menus, toolbars, keys and the list of shortcuts all read.

use std::sync::Arc;

use bevy::prelude::{App, Resource, World};
use corbel_model::{Error, Result};
use corbel_scene::{Loading, ProjectMut, ProjectRef};

use super::{
    action::{EditorAction, Place, Workspace, menu},
    shortcut::Shortcut,
    standard, tools,
};
use crate::state::Editor;

/// The keys of the editor's own actions that no plugin can have. The editor gives up its other keys
/// to a plugin or a kind's tool that asks for them, so that a new key never stops one from working.
const RESERVED_KEYS: &str = "Ctrl+N Ctrl+O Ctrl+S Ctrl+Shift+S Ctrl+P Ctrl+Shift+P Ctrl+Z Ctrl+Y \
    Ctrl+Shift+Z Ctrl+C Ctrl+V Ctrl+A Ctrl+H Ctrl+E Ctrl+K Ctrl+M Delete PageUp PageDown F1 F3 F4 F6 \
    F G H M P R V X Shift+H Shift+X";

/// Lets a plugin add to the editor's menus and keys.
pub trait AddEditorAction {
    /// Adds an action. In an app without the editor, such as a subcommand's, it is never used.
    ///
    /// If its id or its keys are taken, or its keys cannot be read, [`run`](crate::run) opens no
    /// window and returns an error that says so.
    fn add_editor_action(&mut self, action: EditorAction) -> &mut Self;
}

impl AddEditorAction for App {
    fn add_editor_action(&mut self, action: EditorAction) -> &mut Self {
        self.world_mut()
            .get_resource_or_init::<PluginActions>()
            .0
            .push(action);
        self
    }
}

/// Those that plugins have added, until the editor starts.
#[derive(Resource, Default)]
struct PluginActions(Vec<EditorAction>);

/// Every action, in the order in which they were added. A clone shares them.
#[derive(Resource, Clone, Default)]
pub(crate) struct Actions(Vec<Arc<EditorAction>>);

impl Actions {
    /// The editor's own actions, and those that start a project's tools.
    #[cfg(test)]
    pub(crate) fn standard(project: ProjectRef<'_>) -> Result<Self> {
        Self::with(project, Vec::new())
    }

    /// The standard actions, and then those that plugins have added to a world.
    pub(crate) fn load(world: &mut World, loading: &Loading) -> Result<Self> {
        let PluginActions(added) = world.remove_resource().unwrap_or_default();
        Self::with(loading.view(world), added)
    }

    fn with(project: ProjectRef<'_>, added: Vec<EditorAction>) -> Result<Self> {
        let kinds_tools = Vec::from_iter(tools::kinds_tools(project));
        let read = |keys: &str| Shortcut::parse(keys).ok();
        let reserved = Vec::from_iter(RESERVED_KEYS.split_whitespace().filter_map(read));
        let asked = kinds_tools.iter().chain(&added).flat_map(|it| &it.keys);
        let asked = asked.filter_map(|keys| read(keys));
        let given_up = Vec::from_iter(asked.filter(|it| !reserved.contains(it)));

        let mut actions = Self::default();
        for mut action in standard::all() {
            (action.keys).retain(|keys| read(keys).is_none_or(|it| !given_up.contains(&it)));
            actions.add(action)?;
        }
        tools::drafting_tools().try_for_each(|tool| actions.add(tool))?;
        for tool in kinds_tools {
            actions.add_tool(tool);
        }
        added.into_iter().try_for_each(|it| actions.add(it))?;
        Ok(actions)
    }

    fn add(&mut self, mut action: EditorAction) -> Result<()> {
        if let Some(other) = self.get(&action.id) {
            return Err(Error::invalid(format!(
                "the editor actions {:?} and {:?} both have the id `{}`; give one of them another",
                other.title, action.title, action.id
            )));
        }
        action.shortcuts = self.free_shortcuts(&action)?;
        self.0.push(action.into());
        Ok(())
    }

    /// A kind is of use without its tool's key, so that being taken only costs it the key.
    fn add_tool(&mut self, mut tool: EditorAction) {
        match self.free_shortcuts(&tool) {
            Ok(shortcuts) => tool.shortcuts = shortcuts,
            Err(clash) => bevy::log::error!("{clash}"),
        }
        self.0.push(tool.into());
    }

    /// Reads an action's keys, and checks that no other has them where it works.
    fn free_shortcuts(&self, action: &EditorAction) -> Result<Vec<Shortcut>> {
        let check = |keys: &String| {
            let refuse = |reason: String| {
                Error::invalid(format!(
                    "the editor action `{}` cannot have the keys {keys}: {reason}",
                    action.id
                ))
            };
            let shortcut = Shortcut::parse(keys).map_err(refuse)?;
            match self.with_shortcut(shortcut, action.workspace) {
                Some(other) => Err(refuse(format!(
                    "{:?} (`{}`) has them; choose others",
                    other.title, other.id
                ))),
                None => Ok(shortcut),
            }
        };
        action.keys.iter().map(check).collect()
    }

    /// The action that a shortcut runs in a workspace, or with none given, in either.
    pub(crate) fn with_shortcut(
        &self,
        shortcut: Shortcut,
        workspace: Option<Workspace>,
    ) -> Option<&EditorAction> {
        self.iter().find(|action| {
            let works_there = action
                .workspace
                .zip(workspace)
                .is_none_or(|(its, asked)| its == asked);
            works_there && action.shortcuts.contains(&shortcut)
        })
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &EditorAction> {
        self.0.iter().map(|it| &**it)
    }

    pub(crate) fn get(&self, id: &str) -> Option<&EditorAction> {
        self.iter().find(|action| action.id == id)
    }

    /// Those with these ids, in this order.
    pub(crate) fn each(&self, ids: &[&str]) -> Vec<&EditorAction> {
        ids.iter().filter_map(|id| self.get(id)).collect()
    }

    pub(crate) fn at(&self, place: &Place) -> Vec<&EditorAction> {
        self.iter().filter(|it| it.place == *place).collect()
    }

    pub(crate) fn in_menu(&self, menu: &str) -> Vec<&EditorAction> {
        let has = |action: &&EditorAction| match &action.place {
            Place::Menu(name) => name == menu,
            place => *place == Place::Modify && menu == menu::EDIT,
        };
        self.iter().filter(has).collect()
    }

    /// The names of the menus, from left to right.
    pub(crate) fn menus(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for action in self.iter() {
            if let Place::Menu(name) = &action.place
                && !names.contains(&name.as_str())
            {
                names.push(name.as_str());
            }
        }
        names.sort_by_key(|&name| name == menu::HELP);
        names
    }

    pub(crate) fn perform(&self, id: &str, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        if let Some(action) = self.get(id) {
            action.perform(editor, project);
        }
    }
}
