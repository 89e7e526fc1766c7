//! How an imported door opens.

use corbel_scene::Parameter;
use serde_json::{Value, json};

use crate::{door_operation, import::properties::Properties};

/// The parameters of a door's type and of the door itself. Its `OperationType` stays among its
/// properties only if it says more than they do.
pub(super) fn params(properties: &mut Properties) -> [Value; 2] {
    let Some(word) = properties.attribute(door_operation::ATTRIBUTE) else {
        return [json!({}), json!({})];
    };
    let params = [
        json!({"operation": door_operation::operation(word).write()}),
        json!({"mirrored": door_operation::is_right_handed(word).then_some(true)}),
    ];
    if door_operation::is_plain(word) {
        properties.take_attribute(door_operation::ATTRIBUTE);
    }
    params
}
