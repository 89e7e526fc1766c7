//! Finds out whether the desktop prefers a dark theme.

use std::{process::Command, time::Duration};

use bevy::{
    prelude::Window,
    window::{WindowEvent, WindowTheme},
};
use bevy_egui::egui::{Context, Theme};
use corbel_scene::Job;

#[derive(Default)]
pub(crate) struct DesktopTheme {
    known: Option<Theme>,
    /// Whether it cannot have changed since it was last asked for.
    is_current: bool,
    question: Option<Job<Theme>>,
}

impl DesktopTheme {
    pub(crate) fn hear(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::WindowThemeChanged(it) => self.known = Some(from_window(it.theme)),
            // The user may have been to the desktop's settings.
            WindowEvent::WindowFocused(it) if it.focused => self.is_current = false,
            _ => {}
        }
    }

    /// The theme, as far as it is known by now.
    pub(crate) fn get(&mut self, ctx: &Context, window: &Window) -> Theme {
        // Every window system but X11 tells the window.
        if let Some(first) = window.window_theme {
            return self.known.unwrap_or(from_window(first));
        }
        if let Some(question) = self.question.take_if(|it| it.is_finished()) {
            self.known = Some(question.wait());
        }
        if self.question.is_none() && !self.is_current {
            (self.question, self.is_current) = (Some(Job::start(ask_the_settings)), true);
        }
        if self.question.is_some() {
            ctx.request_repaint_after(Duration::from_millis(100));
        }
        self.known.unwrap_or(Theme::Light)
    }
}

fn from_window(theme: WindowTheme) -> Theme {
    Theme::from_dark_mode(theme == WindowTheme::Dark)
}

/// Reads GNOME's setting, whose value is `'prefer-dark'` for a dark theme.
fn ask_the_settings() -> Theme {
    let arguments = ["get", "org.gnome.desktop.interface", "color-scheme"];
    let answer = Command::new("gsettings").args(arguments).output();
    let is_dark = answer.is_ok_and(|it| String::from_utf8_lossy(&it.stdout).contains("dark"));
    Theme::from_dark_mode(is_dark)
}
