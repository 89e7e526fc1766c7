//! Importing IFC, from small files that are written here.

mod data;
mod default_levels;
mod draft;
mod limits;
mod members;
mod meshes;
mod numbers;
mod refusals;
mod revisions;
mod rooms;
mod saved;
mod walls;
