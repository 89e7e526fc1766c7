//! How an end stops at the face of a host, or of a senior wall at its node.

use corbel_kernel::{plan::Track, tolerance};

use super::{
    Run,
    arm::{Arm, NearNode},
    cap::{self, Cap, through},
    node::{EndShape, Node},
};

/// Within this many of its thicknesses from its end, a mitre may have cut a wall's face away.
pub(super) const NEAR_END: f64 = 4.0;

impl Node {
    /// The end against its seniors, if it has any. `cap_of` gives any arm's end before that.
    pub(super) fn against_seniors(
        &self,
        seniors: &[&Arm],
        cap_of: impl Fn(&Arm) -> Cap,
    ) -> EndShape {
        if !seniors.is_empty() && self.has_curve(seniors) {
            return self.against_facets(seniors, |it| (*it, cap_of(it), it.length / 2.0));
        }
        let mut end_shape = EndShape::new(cap_of(&self.own));
        let outlines = (seniors.iter()).map(|it| it.outline(&cap_of(it), it.length / 2.0));
        match shared_face(&self.own, seniors) {
            Some(face) => end_shape.trims.push(face),
            None => end_shape.obstacles.extend(outlines),
        }
        end_shape
    }

    pub(super) fn has_curve(&self, others: &[&Arm]) -> bool {
        self.own.is_curved() || others.iter().any(|it| it.is_curved())
    }

    /// The end against others where no straight trim will do. `body` gives each as an arm from its
    /// end, with the cap there and the length that can be relied on.
    fn against_facets(&self, others: &[&Arm], body: impl Fn(&Arm) -> (Arm, Cap, f64)) -> EndShape {
        let bodies = Vec::from_iter(others.iter().map(|it| body(it)));
        if let [(arm, cap, length)] = &bodies[..]
            && !others[0].runs_along(&self.own)
            && let is_left = others[0].sine_to(&self.own) > 0.0
            && let Some(landing) = arm.landing((cap, *length), is_left, &self.own)
        {
            return EndShape::new(landing);
        }
        // It goes only as far as their centres, since their far faces could leave slivers of it.
        let centres = Vec::from_iter(others.iter().map(|&&other| {
            let mut centre = other;
            if cap::can_butt(&self.own, &other) {
                centre.run.thickness = 0.0;
            }
            centre
        }));
        let mut end_shape = EndShape::new(through(&self.own, &centres, f64::max));
        let outlines = bodies
            .iter()
            .map(|(arm, cap, length)| arm.outline(cap, *length));
        end_shape.obstacles.extend(outlines);
        end_shape
    }

    pub(super) fn against_hosts(&self, hosts: &[&Arm]) -> EndShape {
        if self.has_curve(hosts) {
            let mut end_shape = self.against_facets(hosts, |host| {
                let whole = Arm::new(&host.run, host.end, self.origin);
                (whole, cap::square(&whole), whole.length)
            });
            // A host that may give way to this wall there must not be cut from it too.
            let mut are_firm = hosts.iter().map(|it| !ends_on(&it.run, &self.own.run));
            end_shape
                .obstacles
                .retain(|_| are_firm.next() == Some(true));
            return end_shape;
        }
        let mut end_shape = EndShape::new(through(&self.own, hosts.iter().copied(), f64::max));
        // The wall may overhang the end of its host by this much and still be trimmed straight.
        let slack = self.own.run.thickness;
        for host in hosts {
            match face_to_stop_at(&self.own, host, -slack..=host.length + slack) {
                Some(face) => end_shape.trims.push(trim_for_host(&self.own, host, face)),
                None => end_shape
                    .obstacles
                    .push(host.outline(&cap::square(host), host.length)),
            }
        }
        end_shape
    }
}

/// Whether a host has an end on its own stem, as it can if either is curved.
fn ends_on(host: &Run, stem: &Run) -> bool {
    let is_on = |end| stem.passes_through(end) || stem.ends_at(end);
    is_on(host.start) || is_on(host.end)
}

/// The one face at which an arm stops, if there is one senior, or two that are as one. A senior is
/// relied on only up to its middle, since its other end may be cut back that far.
fn shared_face(arm: &Arm, seniors: &[&Arm]) -> Option<Track> {
    if seniors.len() > 2 || matches!(seniors, [a, b] if a.is_acute_to(b)) {
        return None;
    }
    let mut faces = seniors.iter().map(|senior| {
        let span = f64::NEG_INFINITY..=senior.length / 2.0;
        face_to_stop_at(arm, senior, span).filter(|_| cap::can_butt(arm, senior))
    });
    let first = faces.next()??;
    faces
        .all(|face| face.is_some_and(|face| face.coincides_with(first)))
        .then_some(first)
}

/// The near face of `other`, with `arm` to its left, if the arm meets it within `span`.
fn face_to_stop_at(arm: &Arm, other: &Arm, span: std::ops::RangeInclusive<f64>) -> Option<Track> {
    let [face, _] = other.near_and_far_face(arm);
    let lands = |side: &Track| face.distance_to(*side).is_some_and(|it| span.contains(&it));
    let facing = if other.sine_to(arm) > 0.0 {
        face
    } else {
        face.reversed()
    };
    arm.faces().iter().all(lands).then_some(facing)
}

/// Near its ends, an oblique mitre may have cut a host's face away. So there a stem goes on to the
/// centre line, if the host's rank will then take back exactly what the host does fill.
fn trim_for_host(stem: &Arm, host: &Arm, face: Track) -> Track {
    let zone = NEAR_END * host.run.thickness;
    let lands_within =
        |margin: f64| face_to_stop_at(stem, host, margin..=host.length - margin).is_some();
    // A square stem that overhangs the host's end looks best trimmed straight across.
    let is_square = stem.direction().dot(host.direction()).abs() < tolerance::LENGTH;
    let is_near_end = !lands_within(zone) && (lands_within(0.0) || !is_square);
    match is_near_end && stem.run.gives_way_to(&host.run) {
        true => Track::line(host.centre.point, face.direction),
        false => face,
    }
}
