//! Following what other programs do to the open file.

use std::{
    fs,
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::Duration,
};

use bevy_egui::egui;
use corbel_model::Code;
use corbel_scene::ProjectMut;

use crate::{editor::Editor, history::History};

const INTERVAL: Duration = Duration::from_millis(400);

/// Wakes the window when the project's file changes, so that it need not wake to look.
pub(super) struct Watch {
    /// Until the thread starts.
    path: Option<PathBuf>,
    changed: Arc<AtomicBool>,
}

impl Watch {
    pub(super) fn new(path: PathBuf) -> Self {
        Self {
            path: Some(path),
            changed: Arc::default(),
        }
    }

    fn has_changed(&mut self, ctx: &egui::Context) -> bool {
        if let Some(path) = self.path.take() {
            let (flag, ctx) = (Arc::downgrade(&self.changed), ctx.clone());
            thread::spawn(move || {
                let mut seen = None;
                while let Some(flag) = flag.upgrade() {
                    let stamp = fs::metadata(&path)
                        .ok()
                        .map(|it| (it.created().ok(), it.modified().ok(), it.len()));
                    if std::mem::replace(&mut seen, stamp) != stamp {
                        flag.store(true, Ordering::Relaxed);
                        ctx.request_repaint();
                    }
                    thread::sleep(INTERVAL);
                }
            });
        }
        self.changed.swap(false, Ordering::Relaxed)
    }
}

impl Editor {
    /// Shows others' steps, and tells the user if the file has been replaced.
    pub(super) fn follow_file(&mut self, ctx: &egui::Context, project: &mut ProjectMut<'_>) {
        if (self.files.watch.as_mut()).is_some_and(|watch| watch.has_changed(ctx)) {
            match project.catch_up() {
                Ok(()) => _ = (self.session.refusal).take_if(|it| it.code() == Code::FILE_REPLACED),
                Err(error) => self.session.refusal = Some(error),
            }
        }
        if let Some(notice) = project.view().document().take_notice() {
            // The panel knows steps by their numbers, which may have changed.
            self.history = History::default();
            if let Err(error) = project.revisit(None) {
                self.session.refusal = Some(error);
            }
            let view = project.view();
            let lost = view.document().lost_values(0, view.schemas());
            if lost.is_ok_and(|values| !values.is_empty()) {
                self.list_all_lost_values();
            }
            self.news = Some(notice);
        }
    }
}
