//! Runs the editor once a frame, and lets the window sleep in between.

use std::{mem, time::Duration};

use bevy::{
    ecs::system::SystemState,
    prelude::*,
    window::{RequestRedraw, WindowEvent},
    winit::{UpdateMode, WinitSettings},
};
use bevy_egui::{EguiClipboard, EguiContext, EguiFullOutput, EguiInput, egui};
use corbel_authoring::Event;
use corbel_model::Document;
use corbel_render::Batched;
use corbel_scene::{CorbelSystems, Project};

use crate::{
    actions::Actions,
    fonts::FallbackFonts,
    input::{InputQueue, InputTarget},
    layout::Panels,
    state::{Editor, OpenProject},
    theme,
};

const LAYOUT_FRAMES: u64 = 2;
const LONGEST_SLEEP: Duration = Duration::from_secs(3600);

/// How long a frame waits for geometry, which leaves time to draw at 60 frames a second.
const PATIENCE: Duration = Duration::from_millis(10);

/// Where input is handled and the panels are laid out.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct EditorSystems;

pub(crate) fn plugin(app: &mut App) {
    // The editor runs before the engine and the renderer, so that they show its changes at once.
    app.init_resource::<InputQueue>()
        .add_systems(
            Update,
            run_editor
                .in_set(EditorSystems)
                .before(CorbelSystems::Apply),
        )
        .add_systems(Last, draw_until_settled);
}

/// Shows a document in place of the one that is open.
pub(crate) fn open(world: &mut World, editor: &mut Editor, document: Document) {
    let path = document.path().map(std::path::Path::to_owned);
    let name = path
        .as_ref()
        .and_then(|path| path.file_name())
        .unwrap_or_default();
    for mut window in world.query::<&mut Window>().iter_mut(world) {
        window.title = format!("{} - Corbel", name.display());
    }
    if let Some(OpenProject(old)) = world.remove_resource() {
        world.despawn(old);
    }
    document.prepare_to_write();
    let project = Project::spawn(world, document);
    Project::scope(world, project, |project| project.set_patience(PATIENCE));
    world.entity_mut(project).insert(Batched);
    world.insert_resource(OpenProject(project));
    *editor = Editor::new(mem::take(&mut editor.files));
    editor.files.opened(path);
    world.insert_resource(Panels::default());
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
) -> Result {
    *frames += 1;
    let (mut events, mut input) = events.get_mut(world)?;
    input.waiting.extend(events.read().cloned());
    let (mut context, mut input, _) = contexts.single_mut(world)?;
    let (ctx, mut raw) = (context.get_mut().clone(), input.take());
    // This comes every frame, and any event makes egui ask for another.
    (raw.events).retain(|event| !matches!(event, egui::Event::ModifiersChanged(_)));
    // Bevy's clock is that of the last frame drawn, so a sleep would fall between two quick clicks.
    let started = world.resource::<Time<Real>>().startup();
    raw.time = Some(started.elapsed().as_secs_f64());
    if *frames == 1 {
        theme::install(&ctx);
    }
    let project = world.resource::<OpenProject>().0;
    let actions = world.resource::<Actions>().clone();
    let output = world.resource_scope(|world, mut editor: Mut<Editor>| {
        let output = world.resource_scope(|world, mut panels: Mut<Panels>| {
            // A click means nothing until the panels have found their places.
            if *frames > LAYOUT_FRAMES {
                raw.events
                    .extend(take_input(world, &ctx, &mut editor, &mut panels));
            } else {
                editor.viewport.wants_fit = true;
                ctx.request_repaint();
            }
            Project::scope(world, project, |project| {
                ctx.run_ui(raw, |ui| {
                    panels.show(ui, &actions, &mut editor, project);
                    if project.view().backlog() > 0 || panels.status_bar.is_building() {
                        ui.ctx().request_repaint();
                    }
                })
            })
        });
        if let Some(document) = editor.files.to_open.take() {
            open(world, &mut editor, document);
            ctx.request_repaint();
        }
        output
    });
    fonts.update(&ctx, output.as_ref().map_or(&[], |it| &it.shapes));

    let delays = output
        .iter()
        .flat_map(|it| it.viewport_output.values())
        .map(|it| it.repaint_delay);
    let sleep = UpdateMode::reactive_low_power(delays.fold(LONGEST_SLEEP, Duration::min));
    *world.resource_mut::<WinitSettings>() = WinitSettings {
        focused_mode: sleep,
        unfocused_mode: sleep,
    };
    **contexts.single_mut(world)?.2 = output;
    Ok(())
}

/// Acts on what the user has done, and returns it for the panels.
fn take_input(
    world: &mut World,
    ctx: &egui::Context,
    editor: &mut Editor,
    panels: &mut Panels,
) -> Vec<egui::Event> {
    let actions = &world.resource::<Actions>().clone();
    let now = world.resource::<Time<Real>>().elapsed();
    let project = world.resource::<OpenProject>().0;
    let relayed = world.resource_scope(|world, mut input: Mut<InputQueue>| {
        Project::scope(world, project, |project| {
            editor.handle(project, Event::Clock(now));
            input.dispatch(&mut InputTarget {
                ctx,
                actions,
                overlay: &mut panels.overlay,
                editor,
                project,
            })
        })
    });
    let mut relayed = relayed.unwrap_or_default();
    for event in &mut relayed {
        if let egui::Event::Paste(text) = event {
            *text = (world.resource_mut::<EguiClipboard>().get_text()).unwrap_or_default();
        }
    }
    relayed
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
