//! What a title block takes from the project.

use corbel::prelude::*;

use crate::site::Site;

fn sheet(mark: &str) -> Command {
    Command::create("sheet").with_mark(mark).with("size", "a3")
}

fn says(site: &mut Site, sheet: &str, text: &str) -> bool {
    site.shown(sheet, &[sheet]).words().contains(&text)
}

#[test]
fn every_sheet_shows_what_the_project_says_unless_it_has_its_own() {
    let mut site = Site::with([sheet("old"), Command::create("project").with_mark("p")]);
    for param in [
        "client",
        "address",
        "job_number",
        "author",
        "date",
        "revision",
    ] {
        let shared = format!("All {param}");
        site.run(Command::set("p").with(param, shared.as_str()));
        site.run(sheet(param).with(param, "Its own"));
        assert!(says(&mut site, "old", &shared));
        assert!(says(&mut site, param, "Its own") && !says(&mut site, param, &shared));
    }
    site.run(sheet("new"));
    assert!(says(&mut site, "new", "All client"));
}

#[test]
fn a_block_with_no_client_address_or_job_number_has_no_cells_for_them() {
    let mut site = Site::with([sheet("s").with("author", "AB")]);
    assert!(says(&mut site, "s", "DRAWN BY") && !says(&mut site, "s", "CLIENT"));
    site.run(Command::set("s").with("address", "1 Mill Lane"));
    assert!(says(&mut site, "s", "CLIENT"));
}
