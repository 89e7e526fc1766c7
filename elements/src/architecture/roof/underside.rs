//! A roof as it is seen from below.

use corbel_model::Result;
use corbel_scene::Context;

use super::Roof;
use crate::architecture::{Underside, UndersideFace};

/// A roof's planes are carried on this far beyond its boundary, over the outer half of whatever
/// stands on it. The later ones are for a boundary with narrow recesses.
const MARGINS: [f64; 3] = [0.5, 0.25, 0.125];

/// For the sake of its steepest edge, a roof's margin grows by at most this factor.
const MOST_WIDENING: f64 = 4.0;

impl Roof {
    fn overhanging(&self, overhang: Option<f64>) -> Self {
        Self {
            overhang,
            ..self.clone()
        }
    }
}

impl Underside for Roof {
    fn faces(&self, cx: Context<'_>) -> Result<Vec<UndersideFace>> {
        Ok(self.overhanging(None).geometry(cx)?.underside())
    }

    fn extended_faces(&self, cx: Context<'_>) -> Result<Vec<UndersideFace>> {
        let own = self.geometry(cx)?;
        let gradients = own.faces.iter().map(|it| it.plane.gradient.length());
        let [least, most] =
            gradients.fold([f64::MAX, 0.0], |[a, b], it| [a.min(it), f64::max(b, it)]);
        let widening = match least > 0.0 {
            true => (most / least).min(MOST_WIDENING),
            false => 1.0,
        };
        // A margin that closes over an edge would change the planes.
        let wider = (MARGINS.iter().map(|it| Some(it * widening)))
            .filter(|&overhang| overhang > self.overhang)
            .filter_map(|overhang| self.overhanging(overhang).geometry(cx).ok())
            .find(|it| it.eaves.len() == own.eaves.len());
        Ok(wider.unwrap_or(own).underside())
    }

    fn highest(&self, cx: Context<'_>) -> Result<f64> {
        let geometry = self.geometry(cx)?;
        Ok(geometry.origin.z + geometry.peaks(0.0).map(|it| it.z).fold(0.0, f64::max))
    }
}
