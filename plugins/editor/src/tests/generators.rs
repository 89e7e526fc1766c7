use bevy_egui::egui::accesskit::Role;
use corbel_model::Value;
use egui_kittest::kittest::Queryable;
use serde_json::json;

use super::Desk;

impl Desk {
    fn select(&mut self, marks: &[&str]) -> &mut Self {
        self.editor().session.selection = marks.iter().map(|it| self.id(it)).collect();
        self.0.run_steps(3);
        self
    }

    fn count(&mut self, kind: &str) -> usize {
        self.0.state_mut().1.project().of_kind(kind).count()
    }
}

#[test]
fn a_generator_is_made_from_nothing_through_states_that_are_refused() {
    let mut desk = Desk::selecting(&[]);
    desk.click("Add a parameter").fill("Name of p1", "length");
    desk.fill("Value of length", "4m").click("Add a generator");
    desk.click_a(Role::ComboBox, "Add to make");
    let beams = desk.0.get_all_by_role_and_label(Role::Button, "Beam");
    // The toolbar has one too, above the list.
    let lowest = beams.max_by(|a, b| a.rect().top().total_cmp(&b.rect().top()));
    lowest.unwrap().click();
    desk.0.run_steps(3);
    assert_eq!(desk.count("beam"), 0);
    desk.0.get_by_label_contains("Not applied yet");
    desk.fill("Start y", "i").fill("End y", "i");
    desk.fill("End x", "length * i").fill("Its mark", "b{i}");
    assert_eq!(desk.count("beam"), 3);
    assert_eq!(desk.param("b3", "end"), json!([12.0, 3.0, 0.0]));
    assert_eq!(
        desk.fill("i to", "5").fill("When", "i != 2").count("beam"),
        4
    );

    desk.choose("Members", "b5").0.get_by_label("[20, 5, 0]");
    desk.0.get_by_label("[=length * i,=i,0.0]");
    desk.fill("Value of length", "1");
    assert_eq!(desk.param("b5", "end"), json!([5.0, 5.0, 0.0]));
}

#[test]
fn a_selection_is_repeated_and_one_copy_released_and_taken_back() {
    let mut desk = Desk::selecting(&["south"]);
    desk.click("Repeat with a generator");
    assert_eq!([desk.count("wall"), desk.count("door")], [5, 4]);
    let mut marks = ["family1-1-2", "family1-2-2"].into_iter();
    let wall = marks.find(|it| !desk.param(it, "start").is_null()).unwrap();
    assert_eq!(desk.param(wall, "start"), json!([12.0, 0.0]));

    desk.select(&[wall]).click("Release").fill("Height", "2.5");
    assert_eq!(desk.param(wall, "height"), 2.5);
    desk.select(&["family1"]).click("Reclaim 1 released");
    assert_eq!(desk.param(wall, "height"), Value::Null);
    assert_eq!([desk.count("wall"), desk.count("door")], [5, 4]);
}
