//! What is drawn for an element, however it then reaches the screen.

use bevy::{light::NotShadowCaster, prelude::*};
use corbel_scene::Piece;

use crate::{flat::FlatMaterial, materials::Materials};

const CUT_FILL: Color = Color::srgb(0.24, 0.26, 0.29);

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
    Cut,
    Highlight,
}

/// All that decides an element's styles.
#[derive(Clone, Copy)]
pub(crate) struct StyleInputs {
    pub project: Entity,
    pub tint: Option<LinearRgba>,
    pub is_cut: bool,
}

impl StyleLayer {
    pub(crate) const ALL: [Self; 3] = [Self::Base, Self::Cut, Self::Highlight];

    pub(crate) fn styles(
        self,
        piece: &Piece,
        inputs: StyleInputs,
        materials: &mut Materials,
    ) -> [Option<DrawStyle>; 3] {
        let is_filled = inputs.is_cut && piece.default_appearance.opacity == 1.0;
        match (self, inputs.tint) {
            (Self::Base, _) => {
                let material = materials.of(inputs.project, piece);
                let (faces, edges) = (
                    DrawStyle::Shaded(material.faces),
                    DrawStyle::Edges(material.edges),
                );
                [Some(faces), Some(edges), None]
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
            (Self::Highlight, None) => [None, None, None],
        }
    }
}
