//! Where records are read from.
//!
//! A yrs document keeps a trace of every edit, so loading it costs the whole history. A file that
//! has a listing opens from that, and the replica is loaded when something first needs it.

use std::{
    mem,
    sync::{Arc, Mutex, OnceLock, PoisonError},
    thread::{self, JoinHandle},
};

use super::{Replica, fresh_client, listing};
use crate::{
    Id, Record, Result, Schemas,
    store::{Listing, Store},
};

type Loading = JoinHandle<Result<Replica>>;

#[derive(Default)]
pub(super) struct Contents {
    /// Empty once the replica may have changed.
    listing: Listing,
    replica: OnceLock<Replica>,
    loading: Mutex<Option<Loading>>,
    /// Whether the file's listing was found intact, or has been written since.
    listing_is_trusted: bool,
}

impl Contents {
    /// The contents as of the store's last step, and that step.
    pub(super) fn open(store: &Store) -> Result<(Self, i64)> {
        let mut contents = Self::default();
        if let Some((listing, step)) = store.listing() {
            (contents.listing, contents.listing_is_trusted) = (listing, true);
            // Another program may have added steps since the store opened.
            store.follow_file().ok();
            return Ok((contents, step));
        }
        store.verify_end()?;
        let step = store.follow_file()?;
        contents.replica(store, step)?;
        // A log with no listing is short, or has just been read whole.
        store.keep_private_copy();
        Ok((contents, step))
    }

    /// Whether the file's listing can be built on. The caller will otherwise replace it.
    pub(super) fn trust_listing(&mut self) -> bool {
        mem::replace(&mut self.listing_is_trusted, true)
    }

    /// The replica, if something has needed it yet.
    pub(super) fn loaded(&self) -> Option<&Replica> {
        self.replica.get()
    }

    pub(super) fn ids(&self) -> Vec<Id> {
        match self.replica.get() {
            Some(replica) => replica.ids(),
            None => self.listing.ids().to_vec(),
        }
    }

    pub(super) fn record(&self, id: Id, schemas: &Schemas) -> Option<Result<Record>> {
        match self.replica.get() {
            Some(replica) => replica.record(id, schemas),
            None => Some(listing::record(self.listing.row(id)?, schemas)),
        }
    }

    pub(super) fn load_in_background(&self, store: &Arc<Store>, step: i64) {
        let mut loading = self.loading.lock().unwrap_or_else(PoisonError::into_inner);
        if self.replica.get().is_none() && loading.is_none() {
            let store = Arc::clone(store);
            let load = move || {
                store.keep_private_copy();
                Replica::load(fresh_client(), &store, step)
            };
            *loading = thread::Builder::new().spawn(load).ok();
        }
    }

    /// `step` is the one that the contents were opened at, if the replica is yet to be loaded.
    pub(super) fn replica(&self, store: &Store, step: i64) -> Result<&Replica> {
        if let Some(replica) = self.replica.get() {
            return Ok(replica);
        }
        let replica = self.load(store, step)?;
        Ok(self.replica.get_or_init(|| replica))
    }

    pub(super) fn replica_mut(&mut self, store: &Store, step: i64) -> Result<&mut Replica> {
        // The listing makes room for the replica, and is read again if there turns out to be none.
        let was_listed = !mem::take(&mut self.listing).ids().is_empty();
        if let Err(error) = self.replica(store, step) {
            let listed = was_listed.then(|| store.listing()).flatten();
            self.listing = listed.map(|(listing, _)| listing).unwrap_or_default();
            return Err(error);
        }
        Ok(self.replica.get_mut().expect("it has just been loaded"))
    }

    /// Starts again from the log.
    pub(super) fn reload(&mut self, client: u32, store: &Store, step: i64) -> Result<()> {
        self.replica = Replica::load(client, store, step)?.into();
        (self.listing, self.loading) = Default::default();
        Ok(())
    }

    fn load(&self, store: &Store, step: i64) -> Result<Replica> {
        let loading = (self.loading.lock().unwrap_or_else(PoisonError::into_inner)).take();
        match loading.map(JoinHandle::join) {
            Some(Ok(loaded)) => loaded,
            _ => Replica::load(fresh_client(), store, step),
        }
    }
}
