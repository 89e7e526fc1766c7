//! Completes and repairs references to faces and edges.

use std::{borrow::Cow, collections::BTreeSet};

use corbel_model::{Code, Error, Id, Params, Relationship, Result, Value, ValueType, did_you_mean};

use super::draft::Draft;
use crate::ProjectRef;

impl ProjectRef<'_> {
    /// Gives the faces of a reference such as `{"of":"fillet","face":"cap.end"}` their true origins.
    /// A feature's solid has faces that its bodies made, and a role is enough if only one has it.
    #[doc(hidden)]
    pub fn complete_roles(self, reference: &mut Value) {
        let Some(Ok((map, _))) = self.feature_of(reference).map(|of| self.element_map(of)) else {
            return;
        };
        let names = map.entities().iter().flat_map(|it| it.selector().faces());
        let names =
            BTreeSet::from_iter(names.filter_map(|it| it.split('#').next()?.split_once('/')));
        let complete = |role: &mut Value| {
            let Some(text) = role.as_str() else { return };
            let bare = text.split('#').next();
            let mut origins = names.iter().filter(|it| Some(it.1) == bare).map(|it| it.0);
            if let (Some(origin), None) = (origins.next(), origins.next()) {
                *role = format!("{origin}/{text}").into();
            }
        };
        reference.get_mut("face").into_iter().for_each(complete);
        let roles = reference.get_mut("edge").and_then(Value::as_array_mut);
        roles.into_iter().flatten().for_each(complete);
    }

    fn feature_of(self, reference: &Value) -> Option<Id> {
        let of = self.find(reference["of"].as_str()?).ok()?;
        self.target(of, &Relationship::CONSUMES).map(|_| of)
    }
}

impl Draft<'_, '_> {
    /// Parameters in which each reference that is written readably has its faces' true origins.
    pub(super) fn with_origins<'p>(&mut self, params: &'p Params) -> Result<Cow<'p, Params>> {
        let is_readable = |value: &Value| value.get("of").is_some_and(Value::is_string);
        let has_any = |value: &Value| {
            is_readable(value)
                || value
                    .as_array()
                    .is_some_and(|it| it.iter().any(is_readable))
        };
        if !params.values().any(has_any) {
            return Ok(Cow::Borrowed(params));
        }
        let mut params = params.clone();
        for value in params.values_mut() {
            match value {
                Value::Array(items) => items.iter_mut().try_for_each(|it| self.find_origins(it))?,
                single => self.find_origins(single)?,
            }
        }
        Ok(Cow::Owned(params))
    }

    fn find_origins(&mut self, reference: &mut Value) -> Result<()> {
        if let Some(feature) = self.view().feature_of(reference) {
            self.settle()?;
            self.project.describe_with_sources([feature]);
            self.view().complete_roles(reference);
        }
        Ok(())
    }

    /// Unlike `set`, it leaves alone the element's other references, which may be broken too.
    pub(super) fn repair(&mut self, id: Id, name: &str, index: usize, to: &Value) -> Result<()> {
        let mut to = to.clone();
        self.find_origins(&mut to)?;
        let view = self.view();
        let mut record = view.record(id)?;
        let schema = view.schemas().of(&record)?;
        let Some(param) = schema.param(name) else {
            let hint = did_you_mean(name, schema.params().iter().map(|it| it.name));
            return Err(Error::invalid(format!(
                "it has no parameter {name:?}{hint}"
            )));
        };
        let mut single = param.clone();
        if let ValueType::Union(item) = &param.value_type {
            single.value_type = (**item).clone();
        }
        if !matches!(single.value_type, ValueType::Stref(..)) {
            return Err(Error::invalid(format!(
                "`{name}` holds no face or edge; use `set`"
            )));
        }
        single.required = true;
        single.conform(&mut to, &mut |to, target| view.resolve(to, target))?;
        match record.params.get_mut(name) {
            Some(Value::Array(items)) if index < items.len() => {
                if items.contains(&to) && items[index] != to {
                    items.remove(index);
                } else {
                    items[index] = to.clone();
                }
            }
            Some(old @ Value::String(_)) if index == 0 => *old = to.clone(),
            _ => {
                return Err(Error::invalid(format!(
                    "`{name}` has no reference with the index {index}"
                )));
            }
        }
        self.put([(id, Some(record))]);
        self.project.describe_with_sources([id]);

        let held = self.view().held_references(id);
        let new = held
            .iter()
            .find(|it| it.param == name && to == it.reference.to_string());
        if let Some(fault) = new.and_then(|it| it.fault.clone()) {
            return Err(Error::new(Code::INVALID_REFERENCE, fault));
        }
        self.authored
            .extend(held.iter().all(|it| it.fault.is_none()).then_some(id));
        Ok(())
    }
}
