//! The projects that come with the editor.

/// A script that makes a project to look around in.
#[derive(Debug, PartialEq)]
pub(crate) struct Sample {
    pub name: &'static str,
    pub about: &'static str,
    pub script: &'static str,
}

pub(crate) const SAMPLES: &[Sample] = &[
    Sample {
        name: "House",
        about: "Two storeys, with rooms and sheets",
        script: include_str!("../../../../examples/house.jsonl"),
    },
    Sample {
        name: "Tower",
        about: "Generated from six parameters",
        script: include_str!("../../../../examples/tower.jsonl"),
    },
    Sample {
        name: "Fountain",
        about: "Free-form solids from sketches",
        script: include_str!("../../../../examples/fountain.jsonl"),
    },
];
