//! The posts, rails and infill of railings and stairs.

use corbel_kernel::{Profile, Recipe, tolerance};
use corbel_model::{Code, Error, Result};
use corbel_scene::{Parameter, Part};
use glam::{DAffine3, DVec2, DVec3, dvec2};

use crate::shared::{
    Recent,
    finishes::{GLASS, STEEL},
    frames, lengths,
};

/// The side of a post and of the handrail, where there is room.
pub(crate) const BAR: f64 = 0.04;
const MOST_UPRIGHTS: f64 = 2000.0;
/// With a baluster's own width, it leaves no gap that a 100 mm ball could pass.
const BALUSTER_SPACING: f64 = 0.11;
/// Where the lower rails are, in fractions of the height.
const RAILS: [f64; 3] = [0.25, 0.5, 0.75];
/// Where balusters and glass start, likewise.
const INFILL_BOTTOM: f64 = 0.1;

/// What fills a railing between its posts.
#[derive(Parameter, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Infill {
    /// Three rails below the handrail.
    #[default]
    Rails,
    /// Close upright bars on a bottom rail.
    Balusters,
    /// Panes.
    Glass,
}

/// How a railing is built.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Balustrade {
    /// From its line to the top of the handrail.
    pub height: f64,
    /// The greatest distance between posts, in plan.
    pub post_spacing: f64,
    pub infill: Infill,
    /// The side of a post and of the handrail.
    pub bar: f64,
    /// How far posts reach below its line.
    pub footing: f64,
    /// Without them it spans between posts that something else supplies.
    pub has_end_posts: bool,
}

impl Balustrade {
    /// Its parts along a line whose points are apart in plan, without what lies in `cutters`.
    pub(crate) fn along(&self, line: &[DVec3], cutters: &[Recipe]) -> Result<Vec<Part>> {
        type Design = (Balustrade, Vec<DVec3>, Vec<Recipe>);
        thread_local! {
            static PARTS: Recent<Design, Result<Vec<Part>>> = const { Recent::new() };
        }
        // Without the noise of rounding, equal railings in different places have equal lines.
        let line = line.iter().map(|it| it.map(lengths::rounded)).collect();
        let work = |(_, line, cutters): &Design| self.parts(line, cutters);
        PARTS.with(|it| it.answer((*self, line, cutters.to_vec()), work))
    }

    fn parts(&self, line: &[DVec3], cutters: &[Recipe]) -> Result<Vec<Part>> {
        let spans: Vec<_> = line
            .windows(2)
            .map(|ends| Span::new(ends[0], ends[1]))
            .collect();
        self.check_uprights(spans.iter().map(|span| span.length))?;
        let mut members = Vec::new();
        for (index, span) in spans.iter().enumerate() {
            let bays = divisions(span.length, self.post_spacing) as u32;
            // The post at a bend belongs to the span that arrives there.
            let first = u32::from(index > 0 || !self.has_end_posts);
            let last = bays - u32::from(index + 1 == spans.len() && !self.has_end_posts);
            let bay = span.length / f64::from(bays);
            members.extend((first..=last).map(|post| self.post(span, bay * f64::from(post))));
            members.extend(self.rails(span));
            members.extend(self.balusters(span, bays));
        }
        let frame = Recipe::union(members).minus(cutters.iter().cloned());
        let mut parts = vec![Part::new("railing", frame.clone()).looking(&STEEL)];
        if self.infill == Infill::Glass {
            let panes = Recipe::union(spans.iter().map(|span| self.pane(span)));
            let glass = panes.minus(cutters.iter().cloned().chain([frame]));
            parts.push(Part::new("glass", glass).looking(&GLASS));
        }
        Ok(parts)
    }

    /// A lone post at `from`, for a line toward `to` that has room for no more.
    pub(crate) fn newel(&self, from: DVec3, to: DVec3, cutters: &[Recipe]) -> Part {
        let post = self.post(&Span::new(from, to), 0.0);
        Part::new("railing", post.minus(cutters.iter().cloned())).looking(&STEEL)
    }

    fn check_uprights(&self, lengths: impl Iterator<Item = f64>) -> Result<()> {
        let uprights = |length: f64| {
            let bays = divisions(length, self.post_spacing);
            bays * self.gaps_in(length / bays)
        };
        match lengths.map(uprights).sum::<f64>() + 1.0 {
            ..=MOST_UPRIGHTS => Ok(()),
            count => Err(Error::new(
                Code::LIMIT_EXCEEDED,
                format!(
                    "its railing would have {count} posts and balusters, and may have {MOST_UPRIGHTS}; \
                     space them wider, or make it in shorter lengths"
                ),
            )),
        }
    }

    /// Into how many gaps balusters divide a bay.
    fn gaps_in(&self, bay: f64) -> f64 {
        match self.infill {
            Infill::Balusters => divisions(bay, BALUSTER_SPACING),
            Infill::Rails | Infill::Glass => 1.0,
        }
    }

    fn post(&self, span: &Span, at: f64) -> Recipe {
        span.upright(at, [-self.footing, self.height], self.bar)
            .labelled("post")
    }

    fn rails(&self, span: &Span) -> impl Iterator<Item = Recipe> {
        let rail = |top: f64, side: f64| span.member([0.0, span.length], [top - side, top], side);
        let lower: &[f64] = match self.infill {
            Infill::Rails => &RAILS,
            Infill::Balusters => &[INFILL_BOTTOM],
            Infill::Glass => &[],
        };
        let lower = lower
            .iter()
            .map(move |at| rail(at * self.height, self.bar / 2.0).labelled("rail"));
        lower.chain([rail(self.height, self.bar).labelled("handrail")])
    }

    fn balusters(&self, span: &Span, bays: u32) -> impl Iterator<Item = Recipe> {
        let gaps = self.gaps_in(span.length / f64::from(bays)) as u32;
        let spacing = span.length / f64::from(bays * gaps);
        let between_posts = (0..bays * gaps).filter(move |index| index % gaps != 0);
        between_posts.map(move |index| {
            span.upright(
                spacing * f64::from(index),
                self.infill_heights(),
                self.bar * 0.35,
            )
            .labelled("baluster")
        })
    }

    fn pane(&self, span: &Span) -> Recipe {
        span.member([0.0, span.length], self.infill_heights(), self.bar * 0.3)
    }

    fn infill_heights(&self) -> [f64; 2] {
        [INFILL_BOTTOM * self.height, self.height - self.bar]
    }
}

/// Into how many equal parts, none longer than `longest`, a length divides.
pub(crate) fn divisions(length: f64, longest: f64) -> f64 {
    ((length - tolerance::LENGTH) / longest).ceil().max(1.0)
}

/// A straight stretch of a railing's line.
struct Span {
    /// With x along it in plan, and z up.
    parent_from_span: DAffine3,
    /// In plan.
    length: f64,
    slope: f64,
}

impl Span {
    fn new(from: DVec3, to: DVec3) -> Self {
        let (along, length) = (to - from).truncate().normalize_and_length();
        Self {
            parent_from_span: frames::heading(from, along),
            length,
            slope: (to.z - from.z) / length,
        }
    }

    fn upright(&self, at: f64, heights: [f64; 2], side: f64) -> Recipe {
        self.member([at - side / 2.0, at + side / 2.0], heights, side)
    }

    /// A bar with plumb ends, between two distances along the line and two heights above it.
    ///
    /// All members of a level line are extruded upward, and all of a sloping span sideways, because
    /// booleans are quick among extrusions that run one way.
    fn member(&self, [from, to]: [f64; 2], [bottom, top]: [f64; 2], thickness: f64) -> Recipe {
        let half = thickness / 2.0;
        let member = match self.slope == 0.0 {
            true => Recipe::cuboid(DVec3::new(from, -half, bottom), DVec3::new(to, half, top)),
            false => {
                let corners = [(from, bottom), (to, bottom), (to, top), (from, top)];
                plate(
                    corners.map(|(x, z)| dvec2(x, z + x * self.slope)),
                    0.0,
                    thickness,
                )
            }
        };
        member.placed(self.parent_from_span)
    }
}

/// An upright plate with this outline in x and z, whose middle is at `y`.
pub(crate) fn plate(outline: impl IntoIterator<Item = DVec2>, y: f64, thickness: f64) -> Recipe {
    let stood_up = DAffine3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y, DVec3::Y * y);
    Recipe::extrusion(Profile::polygon(outline), -thickness / 2.0, thickness / 2.0).placed(stood_up)
}
