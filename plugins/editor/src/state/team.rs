//! The live connection, and who else is there.

use bevy_egui::egui::Color32;
use corbel_sync::{Address, Connection, Presence, Status};

use super::lost_values::LostValues;

/// None is near the blue of one's own selection.
const COLORS: [Color32; 6] = [
    Color32::from_rgb(214, 84, 10),
    Color32::from_rgb(22, 135, 72),
    Color32::from_rgb(150, 62, 200),
    Color32::from_rgb(206, 42, 110),
    Color32::from_rgb(0, 128, 134),
    Color32::from_rgb(140, 110, 0),
];

#[derive(Default)]
pub(crate) struct Team {
    pub link: Option<RoomConnection>,
    pub form: Option<RoomForm>,
    pub lost: LostValues,
    pub others: Vec<Presence>,
    /// The project's last step as of the last frame, once there has been one.
    pub seen: Option<i64>,
}

pub(crate) struct RoomConnection {
    pub connection: Connection,
    pub address: Address,
    pub status: Status,
    /// Set until a project that was empty has got the room's.
    pub is_joining: bool,
}

/// What has been typed into the dialog that asks for a room.
pub(crate) struct RoomForm {
    pub address: String,
    pub token: String,
    pub name: String,
    pub fault: Option<String>,
    /// Whether the address has yet to get the focus.
    pub is_new: bool,
}

impl Team {
    /// The other people in the room, each with their colour.
    pub(crate) fn others(&self) -> impl Iterator<Item = (&Presence, Color32)> {
        self.others.iter().zip(COLORS.into_iter().cycle())
    }

    /// Whether the project has been shown for a frame.
    pub(crate) fn has_begun(&self) -> bool {
        self.seen.is_some()
    }

    /// Whether the dialog that asks for a room is open.
    pub(crate) fn is_asking(&self) -> bool {
        self.form.is_some()
    }

    pub(crate) fn is_connected(&self) -> bool {
        self.link.is_some()
    }
}
