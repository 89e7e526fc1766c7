use corbel_model::{Range, Result, Unit};
use corbel_scene::{Appearance, Context, Contract, Description, Element, Hatch, SurfacePattern};

/// What a part is made of. Types name one for each of their slots.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "material")]
#[non_exhaustive]
pub struct Material {
    /// Its colour.
    #[param(label = "Colour")]
    pub color: [f64; 3],
    /// From 0, invisible, to 1, opaque, which is the default.
    #[param(unit = Unit::Ratio, range = Range::FRACTION, default = 1.0)]
    pub opacity: Option<f64>,
    /// Whether faces show from behind too. By default they do not.
    #[param(advanced)]
    pub double_sided: Option<bool>,
    /// Whether edges are drawn as lines. By default they are.
    #[param(label = "Draw edges", advanced, default = true)]
    pub stroke: Option<bool>,
    /// How drawings fill it where they cut it. By default, as its name suggests, or else solid.
    #[param(label = "Cut fill", unset = "By its name")]
    pub hatch: Option<Hatch>,
    /// What its surface shows in a textured picture. By default, as its name suggests, or else none.
    #[param(unset = "By its name")]
    pub pattern: Option<SurfacePattern>,
    /// The height of a course, or the width of a board or tile. By default, the pattern's usual one.
    #[param(range = Range::new(0.005, 20.0), unset = "The usual one")]
    pub pattern_size: Option<f64>,
}

impl Element for Material {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let color = self.color.map(|channel| channel as f32);
        let mut appearance = Appearance::new(color, self.opacity.unwrap_or(1.0) as f32);
        appearance.double_sided = self.double_sided.unwrap_or(appearance.double_sided);
        appearance.stroke = self.stroke.unwrap_or(appearance.stroke);
        appearance.hatch = self.hatch;
        appearance.pattern = self.pattern;
        appearance.pattern_size = self.pattern_size.map(|size| size as f32);
        Ok(Description::default().appearance(appearance))
    }
}
