//! What the editor knows that several panels or actions share. It draws nothing.
//!
//! Each part has a file of its own and knows no other part. [`Editor`] holds them all. What only
//! one panel needs, such as a list that it has cached, is kept by that panel.

mod drawings;
mod editor;
mod file_task;
mod files;
mod history;
mod lost_values;
mod panes;
mod path_question;
mod picture;
mod preferences;
mod samples;
mod schedules;
mod seeing;
mod sun;
mod team;
mod viewport;
mod waiting;
mod watch;

pub(crate) use editor::{Editor, OpenProject};
pub(crate) use file_task::{EXTENSION, FileTask, Finished, RunningTask, free_path};
pub(crate) use files::Files;
pub(crate) use history::{Comparison, History, ShownStep};
pub(crate) use lost_values::{LostValues, MOST_LOST_VALUES};
pub(crate) use path_question::{PathAnswer, PathQuestion};
pub(crate) use picture::{PICTURE_SIZES, PictureOrder};
pub(crate) use preferences::{Layout, Preferences, ThemeChoice};
pub(crate) use samples::{SAMPLES, Sample};
pub(crate) use schedules::Schedules;
pub(crate) use seeing::cut_above_level;
pub(crate) use sun::{SitePlace, SunPosition, SunTime};
pub(crate) use team::{RoomConnection, RoomForm, Team};
