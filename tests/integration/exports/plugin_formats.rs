//! Formats that a plugin adds, on the public interface alone.

use std::{fs, path::Path};

use corbel::{
    agent::{Session, Settings},
    exchange::{self, *},
    prelude::*,
};
use serde_json::json;
use tempfile::TempDir;

use crate::site::*;

const HELP: &str = "The height of each level, one a line.";

fn plugin(app: &mut App) {
    let exporter = Exporter::new("Levels", &["levels", "lvl"], HELP, |project, file| {
        for storey in project.storeys() {
            if storey.elevation > 100.0 {
                return Err(Error::new(Code::LIMIT_EXCEEDED, "it is too high"));
            } else if storey.elevation < 0.0 {
                file.warn("a level is underground");
            }
            writeln!(file, "{} m", storey.elevation)?;
        }
        Ok(())
    });
    let importer = Importer::new("Levels", &["levels"], HELP, |_, file| {
        let text = file.text()?;
        if text.is_empty() {
            return Err(Error::new(Code::BAD_FILE, "it has no levels"));
        }
        let level = |line| Command::create(Level::KIND).with("elevation", line);
        let summary = format!("Imported {} levels.", text.lines().count());
        Ok(ImportPlan::new(
            Command::batch(text.lines().map(level)),
            summary,
        ))
    });
    app.add_exporter(exporter).add_importer(importer);
}

fn site(plugin: fn(&mut App)) -> Site {
    Site::start(Engine::new(
        (CorbelPlugins, plugin),
        Document::in_memory().unwrap(),
    ))
}

fn written(site: &mut Site, name: &str) -> Result<Vec<u8>> {
    let (mut bytes, options) = (Vec::new(), ExportOptions::default());
    export_to(site.0.project(), name.as_ref(), options, &mut bytes).map(|_| bytes)
}

#[test]
fn an_agent_imports_and_exports_a_plugins_format() {
    let folder = TempDir::new().unwrap();
    let mut settings = Settings::default();
    (settings.file, settings.create) = (Some(folder.path().join("a.corbel")), true);
    settings.is_for_agent = true;
    let mut session = Session::open((CorbelPlugins, plugin), settings).unwrap();
    let mut call = |tool, arguments| session.call(tool, &arguments).map(|it| it.data);

    fs::write(folder.path().join("in.levels"), "280cm\r\n-3 m\r\n").unwrap();
    let imported = call("import", json!({"path": "in.levels"})).unwrap();
    assert_eq!(imported["summary"], "Imported 2 levels.");
    let exported = call("export", json!({"path": "out.LVL"})).unwrap();
    assert_eq!(exported["warnings"], json!(["a level is underground"]));
    let text = fs::read_to_string(folder.path().join("out.LVL")).unwrap();
    assert_eq!(text, "-3 m\n2.8 m\n");

    call("apply", json!({"commands": [{"op": "undo"}]})).unwrap();
    assert_eq!(call("report", json!({})).unwrap()["total"], 0);
    for tool in ["export", "import"] {
        let error = call(tool, json!({"path": "a.xyz"})).unwrap_err();
        assert!(error.message().ends_with(" or .levels"), "{error}");
    }
    let error = call("export", json!({"path": "a.levels", "view": "top"})).unwrap_err();
    assert!(
        error.message().ends_with(".pdf or .svg or .dxf or .png"),
        "{error}"
    );
}

#[test]
fn an_export_that_fails_half_way_keeps_the_old_file() {
    let (mut site, folder) = (site(plugin), TempDir::new().unwrap());
    let path = folder.path().join("a.levels");
    exchange::export(site.0.project(), &path).unwrap();
    site.run(Command::set("upper").with("elevation", 200));
    let error = exchange::export(site.0.project(), &path).unwrap_err();
    assert_eq!(error, Error::new(Code::LIMIT_EXCEEDED, "it is too high"));
    assert_eq!(fs::read_to_string(path).unwrap(), "0 m\n3 m\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_refused_import_changes_nothing() {
    let mut site = site(plugin);
    let before = site.report();
    let mut import = |bytes| import_bytes(&mut site.0.project_mut(), "a.levels".as_ref(), bytes);
    assert_eq!(
        import(b"").unwrap_err().message(),
        "a.levels: it has no levels"
    );
    assert_eq!(
        import(b"6 m\nhigh").unwrap_err().code(),
        Code::INVALID_PARAMETER
    );
    assert_eq!(site.report(), before);
}

#[test]
fn a_plugin_can_take_an_extension_from_a_built_in_format() {
    let mut site = site(|app| {
        app.add_exporter(Exporter::new("Own", &["obj", "step"], "", |_, file| {
            write!(file, "own")
        }));
    });
    assert_eq!(written(&mut site, "a.obj").unwrap(), b"own");
    let formats = Formats::of(site.0.project());
    let name = |file: &str| formats.exporter(Path::new(file)).unwrap().name();
    assert_eq!([name("a.step"), name("a.stp")], ["Own", "STEP"]);
    assert!(formats.exporters().all(|it| it.name() != "OBJ"));
}

#[test]
fn the_built_in_formats_need_no_files() {
    let mut original = Site::room();
    for name in ["a.ifc", "a.ron"] {
        let bytes = written(&mut original, name).unwrap();
        let mut copy = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
        import_bytes(&mut copy.0.project_mut(), name.as_ref(), &bytes).unwrap();
        assert_near(copy.volume(&["floor"]), 6.0 * 4.0 * 0.25);
    }
}

#[test]
fn the_lists_of_extensions_are_those_of_the_built_in_formats() {
    let formats = Formats::default();
    assert_eq!(
        Vec::from_iter(formats.exporters().map(Exporter::extension)),
        EXPORTS
    );
    let imports = formats.importers().flat_map(Importer::extensions);
    assert_eq!(Vec::from_iter(imports.copied()), IMPORTS);
}
