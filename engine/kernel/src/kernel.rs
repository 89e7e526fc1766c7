use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::cache::Cache;
use crate::modeller::{self, Modeller};
use crate::tree::Tree;
use crate::{Geometry, GeometryError, Recipe, Solid, boolean, carve, prism};

/// How a [`Kernel`] turns recipes into solids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Evaluator {
    /// Rust for booleans of extrusions and slabs, and otherwise OpenCascade.
    #[default]
    Auto,
    /// OpenCascade for everything.
    Occt,
}

/// Where a kernel's solids have come from. Failed builds are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct KernelStats {
    /// Requests answered with a solid that was already built.
    pub hits: u64,
    /// Solids built in Rust.
    pub prism_builds: u64,
    /// Solids built by the [`Modeller`], which is OpenCascade by default.
    pub occt_builds: u64,
    /// Solids taken from a file's cache.
    pub restored: u64,
}

/// Builds recipes, and gives equal recipes the same solid.
///
/// A solid stays cached while anyone holds its [`Arc`], and for a while after, for undo's sake.
/// Errors are never cached.
pub struct Kernel {
    evaluator: Evaluator,
    /// The kernel stores nothing of a build that panics, so it stays sound whatever the modeller does.
    modeller: AssertUnwindSafe<Arc<dyn Modeller>>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    cache: Cache,
    stats: KernelStats,
}

/// A new solid, by the path that it took.
enum Built {
    Prism(Solid),
    Occt(Solid),
    Restored(Solid),
}

type Outcome<T> = Result<T, GeometryError>;

impl Kernel {
    /// A kernel with an empty cache, and the [default modeller](modeller::default_modeller).
    pub fn new(evaluator: Evaluator) -> Self {
        Self::with_modeller(evaluator, modeller::default_modeller())
    }

    /// A kernel with an empty cache, which asks `modeller` for every solid that needs OpenCascade.
    /// See [`Modeller`] for an example.
    pub fn with_modeller(evaluator: Evaluator, modeller: Arc<dyn Modeller>) -> Self {
        Self {
            evaluator,
            modeller: AssertUnwindSafe(modeller),
            state: Mutex::default(),
        }
    }

    /// The evaluator that it was made with.
    pub fn evaluator(&self) -> Evaluator {
        self.evaluator
    }

    /// The modeller that it was made with, which other kernels may share.
    pub fn modeller(&self) -> &Arc<dyn Modeller> {
        &self.modeller
    }

    /// What it has done so far.
    pub fn stats(&self) -> KernelStats {
        self.state().stats
    }

    /// The solid that `recipe` describes.
    pub fn build(&self, recipe: &Recipe) -> Result<Arc<Solid>, GeometryError> {
        self.build_one(recipe, |recipe| self.evaluate(recipe))
    }

    /// The solid of each recipe, in order, evaluating each distinct one once and in parallel.
    ///
    /// Neither the results nor the [`stats`](Self::stats) depend on the timing of threads.
    pub fn build_all(&self, recipes: &[Recipe]) -> Vec<Result<Arc<Solid>, GeometryError>> {
        let built = self.build_each(recipes, |recipe| Some(self.evaluate(recipe)));
        built.into_iter().flatten().collect()
    }

    /// Like [`build_all`](Self::build_all), with `None` for each solid that would need OpenCascade.
    #[doc(hidden)]
    pub fn build_all_quickly(
        &self,
        recipes: &[Recipe],
    ) -> Vec<Option<Result<Arc<Solid>, GeometryError>>> {
        self.build_each(recipes, |recipe| self.evaluate_quickly(recipe).transpose())
    }

    /// Like [`build_all`](Self::build_all), for recipes that
    /// [`build_all_quickly`](Self::build_all_quickly) has declined. They go straight to OpenCascade.
    #[doc(hidden)]
    pub fn build_all_slowly(&self, recipes: &[Recipe]) -> Vec<Result<Arc<Solid>, GeometryError>> {
        let built = self.build_each(recipes, |recipe| Some(self.evaluate_slowly(recipe)));
        built.into_iter().flatten().collect()
    }

    /// The same, for one.
    #[doc(hidden)]
    pub fn build_slowly(&self, recipe: &Recipe) -> Result<Arc<Solid>, GeometryError> {
        self.build_one(recipe, |recipe| self.evaluate_slowly(recipe))
    }

    /// How many solids it keeps.
    #[doc(hidden)]
    pub fn retained(&self) -> usize {
        self.state().cache.len()
    }

    /// Takes in the solid with this key from [`Solid::to_bytes`], unless the bytes are anything else.
    #[doc(hidden)]
    pub fn restore(&self, key: u128, bytes: &[u8]) -> Option<Arc<Solid>> {
        let known = self.state().recall(key);
        known.or_else(|| {
            let solid = Solid::from_bytes(bytes).filter(|it| it.key() == key && it.is_closed())?;
            Some(self.state().store(Built::Restored(solid)))
        })
    }

    fn build_one(
        &self,
        recipe: &Recipe,
        evaluate: impl Fn(&Recipe) -> Outcome<Built>,
    ) -> Outcome<Arc<Solid>> {
        if let Some(solid) = self.state().recall(recipe.key()) {
            return Ok(solid);
        }
        let built = evaluate(recipe)?;
        Ok(self.state().store(built))
    }

    fn build_each(
        &self,
        recipes: &[Recipe],
        evaluate: impl Fn(&Recipe) -> Option<Outcome<Built>> + Sync,
    ) -> Vec<Option<Outcome<Arc<Solid>>>> {
        let mut results: Vec<_> = {
            let mut state = self.state();
            let recalled = recipes.iter().map(|recipe| state.recall(recipe.key()));
            recalled.map(|solid| solid.map(Ok)).collect()
        };
        let mut first_use = FxHashMap::default();
        let missing = (0..recipes.len()).filter(|&index| results[index].is_none());
        let (new, repeats): (Vec<_>, Vec<_>) = missing
            .partition(|&index| *first_use.entry(recipes[index].key()).or_insert(index) == index);
        // Dear solids come in runs, as a wall's layers do, so any thread may take any one.
        let each = new.par_iter().with_max_len(1);
        let built: Vec<_> = each.map(|&it| evaluate(&recipes[it])).collect();

        let mut state = self.state();
        for (index, built) in new.into_iter().zip(built) {
            results[index] = built.map(|built| Ok(state.store(built?)));
        }
        for index in repeats {
            results[index] = results[first_use[&recipes[index].key()]].clone();
            state.stats.hits += u64::from(matches!(results[index], Some(Ok(_))));
        }
        results
    }

    fn evaluate(&self, recipe: &Recipe) -> Outcome<Built> {
        match self.evaluate_quickly(recipe)? {
            Some(built) => Ok(built),
            None => self.evaluate_slowly(recipe),
        }
    }

    fn evaluate_quickly(&self, recipe: &Recipe) -> Outcome<Option<Built>> {
        let key = recipe.key();
        // A mesh is its own answer, whichever the evaluator.
        let solid = match (recipe.given_mesh(), self.evaluator) {
            (Some(mesh), _) if recipe.as_given().is_some_and(Geometry::is_solid) => {
                Some(Solid::faceted(key, mesh))
            }
            (Some(mesh), _) => Some(Solid::open(key, mesh)),
            (None, Evaluator::Auto) => {
                in_rust(recipe.without_far_parts().as_ref().unwrap_or(recipe), key)?
            }
            (None, Evaluator::Occt) if recipe.is_free_form() => None,
            (None, Evaluator::Occt) => Tree::new(recipe).map(|_| None)?,
        };
        Ok(solid.map(Built::Prism))
    }

    fn evaluate_slowly(&self, recipe: &Recipe) -> Outcome<Built> {
        let solid = self.modeller.build(recipe)?;
        // The cache files a solid under its own key, where a wrong one would spoil later builds too.
        match solid.key() == recipe.key() {
            true => Ok(Built::Occt(solid.costly())),
            false => Err(GeometryError::unavailable(
                "the modeller answered with the solid of another recipe",
            )),
        }
    }

    /// Nothing is evaluated under the lock, so a panic elsewhere cannot leave the state half made.
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The solid of `recipe` under this key, by the quickest path in Rust that can vouch for it.
fn in_rust(recipe: &Recipe, key: u128) -> Outcome<Option<Solid>> {
    let mesh = match recipe.is_free_form() {
        true => recipe.slabs_mesh(),
        false => prism::evaluate(&Tree::new(recipe)?)?.or_else(|| carve::evaluate(recipe)),
    };
    let faceted = mesh.map(|mesh| Solid::faceted(key, mesh));
    Ok(faceted.or_else(|| boolean::evaluate(recipe, key)))
}

impl Default for Kernel {
    fn default() -> Self {
        Self::new(Evaluator::default())
    }
}

impl State {
    fn recall(&mut self, key: u128) -> Option<Arc<Solid>> {
        self.cache.get(key).inspect(|_| self.stats.hits += 1)
    }

    fn store(&mut self, built: Built) -> Arc<Solid> {
        let (solid, count) = match built {
            Built::Prism(solid) => (solid, &mut self.stats.prism_builds),
            Built::Occt(solid) => (solid, &mut self.stats.occt_builds),
            Built::Restored(solid) => (solid, &mut self.stats.restored),
        };
        *count += 1;
        self.cache.insert(solid)
    }
}

impl fmt::Debug for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kernel")
            .field("evaluator", &self.evaluator)
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
