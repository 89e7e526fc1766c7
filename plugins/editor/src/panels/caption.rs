//! What an element is called beside the pointer, atop its menu and in the list.

use corbel_model::{Id, Schema, ValueType};
use corbel_scene::{Identity, ProjectRef};

use crate::wording::{self, name_of};

pub(crate) struct Caption {
    /// Such as "Door".
    pub kind: String,
    /// Its number and its name, as far as it has them: "101 Kitchen".
    pub own: Option<String>,
    pub type_name: Option<String>,
}

impl Caption {
    pub(crate) fn of(project: ProjectRef<'_>, element: Id) -> Self {
        let id = project.stands_for(element);
        let type_name = project.type_of(id).map(|it| name_of(project, it));
        Self {
            kind: wording::title(project.kind(id).unwrap_or_default()),
            own: own_name(project, id, type_name.as_deref()),
            type_name,
        }
    }

    /// Such as "Door D01" or "Room 101 Kitchen".
    pub(crate) fn title(&self) -> String {
        match &self.own {
            Some(own) if own.starts_with(&self.kind) => own.clone(),
            Some(own) => format!("{} {own}", self.kind),
            None => self.kind.clone(),
        }
    }
}

fn own_name(project: ProjectRef<'_>, id: Id, type_name: Option<&str>) -> Option<String> {
    if project.get::<corbel_drawings::View>(id).is_some() {
        return Some(name_of(project, id));
    }
    let identity = project.get::<Identity>(id)?;
    // Other programs name an element after its type, as in "Basic Wall:Brick 200:138062".
    let repeats_type =
        |name: &str| name.contains(':') && type_name.is_some_and(|it| name.contains(it));
    let name = identity.name.as_deref().filter(|it| !repeats_type(it));
    let number = number(project, id).or_else(|| identity.mark.as_deref().map(String::from));
    let text = name.is_none().then(|| text(project, id)).flatten();
    let name = name.or(text.as_deref());
    let words = Vec::from_iter(
        number
            .as_deref()
            .filter(|&it| Some(it) != name)
            .into_iter()
            .chain(name),
    );
    (!words.is_empty()).then(|| words.join(" ").replace(char::is_control, " "))
}

/// The first line of a text that its kind cannot do without, such as what a note says.
fn text(project: ProjectRef<'_>, id: Id) -> Option<String> {
    let params = project.schemas().get(project.kind(id)?)?.params();
    let param = (params.iter()).find(|it| it.required && it.value_type == ValueType::Text)?;
    let record = project.record(id).ok()?;
    Some(
        record
            .params
            .get(param.name)?
            .as_str()?
            .lines()
            .next()?
            .into(),
    )
}

/// The value of a parameter called `number`, which a grid line calls its `label`.
fn number(project: ProjectRef<'_>, id: Id) -> Option<String> {
    if let Some(label) = project.snaps(id).iter().find_map(|it| it.label()) {
        return Some(label.into());
    }
    let param = project
        .schemas()
        .get(project.kind(id)?)?
        .param(Schema::NUMBER)?;
    let record = project.record(id).ok()?;
    Some(record.params.get(param.name)?.as_str()?.into())
}
