//! What is drawn for an element, however it then reaches the screen.

use bevy::{light::NotShadowCaster, prelude::*};
use corbel_scene::Piece;

use crate::{clipping::Portion, flat::FlatMaterial, materials::Materials};

const CUT_FILL: Color = Color::srgb(0.24, 0.26, 0.29);
/// It is darker than any face in the shade, so that a cut through grey concrete still stands out.
const CAP_FILL: Color = Color::srgb(0.11, 0.12, 0.15);
/// How opaque the faces and the edges are of an element that shows through others.
const FAINT_FACES: f32 = 0.08;
const FAINT_EDGES: f32 = 0.6;

/// One way of drawing a solid.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum DrawStyle {
    Shaded(Handle<StandardMaterial>),
    Flat(Handle<FlatMaterial>),
    Edges(Handle<FlatMaterial>),
}

impl DrawStyle {
    pub(crate) fn spawn(&self, commands: &mut Commands, bundle: impl Bundle) -> Entity {
        match self {
            Self::Shaded(material) => commands.spawn((bundle, MeshMaterial3d(material.clone()))),
            Self::Flat(material) | Self::Edges(material) => {
                commands.spawn((bundle, MeshMaterial3d(material.clone()), NotShadowCaster))
            }
        }
        .id()
    }
}

/// Styles that come and go together. Each layer lies over the last, which need not be drawn again.
#[derive(Clone, Copy)]
pub(crate) enum StyleLayer {
    Base,
    /// The faces that clipping planes leave.
    Caps,
    /// The inside of what a camera's near plane cuts open.
    Cut,
    Highlight,
    Through,
}

/// All that decides an element's styles.
#[derive(Clone, Copy)]
pub(crate) struct StyleInputs {
    pub project: Entity,
    pub tint: Option<LinearRgba>,
    pub is_cut: bool,
    pub shows_through: bool,
}

impl StyleLayer {
    pub(crate) const ALL: [Self; 5] = [
        Self::Base,
        Self::Caps,
        Self::Cut,
        Self::Highlight,
        Self::Through,
    ];

    /// What it draws of an element, of which a portion is in view.
    pub(crate) fn portion(self, shown: Portion) -> Portion {
        match self {
            Self::Caps => Portion::Caps,
            Self::Through => Portion::Whole,
            Self::Base | Self::Cut | Self::Highlight => shown,
        }
    }

    pub(crate) fn styles(
        self,
        piece: &Piece,
        inputs: StyleInputs,
        materials: &mut Materials,
    ) -> [Option<DrawStyle>; 3] {
        let is_opaque = piece.default_appearance.opacity == 1.0;
        let is_filled = inputs.is_cut && is_opaque;
        match (self, inputs.tint) {
            (Self::Base, _) => {
                let material = materials.of(inputs.project, piece);
                let (faces, edges) = (
                    DrawStyle::Shaded(material.faces),
                    DrawStyle::Edges(material.edges),
                );
                [Some(faces), Some(edges), None]
            }
            (Self::Caps, _) => {
                let cap = || DrawStyle::Flat(materials.flat(FlatMaterial::cap(CAP_FILL.into())));
                [is_opaque.then(cap), None, None]
            }
            (Self::Cut, _) => {
                let fill = || DrawStyle::Flat(materials.flat(FlatMaterial::fill(CUT_FILL.into())));
                [is_filled.then(fill), None, None]
            }
            (Self::Highlight, Some(tint)) => {
                let [line, fill] = [FlatMaterial::line, FlatMaterial::fill]
                    .map(|material| material(tint.with_alpha(1.0)).raised());
                [
                    Some(DrawStyle::Flat(materials.flat(FlatMaterial::tint(tint)))),
                    Some(DrawStyle::Edges(materials.flat(line))),
                    is_filled.then(|| DrawStyle::Flat(materials.flat(fill))),
                ]
            }
            (Self::Through, Some(tint)) if inputs.shows_through => {
                let [faces, edges] = [FAINT_FACES, FAINT_EDGES]
                    .map(|alpha| materials.flat(FlatMaterial::through(tint.with_alpha(alpha))));
                [
                    Some(DrawStyle::Flat(faces)),
                    Some(DrawStyle::Edges(edges)),
                    None,
                ]
            }
            (Self::Highlight | Self::Through, _) => [None, None, None],
        }
    }
}
