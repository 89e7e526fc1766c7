//! Bytes become a checked asset.

use std::sync::Mutex;

use bevy::{
    asset::{AssetLoader, LoadContext, io::Reader},
    prelude::*,
};
use corbel_model::{Document, Error, Result};

pub(crate) fn plugin(app: &mut App) {
    app.init_asset::<BuildingAsset>()
        .register_asset_loader(Loader);
}

/// The contents of a `.corbel` file. A [`Building`](crate::Building) starts as a copy of them.
#[derive(Asset, TypePath)]
pub struct BuildingAsset {
    bytes: Box<[u8]>,
    /// Checking the bytes reads them, off the main thread. The first building gets the result.
    first: Mutex<Option<Document>>,
}

impl BuildingAsset {
    /// Refuses bytes that are not a whole project, or are from a later version of Corbel.
    pub fn from_bytes(bytes: impl Into<Box<[u8]>>) -> Result<Self> {
        let bytes = bytes.into();
        let first = Some(Document::from_bytes(&bytes)?).into();
        Ok(Self { bytes, first })
    }

    /// A copy of the project that shares nothing with any other.
    pub(crate) fn document(&self) -> Result<Document> {
        let first = self.first.lock().ok().and_then(|mut first| first.take());
        let mut document = first.map_or_else(|| Document::from_bytes(&self.bytes), Ok)?;
        // A player's undo must not take back the architect's work.
        document.forget_undo()?;
        Ok(document)
    }
}

#[derive(TypePath)]
struct Loader;

impl AssetLoader for Loader {
    type Asset = BuildingAsset;
    type Settings = ();
    type Error = Error;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<BuildingAsset> {
        let mut bytes = Vec::new();
        let read = reader.read_to_end(&mut bytes).await;
        read.map_err(|cause| Error::io("read", context.path().path(), &cause))?;
        BuildingAsset::from_bytes(bytes)
    }

    fn extensions(&self) -> &[&str] {
        &["corbel"]
    }
}
