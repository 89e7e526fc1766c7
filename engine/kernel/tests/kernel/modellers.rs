//! A kernel asks the modeller that it is handed.

use std::f64::consts::PI;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use corbel_kernel::modeller::{NoModeller, default_modeller};
use corbel_kernel::{Evaluator, GeometryError, Kernel, Modeller, Profile, Recipe, Solid};
use glam::DVec2;

use crate::inspect::assert_close;
use crate::solids::wall;

/// A recipe that needs OpenCascade, with a volume of pi.
pub(crate) fn column() -> Recipe {
    let half = Profile::polygon([DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y]);
    Recipe::revolution(half, [DVec2::ZERO, DVec2::Y], 360.0)
}

struct Scripted<F>(F);

impl<F: Fn(&Recipe) -> Result<Solid, GeometryError> + Send + Sync> Modeller for Scripted<F> {
    fn build(&self, recipe: &Recipe) -> Result<Solid, GeometryError> {
        self.0(recipe)
    }
}

fn kernel_with(
    build: impl Fn(&Recipe) -> Result<Solid, GeometryError> + Send + Sync + 'static,
) -> Kernel {
    Kernel::with_modeller(Evaluator::Auto, Arc::new(Scripted(build)))
}

#[test]
fn a_solid_is_cached_and_a_failure_is_not() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let kernel = kernel_with(|recipe| match CALLS.fetch_add(1, Ordering::Relaxed) {
        0 => NoModeller.build(recipe),
        _ => default_modeller().build(recipe),
    });
    assert!(kernel.build(&column()).is_err());
    for _ in 0..2 {
        assert_close(kernel.build(&column()).unwrap().volume(), PI);
    }
    assert_eq!(CALLS.load(Ordering::Relaxed), 2);
}

#[test]
fn without_a_modeller_prisms_are_built_and_the_rest_is_refused() {
    let kernel = Kernel::with_modeller(Evaluator::Auto, Arc::new(NoModeller));
    assert_close(kernel.build(&wall()).unwrap().volume(), 3.0);
    let error = kernel.build(&column()).unwrap_err();
    assert!(matches!(error, GeometryError::Unavailable { .. }));
    assert!(error.to_string().contains("needs OpenCascade"), "{error}");
}

#[test]
fn the_solid_of_another_recipe_is_not_taken() {
    let kernel = kernel_with(|_| default_modeller().build(&wall()));
    let error = kernel.build(&column()).unwrap_err();
    assert!(error.to_string().contains("another recipe"), "{error}");
}

const _: () = {
    const fn crosses_threads_and_panics<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    crosses_threads_and_panics::<Kernel>();
};
