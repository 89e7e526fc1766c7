//! How plans show a stair.

use corbel_scene::{Figure, Pen, Sight, Symbol, Text};
use glam::{DAffine3, DVec2, dvec2, dvec3};

use super::{flight::Flight, layout::Layout};

/// How far a break line leans, in widths of its flight.
const LEAN: f64 = 0.2;

/// Where a plan cuts it: its steps, broken off at the cut and dashed above, and an arrow up. From
/// the storey above, its solids show through the well, and an arrow leads down.
pub(super) fn symbol(world_from_stair: DAffine3, layout: &Layout, sight: &Sight) -> Symbol {
    let Some(cut) = sight
        .plan_cut()
        .map(|it| it - world_from_stair.translation.z)
    else {
        return Symbol::default();
    };
    let rise: f64 = layout.flights().map(Flight::rise).sum();
    let mut walk = walking_line(layout);
    let symbol = |figures: Vec<Figure>| {
        let place = |it: DVec2| sight.project(world_from_stair.transform_point3(it.extend(0.0)));
        let mut symbol = Symbol::new(figures.into_iter().map(|it| it.mapped(place)));
        symbol.figures.iter_mut().for_each(|it| centre(it, sight));
        symbol
    };
    if (0.0..rise).contains(&cut) {
        let mut figures = Vec::from_iter(layout.flights().flat_map(|it| steps(it, cut)));
        let pen = if cut < layout.first.rise() {
            Pen::Dashed
        } else {
            Pen::Fine
        };
        figures.extend(layout.landing().map(|[a, b]| Figure::rectangle(a, b, pen)));
        figures.extend(arrow(walk, "UP", sight));
        symbol(figures).in_place_of_solids()
    } else if (rise..rise + super::layout::HEADROOM).contains(&cut) {
        walk.reverse();
        symbol(arrow(walk, "DN", sight))
    } else {
        Symbol::default()
    }
}

/// Lowers lettering so that its middle is at its point.
fn centre(figure: &mut Figure, sight: &Sight) {
    if let Figure::Text(text) = figure {
        text.at.y -= sight.paper(text.height_mm / 2.0);
    }
}

fn on(flight: &Flight, x: f64, y: f64) -> DVec2 {
    (flight.stair_from_flight.transform_point3(dvec3(x, y, 0.0))).truncate()
}

/// Along the middle of each flight, and around the landing.
fn walking_line(layout: &Layout) -> Vec<DVec2> {
    let (mut points, last) = (Vec::new(), layout.flights().count() - 1);
    for (index, flight) in layout.flights().enumerate() {
        let half = flight.steps.width / 2.0;
        let from = if index == 0 { 0.0 } else { -half };
        let to = flight.run() + if index == last { 0.0 } else { half };
        points.extend([from, to].map(|x| on(flight, x, 0.0)));
    }
    points
}

/// A flight's nosings and sides, with the cut so high above the stair's foot.
fn steps(flight: &Flight, cut: f64) -> Vec<Figure> {
    let (going, half, run) = (flight.steps.going, flight.steps.width / 2.0, flight.run());
    let climbed = (cut - flight.stair_from_flight.translation.z) / flight.steps.riser;
    let is_broken = (0.0..f64::from(flight.risers)).contains(&climbed);
    // Where the break line is along the flight, at some distance across it.
    let reach = |y: f64| match is_broken {
        true => ((climbed - 0.5) * going + 2.0 * LEAN * y).clamp(0.0, run),
        false => climbed.signum() * 2.0 * run,
    };
    let mut figures = Vec::new();
    let mut draw = |ends: [DVec2; 2]| {
        let [a, b] = ends.map(|end| reach(end.y) - end.x);
        let pen = |below: f64| if below >= 0.0 { Pen::Fine } else { Pen::Dashed };
        let parts = match a * b < 0.0 {
            true => {
                let split = ends[0].lerp(ends[1], a / (a - b));
                vec![([ends[0], split], pen(a)), ([split, ends[1]], pen(b))]
            }
            false => vec![(ends, pen(a + b))],
        };
        let line =
            |(ends, pen): ([DVec2; 2], _)| Figure::line(ends.map(|it| on(flight, it.x, it.y)), pen);
        figures.extend(parts.into_iter().map(line));
    };
    for nosing in (0..flight.risers).map(|it| f64::from(it) * going) {
        draw([dvec2(nosing, -half), dvec2(nosing, half)]);
    }
    for side in [-half, half] {
        draw([dvec2(0.0, side), dvec2(run, side)]);
    }
    if is_broken {
        let bends = [
            (-1.1, 0.0),
            (-0.15, 0.0),
            (-0.15, 0.25),
            (0.15, -0.25),
            (0.15, 0.0),
            (1.1, 0.0),
        ];
        let at = |(y, kink): (f64, f64)| on(flight, reach(y * half) + kink * half, y * half);
        figures.push(Figure::line(bends.map(at), Pen::Medium));
    }
    figures
}

/// A line with a dot and a word at its start, and a head at its end.
fn arrow(walk: Vec<DVec2>, word: &str, sight: &Sight) -> Vec<Figure> {
    let ([start, second, ..], [.., before, tip]) = (&walk[..], &walk[..]) else {
        return Vec::new();
    };
    let [back, tail] = [start - second, before - tip].map(|it| it.normalize() * sight.paper(1.0));
    let barb = |side: f64| tip + 2.0 * tail + side * 0.6 * tail.perp();
    vec![
        Figure::circle(*start, sight.paper(0.45), Pen::Fine),
        Text::new(word, start + 2.8 * back, 1.8).into(),
        Figure::solid([*tip, barb(-1.0), barb(1.0)]),
        Figure::Line(walk, Pen::Fine),
    ]
}
