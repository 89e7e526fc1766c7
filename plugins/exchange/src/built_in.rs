//! The formats that every program has, in the order in which help lists them.

use corbel_drawings::{Format, schedule::Table};
use corbel_model::Result;
use corbel_scene::ProjectRef;

use crate::{
    ExportFile, Exporter, FileContents, ImportFile, ImportPlan, Importer, glb, obj, ron, schedule,
    step,
};

pub(crate) fn exporters() -> Vec<Exporter> {
    vec![
        Exporter::new(
            "IFC",
            &["ifc"],
            "The building in IFC4, for other BIM programs.",
            write_ifc,
        ),
        Exporter::new(
            "glTF",
            &["glb"],
            "Meshes and materials, for viewers and game engines.",
            |project, file| file.write_with(|writer| glb::write(project, writer)),
        ),
        Exporter::new("CSV", &["csv"], "A schedule, for spreadsheets.", write_csv)
            .holding(FileContents::Table),
        Exporter::new(
            "STEP",
            &["step", "stp"],
            "Exact solids, for mechanical CAD.",
            |project, file| file.write_all(&step::text(project)?),
        ),
        Exporter::new(
            "OBJ",
            &["obj"],
            "Meshes at full precision.",
            |project, file| file.write_with(|writer| obj::write(project, writer)),
        ),
        Exporter::new("RON", &["ron"], "The project as text.", ron::write)
            .holding(FileContents::Records),
        drawing(Format::Pdf, "PDF", "pdf", "Sheets, at true scale."),
        drawing(
            Format::Svg,
            "SVG",
            "svg",
            "One view or sheet, at true scale.",
        ),
        drawing(Format::Dxf, "DXF", "dxf", "One view or sheet, for CAD."),
        drawing(
            Format::Png,
            "PNG",
            "png",
            "A picture of the model, a view or a sheet.",
        ),
    ]
}

pub(crate) fn importers() -> Vec<Importer> {
    vec![
        Importer::new(
            "IFC",
            &["ifc"],
            "A building in IFC2X3, IFC4 or IFC4X3.",
            read_ifc,
        ),
        Importer::new(
            "STEP",
            &["step", "stp"],
            "Solids from mechanical CAD.",
            step::import,
        ),
        Importer::new("RON", &["ron"], "A project as text.", ron::read),
    ]
}

fn drawing(
    format: Format,
    name: &'static str,
    extension: &'static str,
    help: &'static str,
) -> Exporter {
    let mut exporter = Exporter::new(name, &[extension], help, move |project, file| {
        let drawing = corbel_drawings::export(project, format, file.options().view)?;
        drawing.warnings.into_iter().for_each(|it| file.warn(it));
        file.write_all(&drawing.bytes)
    });
    exporter.drawing = Some(format);
    exporter.holding(FileContents::Drawing)
}

fn write_csv(project: ProjectRef<'_>, file: &mut ExportFile<'_>) -> Result<()> {
    match file.options().schedule {
        Some(one) => {
            let table = Table::new(project, one)?;
            file.write_with(|writer| schedule::write_table(&table, writer))
        }
        None => file.write_with(|writer| schedule::write(project, writer)),
    }
}

fn write_ifc(project: ProjectRef<'_>, file: &mut ExportFile<'_>) -> Result<()> {
    let name = file
        .name()
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    let warnings = file.write_with(|writer| corbel_ifc::export(project, &name, writer))?;
    warnings.into_iter().for_each(|it| file.warn(it));
    Ok(())
}

fn read_ifc(project: ProjectRef<'_>, file: &mut ImportFile<'_>) -> Result<ImportPlan> {
    let (name, size) = (file.name(), file.size());
    let (command, summary) = corbel_ifc::read(project, file, size, name)?;
    Ok(ImportPlan::new(command, summary))
}
