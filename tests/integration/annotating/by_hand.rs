use std::time::Duration;

use corbel::{
    authoring::{Event, Session},
    drawings::{
        DimensionChain, Format, Note, Paper, View,
        drafting::{Contents, Drafting, DraftingTool, add_sheet, add_standard_set, place},
    },
    prelude::*,
};

use super::*;

/// Someone at work on a drawing, who points in the drawing's own coordinates.
pub(super) struct Drafter {
    pub site: Site,
    pub session: Session,
    pub drafting: Drafting,
    seconds: u64,
}

impl Drafter {
    pub(super) fn at(mut site: Site, drawing: &str) -> Self {
        let mut drafting = Drafting::default();
        drafting.open(site.id(drawing));
        drafting.refresh(site.0.project());
        Self {
            site,
            session: Session::default(),
            drafting,
            seconds: 0,
        }
    }

    pub(super) fn send(&mut self, events: impl IntoIterator<Item = Event>) -> &mut Self {
        for event in events {
            (self.drafting).handle(&mut self.site.0.project_mut(), &mut self.session, event);
        }
        assert_eq!(self.session.refusal, None);
        self.drafting.refresh(self.site.0.project());
        self
    }

    pub(super) fn point(&mut self, x: f64, y: f64) -> &mut Self {
        self.seconds += 1;
        let pixel = self.drafting.lens.pixel(dvec2(x, y));
        self.send([
            Event::Clock(Duration::from_secs(self.seconds)),
            Event::Move(pixel),
        ])
    }

    pub(super) fn click(&mut self, x: f64, y: f64) -> &mut Self {
        self.point(x, y).send([Event::Press, Event::Release])
    }

    fn double_click(&mut self, x: f64, y: f64) -> &mut Self {
        self.click(x, y).send([Event::Press, Event::Release])
    }

    fn drag(&mut self, from: DVec2, to: DVec2) -> &mut Self {
        self.point(from.x, from.y).send([Event::Press]);
        self.point(to.x, to.y).send([Event::Release])
    }

    fn start(&mut self, tool: DraftingTool) -> &mut Self {
        self.drafting.start(tool);
        self
    }

    /// Gives a mark to the one element of a kind that has none.
    #[track_caller]
    fn mark<T: Contract>(&mut self, mark: &str) -> T {
        let project = self.site.0.project();
        let is_new = |&id: &Id| project.get::<Identity>(id).unwrap().mark.is_none();
        let new = Vec::from_iter(project.of_kind(T::KIND).filter(is_new));
        assert_eq!(new.len(), 1);
        self.site.run(Command::set(new[0]).with_mark(mark));
        self.get(mark)
    }

    fn get<T: Contract>(&mut self, mark: &str) -> T {
        let id = self.site.id(mark);
        self.site.0.project().get::<T>(id).unwrap().clone()
    }
}

/// With the dimension `d` between the outer faces of the west and east walls, at y = -1.
fn measured() -> Drafter {
    let mut it = Drafter::at(drawn_room(), "plan");
    it.start(DraftingTool::Dimension)
        .click(-0.11, 1.0)
        .click(6.12, 3.0)
        .click(2.0, -1.02);
    assert_eq!(it.mark::<DimensionChain>("d").at.y, -1.0);
    it.send([Event::Escape]);
    it
}

#[test]
fn clicked_faces_make_a_dimension_that_follows_them() {
    let mut it = measured();
    assert_eq!(it.site.words("plan", "d"), ["6200"]);
    it.site.run(Command::set("east").with("type", "thick"));
    assert_eq!(it.site.words("plan", "d"), ["6300"]);
}

#[test]
fn a_chain_takes_only_parallel_lines_and_stacks_on_its_neighbour() {
    let mut it = measured();
    it.start(DraftingTool::Dimension)
        .click(0.1, 1.0)
        .point(3.0, 3.9);
    assert_eq!(it.drafting.marks().pointed, None);
    it.click(6.0, 1.0)
        .click(5.9, 1.0)
        .click(6.1, 1.0)
        .click(6.0, 3.0)
        .point(1.0, -1.66);
    assert!(!it.drafting.marks().ghost.is_empty());
    assert_eq!(it.site.0.project().of_kind("dimension").count(), 1);
    it.click(1.0, -1.66);
    assert_near(it.mark::<DimensionChain>("e").at.y, -1.7);
    assert_eq!(it.site.words("plan", "e"), ["5800", "200"]);
}

#[test]
fn between_corners_the_place_of_the_line_gives_its_direction() {
    for (x, y, wanted) in [(3.0, 5.0, "6200"), (7.0, 2.0, "4200"), (-1.0, 5.0, "7489")] {
        let mut it = Drafter::at(drawn_room(), "plan");
        it.start(DraftingTool::Dimension)
            .click(-0.1, -0.1)
            .click(6.1, 4.1)
            .click(x, y);
        it.mark::<DimensionChain>("d");
        assert_eq!(it.site.words("plan", "d"), [wanted]);
    }
}

#[test]
fn a_dimension_is_dragged_extended_and_deleted_but_the_model_is_not() {
    let mut it = measured();
    it.drag(dvec2(1.0, -1.0), dvec2(1.0, -1.52));
    assert_near(it.get::<DimensionChain>("d").at.y, -1.5);
    it.double_click(1.0, -1.5)
        .click(0.1, 2.0)
        .send([Event::Enter]);
    assert_eq!(it.site.words("plan", "d"), ["200", "6000"]);

    it.drag(dvec2(3.0, 4.1), dvec2(3.0, 5.0)).click(3.0, 4.1);
    assert_eq!(it.site.param("north", "start")[1], 4.0);
    assert_eq!(it.session.selection, [it.site.id("north")].into());
    assert_eq!(
        it.drafting
            .removal(it.site.0.project(), &it.session.selection),
        None
    );
    it.drag(dvec2(-2.0, -3.0), dvec2(8.0, 6.0));
    let removal = it
        .drafting
        .removal(it.site.0.project(), &it.session.selection);
    it.site.run(removal.unwrap());
    assert!(!it.site.has("d") && it.site.has("north"));
}

#[test]
fn a_dimension_that_lost_a_wall_is_flagged_and_mended() {
    let mut it = measured();
    it.site.run(Command::delete(["east"]));
    it.site.run(wall("new", [5.0, 0.0], [5.0, 4.0]));
    let (_, flag) = it.send([]).drafting.lost()[0];
    it.double_click(flag.x, flag.y)
        .click(5.1, 2.0)
        .send([Event::Enter]);
    assert_eq!(
        (it.site.words("plan", "d"), it.drafting.lost()),
        (vec!["5200".into()], &[][..])
    );
}

#[test]
fn a_note_is_typed_pointed_and_retyped() {
    let mut it = Drafter::at(drawn_room(), "plan");
    it.start(DraftingTool::Leader)
        .click(6.12, 1.0)
        .click(7.02, 1.98);
    it.drafting.writing().unwrap().text = "Render\n".into();
    let note: Note = it.send([Event::Enter]).mark("n");
    assert_eq!(
        (&*note.text, note.at, note.leader),
        ("Render", dvec2(7.0, 2.0), Some(dvec2(6.1, 1.0)))
    );

    it.drag(dvec2(6.1, 1.0), dvec2(5.0, 4.12))
        .double_click(7.2, 2.1);
    it.drafting.writing().unwrap().text += "ed";
    let note: Note = it.send([Event::Enter]).get("n");
    assert_eq!(
        (&*note.text, note.leader),
        ("Rendered", Some(dvec2(5.0, 4.1)))
    );
}

#[test]
fn a_drawn_section_opens_and_is_dimensioned() {
    let mut it = Drafter::at(drawn_room(), "plan");
    it.start(DraftingTool::Section)
        .click(-1.0, 2.0)
        .click(7.0, 2.04);
    let section: View = it.mark("cut");
    assert_eq!(
        (section.end, section.label.as_deref()),
        (Some(dvec2(7.0, 2.0)), Some("A"))
    );
    assert_eq!(it.drafting.shown(), Some(it.site.id("cut")));
    assert!(!it.drafting.offers(DraftingTool::Section));
    it.start(DraftingTool::Dimension)
        .click(3.0, -0.25)
        .click(3.0, 3.0)
        .click(-2.0, 1.0);
    it.mark::<DimensionChain>("d");
    assert_eq!(it.site.words("cut", "d"), ["3250"]);
}

#[test]
fn a_view_is_moved_on_its_sheet_and_the_others_stay() {
    let mut site = drawn_room();
    let sheet = add_sheet(site.0.project(), Paper::A3).with_mark("sheet");
    site.run(Command::batch([sheet, view("front").with("from", "south")]));
    let [sheet, plan, front] = ["sheet", "plan", "front"].map(|it| site.id(it));
    site.run(Command::batch(
        [plan, front].map(|it| place(it, Some(sheet))),
    ));
    let mut it = Drafter::at(site, "sheet");
    let corner = |it: &Drafter, id| match &it.drafting.highlight(id)[..] {
        [Figure::Line(frame, _)] => frame[0],
        other => panic!("{other:?} is no frame"),
    };
    let (before, still, by) = (corner(&it, plan), corner(&it, front), dvec2(0.01, 0.05));
    it.drag(before + 0.02, before + 0.02 + by);
    assert!(corner(&it, plan).abs_diff_eq(before + by, 0.00051));
    assert!(corner(&it, front).abs_diff_eq(still, 1e-8));

    let removal = it
        .drafting
        .removal(it.site.0.project(), &it.session.selection);
    it.site.run(removal.unwrap());
    assert_eq!(it.get::<View>("plan").sheet, None);
}

#[test]
fn the_picture_changes_with_the_model_and_not_with_the_pointer() {
    let mut it = measured();
    let edition = it.send([]).drafting.edition();
    it.start(DraftingTool::Dimension)
        .click(0.1, 1.0)
        .click(5.9, 1.0)
        .point(3.0, 2.0);
    it.site
        .run(wall("above", [0.0, 0.0], [6.0, 0.0]).with("level", "upper"));
    assert_eq!(it.send([Event::Escape]).drafting.edition(), edition);
    it.site.run(window("n", "south", 0.5));
    assert_eq!(it.send([]).drafting.edition(), edition + 1);
}

#[test]
fn the_standard_set_prints_with_nothing_cut_off() {
    let mut site = Site::room();
    site.run(window("n", "south", 0.5));
    let set = add_standard_set(site.0.project());
    site.run(set);
    let contents = Contents::of(site.0.project());
    let titles = Vec::from_iter(contents.sheets.iter().map(|it| &*it.title));
    let wanted = [
        "A101 ground plan",
        "A201 Elevations",
        "A202 Elevations",
        "A301 Sections",
        "A601 Schedules",
    ];
    assert_eq!(
        (titles, contents.views().count(), contents.schedules.len()),
        (wanted.into(), 7, 1)
    );
    let printed = corbel::drawings::export(site.0.project(), Format::Pdf, None).unwrap();
    assert_eq!(printed.warnings, [""; 0]);
}

#[test]
fn a_tall_house_gets_the_paper_that_holds_two_of_its_sides_in_a_row() {
    let mut site = Site::room();
    site.run(Command::set("south").with("height", 9));
    let set = add_standard_set(site.0.project());
    site.run(set);
    let project = site.0.project();
    let sheets = Contents::of(project).sheets;
    let size = |id| project.get::<corbel::drawings::Sheet>(id).unwrap().size;
    assert_eq!(size(sheets[1].id), Paper::A3);
    let printed = corbel::drawings::export(project, Format::Pdf, None).unwrap();
    assert_eq!(printed.warnings, [""; 0]);
}

#[test]
fn a_view_is_cropped_and_shown_whole_again() {
    let mut it = Drafter::at(drawn_room(), "plan");
    it.start(DraftingTool::Crop)
        .click(-0.5, 1.0)
        .click(3.0, 3.0);
    assert_eq!(it.site.figures("plan", "east"), []);
    assert_ne!(it.site.figures("plan", "west"), []);
    it.start(DraftingTool::Crop).send([Event::Enter]);
    assert_ne!(it.site.figures("plan", "east"), []);
}
