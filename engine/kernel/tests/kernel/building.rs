//! Sharing, counting and batches.

use std::sync::Arc;

use corbel_kernel::{GeometryError, Kernel};

use crate::solids::{cuboid, wall};

/// Its hits, and its builds by the prism path and by OpenCascade.
fn counts(kernel: &Kernel) -> [u64; 3] {
    let stats = kernel.stats();
    [stats.hits, stats.prism_builds, stats.occt_builds]
}

#[test]
fn equal_recipes_share_one_solid() {
    let kernel = Kernel::default();
    let (first, second) = (
        kernel.build(&wall()).unwrap(),
        kernel.build(&wall()).unwrap(),
    );
    assert!(Arc::ptr_eq(&first, &second));
    assert_eq!(first.key(), wall().key());
    assert_eq!(counts(&kernel), [1, 1, 0]);
}

#[test]
fn a_batch_keeps_its_order_and_builds_each_recipe_once() {
    let column = crate::modellers::column();
    let bad = cuboid([0.0; 3], [f64::NAN; 3]);
    let kernel = Kernel::default();
    kernel.build(&wall()).unwrap();

    let results = kernel.build_all(&[column.clone(), bad.clone(), wall(), column.clone(), bad]);
    let keys: Vec<_> = results
        .into_iter()
        .map(|result| result.map(|solid| solid.key()))
        .collect();
    let refused = || Err(GeometryError::OutOfRange);
    assert_eq!(
        keys,
        [
            Ok(column.key()),
            refused(),
            Ok(wall().key()),
            Ok(column.key()),
            refused()
        ]
    );
    assert_eq!(counts(&kernel), [2, 1, 1]);
}
