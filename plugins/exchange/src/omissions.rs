//! Says what an export lacks, because this program cannot read an element or cannot build it.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use corbel_drawings::{DimensionChain, Note, Sheet, View, schedule::Schedule};
use corbel_model::{Code, Id, Value};
use corbel_scene::{Body, Diagnostic, Diagnostics, ProjectRef, Severity};

use crate::{Exporter, FileContents, Formats};

/// A list names this many elements, and counts the rest.
const MOST_NAMED: usize = 5;

/// What a file of this name lacks when the project is exported to it, as sentences for people.
///
/// An element whose kind this program does not know is missing, and so are the holes that it cuts.
/// The same goes for one that cannot be built. A `.ron` file holds every element as it is stored.
/// [`export_view`](crate::export_view) returns these among its warnings.
pub fn omissions(project: ProjectRef<'_>, path: &Path) -> Vec<String> {
    let exporter = Formats::of(project).exporter(path);
    omitted_from(
        project,
        exporter.map_or(FileContents::Model, Exporter::contents),
    )
}

pub(crate) fn omitted_from(project: ProjectRef<'_>, contents: FileContents) -> Vec<String> {
    if contents == FileContents::Records {
        return Vec::new();
    }
    let is_drawing = contents == FileContents::Drawing;
    let (mut unknown, mut unbuilt) = (BTreeMap::<_, Vec<Id>>::new(), Vec::new());
    for id in project.having::<Diagnostics>() {
        let diagnostics = project.get::<Diagnostics>(id).into_iter();
        let mut diagnostics = diagnostics.flat_map(|it| it.iter());
        let kind = project.kind(id).unwrap_or_default();
        if diagnostics.clone().any(is_unknown) {
            unknown.entry(kind).or_default().push(id);
        } else if project.get::<Body>(id).is_none() && belongs(project, id, is_drawing) {
            unbuilt.extend(diagnostics.find(|it| is_failure(it)).map(|it| (id, it)));
        }
    }
    let unknown = (unknown.iter()).map(|(kind, ids)| of_unknown(project, kind, ids));
    let fate = match contents {
        FileContents::Table => "has no measures in the file",
        _ => "is missing from the file",
    };
    let named = unbuilt.iter().take(MOST_NAMED);
    let named = named.map(|&(id, why)| of_unbuilt(project, id, why, fate));
    let others = Vec::from_iter(unbuilt.iter().skip(MOST_NAMED).map(|it| it.0));
    let others = (!others.is_empty()).then(|| {
        let others = listed(project, &others);
        format!("the same goes for what else cannot be built: {others}")
    });
    unknown.chain(named).chain(others).collect()
}

/// A kind that is known, but refers to an unknown one, has the same codes as errors.
fn is_unknown(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Warning
        && [Code::UNKNOWN_KIND, Code::NEWER_VERSION].contains(&diagnostic.cause.code())
}

fn is_failure(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error || diagnostic.cause.code() == Code::NOTHING_LEFT
}

/// Annotations belong only in drawings. A sheet tells of its views and schedules itself.
fn belongs(project: ProjectRef<'_>, id: Id, is_drawing: bool) -> bool {
    if project.get::<DimensionChain>(id).is_some() || project.get::<Note>(id).is_some() {
        return is_drawing;
    }
    project.get::<View>(id).is_none()
        && project.get::<Sheet>(id).is_none()
        && project.get::<Schedule>(id).is_none()
}

fn of_unknown(project: ProjectRef<'_>, kind: &str, ids: &[Id]) -> String {
    let (verb, they) = match ids {
        [_] => ("is", "it"),
        _ => ("are", "they"),
    };
    let cause = match project.schemas().get(kind) {
        Some(_) => "has only an older version of",
        None => "does not know",
    };
    // Which of its links cut is for its plugin to say.
    let hosts = BTreeSet::from_iter(ids.iter().flat_map(|&id| bodies_named_by(project, id)));
    let holes = match hosts.is_empty() {
        true => String::new(),
        false => {
            let hosts = listed(project, &Vec::from_iter(hosts));
            format!(", and any holes that {they} would cut in {hosts} are closed")
        }
    };
    format!(
        "{} {verb} missing from the file{holes}, since this program {cause} the kind {kind:?}; \
         export with a program that has its plugin",
        listed(project, ids)
    )
}

fn of_unbuilt(project: ProjectRef<'_>, id: Id, why: &Diagnostic, fate: &str) -> String {
    let is_left_whole = |&host: &Id| {
        let mut holders = project.holders(host);
        holders.any(|(holder, how)| holder == id && how.cuts_target)
            && (project.get::<Body>(host)).is_some_and(|it| !it.cut_by.contains(&id))
    };
    let hosts = bodies_named_by(project, id).into_iter();
    let holes = match &Vec::from_iter(hosts.filter(is_left_whole))[..] {
        [] => String::new(),
        hosts => format!(", and its hole in {} is closed", listed(project, hosts)),
    };
    let (label, why) = (project.label(id), project.with_marks(why.cause.message()));
    format!("{label} {fate}{holes}, since it cannot be built: {why}")
}

/// The elements with solids whose ids are anywhere in an element's parameters.
fn bodies_named_by(project: ProjectRef<'_>, id: Id) -> BTreeSet<Id> {
    let params = project.record(id).map(|it| it.params).unwrap_or_default();
    let (mut unread, mut found) = (Vec::from_iter(params.values()), BTreeSet::new());
    while let Some(value) = unread.pop() {
        match value {
            Value::String(text) => found.extend(Id::parse(text)),
            Value::Array(items) => unread.extend(items),
            Value::Object(fields) => unread.extend(fields.values()),
            _ => {}
        }
    }
    found.retain(|&it| project.get::<Body>(it).is_some());
    found
}

/// Such as "wall a, wall b and 3 more".
fn listed(project: ProjectRef<'_>, ids: &[Id]) -> String {
    let mut names = Vec::from_iter(ids.iter().take(MOST_NAMED).map(|&id| project.label(id)));
    names.sort();
    let last = match ids.len() - names.len() {
        0 => names.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    match names.is_empty() {
        true => last,
        false => format!("{} and {last}", names.join(", ")),
    }
}
