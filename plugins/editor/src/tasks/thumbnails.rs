//! Draws the samples' pictures, so that none need be stored with the program.

use std::io::Cursor;

use bevy_egui::egui::{Color32, ColorImage};
use corbel_drawings::{Viewpoint, snapshot};
use corbel_model::Document;
use corbel_scene::{Job, Progress, ProjectRef, Script};

use super::jobs::opener;
use crate::state::Sample;

/// So many pixels of the drawing go to the side of one of the picture.
const SHRINKING: usize = 3;

/// A line drawing in white on nothing, to be tinted. There is none if anything fails.
pub(crate) fn draw(like: ProjectRef<'_>, sample: &'static Sample) -> Job<Option<ColorImage>> {
    let open = opener(like, &Progress::default());
    Job::start_parallel(move || {
        let mut engine = open(Document::in_memory().ok()?);
        (engine
            .project_mut()
            .run(&Script::parse(sample.script).ok()?))
        .ok()?;
        shrunk(&snapshot(engine.project(), Viewpoint::Iso).ok()?)
    })
}

fn shrunk(grey_png: &[u8]) -> Option<ColorImage> {
    let mut decoder = png::Decoder::new(Cursor::new(grey_png));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().ok()?;
    let mut greys = vec![0; reader.output_buffer_size()?];
    let drawing = reader.next_frame(&mut greys).ok()?;
    let size = [drawing.width, drawing.height].map(|it| it as usize / SHRINKING);
    let pixel = |index: usize| {
        let (left, top) = (index % size[0] * SHRINKING, index / size[0] * SHRINKING);
        let rows = (top..top + SHRINKING).map(|y| &greys[y * drawing.line_size + left..]);
        let block = rows.flat_map(|row| &row[..SHRINKING]);
        let ink: usize = block.map(|&grey| usize::from(u8::MAX - grey)).sum();
        // Twice the mean, or thin lines would fade.
        Color32::from_white_alpha((2 * ink / SHRINKING.pow(2)).min(255) as u8)
    };
    Some(ColorImage::new(
        size,
        (0..size[0] * size[1]).map(pixel).collect(),
    ))
}
