use corbel_authoring::Units;
use corbel_model::{Error, Range, Relationship, Result, Unit};
use corbel_scene::{
    AnyRef, Context, Contract, Description, Element, Facets, Grip, Link, Locus, Motion, Parameter,
    Pick, Sight, Symbol, Union,
    facet::{HasHeights, Heights},
};
use glam::DVec2;

use super::{ANNOTATES, Chain, Trace};
use crate::View;

const MOST_REFERENCES: usize = 200;

/// The distances between two or more things, which it follows as they move.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "dimension")]
#[non_exhaustive]
pub struct DimensionChain {
    /// The view that shows it.
    #[param(relationship = ANNOTATES, advanced)]
    pub view: Link<View>,
    /// The faces, edges and datums that it measures between, in any order.
    #[param(relationship = Relationship::MEASURES, label = "Measures", common)]
    pub references: Union<AnyRef>,
    /// Any point of its line, in the view's coordinates.
    #[param(label = "Line at")]
    pub at: DVec2,
    /// The direction that it measures in: 0 is across and 90 up. By default it is square to the
    /// first face or line, or runs from the first point to the second.
    #[param(unit = Unit::Angle, range = Range::new(-360.0, 360.0), unset = "Automatic")]
    pub angle: Option<f64>,
    /// What its figures are in. By default, millimetres.
    #[param(default = DimensionUnits::Millimetres)]
    pub units: Option<DimensionUnits>,
}

/// How a dimension writes its lengths.
#[derive(Parameter, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DimensionUnits {
    /// To the millimetre: 4250. A small size such as 12.5 is shown as it is.
    #[default]
    Millimetres,
    /// To the millimetre, with two decimals at least: 4.25.
    Metres,
    /// To a sixteenth of an inch: 13' 11 5/16".
    Feet,
}

impl DimensionUnits {
    pub(super) fn text(self, metres: f64) -> String {
        match self {
            Self::Millimetres => Units::millimetres(metres),
            Self::Metres => {
                let text = Units::fixed(metres, 3 + Units::millimetre_decimals(metres));
                text.strip_suffix('0').unwrap_or(&text).to_owned()
            }
            Self::Feet => Units::Imperial.length(metres),
        }
    }
}

impl DimensionChain {
    /// Finds what it measures in a view. An error names the first reference that is not there.
    fn traces(
        &self,
        sight: &Sight,
        locate: impl Fn(&AnyRef) -> Result<Locus>,
    ) -> Result<Vec<Trace>> {
        if self.references.0.len() > MOST_REFERENCES {
            return Err(Error::invalid(format!(
                "`references` may have at most {MOST_REFERENCES} items; split the chain"
            )));
        }
        let trace = |(index, reference)| {
            let trace = locate(reference).and_then(|it| Trace::of(&it, sight));
            trace.map_err(|error| error.at(format_args!("`references[{index}]`")))
        };
        self.references.0.iter().enumerate().map(trace).collect()
    }

    fn chain(&self, sight: &Sight, cx: Context<'_>) -> Result<Chain> {
        let traces = self.traces(sight, |it| cx.locate(it))?;
        Chain::measure(&traces, self.at, self.angle)
    }
}

impl HasHeights for DimensionChain {
    fn heights(&self, _: Context<'_>) -> Option<Heights> {
        Some(Heights::NOWHERE)
    }
}

impl Element for DimensionChain {
    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn HasHeights>(|it| it);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let chain = self.chain(&super::sight(self.view, cx)?, cx)?;
        Ok(Description::default().quantity("length", chain.length(), Unit::Length))
    }

    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol {
        let is_shown = sight.view == Some(self.view.id());
        let chain = is_shown.then(|| self.chain(sight, cx).ok()).flatten();
        let figures = chain.map(|it| it.figures(self.units.unwrap_or_default(), sight));
        Symbol::new(figures.into_iter().flatten()).on_layer("A-ANNO-DIMS")
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        let chain = super::sight(self.view, cx).and_then(|it| self.chain(&it, cx));
        super::grips(self.view, cx, chain.map(|it| it.middle()))
    }

    fn drag(&mut self, _: usize, to: Pick, cx: Context<'_>) {
        self.at = super::dragged(self.view, cx, to).unwrap_or(self.at);
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        self.at = motion.apply(self.at);
        self.angle = self.angle.map(|it| (it + motion.angle_deg()) % 360.0);
    }
}

#[cfg(test)]
mod tests {
    use super::DimensionUnits::*;

    #[test]
    fn lengths_are_written_as_on_drawings() {
        assert_eq!(Millimetres.text(4.2499999), "4250");
        assert_eq!(
            [4.25, 4.0, 0.115].map(|it| Metres.text(it)),
            ["4.25", "4.00", "0.115"]
        );
        assert_eq!(Feet.text(3.1877), "10' 5 1/2\"");
    }
}
