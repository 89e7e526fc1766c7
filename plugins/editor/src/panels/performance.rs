//! The performance overlay.

use bevy_egui::egui::{self, Ui, vec2};
use corbel_elements::StressGrid;
use corbel_model::{Code, Error, Result};
use corbel_scene::{Command, ProjectMut, ProjectRef};

use crate::{state::Editor, widgets};

/// What recent frames took.
#[derive(Clone, Copy, Default)]
pub(crate) struct Readings {
    pub frame_ms: f64,
    /// The part of that in Corbel's systems: the panels, the engine and making meshes.
    pub own_ms: f64,
    /// The most that the visible meshes can take, their shadows included.
    pub draw_calls: usize,
}

pub(crate) struct PerformanceWindow {
    pub readings: Readings,
    grid_side: u32,
    checks_invariants: bool,
    /// The last revision that was checked.
    checked: Option<u64>,
}

impl Default for PerformanceWindow {
    fn default() -> Self {
        Self {
            readings: Readings::default(),
            grid_side: 10,
            checks_invariants: false,
            checked: None,
        }
    }
}

impl PerformanceWindow {
    pub(crate) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        let view = project.view();
        if self.checks_invariants
            && view.backlog() == 0
            && self.checked.replace(view.revision()) != Some(view.revision())
            && let Err(error) = check(view)
        {
            editor.session.refusal = Some(error);
        }
        let window = egui::Window::new("Performance")
            .resizable(false)
            .collapsible(false);
        let mut wants_grid = false;
        window
            .default_pos(editor.viewport.area.min + vec2(10.0, 10.0))
            .open(&mut editor.windows.performance)
            .show(ui.ctx(), |ui| {
                // A frame's time means something only while frames follow each other.
                ui.ctx().request_repaint();
                let ((bodies, took), solids) = (view.last_rebuild(), view.kernel_stats());
                widgets::value_table(
                    ui,
                    "figures",
                    [
                        ("Frame time", format!("{:.1} ms", self.readings.frame_ms)),
                        (
                            "Corbel's systems",
                            format!("{:.2} ms", self.readings.own_ms),
                        ),
                        (
                            "Draw calls",
                            format!("{} at most", self.readings.draw_calls),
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
                                "{} in Rust, {} by OpenCascade",
                                solids.prism_builds, solids.occt_builds
                            ),
                        ),
                    ],
                );
                ui.separator();
                ui.horizontal(|ui| {
                    wants_grid = ui.button("Add a stress grid").clicked();
                    ui.add(
                        egui::DragValue::new(&mut self.grid_side)
                            .range(1..=200)
                            .suffix(" rooms a side"),
                    );
                });
                ui.checkbox(
                    &mut self.checks_invariants,
                    "Check invariants after each command",
                );
            });
        if wants_grid {
            match StressGrid::new(self.grid_side, self.grid_side).commands() {
                Ok(rows) => {
                    editor.viewport.wants_fit = editor
                        .session
                        .execute(project, &Command::batch(rows))
                        .is_some()
                }
                Err(error) => editor.session.refusal = Some(error),
            }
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
