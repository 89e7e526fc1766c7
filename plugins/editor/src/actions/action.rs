//! One action: what it is called, how it is reached, and what it does.

use bevy_egui::egui;
use corbel_model::{Error, Result};
use corbel_scene::{Icon, ProjectMut};
use egui_phosphor::regular as icon;

use super::{context::ActionContext, shortcut::Shortcut};
use crate::state::Editor;

/// The names of the standard menus.
pub(crate) mod menu {
    pub(crate) const FILE: &str = "File";
    pub(crate) const EDIT: &str = "Edit";
    pub(crate) const VIEW: &str = "View";
    pub(crate) const SHARE: &str = "Share";
    pub(crate) const HELP: &str = "Help";
    /// The submenu of View that the status bar offers too.
    pub(crate) const UNITS: &str = "Units";
}

type Run = Box<dyn Fn(&mut ActionContext<'_, '_>) -> Result<()> + Send + Sync>;
type IsAvailable = Box<dyn Fn(&ActionContext<'_, '_>) -> bool + Send + Sync>;
type IsOn = Box<dyn Fn(&Editor) -> bool + Send + Sync>;

/// Something that the user can ask for from a menu or by a key.
///
/// The editor ends the tool in use, runs the action, and shows any error that it returns. An
/// action that has keys is in the list of shortcuts too.
///
/// ```
/// use bevy::app::App;
/// use corbel_editor::{AddEditorAction, EditorAction};
/// use corbel_scene::Command;
///
/// fn nudge_plugin(app: &mut App) {
///     let nudge = EditorAction::new("nudge.east", "Nudge east", |context| {
///         let selection = &context.session().selection;
///         context.execute(&Command::move_by(selection, [0.1, 0.0].into()))?;
///         Ok(())
///     });
///     app.add_editor_action(
///         nudge
///             .help("Move the selection 100 mm to the east")
///             .keys("Ctrl+Right")
///             .menu("Edit")
///             .available_when(|context| !context.session().selection.is_empty()),
///     );
/// }
/// # App::new().add_plugins(nudge_plugin);
/// ```
#[must_use = "an action does nothing until it is added to the app"]
pub struct EditorAction {
    pub(crate) id: String,
    pub(crate) title: String,
    pub(crate) help: String,
    pub(crate) picture: Picture,
    /// The keys as they were written. The registry reads them into `shortcuts`.
    pub(super) keys: Vec<String>,
    /// The first is the one that is shown.
    pub(super) shortcuts: Vec<Shortcut>,
    /// Whether the list of shortcuts has it.
    pub(crate) is_listed: bool,
    pub(crate) is_in_context_menu: bool,
    pub(crate) place: Place,
    /// The part of its menu that it is in. Empty for the last.
    pub(crate) section: String,
    pub(crate) submenu: Option<String>,
    /// The group of the toolbar that a tool is in.
    pub(crate) trade: Option<&'static str>,
    /// Whether it is a tool whose kind has a more usual one.
    pub(crate) is_variant: bool,
    /// The only workspace in which it works, if it does not in both.
    pub(super) workspace: Option<Workspace>,
    pub(super) ends: ToolsEnded,
    is_available: IsAvailable,
    /// What the user must do to make it available.
    remedy: Option<String>,
    is_on: IsOn,
    run: Run,
}

#[derive(Clone, Copy)]
pub(crate) enum Picture {
    /// A letter of the icon font.
    Glyph(&'static str),
    Strokes(Icon),
}

/// Where an action is offered, without any panel having to name it.
#[derive(Clone, PartialEq)]
pub(crate) enum Place {
    Nowhere,
    /// In a menu of the menu bar.
    Menu(String),
    /// Among the changes to the selection: in the Edit menu, the toolbar and the right-click menu.
    Modify,
    /// Among the tools of a workspace's toolbar.
    Tools(Workspace),
    /// In a menu among the model's tools.
    ToolMenu(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Workspace {
    Model,
    Drawings,
}

/// Which tools in use an action ends before it runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ToolsEnded {
    All,
    Drafting,
    None,
}

impl EditorAction {
    /// An action with no keys and in no menu, which is always available.
    ///
    /// No two actions may have the same `id`, so start it with the name of your plugin.
    pub fn new(
        id: impl Into<String>,
        title: impl Into<String>,
        run: impl Fn(&mut ActionContext<'_, '_>) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            id: id.into(),
            title: title.into(),
            help: String::new(),
            picture: Picture::Glyph(icon::PUZZLE_PIECE),
            keys: Vec::new(),
            shortcuts: Vec::new(),
            is_listed: true,
            is_in_context_menu: false,
            place: Place::Nowhere,
            section: String::new(),
            submenu: None,
            trade: None,
            is_variant: false,
            workspace: None,
            remedy: None,
            ends: ToolsEnded::All,
            is_available: Box::new(|_| true),
            is_on: Box::new(|_| false),
            run: Box::new(run),
        }
    }

    /// Gives it a tooltip.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = help.into();
        self
    }

    /// Gives it a shortcut, such as `Y`, `Shift+F5` or `Ctrl+Shift+PageUp`. Call it again for a
    /// second one; menus show the first.
    ///
    /// Ctrl is Command on a Mac. Alt belongs to the desktop, and Enter, Space, Backspace, Tab and
    /// Esc to the tool in use. A key that can go into a typed length does so instead.
    pub fn keys(mut self, keys: impl Into<String>) -> Self {
        self.keys.push(keys.into());
        self
    }

    /// Puts it in a menu, after the actions that are there already: `File`, `Edit`, `View`,
    /// `Share` or `Help`. Any other name adds a menu before Help.
    pub fn menu(self, menu: impl Into<String>) -> Self {
        self.place(Place::Menu(menu.into()))
    }

    /// Keeps it with the other actions of this section in its menu. A line divides sections, and
    /// their names are not shown. Actions without one come last.
    ///
    /// | Menu | Its own sections |
    /// |---|---|
    /// | File | `projects`, `exchange`, `print`, `contents` |
    /// | Edit | `undo`, `clipboard`, `select`, `modify`, `history` |
    /// | View | `panes`, `camera`, `levels`, `visibility`, `window` |
    pub fn section(mut self, section: impl Into<String>) -> Self {
        self.section = section.into();
        self
    }

    /// Puts it in a submenu, with the other actions of its section that name the same.
    pub fn submenu(mut self, submenu: impl Into<String>) -> Self {
        self.submenu = Some(submenu.into());
        self
    }

    /// Lists it in the right-click menu of a selection, whenever it is
    /// [available](Self::available_when).
    pub fn in_context_menu(mut self) -> Self {
        self.is_in_context_menu = true;
        self
    }

    /// Greys it out, and has its keys do nothing, unless `condition` holds. That is asked in each
    /// frame that shows the action, so keep it cheap.
    pub fn available_when(
        mut self,
        condition: impl Fn(&ActionContext<'_, '_>) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.is_available = Box::new(condition);
        self
    }

    /// Says what makes it [available](Self::available_when), such as "Select a wall first". Its
    /// tooltip and the search show that, and so does pressing its keys.
    pub fn otherwise(mut self, remedy: impl Into<String>) -> Self {
        self.remedy = Some(remedy.into());
        self
    }

    pub(super) fn needs_selection(self) -> Self {
        self.available_when(|context| !context.session().selection.is_empty())
            .otherwise("Select something first")
    }

    pub(super) fn place(mut self, place: Place) -> Self {
        if place == Place::Modify {
            self.section = "modify".into();
        }
        self.place = place;
        self
    }

    pub(super) fn picture(mut self, picture: Picture) -> Self {
        self.picture = picture;
        self
    }

    pub(super) fn glyph(self, glyph: &'static str) -> Self {
        self.picture(Picture::Glyph(glyph))
    }

    /// Has its keys work only in one workspace. From a menu, it first opens that one.
    pub(super) fn only_in(mut self, workspace: Workspace) -> Self {
        self.workspace = Some(workspace);
        self
    }

    pub(super) fn ends(mut self, ends: ToolsEnded) -> Self {
        self.ends = ends;
        self
    }

    /// Leaves it out of the list of shortcuts.
    pub(super) fn unlisted(mut self) -> Self {
        self.is_listed = false;
        self
    }

    /// Has its button show as pressed while `condition` holds.
    pub(super) fn on_when(
        mut self,
        condition: impl Fn(&Editor) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.is_on = Box::new(condition);
        self
    }

    pub(crate) fn is_on(&self, editor: &Editor) -> bool {
        (self.is_on)(editor)
    }

    pub(crate) fn is_available(&self, editor: &mut Editor, project: &mut ProjectMut<'_>) -> bool {
        (self.is_available)(&ActionContext { editor, project })
    }

    pub(crate) fn why_unavailable(&self) -> &str {
        self.remedy.as_deref().unwrap_or("Not available now")
    }

    /// The menus or the group that lead to it, the outermost first.
    pub(crate) fn path(&self) -> Vec<&str> {
        let (outer, inner) = match &self.place {
            Place::Nowhere => (None, None),
            Place::Menu(name) => (Some(name.as_str()), self.submenu.as_deref()),
            Place::Modify => (Some("Modify"), None),
            Place::Tools(Workspace::Drawings) => (Some("Drawings"), None),
            Place::Tools(Workspace::Model) => (self.trade, None),
            Place::ToolMenu(name) => (self.trade, Some(*name)),
        };
        outer.into_iter().chain(inner).collect()
    }

    /// Its shortcut as menus show it.
    pub(crate) fn shortcut_label(&self, ctx: &egui::Context) -> Option<String> {
        Some(self.shortcuts.first()?.label(ctx))
    }

    /// Runs it, if it is available.
    pub(crate) fn perform(&self, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        if !self.is_available(editor, project) {
            if let Some(remedy) = &self.remedy {
                editor.session.refusal = Some(Error::invalid(remedy.clone()));
            }
            return;
        }
        editor.clear_message();
        if self.ends == ToolsEnded::All {
            editor.session.cancel(project);
        }
        if self.ends != ToolsEnded::None {
            editor.drawings.drafting.cancel();
        }
        if let Some(workspace) = self.workspace {
            editor.drawings.is_open = workspace == Workspace::Drawings;
        }
        if let Err(refusal) = (self.run)(&mut ActionContext { editor, project }) {
            editor.session.refusal = Some(refusal);
        }
        editor.session.refresh(project);
    }
}
