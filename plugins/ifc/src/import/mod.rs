//! Reads IFC2X3, IFC4 and IFC4X3 into a project.
//!
//! [`file`] indexes the records. Each product is then read on its own and in parallel, by
//! [`product`], which has [`native`] try to say its shape in a kind's parameters. [`assemble`] makes
//! elements of the results, [`rooms`] keeps the spaces that walls enclose, and [`update`] fits it all
//! to what the project has already. What Corbel exported itself comes back by [`recall`] instead.

mod assemble;
mod entries;
mod file;
mod fillings;
mod geometry;
mod ids;
mod materials;
mod native;
mod places;
mod product;
mod properties;
mod recall;
mod rooms;
mod rounding;
mod shapes;
mod summary;
mod trial;
mod types;
mod update;

use std::{io::Read, path::Path};

use corbel_model::Result;
use corbel_scene::{Command, ProjectMut, ProjectRef};

use self::{
    file::{File, Relations},
    materials::Styles,
    recall::Recalled,
};
use crate::StepText;

/// Records are found by places in the file that have 32 bits.
const MOST_GIB: u64 = 2;

/// A file, with the indexes that lead from an object to what is said of it.
struct IndexedFile<'a> {
    file: &'a File<'a>,
    relations: Relations<'a>,
    styles: Styles<'a>,
}

/// [Reads](read) the file at `path`, and runs the command.
pub fn import(project: &mut ProjectMut<'_>, path: &Path) -> Result<String> {
    let (file, size) = crate::text::open(path)?;
    let (command, summary) = read(project.view(), file, size, path)?;
    project.execute(&command.imported_from(path))?;
    Ok(summary)
}

/// Returns the command that adds what an IFC file holds to a project, and a text that says what
/// became what. The file has at least `size` bytes, and errors call it `name`.
///
/// Elements that came from an earlier revision of the file are updated. A file that is cut off or
/// is no IFC is refused.
pub fn read(
    project: ProjectRef<'_>,
    file: impl Read,
    size: u64,
    name: &Path,
) -> Result<(Command, String)> {
    let text = StepText::read_from(file, size, name, "IFC", MOST_GIB)?;
    let (command, summary) = read_text(project, &text).map_err(|it| it.at(name.display()))?;
    Ok((command, text.annotate(summary)))
}

fn read_text(project: ProjectRef<'_>, text: &StepText) -> Result<(Command, String)> {
    let file = &File::new(text)?;
    let (relations, styles) = rayon::join(|| Relations::of(file), || Styles::of(file));
    let model = IndexedFile {
        file,
        relations,
        styles,
    };
    let mut recalled = Recalled::of(&model, project);
    let (entries, mut summary) = loop {
        let products = product::read_all(&model, &recalled);
        file.check_allowance()?;
        let (entries, trial_rooms, mut summary) = assemble::assemble(&model, products, &recalled)?;
        let mut entries = recalled.join(entries, project, &mut summary);
        file.check_allowance()?;
        if !recalled.drop_wrong_volumes(&entries)? {
            rooms::keep_enclosed(&trial_rooms, &mut entries, &mut summary)?;
            break (entries, summary);
        }
    };
    summary.missing = file.missing();
    summary.declined = file.declined();
    summary.has_stray_degrees = file.units.has_stray_degrees;
    let command = update::command(project, entries, &mut summary);
    Ok((command, summary.to_string()))
}
