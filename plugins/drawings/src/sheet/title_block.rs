//! A sheet's border, and the strip along its foot that says what it is.
//!
//! ```text
//! ┌─────────────────┬─────────────────────┬──────────┬──────────┬───────┐
//! │ Project         │ Title               │ Drawn by │ Scale    │ Sheet │
//! ├───────────┬─────┴────────┬────────────┼──────────┼──────────┤       │
//! │ Client    │ Address      │ Job number │ Date     │ Revision │       │
//! └───────────┴──────────────┴────────────┴──────────┴──────────┴───────┘
//! ```
//!
//! With no client, address or job number, the project and the title take the whole height.

use corbel_elements::ProjectInfo;
use corbel_model::Id;
use corbel_scene::{Align, Contract, Figure, Pen, ProjectRef, Text};
use glam::{DVec2, dvec2};

use super::{Block, MM, Sheet, layout::GAP};
use crate::{Group, Rect, lettering::fitted, subject::name};

const LAYER: &str = "A-ANNO-TTLB";
const MARGIN: f64 = 10.0 * MM;
/// The left margin leaves room for binding.
const BINDING: f64 = 20.0 * MM;
const HEIGHT: f64 = 22.0 * MM;
const WIDEST: f64 = 390.0 * MM;
const PADDING: f64 = 2.2 * MM;

/// The parameters that a sheet takes from the project unless it has its own, with their labels.
pub const TITLE_BLOCK_FIELDS: [(&str, &str); 6] = [
    ("client", "Client"),
    ("address", "Site address"),
    ("job_number", "Job number"),
    ("author", "Drawn by"),
    ("date", "Date"),
    ("revision", "Revision"),
];

/// A label, a text, the height of its letters in millimetres, and the cell's left, bottom, right
/// and top as parts of the strip.
type Cell = (&'static str, String, f64, [f64; 4]);

impl Sheet {
    pub(super) fn border(&self) -> Rect {
        Rect::between(dvec2(BINDING, MARGIN), self.paper() - MARGIN)
    }

    /// Where views go.
    pub(super) fn room(&self) -> Rect {
        let mut room = self.border().grown(-GAP / 2.0);
        room.min.y += HEIGHT;
        room
    }
}

pub(super) fn group(
    project: ProjectRef<'_>,
    sheet: &Sheet,
    id: Option<Id>,
    title: &str,
    blocks: &[Block],
) -> Option<Group> {
    let border = sheet.border();
    let size = dvec2(border.size().x.min(WIDEST), HEIGHT);
    let origin = border.min.with_x(border.max.x - size.x);
    let mut figures = vec![
        Figure::rectangle(border.min, border.max, Pen::Heavy),
        Figure::rectangle(origin, origin + size, Pen::Heavy),
    ];
    for (label, value, height, [left, bottom, right, top]) in cells(project, sheet, title, blocks) {
        let [min, max] = [dvec2(left, bottom), dvec2(right, top)].map(|it| origin + size * it);
        figures.extend(cell(Rect { min, max }, label, value, height));
    }
    Group::of(id, LAYER, figures)
}

fn cells(project: ProjectRef<'_>, sheet: &Sheet, title: &str, blocks: &[Block]) -> Vec<Cell> {
    let or_shared = |own: &Option<String>, shared: fn(&ProjectInfo) -> &Option<String>| {
        // A merge can leave a project with several such elements.
        let mut all = project.of_kind(ProjectInfo::KIND);
        let shared = || all.find_map(|id| shared(project.get(id)?).clone());
        own.clone().or_else(shared).unwrap_or_default()
    };
    let name = (sheet.project.clone()).unwrap_or_else(|| project_name(project));
    let client = or_shared(&sheet.client, |it| &it.client);
    let address = or_shared(&sheet.address, |it| &it.address);
    let job = or_shared(&sheet.job_number, |it| &it.job_number);
    let author = or_shared(&sheet.author, |it| &it.author);
    let date = or_shared(&sheet.date, |it| &it.date);
    let revision = or_shared(&sheet.revision, |it| &it.revision);
    let number = sheet.number.clone().unwrap_or_default();

    let mut cells = match [&client, &address, &job].iter().all(|it| it.is_empty()) {
        true => vec![
            ("Project", name, 5.0, [0.0, 0.0, 0.27, 1.0]),
            ("Title", title.into(), 5.0, [0.27, 0.0, 0.56, 1.0]),
        ],
        false => vec![
            ("Project", name, 3.5, [0.0, 0.5, 0.27, 1.0]),
            ("Title", title.into(), 3.5, [0.27, 0.5, 0.56, 1.0]),
            ("Client", client, 2.5, [0.0, 0.0, 0.18, 0.5]),
            ("Address", address, 2.5, [0.18, 0.0, 0.45, 0.5]),
            ("Job number", job, 2.5, [0.45, 0.0, 0.56, 0.5]),
        ],
    };
    cells.extend([
        ("Drawn by", author, 2.5, [0.56, 0.5, 0.72, 1.0]),
        ("Date", date, 2.5, [0.56, 0.0, 0.72, 0.5]),
        ("Scale", scale(sheet, blocks), 2.5, [0.72, 0.5, 0.86, 1.0]),
        ("Revision", revision, 2.5, [0.72, 0.0, 0.86, 0.5]),
        ("Sheet", number, 7.0, [0.86, 0.0, 1.0, 1.0]),
    ]);
    cells
}

fn cell(cell: Rect, label: &str, value: String, height_mm: f64) -> Vec<Figure> {
    let inner = cell.grown(-PADDING);
    let text = |text: String, at: DVec2, height| {
        let text = Text::new(text, at, height).aligned(Align::Left);
        Figure::from(fitted(text, inner.size().x / MM))
    };
    let head = dvec2(inner.min.x, cell.max.y - 3.2 * MM);
    let mut figures = vec![
        Figure::rectangle(cell.min, cell.max, Pen::Fine),
        text(label.to_uppercase(), head, 1.5),
    ];
    let baseline = inner.min.with_y(cell.min.y + cell.size().y / 4.0);
    figures.extend((!value.is_empty()).then(|| text(value, baseline, height_mm)));
    figures
}

fn scale(sheet: &Sheet, blocks: &[Block]) -> String {
    let mut scales = Vec::from_iter(blocks.iter().filter_map(|it| it.scale));
    scales.dedup();
    let paper = sheet.size.name();
    match scales[..] {
        [] => paper,
        [only] => format!("1:{only} at {paper}"),
        _ => format!("As shown at {paper}"),
    }
}

fn project_name(project: ProjectRef<'_>) -> String {
    let named = (project.of_kind(ProjectInfo::KIND)).find_map(|id| name(project, id));
    let file = || Some(project.document().path()?.file_stem()?.to_string_lossy());
    named
        .map(Into::into)
        .or_else(file)
        .unwrap_or_default()
        .into()
}
