//! The performance overlay and the list of shortcuts.

use bevy_egui::egui::{self, Align2, Ui, vec2};
use corbel_elements::StressGrid;
use corbel_model::{Code, Error, Result};
use corbel_scene::{Command, ProjectMut, ProjectRef};

use crate::{act::Act, editor::Editor, meter::Readings, theme};

const MOUSE: &[(&str, &str)] = &[
    ("Select; add or remove", "Click; Shift+click"),
    ("Select in a box", "Drag"),
    ("Orbit", "Right drag, or Shift+middle"),
    ("Pan", "Middle drag, or Shift+right"),
    ("Zoom", "Wheel"),
    ("Menu; on a wall's end, its join", "Right click"),
];
const DRAWING: &[(&str, &str)] = &[
    ("Exact length", "Type it, then Enter"),
    ("Exact rectangle", "Type 6 x 4, then Enter"),
    ("15° steps", "Hold Shift"),
    ("Other dimensions", "Tab"),
    ("Take back a point", "Backspace"),
    ("Finish; repeat the last tool", "Enter"),
    ("End the tool", "Esc"),
];

pub(crate) struct Performance {
    pub is_open: bool,
    pub readings: Readings,
    grid_side: u32,
    checks_invariants: bool,
    /// The last revision that was checked.
    checked: Option<u64>,
}

impl Default for Performance {
    fn default() -> Self {
        Self {
            is_open: false,
            readings: Readings::default(),
            grid_side: 10,
            checks_invariants: false,
            checked: None,
        }
    }
}

pub(crate) fn performance(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (state, view) = (&mut editor.performance, project.view());
    if state.checks_invariants
        && view.backlog() == 0
        && state.checked.replace(view.revision()) != Some(view.revision())
        && let Err(error) = check(view)
    {
        editor.session.refusal = Some(error);
    }
    let window = egui::Window::new("Performance")
        .resizable(false)
        .collapsible(false);
    let mut wants_grid = false;
    window
        .default_pos(editor.viewport.min + vec2(10.0, 10.0))
        .open(&mut state.is_open)
        .show(ui.ctx(), |ui| {
            // A frame's time means something only while frames follow each other.
            ui.ctx().request_repaint();
            let ((bodies, took), solids) = (view.last_rebuild(), view.kernel_stats());
            table(
                ui,
                "figures",
                [
                    ("Frame time", format!("{:.1} ms", state.readings.frame_ms)),
                    (
                        "Corbel's systems",
                        format!("{:.2} ms", state.readings.own_ms),
                    ),
                    (
                        "Draw calls",
                        format!("{} at most", state.readings.draw_calls),
                    ),
                    ("Elements", view.element_count().to_string()),
                    (
                        "Last rebuild",
                        format!("{:.2} ms, {bodies} elements", took.as_secs_f64() * 1e3),
                    ),
                    (
                        "Cache hits",
                        format!("{} in memory, {} in the file", solids.hits, solids.restored),
                    ),
                    (
                        "Solids built",
                        format!(
                            "{} as prisms, {} by OpenCascade",
                            solids.prism_builds, solids.occt_builds
                        ),
                    ),
                ],
            );
            ui.separator();
            ui.horizontal(|ui| {
                wants_grid = ui.button("Add a stress grid").clicked();
                ui.add(
                    egui::DragValue::new(&mut state.grid_side)
                        .range(1..=200)
                        .suffix(" rooms a side"),
                );
            });
            ui.checkbox(
                &mut state.checks_invariants,
                "Check invariants after each command",
            );
        });
    if wants_grid {
        match StressGrid::new(state.grid_side, state.grid_side).commands() {
            Ok(rows) => {
                editor.wants_fit = editor
                    .session
                    .execute(project, &Command::batch(rows))
                    .is_some()
            }
            Err(error) => editor.session.refusal = Some(error),
        }
    }
}

fn check(project: ProjectRef<'_>) -> Result<()> {
    match &project.broken_invariants()?[..] {
        [] => Ok(()),
        all @ [first, ..] => {
            let message = format!("{} invariants are broken; first, {first}", all.len());
            Err(Error::new(Code::BROKEN_INVARIANT, message))
        }
    }
}

pub(crate) fn shortcuts(ui: &mut Ui, editor: &mut Editor, project: ProjectRef<'_>) {
    let ctx = ui.ctx().clone();
    let keys = |acts: &[Act]| {
        let captions = acts.iter().map(|act| act.caption());
        Vec::from_iter(captions.filter_map(|it| {
            Some((
                it.name.trim_end_matches('…'),
                ctx.format_shortcut(&it.shortcut?),
            ))
        }))
    };
    let fixed = |rows: &[(&'static str, &str)]| {
        Vec::from_iter(rows.iter().map(|&(what, how)| (what, how.to_owned())))
    };
    let window = egui::Window::new("Shortcuts")
        .resizable(false)
        .collapsible(false)
        .anchor(Align2::CENTER_CENTER, [0.0; 2]);
    window
        .open(&mut editor.shortcuts_are_open)
        .show(&ctx, |ui| {
            let tools = Vec::from_iter([Act::Select].into_iter().chain(Act::tools(project)));
            let columns = [
                [("Tools", keys(&tools)), ("Modify", keys(Act::MODIFY))],
                [
                    (
                        "File and edit",
                        keys(&[Act::FILE, Act::SHARE, Act::EDIT].concat()),
                    ),
                    ("View", keys(Act::VIEW)),
                ],
                [("Mouse", fixed(MOUSE)), ("While drawing", fixed(DRAWING))],
            ];
            ui.spacing_mut().interact_size.y = 16.0;
            ui.horizontal_top(|ui| {
                for column in columns {
                    ui.vertical(|ui| {
                        for (heading, rows) in column {
                            theme::section(ui, heading);
                            table(ui, heading, rows);
                        }
                    });
                    ui.add_space(18.0);
                }
            });
        });
}

fn table(ui: &mut Ui, id: &str, rows: impl IntoIterator<Item = (&'static str, String)>) {
    egui::Grid::new(id).spacing([16.0, 4.0]).show(ui, |ui| {
        for (name, value) in rows {
            ui.label(name);
            ui.weak(value);
            ui.end_row();
        }
    });
}
