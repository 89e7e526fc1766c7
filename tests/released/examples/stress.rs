//! A large grid of unlike rooms in the editor, with the performance overlay.
//!
//! `cargo run --release --example stress [ROOMS_A_SIDE]`. The default is 100,000 elements.

use corbel::{editor, elements::StressGrid, prelude::*};

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let side = std::env::args().nth(1).map_or(Ok(158), |it| it.parse())?;
    let mut grid = StressGrid::new(side, side);
    grid.jitter = 0.8;

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("stress.corbel");
    let mut engine = Engine::new(CorbelPlugins, Document::temporary()?);
    let mut project = engine.project_mut();
    project.execute_all(grid.commands()?)?;
    project.view().document().save_copy(&path)?;
    drop(engine);

    let plugins = (CorbelPlugins, editor::PerformanceOverlay);
    Ok(editor::run(plugins, Document::open(&path)?)?)
}
