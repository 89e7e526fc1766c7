//! Corbel's drawing and editing tools, as state machines with no window.
