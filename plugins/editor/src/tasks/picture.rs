//! Saves the 3D pane as a PNG file. The view renders its pixels between these two steps.

use std::path::{Path, PathBuf};

use bevy::math::UVec2;
use corbel_model::{Code, Error, Result, replace_file};
use corbel_scene::{Job, Progress};

use crate::state::{Editor, Finished, PictureOrder};

/// Asks the view for the picture. A name with no ending gets `.png`.
pub(super) fn order(
    editor: &mut Editor,
    path: PathBuf,
    progress: Progress,
) -> Result<Job<Result<Finished>>> {
    let path = match path.extension() {
        None => path.with_extension("png"),
        Some(ending) if ending.eq_ignore_ascii_case("png") => path,
        Some(_) => {
            let name = path.display();
            let message = format!("cannot save {name}: a picture's name must end in .png");
            return Err(Error::new(Code::INVALID_PARAMETER, message));
        }
    };
    let size = editor
        .picture
        .size_at(editor.files.preferences.picture.longer_side);
    let size = size.ok_or_else(|| {
        let message = "cannot save a picture while no 3D view is on show; open one first";
        Error::new(Code::INVALID_PARAMETER, message)
    })?;
    let (job, promise) = Job::promised();
    progress.show("Rendering the picture", 0, 0);
    editor.picture.order = Some(PictureOrder {
        path,
        size,
        progress,
        promise,
    });
    Ok(job)
}

/// Ends the task, with the picture's red, green and blue or with the reason that there are none.
pub(crate) fn write(order: PictureOrder, pixels: Result<Vec<u8>>) {
    order.promise.start(move || {
        let (pixels, size) = (pixels?, order.size);
        order.progress.show("Writing the file", 0, 0);
        order.progress.begin_writing()?;
        write_png(&order.path, size, &pixels)?;
        let name = order.path.display();
        let notice = format!("Saved {name}, {} by {} pixels.", size.x, size.y);
        Ok(Finished::Written(notice))
    });
}

fn write_png(path: &Path, size: UVec2, pixels: &[u8]) -> Result<()> {
    replace_file(path, |out| {
        let mut encoder = png::Encoder::new(out, size.x, size.y);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(pixels)?;
        Ok(writer.finish()?)
    })
}
