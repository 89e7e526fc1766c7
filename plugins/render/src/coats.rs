//! What is drawn for an element, however it then reaches the screen.

use bevy::{light::NotShadowCaster, prelude::*};
use corbel_scene::{Body, Piece};

use crate::{flat::FlatMaterial, materials::Paints};

const CUT_FILL: Color = Color::srgb(0.24, 0.26, 0.29);

/// Highlights the element that it is put on: its edges get the colour, and its faces as much of it
/// as its alpha says.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
#[component(immutable, storage = "SparseSet")]
pub struct Tint(pub Color);

/// Leaves the element that it is put on undrawn. Unlike `Visibility`, it works in a batch.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
#[component(immutable, storage = "SparseSet")]
pub struct Hidden;

/// Put on a project, it fills the solids that pass through this elevation, for a camera whose near
/// plane is there. With none, nothing is filled.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub struct Section(pub Option<f64>);

impl Section {
    pub(crate) fn cuts(self, body: &Body) -> bool {
        self.0.is_some_and(|cut| {
            body.bounds()
                .is_some_and(|it| it.min.z < cut && cut < it.max.z)
        })
    }
}

/// One way of drawing a solid.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Coat {
    Shaded(Handle<StandardMaterial>),
    Flat(Handle<FlatMaterial>),
    Edges(Handle<FlatMaterial>),
}

impl Coat {
    pub(crate) fn spawn(&self, commands: &mut Commands, bundle: impl Bundle) -> Entity {
        match self {
            Self::Shaded(paint) => commands.spawn((bundle, MeshMaterial3d(paint.clone()))),
            Self::Flat(paint) | Self::Edges(paint) => {
                commands.spawn((bundle, MeshMaterial3d(paint.clone()), NotShadowCaster))
            }
        }
        .id()
    }
}

/// Coats that come and go together. Each layer lies over the last, which need not be drawn again.
#[derive(Clone, Copy)]
pub(crate) enum Layer {
    Base,
    Cut,
    Highlight,
}

/// All that decides an element's coats.
#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub project: Entity,
    pub tint: Option<LinearRgba>,
    pub is_cut: bool,
}

impl Layer {
    pub(crate) const ALL: [Self; 3] = [Self::Base, Self::Cut, Self::Highlight];

    pub(crate) fn coats(self, piece: &Piece, look: Look, paints: &mut Paints) -> [Option<Coat>; 3] {
        let is_filled = look.is_cut && piece.default_appearance.opacity == 1.0;
        match (self, look.tint) {
            (Self::Base, _) => {
                let paint = paints.of(look.project, piece);
                let (faces, edges) = (Coat::Shaded(paint.faces), Coat::Edges(paint.edges));
                [Some(faces), Some(edges), None]
            }
            (Self::Cut, _) => {
                let fill = || Coat::Flat(paints.flat(FlatMaterial::fill(CUT_FILL.into())));
                [is_filled.then(fill), None, None]
            }
            (Self::Highlight, Some(tint)) => {
                let [line, fill] = [FlatMaterial::line, FlatMaterial::fill]
                    .map(|material| material(tint.with_alpha(1.0)).raised());
                [
                    Some(Coat::Flat(paints.flat(FlatMaterial::tint(tint)))),
                    Some(Coat::Edges(paints.flat(line))),
                    is_filled.then(|| Coat::Flat(paints.flat(fill))),
                ]
            }
            (Self::Highlight, None) => [None, None, None],
        }
    }
}
