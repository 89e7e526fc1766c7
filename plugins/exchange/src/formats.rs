//! The formats that a program can write and read, each under its extensions.

use std::{path::Path, sync::LazyLock};

use bevy_app::App;
use bevy_ecs::prelude::Resource;
use corbel_model::{Code, Error, Result};
use corbel_scene::ProjectRef;

use crate::{Exporter, Importer, built_in};

/// The exporters and importers of an app: the built-in ones, and then those that plugins added.
///
/// ```
/// let formats = corbel_exchange::Formats::default();
/// let exporter = formats.exporter("house.GLB".as_ref())?;
/// assert_eq!(exporter.name(), "glTF");
/// assert!(formats.importer("house.glb".as_ref()).is_err());
/// # Ok::<(), corbel_model::Error>(())
/// ```
#[derive(Resource, Clone, Debug)]
pub struct Formats {
    exporters: Vec<Exporter>,
    importers: Vec<Importer>,
}

/// The built-in formats.
impl Default for Formats {
    fn default() -> Self {
        Self {
            exporters: built_in::exporters(),
            importers: built_in::importers(),
        }
    }
}

impl Formats {
    /// Those of the app that a project is in.
    pub fn of(project: ProjectRef<'_>) -> &Self {
        static BUILT_IN: LazyLock<Formats> = LazyLock::new(Formats::default);
        project.resource().unwrap_or(&BUILT_IN)
    }

    /// All that can be written, in the order in which they were added.
    pub fn exporters(&self) -> impl Iterator<Item = &Exporter> + Clone {
        self.exporters.iter()
    }

    /// All that can be read, in the order in which they were added.
    pub fn importers(&self) -> impl Iterator<Item = &Importer> + Clone {
        self.importers.iter()
    }

    /// What writes a file of this name. The error lists the extensions that there are.
    pub fn exporter(&self, file: &Path) -> Result<&Exporter> {
        self.exporter_among(file, "export", |_| true)
    }

    /// The same, among those that pass a test. The error says "cannot `action`".
    pub(crate) fn exporter_among(
        &self,
        file: &Path,
        action: &str,
        is_fit: impl Fn(&Exporter) -> bool,
    ) -> Result<&Exporter> {
        let (mut fit, extension) = (self.exporters().filter(|it| is_fit(it)), extension(file));
        let known = fit.clone().map(Exporter::extension);
        (fit.find(|it| it.extensions().contains(&&*extension)))
            .ok_or_else(|| unknown_format(file, action, known))
    }

    /// What reads a file of this name. The error says what to do instead.
    pub fn importer(&self, file: &Path) -> Result<&Importer> {
        let extension = extension(file);
        let found = (self.importers()).find(|it| it.extensions().contains(&&*extension));
        found.ok_or_else(|| match remedy(&extension) {
            Some(remedy) => Error::new(Code::BAD_FILE, remedy).at(file.display()),
            None => {
                let known = self.importers().flat_map(Importer::extensions);
                unknown_format(file, "import", known.copied())
            }
        })
    }
}

/// Adds formats to an [`App`]. The [crate's documentation](crate#a-format-of-your-own) has an example.
///
/// A format takes its extensions from any that had them before, even from a built-in one.
pub trait AddFormat {
    /// Lets the app's projects be written in a format.
    fn add_exporter(&mut self, exporter: Exporter) -> &mut Self;

    /// Lets files of a format be read into the app's projects.
    fn add_importer(&mut self, importer: Importer) -> &mut Self;
}

impl AddFormat for App {
    fn add_exporter(&mut self, exporter: Exporter) -> &mut Self {
        let mut formats = self.world_mut().get_resource_or_init::<Formats>();
        (formats.exporters).retain_mut(|old| old.label.give_way_to(&exporter.label));
        formats.exporters.push(exporter);
        self
    }

    fn add_importer(&mut self, importer: Importer) -> &mut Self {
        let mut formats = self.world_mut().get_resource_or_init::<Formats>();
        (formats.importers).retain_mut(|old| old.label.give_way_to(&importer.label));
        formats.importers.push(importer);
        self
    }
}

/// How people and files refer to a format.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub name: &'static str,
    /// There is at least one.
    pub extensions: Vec<&'static str>,
    pub help: &'static str,
}

impl Label {
    pub(crate) fn new(name: &'static str, extensions: &[&'static str], help: &'static str) -> Self {
        let is_plain = |it: &&str| !it.is_empty() && !it.contains('.') && it.to_lowercase() == *it;
        assert!(
            !extensions.is_empty() && extensions.iter().all(is_plain),
            "the format {name} needs extensions in lower case and without dots, unlike {extensions:?}"
        );
        Self {
            name,
            extensions: extensions.into(),
            help,
        }
    }

    /// Drops the extensions that another has. Returns whether any are left.
    fn give_way_to(&mut self, other: &Self) -> bool {
        self.extensions.retain(|it| !other.extensions.contains(it));
        !self.extensions.is_empty()
    }
}

/// What to do with a file that holds a model in a form that cannot be imported.
fn remedy(extension: &str) -> Option<&'static str> {
    Some(match extension {
        "ifczip" => {
            "it is a ZIP archive; rename it to .zip, unpack it and import the .ifc file inside"
        }
        "zip" | "gz" | "stpz" => "it is compressed; unpack it and import the file inside",
        "ifcxml" | "ifcjson" | "ifcx" => {
            "only plain IFC is read; export the model again as an .ifc file"
        }
        "rvt" | "pln" | "skp" | "fcstd" | "vwx" | "dwg" => {
            "only its own program reads it; export the model from there as an .ifc file"
        }
        "corbel" => {
            "it is a project; export it as a .ron file and import that, or merge two copies"
        }
        _ => return None,
    })
}

fn extension(file: &Path) -> String {
    let extension = file.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

fn unknown_format(file: &Path, action: &str, known: impl Iterator<Item = &'static str>) -> Error {
    let (file, known) = (file.display(), Vec::from_iter(known).join(" or ."));
    let message = format!("cannot {action} {file}: its name must end in .{known}");
    Error::new(Code::BAD_FILE, message)
}
