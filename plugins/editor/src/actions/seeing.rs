//! The actions for seeing into a building: standard views, cutting it open, and hiding.

use std::f64::consts::FRAC_PI_2;

use bevy::math::{DVec2, DVec3};
use corbel_authoring::{Camera, Cutaway};
use corbel_drawings::{SavedView, true_north};
use corbel_model::{Error, Result};
use corbel_scene::{Command, Contract, ProjectRef};
use egui_phosphor::regular as icon;

use super::{
    action::{EditorAction, ToolsEnded, Workspace, menu},
    context::ActionContext,
    ids,
    plain::action,
};
use crate::{state::cut_above_level, wording::named};

const MENU: &str = "3D";

pub(super) fn all() -> impl Iterator<Item = EditorAction> {
    let in_3d = standard_views().map(|it| it.section("views"));
    let in_3d = in_3d.into_iter().chain(ways_of_looking());
    (hiding()
        .into_iter()
        .map(|it| it.menu(menu::VIEW).section("visibility")))
    .chain(in_3d.map(|it| it.menu(MENU).ends(ToolsEnded::Drafting)))
    .map(|it| it.only_in(Workspace::Model))
}

fn hiding() -> [EditorAction; 2] {
    [
        EditorAction::new("view.isolate", "Isolate", isolate)
            .help("Show only the selection for now")
            .glyph(icon::CROSSHAIR)
            .keys("Shift+I")
            .in_context_menu()
            .on_when(|editor| editor.session.scope.isolated().is_some()),
        action(ids::KINDS, "Visibility by kind", |editor, _| {
            editor.windows.kinds ^= true
        })
        .help("Hide or show all the roofs, all the furniture, and so on")
        .glyph(icon::LIST_CHECKS)
        .keys("Shift+V")
        .ends(ToolsEnded::Drafting)
        .on_when(|editor| editor.windows.kinds),
    ]
}

fn standard_views() -> [EditorAction; 7] {
    let [home, top, north, east, south, west, axonometric] = ids::STANDARD_VIEWS;
    let facade = |id, title, quarters: f64| {
        parallel_view(id, title, move |project| side(project, quarters))
            .help("Look level at that side of the building, in parallel projection")
    };
    [
        EditorAction::new(home, "Home view", go_home)
            .help("See the whole building in perspective")
            .glyph(icon::HOUSE)
            .keys("Home")
            .keys("Ctrl+7"),
        parallel_view(top, "From the top", |_| DVec3::Z)
            .help("Look straight down, in parallel projection")
            .glyph(icon::SQUARE)
            .keys("Ctrl+1"),
        (facade(north, "From the north", 0.0).glyph(icon::ARROW_DOWN)).keys("Ctrl+2"),
        (facade(east, "From the east", 1.0).glyph(icon::ARROW_LEFT)).keys("Ctrl+3"),
        (facade(south, "From the south", 2.0).glyph(icon::ARROW_UP)).keys("Ctrl+4"),
        (facade(west, "From the west", 3.0).glyph(icon::ARROW_RIGHT)).keys("Ctrl+5"),
        parallel_view(axonometric, "Axonometric", |_| DVec3::new(1.0, -1.0, 1.0))
            .help("Look down on a corner, with the three axes at one scale")
            .glyph(icon::CUBE)
            .keys("Ctrl+6"),
    ]
}

fn ways_of_looking() -> [EditorAction; 4] {
    [
        action(ids::PARALLEL, "Parallel projection", |editor, _| {
            editor.model_camera().is_parallel ^= true
        })
        .help("Switch the 3D view between perspective and parallel")
        .glyph(icon::PARALLELOGRAM)
        .keys("Shift+O")
        .on_when(|editor| (editor.panes.model(&editor.session)).is_some_and(|it| it.is_parallel)),
        EditorAction::new(ids::SECTION_BOX, "Section box", switch_section_box)
            .help("Cut away all outside a box around the selection, or around everything")
            .glyph(icon::BOUNDING_BOX)
            .keys("Shift+B")
            .in_context_menu()
            .on_when(|editor| matches!(editor.session.cutaway, Some(Cutaway::Outside(_)))),
        EditorAction::new(ids::CUT_ABOVE, "Cut above this level", switch_cut_above)
            .help("See into the active level from above")
            .glyph(icon::SQUARE_HALF_BOTTOM)
            .keys("Shift+C")
            .on_when(|editor| matches!(editor.session.cutaway, Some(Cutaway::AboveLevel(_)))),
        EditorAction::new(ids::SAVE_VIEW, "Save this view", save_view)
            .help("Keep the 3D view in the project, with its cut and its hidden kinds")
            .glyph(icon::BOOKMARK_SIMPLE)
            .available_when(|it| it.editor.panes.model(it.session()).is_some()),
    ]
}

fn parallel_view(
    id: &str,
    title: &str,
    direction: impl Fn(ProjectRef<'_>) -> DVec3 + Send + Sync + 'static,
) -> EditorAction {
    EditorAction::new(id, title, move |ActionContext { editor, project }| {
        editor.model_camera().is_parallel = true;
        editor.look_from(direction(project.view()), project.view());
        Ok(())
    })
}

/// The model's axis that is nearest to a point of the compass, so many quarters clockwise from north.
fn side(project: ProjectRef<'_>, quarters: f64) -> DVec3 {
    let angle = ((true_north(project) / FRAC_PI_2).round() - quarters) * FRAC_PI_2;
    DVec2::from_angle(angle).perp().round().extend(0.0)
}

fn go_home(ActionContext { editor, project }: &mut ActionContext<'_, '_>) -> Result<()> {
    let (camera, home) = (editor.model_camera(), Camera::default());
    (camera.yaw, camera.pitch, camera.is_parallel) = (home.yaw, home.pitch, home.is_parallel);
    (editor.viewport).fit_everything(&mut editor.session, project.view());
    Ok(())
}

/// With a selection it isolates that, and with none it ends the isolation.
fn isolate(ActionContext { editor, project }: &mut ActionContext<'_, '_>) -> Result<()> {
    let session = &mut editor.session;
    match (session.selection.is_empty(), session.scope.isolated()) {
        (true, None) => return Err(Error::invalid("select what to isolate first")),
        (true, Some(_)) => session.scope.end_isolation(),
        (false, _) => {
            let (project, chosen) = (project.view(), std::mem::take(&mut session.selection));
            (chosen.iter()).for_each(|&id| session.scope.reveal(project, id));
            session.scope.isolate(project, &chosen);
        }
    }
    Ok(())
}

fn switch_section_box(ActionContext { editor, project }: &mut ActionContext<'_, '_>) -> Result<()> {
    if (editor.session.cutaway)
        .take_if(|it| matches!(it, Cutaway::Outside(_)))
        .is_none()
    {
        editor.session.cut_to_box(project.view())?;
        editor.model_camera();
        editor.session.follow_cutaway(project.view());
        (editor.viewport).fit_everything(&mut editor.session, project.view());
    }
    Ok(())
}

fn switch_cut_above(ActionContext { editor, project }: &mut ActionContext<'_, '_>) -> Result<()> {
    if (editor.session.cutaway)
        .take_if(|it| matches!(it, Cutaway::AboveLevel(_)))
        .is_none()
    {
        editor.model_camera();
        cut_above_level(&mut editor.session, project.view(), Camera::CUT_HEIGHT);
        (editor.viewport).fit_everything(&mut editor.session, project.view());
    }
    Ok(())
}

fn save_view(context: &mut ActionContext<'_, '_>) -> Result<()> {
    let taken = named(context.project(), SavedView::KIND);
    let mut names = (1..).map(|number| format!("3D view {number}"));
    let name = (names.find(|name| taken.iter().all(|it| it.0 != *name))).unwrap_or_default();
    let camera = *context.editor.model_camera();
    let command = Command::create(SavedView::KIND).with("name", name.as_str());
    context.execute(&SavedView::of(&camera, context.session()).store(command))?;
    context.tell(format!(
        "Saved as {name}. The menu under the view cube lists it."
    ));
    Ok(())
}
