//! Reads IFC2X3, IFC4 and IFC4X3 into a project.
//!
//! [`file`] indexes the records. Each product is then read on its own and in parallel, by
//! [`product`], which has [`native`] try to say its shape in a kind's parameters. [`assemble`] makes
//! elements of the results, [`rooms`] keeps the spaces that walls enclose, and [`update`] fits it all
//! to what the project has already. What Corbel exported itself comes back by [`recall`] instead.

mod assemble;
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
mod records;
mod rooms;
mod shapes;
mod summary;
mod trial;
mod types;
mod update;

use std::path::Path;

use corbel_model::Result;
use corbel_scene::ProjectMut;

use self::{
    file::{File, Relations},
    materials::Styles,
    recall::Recalled,
};
use crate::StepText;

/// Records are found by places in the file that have 32 bits.
const MOST_GIB: u64 = 2;

/// A file, with the indexes that lead from an object to what is said of it.
struct Model<'a> {
    file: &'a File<'a>,
    relations: Relations<'a>,
    styles: Styles<'a>,
}

/// Adds what an IFC file holds to a project, as one step, and says for people what became what.
///
/// Elements that came from an earlier revision of the file are updated. A file that is cut off or
/// is no IFC is refused, with the project unchanged.
pub fn import(project: &mut ProjectMut<'_>, path: &Path) -> Result<String> {
    let text = StepText::read(path, "IFC", MOST_GIB)?;
    let summary = import_text(project, &text, path).map_err(|error| error.at(path.display()))?;
    Ok(text.annotate(summary))
}

fn import_text(project: &mut ProjectMut<'_>, text: &StepText, path: &Path) -> Result<String> {
    let file = &File::new(text)?;
    let (relations, styles) = rayon::join(|| Relations::of(file), || Styles::of(file));
    let model = Model {
        file,
        relations,
        styles,
    };
    let mut recalled = Recalled::of(&model, project.view());
    let (entries, mut summary) = loop {
        let products = product::read_all(&model, &recalled);
        file.check_allowance()?;
        let (entries, prospects, mut summary) = assemble::assemble(&model, products, &recalled)?;
        let mut entries = recalled.join(entries, project.view(), &mut summary);
        file.check_allowance()?;
        if !recalled.drop_misfits(&entries)? {
            rooms::sort_out(&prospects, &mut entries, &mut summary)?;
            break (entries, summary);
        }
    };
    summary.missing = file.missing();
    summary.declined = file.declined();
    summary.has_stray_degrees = file.units.has_stray_degrees;
    let command = update::command(project.view(), entries, &mut summary);
    project.execute(&command.imported_from(path))?;
    Ok(summary.to_string())
}
