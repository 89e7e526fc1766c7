//! Files that earlier versions wrote. The samples are never written again.

use std::{fs, path::Path};

use corbel::prelude::*;
use serde_json::json;

use crate::site::*;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats");

fn assert_whole(site: &mut Site) {
    assert_near(site.volume(&["wall"]), 5.0 * 0.2 * 3.0);
    assert_near(site.volume(&["floor"]), 5.0 * 1.9 * 0.25);
    assert_eq!(
        site.param("plain", "materials"),
        json!({"body": site.id("brick")})
    );
}

#[test]
fn a_project_in_format_1_opens_whole_and_its_last_step_undoes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("1.corbel");
    fs::write(
        &path,
        fs::read(Path::new(SAMPLES).join("1.corbel")).unwrap(),
    )
    .unwrap();
    let mut document = Document::open(&path).unwrap();
    document.set_author("corbel");
    let mut site = Site(Engine::new(CorbelPlugins, document));
    assert_whole(&mut site);
    site.run(Command::undo());
    assert_near(site.volume(&["wall"]), 0.2 * (15.0 - 2.0));
}

#[test]
fn text_in_format_1_imports_whole() {
    let mut site = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
    let sample = Path::new(SAMPLES).join("1.ron");
    corbel::exchange::import(&mut site.0.project_mut(), &sample).unwrap();
    assert_whole(&mut site);
}
