//! Notices what other programs do to the open file.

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

    pub(super) fn has_changed(&mut self, ctx: &egui::Context) -> bool {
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
