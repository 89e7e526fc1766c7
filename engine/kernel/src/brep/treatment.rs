//! Fillets, chamfers and shells: finds what their selectors mean, and names what they make.

use std::collections::BTreeSet;

use corbel_occt::{Seam, Shape, Survey};
use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Modelled, ShapeBuilder};
use super::{bits, mesh_of};
use crate::naming::canonical;
use crate::recipe::{Treatment, TreatmentKind};
use crate::tolerance::{DEFLECTION, DEFLECTION_ANGLE, LENGTH};
use crate::{ElementMap, GeometryError, Topology};

/// A blend's name holds its neighbours' names, so blends of blends double its length each time.
const LONGEST_NAME: usize = 16_384;

/// Something that a selector found: the names of its faces, and where its mesh has vertices.
struct Target(Vec<String>, FxHashSet<[u64; 3]>);

impl Target {
    fn covers(&self, faces: &[&str], mut points: impl Iterator<Item = [f64; 3]>) -> bool {
        self.0.iter().all(|name| faces.contains(&name.as_str()))
            && points.all(|point| self.1.contains(&bits(point)))
    }
}

impl ShapeBuilder {
    pub(super) fn treat(&mut self, body: Shape, treatment: &Treatment) -> Modelled {
        let mut first_tags = FxHashMap::default();
        let body = body
            .retagged(|tag| *first_tags.entry(self.name(tag)).or_insert(tag))?
            .unified()?;
        let survey = body.survey(DEFLECTION, DEFLECTION_ANGLE)?;
        if survey.patches.is_empty() {
            return Err(GeometryError::impossible("its body has no solid"));
        }
        let targets = targets(&ElementMap::new(&mesh_of(&survey, self)?), treatment)?;
        let names = Vec::from_iter(survey.patches.iter().map(|it| canonical(self.name(it.tag))));
        let result = match treatment.kind {
            TreatmentKind::Shell => self.hollow(body, &survey, &names, &targets, treatment),
            TreatmentKind::Fillet | TreatmentKind::Chamfer => {
                self.blend(body, &names, &targets, treatment)
            }
        }?;
        match (result.tags()?.into_iter()).any(|tag| self.name(tag).len() > LONGEST_NAME) {
            true => Err(GeometryError::TooComplex),
            false => Ok(result),
        }
    }

    /// `names` are those of the body's faces.
    fn hollow(
        &mut self,
        body: Shape,
        survey: &Survey,
        names: &[String],
        targets: &[Target],
        treatment: &Treatment,
    ) -> Modelled {
        let label = &treatment.label;
        let is_open = |&face: &u32| {
            let (name, patch) = (&names[face as usize], &survey.patches[face as usize]);
            let points = || patch.nodes.iter().map(|node| node.position);
            targets.iter().any(|it| it.covers(&[name], points()))
        };
        let open = Vec::from_iter((0..names.len() as u32).filter(is_open));
        let roles = |name| ["inner", "rim"].map(|role| format!("{label}/{role}/{name}"));
        let first_tag = self.tag_made(label, names.iter().flat_map(roles));
        (body.hollowed(&open, treatment.size, LENGTH, first_tag))
            .map_err(|cause| impossible(treatment, cause))
    }

    fn blend(
        &mut self,
        body: Shape,
        names: &[String],
        targets: &[Target],
        treatment: &Treatment,
    ) -> Modelled {
        let (label, kind, seams) = (&treatment.label, treatment.kind, body.seams()?);
        let sides = |seam: &Seam| seam.faces.map(|face| names[face as usize].as_str());
        let is_chosen = |seam: &Seam| {
            (targets.iter()).any(|it| it.covers(&sides(seam), [seam.from, seam.to].into_iter()))
        };
        let chosen = seams.iter().zip(0..).filter(|(seam, _)| is_chosen(seam));
        let chosen = Vec::from_iter(chosen.map(|(_, number)| number));
        let mut corners = Vec::<BTreeSet<&str>>::new();
        for seam in &seams {
            for vertex in seam.vertices.map(|it| it as usize) {
                corners.resize(corners.len().max(vertex + 1), BTreeSet::new());
                corners[vertex].extend(sides(seam));
            }
        }
        let group = |role: &str, faces: BTreeSet<&str>| {
            format!("{label}/{role}({})", Vec::from_iter(faces).join(","))
        };
        let edges = seams.iter().map(|it| group(kind.name(), sides(it).into()));
        let corners = corners.into_iter().map(|it| group("corner", it));
        let first_tag = self.tag_made(label, edges.chain(corners));
        (body.blended(
            &chosen,
            treatment.size,
            kind == TreatmentKind::Fillet,
            first_tag,
        ))
        .map_err(|cause| impossible(treatment, cause))
    }

    /// The first tag is for the faces whose history OpenCascade does not tell.
    fn tag_made(&mut self, label: &str, names: impl Iterator<Item = String>) -> i32 {
        self.tag([format!("{label}/other")].into_iter().chain(names))
    }
}

fn impossible(treatment: &Treatment, cause: corbel_occt::Error) -> GeometryError {
    let (label, kind, size) = (&treatment.label, treatment.kind.name(), treatment.size);
    let remedy = "make it smaller or choose differently";
    GeometryError::impossible(format!(
        "{label}: a {kind} of {size} m cannot be made, as {cause}; {remedy}"
    ))
}

fn targets(map: &ElementMap, treatment: &Treatment) -> Result<Vec<Target>, GeometryError> {
    let wanted = if treatment.kind == TreatmentKind::Shell {
        Topology::Face
    } else {
        Topology::Edge
    };
    let (mut targets, mut broken) = (Vec::new(), Vec::new());
    for (index, selector) in treatment.targets.iter().enumerate() {
        let found = match selector.topology() {
            topology if topology == wanted => map.resolve(selector).found(selector),
            topology => Err(format!("{selector} names no {wanted} but a {topology}")),
        };
        match found {
            Ok(found) => targets.extend(found.into_iter().map(|entity| {
                let points = entity.points().iter().map(DVec3::to_array).map(bits);
                Target(entity.selector().bare().faces().to_vec(), points.collect())
            })),
            Err(why) => broken.push(format!("`{wanted}s[{index}]`: {why}")),
        }
    }
    match broken.is_empty() {
        true => Ok(targets),
        false => Err(GeometryError::Unresolved {
            reason: format!("{}: {}", treatment.label, broken.join(". ")),
        }),
    }
}
