use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::cache::Cache;
use crate::tree::Tree;
use crate::{GeometryError, Recipe, Solid, brep, prism};

/// How a [`Kernel`] turns recipes into solids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Evaluator {
    /// The fast prism path for booleans of parallel polygonal extrusions, and otherwise OpenCascade.
    #[default]
    Auto,
    /// OpenCascade for everything.
    Occt,
}

/// Where a kernel's solids have come from. Failed builds are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct KernelStats {
    /// Requests answered with a solid that was already built.
    pub hits: u64,
    /// Solids built by the prism path.
    pub prism_builds: u64,
    /// Solids built by OpenCascade.
    pub occt_builds: u64,
}

/// Builds recipes, and gives equal recipes the same solid.
///
/// A solid stays cached while anyone holds its [`Arc`], and for a while after, for undo's sake.
#[derive(Default)]
pub struct Kernel {
    evaluator: Evaluator,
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
}

impl Kernel {
    /// A kernel with an empty cache.
    pub fn new(evaluator: Evaluator) -> Self {
        Self {
            evaluator,
            state: Mutex::default(),
        }
    }

    /// The evaluator that it was made with.
    pub fn evaluator(&self) -> Evaluator {
        self.evaluator
    }

    /// What it has done so far.
    pub fn stats(&self) -> KernelStats {
        self.state().stats
    }

    /// The solid that `recipe` describes.
    pub fn build(&self, recipe: &Recipe) -> Result<Arc<Solid>, GeometryError> {
        if let Some(solid) = self.state().recall(recipe) {
            return Ok(solid);
        }
        let built = self.evaluate(recipe)?;
        Ok(self.state().store(built))
    }

    /// The solid of each recipe, in order, evaluating each distinct one once and in parallel.
    ///
    /// Neither the results nor the [`stats`](Self::stats) depend on the timing of threads.
    pub fn build_all(&self, recipes: &[Recipe]) -> Vec<Result<Arc<Solid>, GeometryError>> {
        let cached: Vec<_> = {
            let mut state = self.state();
            recipes.iter().map(|recipe| state.recall(recipe)).collect()
        };
        let mut first_use = FxHashMap::default();
        let is_new: Vec<bool> = (recipes.iter().zip(&cached).enumerate())
            .map(|(index, (recipe, cached))| {
                cached.is_none() && *first_use.entry(recipe.key()).or_insert(index) == index
            })
            .collect();
        let built: Vec<_> = (recipes.par_iter().zip(is_new))
            .map(|(recipe, is_new)| is_new.then(|| self.evaluate(recipe)))
            .collect();

        let mut state = self.state();
        let mut results: Vec<Result<_, _>> = Vec::with_capacity(recipes.len());
        for ((recipe, cached), built) in recipes.iter().zip(cached).zip(built) {
            results.push(match (cached, built) {
                (Some(solid), _) => Ok(solid),
                (None, Some(built)) => built.map(|built| state.store(built)),
                (None, None) => results[first_use[&recipe.key()]]
                    .clone()
                    .inspect(|_| state.stats.hits += 1),
            });
        }
        results
    }

    fn evaluate(&self, recipe: &Recipe) -> Result<Built, GeometryError> {
        let tree = Tree::new(recipe)?;
        if self.evaluator == Evaluator::Auto
            && let Some(mesh) = prism::evaluate(&tree)
        {
            return Ok(Built::Prism(Solid::faceted(recipe.key(), mesh)));
        }
        brep::evaluate(recipe.key(), &tree).map(Built::Occt)
    }

    /// Nothing is evaluated under the lock, so a panic elsewhere cannot leave the state half made.
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn recall(&mut self, recipe: &Recipe) -> Option<Arc<Solid>> {
        self.cache
            .get(recipe.key())
            .inspect(|_| self.stats.hits += 1)
    }

    fn store(&mut self, built: Built) -> Arc<Solid> {
        let (solid, count) = match built {
            Built::Prism(solid) => (solid, &mut self.stats.prism_builds),
            Built::Occt(solid) => (solid, &mut self.stats.occt_builds),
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
