//! Reads a command's own fields by the rules of a parameter, so that they may have units too.

use corbel_model::{Error, Param, Range, Result, Unit, Value, ValueType};
use glam::DVec2;

use super::Command;
use crate::Parameter;

impl Command {
    /// Reads a field that is a point or a shift in plan.
    pub(super) fn point(name: &'static str, value: &Value) -> Result<DVec2> {
        argument(name, DVec2::value_type(), value)
    }

    pub(super) fn optional_point(name: &'static str, value: &Value) -> Result<Option<DVec2>> {
        argument(name, DVec2::value_type(), value)
    }

    pub(super) fn degrees(value: &Value) -> Result<f64> {
        let angle = ValueType::Number(Unit::Angle, Range::OFFSET);
        argument("degrees", angle, value)
    }
}

fn argument<T: Parameter>(name: &'static str, value_type: ValueType, value: &Value) -> Result<T> {
    let mut value = value.clone();
    let mut param = Param::new(name, "", value_type);
    param.required = T::read(&Value::Null).is_none();
    param.conform(&mut value, &mut |_, _| Ok(()))?;
    T::read(&value).ok_or_else(|| Error::invalid(format!("`{name}` cannot be {value}")))
}
