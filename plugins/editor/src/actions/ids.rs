//! The ids of the standard actions that panels have buttons for.

pub(crate) const BRANCH: &str = "file.branch";
pub(crate) const CONNECT: &str = "share.connect";
pub(crate) const CUT: &str = "edit.cut";
pub(crate) const COPY: &str = "edit.copy";
pub(crate) const DELETE: &str = "edit.delete";
pub(crate) const DRAWINGS: &str = "view.drawings";
pub(crate) const EXPLAIN: &str = "edit.explain";
pub(crate) const EXPORT_SCHEDULE: &str = "file.export_schedule";
pub(crate) const SIDE_BY_SIDE: &str = "view.side_by_side";
pub(crate) const FIT: &str = "view.fit";
pub(crate) const FLIP_HAND: &str = "modify.flip_hinges";
pub(crate) const FLIP_SIDE: &str = "modify.flip";
pub(crate) const HIDE: &str = "view.hide";
pub(crate) const HISTORY: &str = "edit.history";
pub(crate) const LEFT_PANEL: &str = "view.left_panel";
pub(crate) const PASTE: &str = "edit.paste";
pub(crate) const PLAN: &str = "view.plan";
pub(crate) const PRINT: &str = "file.print";
pub(crate) const PRINT_ALL: &str = "file.print_all";
pub(crate) const REDO: &str = "edit.redo";
pub(crate) const RENUMBER: &str = "edit.renumber";
pub(crate) const RIGHT_PANEL: &str = "view.right_panel";
pub(crate) const SAVE_PICTURE: &str = "file.save_picture";
pub(crate) const SCHEDULES: &str = "view.schedules";
pub(crate) const SEARCH: &str = "help.search";
pub(crate) const SELECT: &str = "select";
pub(crate) const SELECT_ALL: &str = "edit.select_all";
pub(crate) const SHOW_ALL: &str = "view.show_all";
pub(crate) const SHOW_MODEL: &str = "view.show_model";
pub(crate) const SHOW_PLAN: &str = "view.show_plan";
pub(crate) const SHORTCUTS: &str = "help.shortcuts";
pub(crate) const TITLE_BLOCK: &str = "file.title_block";
pub(crate) const STYLES: [&str; 3] = ["view.white", "view.shaded", "view.textured"];
pub(crate) const SUN: &str = "view.sun";
pub(crate) const UNDO: &str = "edit.undo";
pub(crate) const WALK: &str = "view.walk";

pub(crate) const CUT_ABOVE: &str = "view.cut_above";
pub(crate) const KINDS: &str = "view.kinds";
pub(crate) const PARALLEL: &str = "view.parallel";
pub(crate) const SAVE_VIEW: &str = "view.save";
pub(crate) const SECTION_BOX: &str = "view.section_box";
pub(crate) const STANDARD_VIEWS: [&str; 7] = [
    "view.home",
    "view.top",
    "view.north",
    "view.east",
    "view.south",
    "view.west",
    "view.axonometric",
];
