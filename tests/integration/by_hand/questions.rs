use corbel::{
    authoring::{Action, Answer, Doubt, Event, Units},
    prelude::*,
};
use serde_json::json;

use crate::{hand::Hand, site::*};

fn asking(site: Site) -> Hand {
    let mut hand = Hand::over(site);
    hand.session.may_ask = true;
    hand
}

fn one_wall() -> Hand {
    asking(Site::with([wall("a", [0.0, 0.0], [4.0, 0.0])]))
}

/// They are all selected.
fn hundred_walls() -> Hand {
    let walls = (0..100).map(|n| wall(&format!("w{n}"), [f64::from(n), 0.0], [f64::from(n), 3.0]));
    let mut hand = asking(Site::with(walls));
    hand.session.selection = hand.site.0.project().of_kind("wall").collect();
    hand
}

impl Hand {
    #[track_caller]
    fn answer(&mut self, answer: Answer) -> &mut Self {
        assert!(self.session.doubt().is_some(), "nothing was asked");
        self.session.answer(&mut self.site.0.project_mut(), answer);
        assert_eq!(self.session.doubt(), None);
        self
    }

    fn submit(&mut self, command: Command) -> &mut Self {
        self.session.submit(&mut self.site.0.project_mut(), command);
        self
    }
}

#[test]
fn a_wall_of_kilometres_is_corrected_kept_or_dropped() {
    for (answer, ends) in [
        (Answer::Correct, vec![json!([3.5, 0.0])]),
        (Answer::Proceed, vec![json!([3500.0, 0.0])]),
        (Answer::Cancel, vec![]),
    ] {
        let mut hand = asking(Site::new());
        hand.tool("Wall")
            .click(0.0, 0.0)
            .hover(1.0, 0.0)
            .enter("3500");
        let instead = Some((3.5, Units::Millimetres));
        assert_eq!(
            hand.session.doubt(),
            Some(&Doubt::Length {
                metres: 3500.0,
                instead
            })
        );
        // On its way to the buttons, the pointer does not turn the wall.
        assert_eq!(
            hand.hover(0.0, 3.0).answer(answer).drawn("wall", "end"),
            ends
        );
        assert_eq!(
            (hand.session.units, hand.session.typed()),
            (Units::Metric, "")
        );
        assert!(hand.session.hint().contains("where the wall ends"));
    }
}

#[test]
fn a_wall_of_millimetres_is_offered_in_metres() {
    let mut hand = asking(Site::new());
    hand.session.units = Units::Millimetres;
    hand.tool("Wall").click(0.0, 0.0).enter("3.5<90");
    assert_eq!(
        hand.answer(Answer::Correct).drawn("wall", "end"),
        [json!([0.0, 3.5])]
    );
}

#[test]
fn drags_dimensions_and_parameters_are_asked_about_too() {
    let mut hand = one_wall();
    hand.select(&["a"])
        .pull([4.0, 0.0], [5.0, 0.0])
        .enter("6000")
        .send(Event::Release);
    assert_eq!(
        hand.answer(Answer::Correct).site.param("a", "end"),
        json!([6.0, 0.0])
    );
    hand.pull([6.0, 0.0], [5.0, 0.0])
        .enter("7000")
        .answer(Answer::Cancel);
    assert!(hand.session.is_idle());
    assert_eq!(hand.site.param("a", "end"), json!([6.0, 0.0]));

    hand.enter("2500").answer(Answer::Correct);
    assert_eq!(hand.site.param("a", "end"), json!([2.5, 0.0]));
    hand.session
        .type_dimension(&mut hand.site.0.project_mut(), 0, "4200");
    assert_eq!(
        hand.answer(Answer::Correct).site.param("a", "end"),
        json!([4.2, 0.0])
    );

    hand.submit(Command::batch([Command::set("a").with("height", 2700)]));
    assert_eq!(
        hand.answer(Answer::Correct).site.param("a", "height"),
        json!(2.7)
    );
    hand.submit(Command::set("thin").with("thickness", 125));
    assert_eq!(
        hand.answer(Answer::Correct).site.param("thin", "thickness"),
        json!(0.125)
    );
}

#[test]
fn a_click_that_makes_a_huge_wall_is_asked_about_and_the_chain_goes_on() {
    let mut hand = asking(Site::new());
    hand.tool("Wall").click(0.0, 0.0).click(900.0, 0.0);
    assert_eq!(hand.stored("wall"), []);
    hand.answer(Answer::Proceed).click(900.0, 4.0);
    assert_eq!(
        hand.drawn("wall", "start"),
        [json!([0.0, 0.0]), json!([900.0, 0.0])]
    );
}

#[test]
fn believable_lengths_and_a_plain_session_are_never_asked() {
    let mut hand = one_wall();
    hand.select(&["a"])
        .start(Action::Move)
        .click(0.0, 0.0)
        .enter("5mm<90");
    hand.start(Action::Rotate).click(0.0, 0.0).enter("720");
    assert_eq!(
        hand.enter("120").site.param("a", "end"),
        json!([120.0, 0.005])
    );
    hand.submit(Command::set("a").with("offset", 0.002));
    assert_eq!(hand.site.param("a", "offset"), json!(0.002));
    hand.site.run(Command::create("site").with_mark("plot"));
    hand.submit(Command::set("plot").with("elevation", 650));
    assert_eq!(hand.site.param("plot", "elevation"), json!(650.0));

    let mut hand = Hand::over(Site::new());
    hand.tool("Wall")
        .click(0.0, 0.0)
        .hover(1.0, 0.0)
        .enter("3500");
    assert_eq!(hand.drawn("wall", "end"), [json!([3500.0, 0.0])]);
}

#[test]
fn deleting_a_hundred_elements_asks_and_counts_what_others_add_meanwhile() {
    let mut hand = hundred_walls();
    hand.session.delete(&mut hand.site.0.project_mut());
    hand.site.run(window("view", "w7", 0.5));
    hand.session.refresh(&mut hand.site.0.project_mut());
    let Some(Doubt::Deletion(deletion)) = hand.session.doubt() else {
        panic!("nothing was asked");
    };
    assert_eq!(
        deletion.counts,
        [("wall".into(), 100), ("window".into(), 1)]
    );
    assert_eq!(hand.answer(Answer::Cancel).stored("wall").len(), 100);
    hand.session.delete(&mut hand.site.0.project_mut());
    assert_eq!(hand.answer(Answer::Proceed).stored("wall"), []);
}

#[test]
fn cutting_a_hundred_elements_to_the_clipboard_is_not_asked_about() {
    let mut hand = hundred_walls();
    hand.session.cut(&mut hand.site.0.project_mut()).unwrap();
    assert_eq!(hand.stored("wall"), []);
    assert_eq!(
        hand.start(Action::Paste)
            .send(Event::Enter)
            .stored("wall")
            .len(),
        100
    );
}

#[test]
fn deleting_a_section_asks_if_its_notes_would_go_with_it() {
    let mut hand = one_wall();
    let section = Command::create("view").with_mark("section");
    hand.site
        .run(section.with("start", [2.0, -1.0]).with("end", [2.0, 1.0]));
    let note = Command::create("note").with("view", "section");
    hand.site
        .run(note.with("text", "Lintel").with("at", [0.0, 2.0]));
    hand.select(&["section"]);
    hand.session.delete(&mut hand.site.0.project_mut());
    let Some(Doubt::Deletion(deletion)) = hand.session.doubt() else {
        panic!("nothing was asked");
    };
    assert_eq!(deletion.counts, [("note".into(), 1)]);
}
