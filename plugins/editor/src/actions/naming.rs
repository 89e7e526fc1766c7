//! Renaming and renumbering.

use corbel_authoring::Naming;
use corbel_model::{Error, Id, Result};
use corbel_scene::Command;
use egui_phosphor::regular as icon;

use super::{
    action::{EditorAction, menu},
    context::ActionContext,
    ids,
};

pub(super) fn all() -> impl Iterator<Item = EditorAction> {
    let has_selection = |it: &ActionContext<'_, '_>| !it.session().selection.is_empty();
    let actions = [
        EditorAction::new("edit.rename", "Rename", rename)
            .help("Give the selection a name")
            .glyph(icon::CURSOR_TEXT)
            .keys("F2")
            .in_context_menu()
            .available_when(has_selection),
        EditorAction::new(ids::RENUMBER, "Renumber", |context| {
            renumber(
                context,
                context.session().selection.iter().copied().collect(),
            )
        })
        .help("Number the selection afresh, in the order of the plan")
        .glyph(icon::LIST_NUMBERS)
        .available_when(has_selection),
        EditorAction::new("edit.renumber_level", "Renumber this level", |context| {
            let level = context.session().scope.active(context.project());
            let level = level.ok_or_else(|| Error::invalid("the project has no level yet"))?;
            renumber(context, vec![level.id])
        })
        .help("Number the doors, windows and rooms of the active level afresh")
        .glyph(icon::LIST_NUMBERS),
    ];
    actions.into_iter().map(|it| it.menu(menu::EDIT))
}

fn rename(context: &mut ActionContext<'_, '_>) -> Result<()> {
    let session = context.session_mut();
    session.naming = Some(Naming::Existing(session.selection.clone()));
    Ok(())
}

fn renumber(context: &mut ActionContext<'_, '_>, elements: Vec<Id>) -> Result<()> {
    let before = context.project().revision();
    let outcome = context.execute(&Command::renumber(elements))?;
    if outcome.warnings.is_empty() {
        context.tell(match context.project().revision() == before {
            true => "The numbers are in order already.",
            false => "Renumbered, row by row from the north-west.",
        });
    }
    Ok(())
}
