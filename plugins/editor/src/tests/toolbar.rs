//! The toolbar and the panels around the view, in a window of 1280 by 720.

use bevy::app::App;
use bevy_egui::egui::{Rect, accesskit::Role, vec2};
use corbel_drawings::DrawingsPlugin;
use corbel_elements::ElementsPlugin;
use corbel_model::Document;
use corbel_scene::{AddElement, Command, Contract, Element, Engine, Step, Tool};
use egui_kittest::kittest::{NodeT, Queryable};

use super::{Desk, harness};
use crate::{
    state::{Editor, Files, Preferences, ThemeChoice},
    theme,
};

const fn tool(name: &'static str) -> Tool {
    const STEPS: &[Step] = &[Step::point("Click")];
    Tool::new(name, STEPS, |_| Ok(Command::batch([])))
}

/// A kind with twenty tools, of which the first names a trade.
macro_rules! kind {
    ($type:ident, $kind:literal, $trade:literal) => {
        kind!($type, $kind, $trade, 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20);
    };
    ($type:ident, $kind:literal, $trade:literal, $($number:literal)*) => {
        /// One with many tools.
        #[derive(Contract, Clone, Debug, PartialEq)]
        #[contract(kind = $kind)]
        struct $type {}

        impl Element for $type {
            const TOOLS: &[Tool] = &[
                tool(concat!($kind, " 1")).for_trade($trade),
                $(tool(concat!($kind, " ", $number))),*
            ];
        }
    };
}

kind!(Ceiling, "ceiling", "Architecture");
kind!(Footing, "footing", "Structure");
kind!(Terrain, "terrain", "Site");
kind!(Duct, "duct", "Services");

/// One that names no trade.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "kiosk")]
struct Kiosk {}

impl Element for Kiosk {
    const TOOLS: &[Tool] = &[tool("Kiosk").shortcut('/')];
}

fn many_tools(app: &mut App) {
    (app.add_element::<Ceiling>().add_element::<Footing>())
        .add_element::<Terrain>()
        .add_element::<Duct>()
        .add_element::<Kiosk>();
}

fn small_window(extend: fn(&mut App), levels: usize) -> Desk {
    let plugins = (ElementsPlugin, DrawingsPlugin, extend);
    let mut engine = Engine::new(plugins, Document::in_memory().unwrap());
    let level = |index| Command::create("level").with("elevation", 3 * index);
    let levels = Command::batch((0..levels).map(level));
    engine.execute(&levels).unwrap();
    let mut harness = harness(Editor::new(Files::default()), engine);
    theme::install(&harness.ctx);
    // The harness leaves a margin of 8 all round.
    harness.set_size(vec2(1296.0, 736.0)).run_steps(3);
    Desk(harness)
}

fn button(desk: &Desk, name: &str) -> Rect {
    desk.0.get_by_role_and_label(Role::Button, name).rect()
}

fn assert_in_one_row(desk: &Desk, names: &[&str]) {
    let buttons = Vec::from_iter(names.iter().map(|it| button(desk, it)));
    for pair in buttons.windows(2) {
        assert!(pair[0].right() <= pair[1].left(), "{buttons:?}");
    }
    let all = buttons.into_iter().reduce(Rect::union).unwrap();
    assert!(all.right() <= 1288.0 && all.height() < 60.0, "{all:?}");
}

#[test]
fn three_times_the_tools_fit_in_the_same_row_and_each_can_be_reached() {
    let [mut usual, mut desk] = [small_window(|_| {}, 1), small_window(many_tools, 1)];
    let count = |desk: &mut Desk| desk.0.state_mut().1.project().tools().len();
    assert!(count(&mut desk) >= 3 * count(&mut usual));
    assert_eq!(desk.editor().viewport.area, usual.editor().viewport.area);
    assert!(desk.editor().viewport.area.height() >= 600.0);
    let trades = ["Architecture", "Structure", "Site", "Modelling", "Services"];
    let trades = trades.map(|it| format!("{it} tools"));
    let ends = ["Kiosk", "Move", "Plan", "Side by side", "3D view", "Fit"];
    let names = ["Select", "Undo"]
        .into_iter()
        .chain(trades.iter().map(|it| &**it));
    assert_in_one_row(&desk, &Vec::from_iter(names.chain(ends)));

    for (trade, tool) in [
        ("Structure tools", "footing 20"),
        ("Services tools", "duct 20"),
    ] {
        desk.click(trade).click(tool);
        assert_eq!(
            desk.editor().session.action().map(|it| it.name()),
            Some(tool)
        );
        let caption = desk.0.get_by_label(trade).accesskit_node().toggled();
        assert_eq!(caption, Some(true.into()));
    }
}

#[test]
fn a_kinds_tool_keeps_a_key_that_the_editor_uses_too() {
    let desk = small_window(many_tools, 1);
    let keys = |id| desk.0.state().3.get(id)?.shortcut_label(&desk.0.ctx);
    assert!(keys("tool.kiosk.kiosk").is_some());
    assert_eq!(keys("tool.grid_line.grid_line").as_deref(), Some("I"));
}

#[test]
fn the_drawings_have_one_row_too() {
    let mut desk = small_window(|_| {}, 1);
    let area = desk.editor().viewport.area;
    desk.click("Drawings");
    assert_in_one_row(
        &desk,
        &["Select", "Undo", "Dimension", "Place", "Title block", "Fit"],
    );
    assert_eq!(desk.editor().viewport.area.top(), area.top());
}

#[test]
fn the_switch_shows_the_plan_the_model_or_both() {
    let mut desk = small_window(|_| {}, 1);
    for (name, expected) in [
        ("Plan", [true, false]),
        ("Plan", [true, false]),
        ("Side by side", [true, true]),
        ("3D view", [false, true]),
    ] {
        let Editor { panes, session, .. } = desk.click(name).editor();
        let shown = [panes.plan(session), panes.model(session)];
        assert_eq!(shown.map(|it| it.is_some()), expected, "{name}");
    }
}

#[test]
fn folded_panels_leave_the_view_the_whole_width_and_are_remembered_with_the_theme() {
    let folder = tempfile::tempdir().unwrap();
    let load = || Preferences::load_from(Some(folder.path().join("editor.json")));
    let mut desk = small_window(|_| {}, 1);
    desk.editor().files.preferences = load();
    desk.click("Properties panel").click("Browser panel");
    assert_eq!(desk.editor().viewport.area.width(), 1280.0);
    desk.click("View").click("Theme").click("Dark");
    let layout = load().layout();
    assert!(layout.theme == ThemeChoice::Dark && !layout.shows_left && !layout.shows_right);
}

#[test]
fn twenty_one_levels_leave_most_of_the_panel_to_the_elements() {
    let mut desk = small_window(|_| {}, 21);
    let (tabs, view) = (button(&desk, "Elements"), desk.editor().viewport.area);
    assert!(view.bottom() - tabs.bottom() > 0.65 * view.height());
}
