//! Keeps rapier colliders in step with a Corbel project.
