//! Keeps replies small enough for an agent to read.

use corbel_scene::{Cause, DiagnosticReport};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

const REPLY_BYTES: usize = 24_000;
/// For the list that was asked for.
const PAGE_BYTES: usize = 14_000;
/// For a list that comes with it.
const ASIDE_BYTES: usize = 7_000;

/// Which part of a long list is wanted.
#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
pub(crate) struct Page {
    /// How many to skip. A reply that leaves some out gives this as `next_offset`.
    pub offset: Option<usize>,
    /// How many to give at most.
    pub limit: Option<usize>,
}

/// How much a reply may hold.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    is_limited: bool,
}

impl Budget {
    pub(crate) fn new(is_limited: bool) -> Self {
        Self { is_limited }
    }

    /// An object with a page of `items` under `key`, their `total` and any `next_offset`.
    pub(crate) fn page<T>(
        self,
        key: &str,
        items: &[T],
        page: Page,
        show: impl FnMut(&T) -> Value,
    ) -> Value {
        let offset = page.offset.unwrap_or(0);
        let wanted = (items.iter().skip(offset)).take(page.limit.unwrap_or(usize::MAX));
        let shown = self.take(PAGE_BYTES, wanted.map(show));
        let next = offset.saturating_add(shown.len());
        let mut reply = json!({"total": items.len()});
        reply[key] = shown.into();
        if next < items.len() {
            reply["next_offset"] = next.into();
        }
        reply
    }

    /// The first few items.
    pub(crate) fn side_list(self, items: impl IntoIterator<Item = Value>) -> Value {
        self.take(ASIDE_BYTES, items.into_iter()).into()
    }

    /// The first few. Where room is short, a chain is only a phrase for each cause.
    pub(crate) fn diagnostics(self, all: impl Iterator<Item = DiagnosticReport>) -> Value {
        self.side_list(all.map(|diagnostic| {
            let mut shown = json!(diagnostic);
            if self.is_limited {
                shown["chain"] = diagnostic.chain.iter().map(Cause::phrase).collect();
            }
            shown
        }))
    }

    pub(crate) fn fit_reply(self, reply: &mut Value) {
        if self.is_limited {
            fit(reply, REPLY_BYTES);
        }
    }

    fn take(self, bytes: usize, items: impl Iterator<Item = Value>) -> Vec<Value> {
        if !self.is_limited {
            return items.collect();
        }
        let mut left = bytes;
        let taken = items.map_while(|mut item| {
            left = left.checked_sub(fit(&mut item, bytes - 1) + 1)?;
            Some(item)
        });
        taken.collect()
    }
}

/// Cuts the longest lists and texts in an object until it fits, and says that it is `abridged`.
/// Returns its size.
fn fit(value: &mut Value, bytes: usize) -> usize {
    let mut most = bytes;
    loop {
        let size = value.to_string().len();
        if size <= bytes || most == 0 {
            return size.min(bytes);
        }
        most /= 2;
        let within = value
            .as_object_mut()
            .into_iter()
            .flat_map(|it| it.values_mut());
        within.for_each(|it| cut(it, most));
        if let Some(object) = value.as_object_mut() {
            object.insert("abridged".into(), true.into());
        }
    }
}

fn cut(value: &mut Value, most: usize) {
    // Ids, marks, points and the fields of a record stay whole.
    const SHORTEST_TEXT: usize = 256;
    const FEWEST_ITEMS: usize = 3;
    const FEWEST_MEMBERS: usize = 12;
    match value {
        Value::String(text) => text.truncate(text.floor_char_boundary(most.max(SHORTEST_TEXT))),
        Value::Array(items) => {
            items.truncate(most.max(FEWEST_ITEMS));
            items.iter_mut().for_each(|it| cut(it, most));
        }
        Value::Object(members) => {
            let mut places = 0..;
            members.retain(|_, _| places.next() < Some(most.max(FEWEST_MEMBERS)));
            members.values_mut().for_each(|it| cut(it, most));
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_give_every_item_once_however_large_each_is() {
        let (sizes, mut seen) = ([3, 50_000, 0, 900, 900, 900, 7], Vec::new());
        let show = |&size: &usize| json!({"size": size, "list": vec!["壁壁壁"; size]});
        let mut page = Page::default();
        loop {
            let reply = Budget::new(true).page("items", &sizes, page, show);
            assert!(reply.to_string().len() < PAGE_BYTES + 100);
            for item in reply["items"].as_array().unwrap() {
                assert_eq!(item["abridged"] == true, item["size"] == 50_000);
                seen.push(item["size"].as_u64().unwrap() as usize);
            }
            match reply["next_offset"].as_u64() {
                Some(next) => page.offset = Some(next as usize),
                None => break assert_eq!(seen, sizes),
            }
        }
    }
}
