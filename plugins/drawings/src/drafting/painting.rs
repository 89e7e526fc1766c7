//! Turns parts of a canvas into pixels.

use std::{collections::BTreeMap, mem};

use corbel_model::Id;
use rayon::prelude::*;

use super::{canvas::Canvas, damage::Damage};
use crate::{Picture, Rect, output::raster::Layers};

/// No line is thinner than about this many pixels, however far away it is seen from.
const THINNEST_REACH: f64 = 2.0;

impl Canvas {
    /// What it is a drawing of.
    pub fn subject(&self) -> Id {
        self.id
    }

    /// Where the picture has changed since this was last asked.
    pub fn take_damage(&mut self) -> Damage {
        mem::replace(&mut self.damage, Damage::Parts(Vec::new()))
    }

    /// The part of the picture whose figures can reach into a window that is so many pixels wide.
    pub fn around(&self, window: Rect, width: u32) -> Rect {
        let pixel = window.size().x / f64::from(width);
        window.grown(self.blank.scale / 1000.0 + THINNEST_REACH * pixel)
    }

    /// Paints each window as opaque RGBA pixels, so many across and down, unless it is blank.
    /// `density` is the screen's pixels to a point.
    pub fn paint(&self, windows: &[Rect], size: [u32; 2], density: f64) -> Vec<Option<Vec<u8>>> {
        let paint = |&window: &Rect| {
            let pictures = self.pictures(self.around(window, size[0]));
            let broadest = self.broadest * density;
            (pictures.iter().any(|it| !it.1.groups.is_empty()))
                .then(|| Layers { pictures, broadest }.raster(window, size))
        };
        windows.par_iter().map(paint).collect()
    }

    /// All that is in a part of it, as a picture for each colour.
    fn pictures(&self, part: Rect) -> Vec<(Option<[u8; 3]>, Picture)> {
        let mut pictures = BTreeMap::from([(None, self.blank.clone())]);
        let washes = self.tints.washes.iter().map(|(&id, wash)| (id, wash));
        for (id, drawn) in (self.meeting(part)).chain(washes.filter(|it| it.1.bounds.meets(part))) {
            let empty = || Picture {
                scale: self.blank.scale,
                ..Picture::default()
            };
            let picture = pictures.entry(self.tints.colors.get(&id).copied());
            (picture.or_insert_with(empty).groups).extend(drawn.groups.iter().cloned());
        }
        pictures.into_iter().collect()
    }
}
