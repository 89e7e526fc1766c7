//! Tests of the whole engine and program. They share one binary, since each would link Bevy.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

#[cfg(feature = "render")]
mod annotating;
mod attached_walls;
mod automation;
mod batches;
#[cfg(feature = "render")]
mod buildings;
mod by_hand;
mod clips;
mod commands;
mod curved_networks;
mod curved_walls;
mod drawings;
mod durability;
#[cfg(feature = "editor")]
mod editor;
mod elements;
mod exports;
mod extremes;
mod focus;
mod formats;
mod frames;
mod furniture;
#[cfg(feature = "render")]
mod game;
mod generators;
mod gestures;
mod grid_lines;
mod hand;
mod history;
mod importing;
mod joins;
mod large_files;
mod layered_walls;
mod library;
mod members;
mod modelling;
mod numbering;
mod pacing;
mod patterns;
mod plugin_example;
mod plugin_kinds;
mod program;
mod properties;
mod railings;
mod random_commands;
mod rebuilding;
mod recovery;
mod roof_plans;
mod roofs;
mod rooms;
#[cfg(all(feature = "editor", target_os = "linux"))]
mod screen;
mod seeing;
mod selecting;
mod site;
mod snapping;
mod stairs;
mod survey;
mod together;
#[cfg(feature = "physics")]
mod walking;
mod wall_networks;
#[cfg(all(feature = "editor", target_os = "linux"))]
mod window;
mod without_opencascade;
