//! Measures elements from their triangles alone, and works their tools as an editor would.

use std::collections::BTreeSet;

use corbel::{kernel::Evaluator, prelude::*};

use crate::site::Site;

/// Creates an element from its parameters as a script has them.
pub(crate) fn create(kind: &str, mark: &str, params: Value) -> Command {
    let params = params.as_object().unwrap().clone().into_iter();
    params.fold(
        Command::create(kind).with_mark(mark),
        |it, (name, value)| it.with(name, value),
    )
}

/// Each solid of an element, as triangles in the model.
pub(crate) struct Survey(Vec<Vec<[DVec3; 3]>>);

impl Survey {
    /// From where to where a plumb line is within each solid, lowest first.
    pub(crate) fn plumb(&self, at: DVec2) -> Vec<[f64; 2]> {
        let mut stretches = Vec::new();
        for solid in &self.0 {
            let mut heights: Vec<_> = solid.iter().filter_map(|it| height_of(it, at)).collect();
            heights.sort_by(f64::total_cmp);
            assert_eq!(heights.len() % 2, 0, "a solid is open at {at}");
            stretches.extend(heights.as_chunks().0);
        }
        stretches.sort_by(|a: &[f64; 2], b| a[0].total_cmp(&b[0]));
        stretches
    }

    /// Looks just beside every corner, which is where any overlap of flat-faced solids would begin.
    #[track_caller]
    pub(crate) fn assert_no_overlap(&self) {
        let corners = self.0.iter().flatten().flatten();
        let corners: BTreeSet<_> = corners.map(|at| [at.x, at.y].map(f64::to_bits)).collect();
        for corner in corners {
            for offset in [0.4, 2.1, 3.6, 5.3].map(|angle| DVec2::from_angle(angle) * 0.0013) {
                let at = DVec2::from(corner.map(f64::from_bits)) + offset;
                for pair in self.plumb(at).windows(2) {
                    assert!(pair[0][1] <= pair[1][0] + 1e-6, "{pair:?} overlap at {at}");
                }
            }
        }
    }
}

fn height_of(&[a, b, c]: &[DVec3; 3], at: DVec2) -> Option<f64> {
    let area = |from: DVec3, to: DVec3| (from.truncate() - at).perp_dot(to.truncate() - at);
    let weights = dvec3(area(b, c), area(c, a), area(a, b));
    let is_within = weights.min_element() > 0.0 || weights.max_element() < 0.0;
    is_within.then(|| weights.dot(dvec3(a.z, b.z, c.z)) / weights.element_sum())
}

impl Site {
    pub(crate) fn body(&mut self, mark: &str) -> Body {
        let id = self.id(mark);
        self.0.project().get::<Body>(id).unwrap().clone()
    }

    pub(crate) fn survey(&mut self, mark: &str) -> Survey {
        let body = self.body(mark);
        let solids = body.pieces.iter().map(|piece| {
            let mesh = piece.solid.mesh();
            let place = |corner: u32| {
                body.world_from_local
                    .transform_point3(mesh.positions()[corner as usize])
            };
            mesh.triangles().iter().map(|it| it.map(place)).collect()
        });
        Survey(solids.collect())
    }

    #[track_caller]
    pub(crate) fn assert_bounds(&mut self, mark: &str, wanted: [[f64; 3]; 2]) {
        let got = self.element(mark).bounds.unwrap();
        let near = |end: usize| DVec3::from(got[end]).abs_diff_eq(wanted[end].into(), 1e-6);
        assert!(near(0) && near(1), "{got:?} is not {wanted:?}");
    }

    /// Checks that an element needed no OpenCascade, and that OpenCascade gives the same.
    #[track_caller]
    pub(crate) fn assert_fast_and_agreed(&mut self, mark: &str) {
        assert_eq!(self.0.project().kernel_stats().occt_builds, 0);
        let fast = self.element(mark);
        self.0.project_mut().use_evaluator(Evaluator::Occt);
        crate::site::assert_near(self.volume(&[mark]), fast.volume.unwrap());
        self.assert_bounds(mark, fast.bounds.unwrap());
        self.0.project_mut().use_evaluator(Evaluator::Auto);
    }

    /// Works the tool with this key on the lowest level, and marks what it makes.
    #[track_caller]
    pub(crate) fn place(&mut self, key: char, model: Option<Id>, picks: &[Pick], mark: &str) {
        let project = self.0.project();
        let mut tools = project.tools().iter().map(|(_, tool)| tool);
        let tool = tools.find(|tool| tool.shortcut == Some(key)).unwrap();
        let command = (tool.command)(&Placement::new(project, picks, project.storeys()[0], model));
        self.run(command.unwrap().with_mark(mark));
    }

    #[track_caller]
    pub(crate) fn drag(&mut self, mark: &str, grip: usize, by: [f64; 3]) {
        let id = self.id(mark);
        let project = self.0.project();
        let to = Pick::new(project.grips(id)[grip].at + DVec3::from(by), None);
        let command = project.drag(id, grip, to);
        self.run(command);
    }
}

/// Clicks on empty ground.
pub(crate) fn clicks<const N: usize>(points: [[f64; 2]; N]) -> [Pick; N] {
    points.map(|[x, y]| Pick::new(dvec3(x, y, 0.0), None))
}
