use bevy_ecs::component::{Component, Immutable};
use corbel_model::{Param, Params, Result, Value};

/// A kind's parameters as a struct, which is also its component. Derive it.
///
/// `#[contract(kind = "...")]` names the kind. Each field is a [`Parameter`](super::Parameter)
/// whose doc comment is its help text, refined by `#[param(...)]`:
///
/// | Key | Sets | Default |
/// |---|---|---|
/// | `name = "type"` | its name in scripts | the field's |
/// | `unit = Unit::Angle` | what its numbers measure | `Unit::Length` |
/// | `range = Range::OFFSET` | their range | `Range::SIZE` |
/// | `relationship = Relationship::ON_LEVEL` | what its links mean | `CONNECTED_TO` |
/// | `offering = dyn Host` | a [facet](crate::facet) by which its links may lead to other kinds too | none |
/// | `slots = ["frame", "glass"]` | the keys of its [`Slots`](super::Slots) | none |
///
/// These keys say how a panel [presents](corbel_model::Presentation) it, and change nothing else:
///
/// | Key | Says |
/// |---|---|
/// | `label = "Wall"` | what people call it |
/// | `common`, `advanced` or `hidden` | whether it is in sight, folded away or left out |
/// | `default = 0.9` | the value that the kind takes while it is unset |
/// | `unset = "Not attached"` | what leaving it unset means, where no value says that |
/// | `only_with = ["start"]` | that it applies only while one of these is set |
/// | `overruled_by = ["top_level"]` | that these decide its value while one is set |
/// | `faces = ["Outside", "Inside"]` | where a list of layers starts and ends |
///
/// A link with `Relationship::INSTANCE_OF` leads to the element's type. An `Option` named like a
/// parameter of that type overrides it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the parameters of a kind",
    note = "add `#[derive(Contract, Clone, PartialEq)]` and `#[contract(kind = \"...\")]`"
)]
pub trait Contract: Component<Mutability = Immutable> + Clone + PartialEq {
    /// The kind's name in scripts and files.
    const KIND: &'static str;

    /// Describes the fields.
    fn params() -> Vec<Param>;

    /// Reads values that conform to [`params`](Self::params).
    fn read(params: &Params) -> Result<Self>;

    /// Each field's name and value, in a fixed order. Null means unset.
    fn write(&self) -> Vec<(&'static str, Value)>;
}

/// What the derived code calls. It is no part of the stable interface.
#[expect(missing_docs)]
pub mod derive_support {
    pub use bevy_ecs::component::{Component, Immutable, StorageType};
    use corbel_model::Error;
    pub use corbel_model::{Param, Params, Prominence, Result, Value, ValueType};

    pub use super::{
        super::{Facet, Parameter},
        Contract,
    };
    pub use crate::operation::Fields;

    pub fn declare<T: Parameter>(
        name: &'static str,
        help: &'static str,
        refine: fn(ValueType) -> ValueType,
    ) -> Param {
        let param = Param::new(name, help, refine(T::value_type()));
        match T::read(&Value::Null) {
            Some(_) => param.optional(),
            None => param,
        }
    }

    pub fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
        fields
            .into_iter()
            .filter(|(_, value)| !value.is_null())
            .collect()
    }

    pub fn read<T: Parameter>(params: &Params, name: &str) -> Result<T> {
        let value = params.get(name).unwrap_or(&Value::Null);
        T::read(value).ok_or_else(|| {
            let start: String = value.to_string().chars().take(80).collect();
            Error::invalid(format!("`{name}` is damaged or malformed: {start}"))
        })
    }
}
