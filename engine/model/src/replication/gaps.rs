//! Steps that follow a lost one: finding them, and letting them apply by putting blanks where its
//! items were.

use std::collections::BTreeMap;

use super::{Holdings, ItemId, Update, update::blank};
use crate::{Result, store::Store};

impl Holdings {
    /// Whether an update is well formed, and the copy has all that it builds on.
    pub(crate) fn can_take(&self, update: &[u8]) -> bool {
        Update::parse(update).is_ok_and(|update| self.sift(update).1)
    }

    /// Adds the next step of a store's log, and returns what is new in it. It is an error if the
    /// earlier steps lack anything that it builds on.
    pub(crate) fn add_logged<'a>(
        &mut self,
        store: &Store,
        step: i64,
        update: &'a [u8],
    ) -> Result<Update<'a>> {
        let update = Update::parse(update).map_err(|_| store.damaged_at(step))?;
        let (new, true) = self.sift(update) else {
            return Err(store.lacks_steps_before(step));
        };
        self.add(&new);
        Ok(new)
    }

    /// Updates that stand in for what `update` needs and the copy lacks. The copy then has it all.
    pub(crate) fn bridge(&mut self, update: &[u8]) -> Result<Vec<Vec<u8>>> {
        let update = Update::parse(update)?;
        let mut ends = BTreeMap::new();
        for ItemId { client, clock } in update.items.iter().flat_map(|it| it.needs()) {
            let end: &mut u32 = ends.entry(client).or_default();
            *end = clock.saturating_add(1).max(*end);
        }
        // Of its own clients it brings all but what comes before its first item.
        ends.extend((update.items.iter().rev()).map(|it| (it.id.client, it.id.clock)));
        let mut blanks = Vec::new();
        for (client, end) in ends {
            let clock = self.clock(client);
            if clock < end {
                let blank = blank(ItemId { client, clock }, end - clock);
                self.add(&Update::parse(&blank)?);
                blanks.push(blank);
            }
        }
        self.add(&update);
        Ok(blanks)
    }
}
