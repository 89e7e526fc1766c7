//! Runs the editor once a frame, and lets the window sleep in between.

use std::{mem, time::Duration};

use bevy::{
    asset::AssetEventSystems,
    ecs::system::SystemState,
    prelude::*,
    window::{RequestRedraw, WindowEvent},
    winit::{UpdateMode, WinitSettings},
};
use bevy_egui::{EguiClipboard, EguiContext, EguiFullOutput, EguiInput, EguiPostUpdateSet, egui};
use corbel_authoring::Event;
use corbel_model::Document;
use corbel_scene::{CorbelSystems, Project, ProjectMut};

use crate::{
    actions::Actions,
    desktop::DesktopTheme,
    fonts::FallbackFonts,
    input::{InputQueue, InputTarget},
    layout::Panels,
    opening,
    panels::waiting,
    state::{Editor, Files, OpenProject, ThemeChoice},
    theme,
};

const LAYOUT_FRAMES: u64 = 2;
const LONGEST_SLEEP: Duration = Duration::from_secs(3600);

/// Where input is handled and the panels are laid out.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct EditorSystems;

pub(crate) fn plugin(app: &mut App) {
    // The editor runs before the engine and the renderer, so that they show its changes at once.
    app.add_systems(
        Update,
        run_editor
            .in_set(EditorSystems)
            .before(CorbelSystems::Apply),
    )
    .add_systems(Last, draw_until_settled)
    // Otherwise a tile of a drawing would reach the screen a frame after the one that it replaces left.
    .configure_sets(
        PostUpdate,
        EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems),
    );
}

/// Gives the world an editor, which spends about so long on loading a document at once.
pub(crate) fn start(
    world: &mut World,
    files: Files,
    document: Document,
    patience: Duration,
) -> corbel_model::Result<()> {
    let mut editor = Editor::new(files);
    let loading = opening::begin(world, &mut editor, document);
    let actions = Actions::load(world, loading)?;
    opening::advance(world, &mut editor, patience);
    world.insert_resource(editor);
    world.insert_resource(actions);
    world.init_resource::<InputQueue>();
    Ok(())
}

/// Gives the world an editor that shows the start page.
pub(crate) fn start_without_project(world: &mut World, files: Files) -> corbel_model::Result<()> {
    start(world, files, Document::in_memory()?, Duration::MAX)?;
    let files = &mut world.resource_mut::<Editor>().files;
    (files.shows_start_page, files.has_no_project) = (true, true);
    Ok(())
}

type Egui = (
    &'static mut EguiContext,
    &'static mut EguiInput,
    &'static mut EguiFullOutput,
);

fn run_editor(
    world: &mut World,
    contexts: &mut QueryState<Egui>,
    events: &mut SystemState<(MessageReader<WindowEvent>, ResMut<InputQueue>)>,
    mut frames: Local<u64>,
    mut fonts: Local<FallbackFonts>,
    mut has_theme: Local<bool>,
    mut desktop: Local<DesktopTheme>,
) -> Result {
    let (mut events, mut input) = events.get_mut(world)?;
    let events = events.read().inspect(|it| desktop.hear(it));
    input.waiting.extend(events.cloned());
    let (mut context, mut input, _) = contexts.single_mut(world)?;
    let (ctx, mut raw) = (context.get_mut().clone(), input.take());
    // This comes every frame, and any event makes egui ask for another.
    (raw.events).retain(|event| !matches!(event, egui::Event::ModifiersChanged(_)));
    // Bevy's clock is that of the last frame drawn, so a sleep would fall between two quick clicks.
    let started = world.resource::<Time<Real>>().startup();
    raw.time = Some(started.elapsed().as_secs_f64());
    if !mem::replace(&mut *has_theme, true) {
        theme::install(&ctx);
    }
    choose_theme(world, &ctx, &mut desktop);
    *frames = match world.resource::<Editor>().files.loading {
        Some(_) => 0,
        None => *frames + 1,
    };
    // A click means nothing until the panels have found their places.
    if (1..=LAYOUT_FRAMES).contains(&*frames) {
        world.resource_mut::<Editor>().viewport.wants_fit = true;
        ctx.request_repaint();
    } else {
        raw.events.extend(take_input(world, &ctx));
    }
    let output = ctx.run_ui(raw, |ui| show(world, ui));
    finish(world, &ctx);
    fonts.update(&ctx, &output.shapes);

    let delays = output.viewport_output.values().map(|it| it.repaint_delay);
    let sleep = UpdateMode::reactive_low_power(delays.fold(LONGEST_SLEEP, Duration::min));
    *world.resource_mut::<WinitSettings>() = WinitSettings {
        focused_mode: sleep,
        unfocused_mode: sleep,
    };
    **contexts.single_mut(world)?.2 = Some(output);
    Ok(())
}

fn choose_theme(world: &mut World, ctx: &egui::Context, desktop: &mut DesktopTheme) {
    let choice = world.resource::<Editor>().files.preferences.layout().theme;
    ctx.set_theme(match choice {
        ThemeChoice::Light => egui::Theme::Light,
        ThemeChoice::Dark => egui::Theme::Dark,
        ThemeChoice::System => match world.query::<&Window>().iter(world).next() {
            Some(window) => desktop.get(ctx, window),
            None => egui::Theme::Light,
        },
    });
}

/// Acts on what the user has done, and returns it for the panels.
pub(crate) fn take_input(world: &mut World, ctx: &egui::Context) -> Vec<egui::Event> {
    let now = world.get_resource().map(Time::<Real>::elapsed);
    let mut relayed = world.resource_scope(|world, mut input: Mut<InputQueue>| {
        let relayed = with_project(world, |actions, editor, panels, project| {
            editor.handle(project, Event::Clock(now.unwrap_or_default()));
            input.dispatch(&mut InputTarget {
                ctx,
                actions,
                overlay: &mut panels.overlay,
                editor,
                project,
            })
        });
        if relayed.is_none() {
            input.hold(&mut world.resource_mut());
        }
        relayed.unwrap_or_default()
    });
    for event in &mut relayed {
        if let egui::Event::Paste(text) = event {
            let clipboard = world.get_resource_mut::<EguiClipboard>();
            *text = (clipboard.and_then(|mut it| it.get_text())).unwrap_or_default();
        }
    }
    relayed
}

/// Lays out the panels, and over them the card of any long work.
pub(crate) fn show(world: &mut World, ui: &mut egui::Ui) {
    with_project(world, |actions, editor, panels, project| {
        panels.show(ui, actions, editor, project);
        if project.view().backlog() > 0 || panels.status_bar.is_building() {
            ui.ctx().request_repaint();
        }
    });
    waiting::show(ui.ctx(), &mut world.resource_mut());
}

/// Does what needs the whole world: changing projects, and closing the window.
pub(crate) fn finish(world: &mut World, ctx: &egui::Context) {
    world.resource_scope(|world, mut editor: Mut<Editor>| {
        if let Some(document) = editor.files.to_open.take() {
            opening::begin(world, &mut editor, document);
        }
        if editor.files.loading.is_some() {
            opening::advance(world, &mut editor, opening::LOADING_PATIENCE);
            ctx.request_repaint();
        }
        if editor.may_close() {
            world.write_message(AppExit::Success);
        }
    });
}

/// Lends out the editor's parts and its project, unless that is still being loaded.
fn with_project<T>(
    world: &mut World,
    work: impl FnOnce(&Actions, &mut Editor, &mut Panels, &mut ProjectMut<'_>) -> T,
) -> Option<T> {
    let project = world.resource::<OpenProject>().0;
    let actions = world.resource::<Actions>().clone();
    world.resource_scope(|world, mut editor: Mut<Editor>| {
        world.resource_scope(|world, mut panels: Mut<Panels>| {
            Project::scope(world, project, |project| {
                work(&actions, &mut editor, &mut panels, project)
            })
        })
    })
}

/// A new mesh, material, glyph or shader takes a few frames to show.
fn draw_until_settled(
    mut meshes: MessageReader<AssetEvent<Mesh>>,
    mut materials: MessageReader<AssetEvent<StandardMaterial>>,
    mut images: MessageReader<AssetEvent<Image>>,
    mut shaders: MessageReader<AssetEvent<Shader>>,
    mut events: MessageReader<WindowEvent>,
    mut frames_left: Local<u32>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    const FRAMES: u32 = 2;
    let inputs = events.read().filter(|event| {
        !matches!(
            event,
            WindowEvent::RequestRedraw(_) | WindowEvent::MouseMotion(_)
        )
    });
    if images.read().count()
        + meshes.read().count()
        + materials.read().count()
        + shaders.read().count()
        + inputs.count()
        > 0
    {
        *frames_left = FRAMES;
    }
    if let Some(left) = frames_left.checked_sub(1) {
        *frames_left = left;
        redraw.write(RequestRedraw);
    }
}
