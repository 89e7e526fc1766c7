//! Kinds that are defined by data alone: each entry of `catalogue.json` becomes one.
//!
//! ```sh
//! cargo run --example catalogue -- new yard.corbel --sample
//! cargo run --example catalogue -- yard.corbel    # the Catalogue menu has a tool for each
//! ```

use std::collections::BTreeMap;

use corbel::{
    model::{Param, Schema},
    prelude::*,
    scene::{
        AddKind, Instance, Kind,
        facet::{Edit, Editable, MapsToIfc, Rank, Yields},
    },
};
use serde::Deserialize;

/// One entry of the catalogue. Names last as long as the program, so they borrow from its text.
#[derive(Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
struct Product {
    kind: &'static str,
    title: &'static str,
    ifc: &'static str,
    /// The kind that it gives way to where the two overlap.
    yields_to: Option<&'static str>,
    /// Its own parameters, each with its default.
    sizes: BTreeMap<&'static str, f64>,
    blocks: Vec<Block>,
}

#[derive(Deserialize, PartialEq)]
struct Block {
    from: [Length; 3],
    to: [Length; 3],
}

#[derive(Deserialize, PartialEq)]
#[serde(untagged)]
enum Length {
    Metres(f64),
    Size(String),
}

struct ProductKind {
    product: &'static Product,
    tool: &'static Tool,
}

impl Kind for ProductKind {
    fn schema(&self) -> Schema {
        let level = Link::<Level>::value_type().with_relationship(&Relationship::ON_LEVEL);
        let mut params = vec![
            Param::new("level", "The level it stands on.", level),
            Param::new("at", "Where its corner is.", DVec2::value_type()),
        ];
        let size = |name| Param::new(name, "One of its sizes.", f64::value_type()).optional();
        params.extend(self.product.sizes.keys().copied().map(size));
        Schema::new(self.product.kind, params, &[])
    }

    fn read(&self, params: &Params) -> Result<Box<dyn Instance>> {
        let place = || {
            Some((
                Link::read(params.get("level")?)?,
                DVec2::read(params.get("at")?)?,
            ))
        };
        let (level, at) = place().ok_or_else(|| Error::invalid("it needs `level` and `at`"))?;
        let mut sizes = self.product.sizes.clone();
        for (name, size) in &mut sizes {
            *size = params.get(*name).and_then(Value::as_f64).unwrap_or(*size);
        }
        let product = self.product;
        Ok(Box::new(Item {
            product,
            level,
            at,
            sizes,
        }))
    }

    fn facets(&self) -> Facets {
        Facets::of::<Item>(|facets| {
            facets.offer::<dyn Editable>(|item| item);
            facets.offer::<dyn MapsToIfc>(|item| item);
            facets.offer::<dyn Yields>(|item| item);
        })
    }

    fn tools(&self) -> &'static [Tool] {
        std::slice::from_ref(self.tool)
    }
}

/// One element, of any kind in the catalogue.
#[derive(PartialEq)]
struct Item {
    product: &'static Product,
    level: Link<Level>,
    at: DVec2,
    sizes: BTreeMap<&'static str, f64>,
}

impl Item {
    fn corner(&self, [x, y, z]: &[Length; 3]) -> Result<DVec3> {
        let metres = |length: &Length| match length {
            Length::Metres(metres) => Ok(*metres),
            Length::Size(name) => (self.sizes.get(name.as_str()).copied())
                .ok_or_else(|| Error::invalid(format!("its catalogue has no size {name:?}"))),
        };
        Ok(dvec3(metres(x)?, metres(y)?, metres(z)?))
    }
}

impl Instance for Item {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let origin = self.at.extend(cx.get(self.level)?.elevation);
        let block = |it: &Block| Ok(Recipe::cuboid(self.corner(&it.from)?, self.corner(&it.to)?));
        let blocks: Result<Vec<_>> = self.product.blocks.iter().map(block).collect();
        let body = Part::new("body", Recipe::union(blocks?));
        let description = Description::at(DAffine3::from_translation(origin));
        Ok(description.part(body).snap(Snap::point(origin)))
    }
}

impl Editable for Item {
    fn edit(&self, edit: Edit<'_>, _: Context<'_>) -> Vec<(&'static str, Value)> {
        match edit {
            Edit::Transform(motion) => vec![("at", motion.apply(self.at).write())],
            _ => Vec::new(),
        }
    }
}

impl MapsToIfc for Item {
    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new(self.product.ifc))
    }
}

impl Yields for Item {
    fn rank(&self, _: Context<'_>) -> Option<Rank> {
        Some(Rank::new(self.product.yields_to?, [f64::MIN]))
    }
}

fn place(placement: &Placement<'_>) -> Result<Command> {
    Ok(placement.create_own()?.with("at", placement.value(0)))
}

/// Registers a kind for each entry of a catalogue.
pub fn add_catalogue(app: &mut App, text: &'static str) -> Result<()> {
    const STEPS: &[Step] = &[Step::point("Click where its corner goes")];
    let products: Vec<Product> =
        serde_json::from_str(text).map_err(|cause| Error::invalid(cause.to_string()))?;
    for product in &*products.leak() {
        let tool = Box::leak(
            Tool::new(product.title, STEPS, place)
                .in_menu("Catalogue")
                .into(),
        );
        app.add_kind(Box::new(ProductKind { product, tool }))?;
    }
    Ok(())
}

fn main() -> std::process::ExitCode {
    corbel::cli::run(|app| {
        if let Err(cause) = add_catalogue(app, include_str!("catalogue.json")) {
            eprintln!("The catalogue cannot be used: {cause}");
        }
    })
}
