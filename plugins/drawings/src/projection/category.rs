//! The layer and the weight that go with an element's IFC class.

use std::borrow::Cow;

use corbel_model::Id;
use corbel_scene::ProjectRef;

use crate::class;

/// How prominent an element is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Weight {
    /// The fabric of the building: filled and heavily outlined where cut.
    Fabric,
    /// The same, and it covers what is flush with its top, such as the walls beneath.
    Slab,
    /// Too slender for a heavy outline.
    Member,
    /// Drawn finely, and not filled.
    Fitting,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Category {
    pub layer: Cow<'static, str>,
    pub weight: Weight,
}

const WALLS: &str = "A-WALL";
/// For what came from a file with a class that is not listed.
const IMPORTED: Category = Category {
    layer: Cow::Borrowed("A-GENM"),
    weight: Weight::Fitting,
};

/// The starts of classes' names. The first that matches counts.
const CLASSES: &[(&str, &str, Weight)] = &[
    ("IfcWall", WALLS, Weight::Fabric),
    ("IfcSlab", "A-FLOR", Weight::Slab),
    ("IfcRoof", "A-ROOF", Weight::Fabric),
    ("IfcChimney", WALLS, Weight::Fabric),
    ("IfcCovering", "A-FLOR-FINI", Weight::Slab),
    ("IfcColumn", "S-COLS", Weight::Fabric),
    ("IfcBeam", "S-BEAM", Weight::Fabric),
    ("IfcFooting", "S-FNDN", Weight::Fabric),
    ("IfcPile", "S-FNDN", Weight::Fabric),
    ("IfcMember", "S-BEAM", Weight::Member),
    ("IfcStair", "A-FLOR-STRS", Weight::Member),
    ("IfcRamp", "A-FLOR-STRS", Weight::Member),
    ("IfcRailing", "A-FLOR-HRAL", Weight::Fitting),
    ("IfcDoor", "A-DOOR", Weight::Fitting),
    ("IfcWindow", "A-GLAZ", Weight::Fitting),
    ("IfcCurtainWall", "A-GLAZ", Weight::Fitting),
    ("IfcPlate", "A-GLAZ", Weight::Fitting),
    ("IfcFurni", "I-FURN", Weight::Fitting),
    ("IfcSystemFurni", "I-FURN", Weight::Fitting),
    ("IfcSanitary", "P-FIXT", Weight::Fitting),
    ("IfcFlow", "A-EQPM", Weight::Fitting),
    ("IfcSpace", "A-AREA-IDEN", Weight::Fitting),
    ("IfcSite", "C-TOPO", Weight::Member),
    ("IfcGeographic", "C-TOPO", Weight::Member),
];

pub(crate) fn is_wall(project: ProjectRef<'_>, id: Id) -> bool {
    Category::of(project, id).layer == WALLS
}

impl Category {
    pub(super) fn of(project: ProjectRef<'_>, id: Id) -> Self {
        let class = class::of(project, id);
        (class.as_deref().and_then(Self::of_class)).unwrap_or_else(|| {
            match class.is_some() && class::stated(project, id).is_none() {
                true => IMPORTED,
                false => Self::of_kind(project.kind(project.stands_for(id)).unwrap_or_default()),
            }
        })
    }

    fn of_class(class: &str) -> Option<Self> {
        let &(_, layer, weight) = CLASSES.iter().find(|it| class.starts_with(it.0))?;
        let layer = layer.into();
        Some(Self { layer, weight })
    }

    fn of_kind(kind: &str) -> Self {
        let word = kind.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
        Self {
            layer: format!("A-{}", word.to_uppercase()).into(),
            weight: Weight::Fabric,
        }
    }
}
