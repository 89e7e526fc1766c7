//! How plans show doors and windows. Figures are laid out in the opening's own frame.

use std::f64::consts::FRAC_PI_2;

use corbel_scene::{Figure, Pen, Sight, Symbol};
use glam::{DVec2, dvec2};

use super::{Opening, door::Operation};

/// How far each leaf of a sliding door reaches past the middle.
const SLIDING_LAP: f64 = 0.05;

impl Opening<'_> {
    fn is_cut_by(&self, sight: &Sight) -> bool {
        sight.is_plan_through(self.sill, self.sill + self.size.y)
    }

    fn placed(&self, figures: Vec<Figure>, sight: &Sight) -> Symbol {
        let frame = self.world_from_opening();
        let place = |point: DVec2| sight.project(frame.transform_point3(point.extend(0.0)));
        Symbol::new(figures.into_iter().map(|it| it.mapped(place)))
    }

    /// Its frame and glass where a plan cuts it, and dashes beside the host where it is overhead.
    pub(super) fn window_symbol(&self, panes: f64, depth: f64, sight: &Sight) -> Symbol {
        let (half, bar) = (self.size.x / 2.0, self.frame_width());
        let across = |x: f64, y: f64, pen| Figure::line([dvec2(-x, y), dvec2(x, y)], pen);
        if sight.is_plan_through(self.host.level.max(self.host.bottom), self.sill) {
            let y = self.host.thickness / 2.0 + sight.paper(0.7);
            let dashes = [-y, y].map(|y| across(half, y, Pen::Dashed));
            return self.placed(dashes.into(), sight);
        }
        if !self.is_cut_by(sight) {
            return Symbol::default();
        }
        let post = |index: u32| {
            let left = (self.size.x - bar) / panes * f64::from(index) - half;
            Figure::rectangle(
                dvec2(left, -depth / 2.0),
                dvec2(left + bar, depth / 2.0),
                Pen::Fine,
            )
        };
        let mut figures = Vec::from_iter((0..=panes as u32).map(post));
        figures.extend([-0.5, 0.0, 0.5].map(|side| across(half - bar, side * depth, Pen::Fine)));
        self.placed(figures, sight).in_place_of_solids()
    }

    /// Its jambs, and its leaves standing open. `hinge` has the sign of x at the hinged jamb, and of
    /// y on the side that it opens to.
    pub(super) fn door_symbol(
        &self,
        operation: Operation,
        hinge: DVec2,
        leaf: f64,
        sight: &Sight,
    ) -> Symbol {
        if !self.is_cut_by(sight) {
            return Symbol::default();
        }
        let outer = dvec2(self.size.x, self.host.thickness) / 2.0;
        let jamb = outer - DVec2::X * self.frame_width();
        let panel = |from, to| Figure::rectangle(from, to, Pen::Fine);
        let lining = panel(jamb * dvec2(1.0, -1.0), outer);
        let swing = |width: f64| {
            let open = jamb + DVec2::Y * width;
            [
                panel(jamb, open - DVec2::X * leaf),
                Figure::arc(jamb, open, FRAC_PI_2, Pen::Fine),
            ]
        };
        let mirrored = |it: Figure| it.mapped(|point| point.with_x(-point.x));
        let mut figures = vec![lining.clone(), mirrored(lining)];
        match operation {
            Operation::Single => figures.extend(swing(2.0 * jamb.x)),
            Operation::Double => {
                figures.extend(swing(jamb.x).into_iter().chain(swing(jamb.x).map(mirrored)));
            }
            Operation::Sliding => figures.extend([-1.0, 1.0].map(|side| {
                panel(
                    dvec2(-SLIDING_LAP.min(jamb.x), 0.0) * side,
                    dvec2(jamb.x, leaf) * side,
                )
            })),
        }
        let handed = figures
            .into_iter()
            .map(|it| it.mapped(|point| point * hinge));
        self.placed(handed.collect(), sight).in_place_of_solids()
    }
}
