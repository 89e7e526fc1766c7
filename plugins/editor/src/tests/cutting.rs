//! Cut, beside Copy and Paste.

use corbel_authoring::Event;
use corbel_scene::Script;

use super::Desk;

impl Desk {
    fn do_action(&mut self, action: &str) -> &mut Self {
        let (editor, engine, _, actions) = self.0.state_mut();
        actions.perform(action, editor, &mut engine.project_mut());
        self
    }

    fn paste_in_line(&mut self) {
        let (editor, engine, ..) = self.do_action("edit.paste").0.state_mut();
        editor.handle(&mut engine.project_mut(), Event::Enter);
        assert_eq!(editor.session.refusal, None);
    }

    fn apply_script(&mut self, script: &str) {
        let script = Script::parse(script).unwrap();
        self.0.state_mut().1.project_mut().run(&script).unwrap();
    }

    /// In litres, the least first.
    fn litres_of(&mut self, kind: &str) -> Vec<i64> {
        let project = self.0.state_mut().1.project();
        let volumes = project
            .of_kind(kind)
            .filter_map(|id| project.element_report(id)?.volume);
        let mut litres = Vec::from_iter(volumes.map(|it| (it * 1000.0).round() as i64));
        litres.sort();
        litres
    }
}

#[test]
fn a_wall_is_cut_with_its_door_and_both_come_back() {
    let mut desk = Desk::selecting(&["south"]);
    assert_eq!(desk.do_action("edit.cut").litres_of("wall"), [1250]);
    assert!(desk.litres_of("door").is_empty());
    desk.paste_in_line();
    assert_eq!(desk.litres_of("wall"), [1250, 1500 - 200]);
    assert_eq!(desk.litres_of("door").len(), 1);
}

#[test]
fn what_is_pasted_carves_and_is_carved_as_before_also_after_an_undo() {
    for cut in ["north", "joist"] {
        let mut desk = Desk::selecting(&[]);
        desk.apply_script(
            r#"{"op":"create","kind":"beam","mark":"joist","params":{"type":"Joist","level":"Ground","start":[2,3,1],"end":[2,5,1]}}
            {"op":"cut","cutter":"joist","targets":["north"]}"#,
        );
        desk.editor().session.selection = [desk.id(cut)].into();
        desk.do_action("edit.cut").paste_in_line();
        assert_eq!(desk.litres_of("wall"), [1250 - 2, 1300], "{cut}");
        assert_eq!(desk.litres_of("beam"), [40]);
        assert_eq!(desk.editor().session.selection.len(), 1);

        desk.do_action("edit.undo")
            .do_action("edit.undo")
            .paste_in_line();
        let project = desk.0.state_mut().1.project();
        assert_eq!(
            project
                .of_kind("wall")
                .chain(project.of_kind("beam"))
                .count(),
            4
        );
    }
}

#[test]
fn what_pasting_could_not_bring_back_is_not_cut_and_the_clipboard_stays() {
    let mut desk = Desk::selecting(&["north"]);
    desk.do_action("edit.copy");
    for mark in ["Ground", "Thin"] {
        desk.editor().session.selection = [desk.id(mark)].into();
        let refusal = desk.do_action("edit.cut").editor().session.refusal.clone();
        assert!(refusal.unwrap().message().contains("cutting would lose"));
    }
    desk.paste_in_line();
    assert_eq!(desk.0.state_mut().1.project().of_kind("wall").count(), 3);
}
