//! STEP: exact solids, each with its element's name.

use std::collections::BTreeMap;

use corbel_elements::{Imported, ImportedShape, Level};
use corbel_ifc::StepText;
use corbel_kernel::{GeometryError, step};
use corbel_model::{Code, Entry, Error, Id, Record, Result, Schema, Value};
use corbel_scene::{Body, Command, Contract, Identity, Parameter, ProjectRef};

use crate::{ImportFile, ImportPlan};

const MOST_GIB: u64 = 1;

pub(crate) fn text(project: ProjectRef<'_>) -> Result<Vec<u8>> {
    let named = project.having::<Body>().into_iter().filter_map(|id| {
        let identity = project.get::<Identity>(id)?;
        let name = identity.name.as_ref().or(identity.mark.as_ref());
        Some((
            id,
            name.map_or_else(|| identity.to_string(), |it| it.to_string()),
        ))
    });
    let named = Vec::from_iter(named);
    let things = named.iter().filter_map(|(id, name)| {
        let (body, recipes) = (project.get::<Body>(*id)?, project.recipes(*id));
        let solids = body.pieces.iter().filter_map(|piece| {
            let recipe = recipes.iter().find(|it| it.key() == piece.solid.key())?;
            Some((recipe.clone(), &*piece.solid))
        });
        Some((name.as_str(), body.world_from_local, solids.collect()))
    });
    step::write(&Vec::from_iter(things))
        .map_err(|cause| Error::new(Code::GEOMETRY_FAILED, format!("cannot write STEP: {cause}")))
}

pub(crate) fn import(project: ProjectRef<'_>, file: &mut ImportFile<'_>) -> Result<ImportPlan> {
    let (name, size) = (file.name(), file.size());
    let text = StepText::read_from(file, size, name, "STEP", MOST_GIB)?;
    let things = read(&text)?;
    let mut entries = Vec::new();
    let storeys = project.storeys();
    let ground = storeys
        .iter()
        .min_by(|a, b| a.elevation.abs().total_cmp(&b.elevation.abs()));
    let (level, elevation) = ground.map_or((Id::random(), 0.0), |it| (it.id, it.elevation));
    if ground.is_none() {
        entries.push(entry(
            level,
            Level::KIND,
            [(Schema::NAME, "Ground".into()), ("elevation", 0.0.into())],
        ));
    }
    let mut shapes = BTreeMap::new();
    for (name, frame, geometry) in &things {
        let shape = *shapes.entry(geometry.key()).or_insert_with(|| {
            let (id, part) = (
                Id::random(),
                Value::from_iter([("geometry", geometry.to_text())]),
            );
            entries.push(entry(
                id,
                ImportedShape::KIND,
                [("parts", vec![part].into())],
            ));
            id
        });
        let at = frame.translation.with_z(frame.translation.z - elevation);
        let is_turned = !frame.matrix3.abs_diff_eq(Default::default(), 0.0);
        let axis = |index| is_turned.then(|| frame.matrix3.col(index)).write();
        let params = [
            (
                Schema::NAME,
                (!name.is_empty()).then(|| name.clone()).into(),
            ),
            ("shape", shape.to_string().into()),
            ("level", level.to_string().into()),
            ("at", at.write()),
            ("x_axis", axis(0)),
            ("z_axis", axis(2)),
        ];
        entries.push(entry(Id::random(), Imported::KIND, params));
    }
    let solids = things.iter().filter(|it| it.2.is_solid()).count();
    let (parts, surfaces) = (things.len(), things.len() - solids);
    let summary = format!("Imported parts: {parts} (solid: {solids}, open surfaces: {surfaces}).");
    Ok(ImportPlan::new(
        Command::insert(entries),
        text.annotate(summary),
    ))
}

fn read(text: &StepText) -> Result<Vec<step::Incoming>> {
    let refused = |why: &str| Error::new(Code::BAD_FILE, why);
    if text.schema().is_some_and(|it| it.starts_with("IFC")) {
        return Err(refused("it is an IFC file; end its name in .ifc"));
    }
    text.check_closing(0)?;
    let mut things = step::read(text.bytes()).map_err(|cause| match cause {
        GeometryError::Modelling { detail } => refused(&detail),
        GeometryError::Unavailable { reason } => Error::new(Code::GEOMETRY_FAILED, reason),
        cause => refused(&cause.to_string()),
    })?;
    things.retain(|(.., geometry)| !geometry.is_empty());
    match things.is_empty() {
        true => Err(refused("it has no solids or faces")),
        false => Ok(things),
    }
}

fn entry(id: Id, kind: &str, params: impl IntoIterator<Item = (&'static str, Value)>) -> Entry {
    let mut record = Record::new(kind, 1);
    params
        .into_iter()
        .for_each(|(name, value)| record.set(name, value));
    Entry::new(id, record)
}
