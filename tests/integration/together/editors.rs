//! Two real editors in one room.
