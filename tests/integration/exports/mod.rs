//! What Corbel writes for other programs.

mod agreements;
mod builds;
mod doors;
mod features;
mod generators;
mod glb;
mod hosts;
mod ifc;
mod omissions;
mod plugin_formats;
mod quantities;
mod reader;
mod round_trip;
mod schedule;
mod simple_shapes;

use std::fs;

use corbel::{exchange, prelude::*};
use tempfile::TempDir;

use crate::site::Site;

/// A name with all that a format might have to escape.
const AWKWARD: &str = "=\"Küche\", it's C:\\X2\\; #1\r\n壁 🏠";

fn empty() -> Site {
    Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()))
}

fn house() -> Site {
    let mut site = empty();
    let script = Script::parse(include_str!("../../../examples/house.jsonl")).unwrap();
    site.0.project_mut().run(&script).unwrap();
    site
}

impl Site {
    fn exported(&mut self, extension: &str) -> Vec<u8> {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("out").with_extension(extension);
        exchange::export(self.0.project(), &path).unwrap();
        fs::read(path).unwrap()
    }

    pub(crate) fn exported_text(&mut self, extension: &str) -> String {
        String::from_utf8(self.exported(extension)).unwrap()
    }

    /// Imports the text of an IFC file, and returns the summary.
    fn take_in(&mut self, ifc: &str) -> String {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("in.ifc");
        fs::write(&path, ifc).unwrap();
        exchange::import(&mut self.0.project_mut(), &path).unwrap()
    }
}
