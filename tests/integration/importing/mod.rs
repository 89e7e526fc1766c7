//! Importing IFC, from small files that are written here.

mod data;
mod draft;
mod members;
mod meshes;
mod refusals;
mod revisions;
mod walls;
