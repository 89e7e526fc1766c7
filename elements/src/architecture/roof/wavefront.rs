//! The weighted straight skeleton: what each edge of a polygon sweeps as all move inward.
//!
//! In plans of right angles, events come many at once, so none is treated by its type. The front
//! moves on to the next moment at which anything touches, and is then rebuilt from its geometry
//! alone: close corners are welded, edges that have met cancel, and the rest are linked anew.

use glam::DVec2;

/// A step ends an edge or splits a front, and an edge can cause only a few of each.
const MOST_STEPS_PER_EDGE: usize = 16;

/// An edge of a counter-clockwise polygon. It may start with no length, if it is to grow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edge {
    pub start: DVec2,
    /// Of length 1.
    pub direction: DVec2,
    /// How fast it moves inward. One that stays sweeps nothing.
    pub speed: f64,
}

impl Edge {
    pub(super) fn normal(&self) -> DVec2 {
        self.direction.perp()
    }

    /// Whether it keeps within `weld` of another's direction over this length.
    pub(super) fn continues(&self, other: &Self, length: f64, weld: f64) -> bool {
        let (own, theirs) = (self.direction, other.direction);
        own.dot(theirs) > 0.0 && own.perp_dot(theirs).abs() * length <= weld
    }

    /// The velocity of its corner with the next edge.
    pub(super) fn corner_velocity(&self, next: &Self) -> DVec2 {
        let part = |way: DVec2, speed: f64| match speed == 0.0 {
            true => DVec2::ZERO,
            false => way * speed / way.length_squared(),
        };
        part(self.normal() + next.normal(), self.speed + next.speed)
            + part(self.normal() - next.normal(), self.speed - next.speed)
    }
}

/// Why a polygon was not swept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Failure {
    /// A part with this corner is shut in by edges that stay.
    Unreached(DVec2),
    /// Features about as small as the weld contradict each other.
    Knotted,
}

/// What the edges have swept.
pub(super) struct Skeleton {
    pub nodes: Vec<DVec2>,
    /// For each edge, the arcs between nodes that have its area on their left, in no order.
    pub borders: Vec<Vec<[usize; 2]>>,
}

/// A stretch of the front, which moves as one of the polygon's edges does.
#[derive(Clone, Copy)]
struct Piece {
    from: usize,
    to: usize,
    edge: usize,
}

/// A closed, counter-clockwise run of pieces.
type Front = Vec<Piece>;

struct Wavefront<'a> {
    edges: &'a [Edge],
    weld: f64,
    /// Each border is closed once the pieces of its edge are added, reversed.
    skeleton: Skeleton,
    /// See [`Remains::overtaken`].
    overtaken: Option<[usize; 2]>,
}

/// Sweeps a polygon. Whatever comes within `weld` touches.
pub(super) fn sweep(edges: &[Edge], weld: f64) -> Result<Skeleton, Failure> {
    let mut sweep = Wavefront::new(edges, weld);
    sweep.run(f64::INFINITY)?;
    Ok(sweep.skeleton)
}

/// What is left of a polygon after its edges have moved for a time.
pub(super) struct Remains {
    /// Each ring as its corners, with the edge that leaves each.
    pub rings: Vec<Vec<(DVec2, usize)>>,
    /// A slow edge and a faster one that has caught up with it, though that was the shorter.
    pub overtaken: Option<[usize; 2]>,
}

/// Moves the edges of a polygon to their left for a time. That is outward if it runs clockwise.
pub(super) fn offset(edges: &[Edge], time: f64, weld: f64) -> Result<Remains, Failure> {
    let mut sweep = Wavefront::new(edges, weld);
    let fronts = sweep.run(time)?;
    let ring =
        |front: &Front| Vec::from_iter(front.iter().map(|it| (sweep.point(it.from), it.edge)));
    Ok(Remains {
        rings: fronts.iter().map(ring).collect(),
        overtaken: sweep.overtaken,
    })
}

impl<'a> Wavefront<'a> {
    fn new(edges: &'a [Edge], weld: f64) -> Self {
        let count = edges.len();
        let skeleton = Skeleton {
            nodes: edges.iter().map(|edge| edge.start).collect(),
            borders: (0..count).map(|it| vec![[it, (it + 1) % count]]).collect(),
        };
        Self {
            edges,
            weld,
            skeleton,
            overtaken: None,
        }
    }

    /// Returns the fronts that there still are after this time.
    fn run(&mut self, time: f64) -> Result<Vec<Front>, Failure> {
        let count = self.edges.len();
        let front = Vec::from_iter((0..count).map(|edge| Piece {
            from: edge,
            to: (edge + 1) % count,
            edge,
        }));
        let (mut moving, mut stopped) = (vec![(front, time)], Vec::new());
        for _ in 0..MOST_STEPS_PER_EDGE * count {
            match moving.pop() {
                Some((front, left)) if left > 0.0 => {
                    let (fronts, taken) = self.step(&front, left)?;
                    moving.extend(fronts.into_iter().map(|it| (it, left - taken)));
                }
                Some((front, _)) => stopped.push(front),
                None => return Ok(stopped),
            }
        }
        Err(Failure::Knotted)
    }

    /// Moves a front to its next event, but for no longer than `most`. Returns how long that took.
    fn step(&mut self, front: &[Piece], most: f64) -> Result<(Vec<Front>, f64), Failure> {
        if front.iter().all(|&it| self.edge(it).speed == 0.0) {
            return Err(Failure::Unreached(self.point(front[0].from)));
        }
        let velocity = |(before, piece)| self.edge(before).corner_velocity(self.edge(piece));
        let velocities = Vec::from_iter(corners(front).map(velocity));
        let time = self.next_event(front, &velocities).min(most);
        let places = (front.iter().zip(velocities)).map(|(it, by)| self.point(it.from) + by * time);
        let places = Vec::from_iter(places);
        if !places.iter().all(|place| place.is_finite()) {
            return Err(Failure::Knotted);
        }
        let first = self.skeleton.nodes.len();
        let moved = self.advance(front, &places);
        let pieces = self.cancel(self.split(&moved, first));
        let fronts = self.link(&pieces).ok_or(Failure::Knotted)?;
        let fronts = fronts.into_iter().map(|it| self.overtake(it));
        Ok((fronts.collect(), time))
    }

    /// How long it is until a piece has no length, or a corner runs into one.
    fn next_event(&self, front: &[Piece], velocities: &[DVec2]) -> f64 {
        let is_reflex = |(before, piece)| {
            let [a, b] = [before, piece].map(|it| self.edge(it).direction);
            a.perp_dot(b) < 0.0
        };
        let reflex = corners(front).map(is_reflex).enumerate();
        let reflex = Vec::from_iter(reflex.filter_map(|(corner, is)| is.then_some(corner)));
        let mut soonest = f64::INFINITY;
        for (index, &piece) in front.iter().enumerate() {
            let (edge, next) = (self.edge(piece), (index + 1) % front.len());
            let from = self.point(piece.from);
            let length = (self.point(piece.to) - from).dot(edge.direction);
            let shrinking = (velocities[index] - velocities[next]).dot(edge.direction);
            if shrinking > 0.0 {
                soonest = soonest.min(length.max(0.0) / shrinking);
            }
            for &corner in reflex.iter().filter(|&&it| it != index && it != next) {
                let offset = self.point(front[corner].from) - from;
                let relative = velocities[corner] - velocities[index];
                let (gap, closing) = (offset.dot(edge.normal()), -relative.dot(edge.normal()));
                let time = gap / closing;
                let along = (offset + relative * time).dot(edge.direction);
                let span = -self.weld / 2.0..length - shrinking * time + self.weld / 2.0;
                if gap > 0.0 && closing > 0.0 && span.contains(&along) {
                    soonest = soonest.min(time);
                }
            }
        }
        soonest
    }

    /// Takes the corners to new nodes, one for all that arrive together.
    fn advance(&mut self, front: &[Piece], places: &[DVec2]) -> Vec<Piece> {
        // Corners on edges that stay come first, so that welding does not bend those.
        let moving = |(a, b)| [a, b].map(|it| u8::from(self.edge(it).speed > 0.0));
        let mut order = Vec::from_iter(corners(front).map(moving).map(|[a, b]| a + b).zip(0..));
        order.sort_unstable();
        let Skeleton { nodes, borders } = &mut self.skeleton;
        let (first, mut arrivals) = (nodes.len(), vec![0; front.len()]);
        for (_, corner) in order {
            let is_near = |&node: &usize| nodes[node].distance(places[corner]) <= 2.0 * self.weld;
            arrivals[corner] = (first..nodes.len()).find(is_near).unwrap_or_else(|| {
                nodes.push(places[corner]);
                nodes.len() - 1
            });
        }
        let moved = front.iter().enumerate().map(|(index, piece)| {
            let (from, to) = (arrivals[index], arrivals[(index + 1) % front.len()]);
            borders[piece.edge].extend([[piece.to, to], [from, piece.from]]);
            Piece { from, to, ..*piece }
        });
        moved.filter(|it| it.from != it.to).collect()
    }

    /// Breaks the pieces at the nodes, from `first` on, that lie along them.
    fn split(&self, pieces: &[Piece], first: usize) -> Vec<Piece> {
        let mut parts = Vec::with_capacity(pieces.len());
        for &piece in pieces {
            let start = self.point(piece.from);
            let (direction, length) = (self.point(piece.to) - start).normalize_and_length();
            let others = (first..self.skeleton.nodes.len()).filter(|&it| it != piece.to);
            let mut stops = Vec::from_iter(others.filter_map(|node| {
                let offset = self.point(node) - start;
                let (along, aside) = (direction.dot(offset), direction.perp_dot(offset));
                (along > 0.0 && along < length && aside.abs() <= self.weld).then_some((along, node))
            }));
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut from = piece.from;
            for to in stops.into_iter().map(|it| it.1).chain([piece.to]) {
                parts.push(Piece { from, to, ..piece });
                from = to;
            }
        }
        parts
    }

    /// Ends each pair of pieces that have met head on, which leaves a ridge.
    fn cancel(&mut self, pieces: Vec<Piece>) -> Vec<Piece> {
        let mut kept: Vec<Piece> = Vec::with_capacity(pieces.len());
        for piece in pieces {
            let opposes = |it: &Piece| (it.from, it.to) == (piece.to, piece.from);
            match kept.iter().position(opposes) {
                Some(other) => {
                    self.end(kept.swap_remove(other));
                    self.end(piece);
                }
                None => kept.push(piece),
            }
        }
        kept
    }

    /// Where several pieces leave a node, the one that turns furthest left bounds the same area.
    fn link(&self, pieces: &[Piece]) -> Option<Vec<Front>> {
        let next = |piece: Piece| {
            let heading = self.edge(piece).direction;
            let turn = |&it: &usize| heading.angle_to(self.edge(pieces[it]).direction);
            let leaving = (0..pieces.len()).filter(|&it| pieces[it].from == piece.to);
            leaving.max_by(|a, b| turn(a).total_cmp(&turn(b)))
        };
        let (mut is_taken, mut fronts) = (vec![false; pieces.len()], Vec::new());
        while let Some(start) = is_taken.iter().position(|it| !it) {
            let (mut front, mut at) = (Front::new(), start);
            while !std::mem::replace(&mut is_taken[at], true) {
                front.push(pieces[at]);
                at = next(pieces[at])?;
            }
            (at == start && front.len() >= 3).then_some(())?;
            fronts.push(front);
        }
        Some(fronts)
    }

    /// Where an edge has caught up with a slower neighbour, it carries on for both.
    fn overtake(&mut self, mut front: Front) -> Front {
        let count = front.len();
        let neighbours = (0..count).flat_map(|it| [(it, (it + 1) % count), ((it + 1) % count, it)]);
        while let Some((slow, fast)) = neighbours.clone().find(|&(slow, fast)| {
            let (piece, other) = (front[slow], self.edge(front[fast]));
            let length = self.point(piece.from).distance(self.point(piece.to));
            let edge = self.edge(piece);
            edge.speed < other.speed && edge.continues(other, length, self.weld)
        }) {
            let length = |it: usize| {
                self.point(front[it].from)
                    .distance(self.point(front[it].to))
            };
            if length(slow) > length(fast) + self.weld {
                self.overtaken = Some([slow, fast].map(|it| front[it].edge));
            }
            self.end(front[slow]);
            let Piece { from, to, .. } = front[slow];
            front[slow].edge = front[fast].edge;
            self.skeleton.borders[front[slow].edge].push([from, to]);
        }
        let turn = corners(&front).position(|(before, piece)| before.edge != piece.edge);
        front.rotate_left(turn.unwrap_or(0));
        front.dedup_by(|piece, before| {
            let is_one = piece.edge == before.edge;
            before.to = if is_one { piece.to } else { before.to };
            is_one
        });
        front
    }

    fn end(&mut self, piece: Piece) {
        self.skeleton.borders[piece.edge].push([piece.to, piece.from]);
    }

    fn edge(&self, piece: Piece) -> &Edge {
        &self.edges[piece.edge]
    }

    fn point(&self, node: usize) -> DVec2 {
        self.skeleton.nodes[node]
    }
}

/// Each piece, after the one before it.
fn corners(front: &[Piece]) -> impl Iterator<Item = (Piece, Piece)> {
    let before = front.last().into_iter().chain(front);
    before.copied().zip(front.iter().copied())
}
