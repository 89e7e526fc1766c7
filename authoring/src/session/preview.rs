//! Keeps the preview and the overlay up to date.

use std::mem;

use corbel_kernel::Topology;
use corbel_model::{Id, Result};
use corbel_scene::{Command, Dimension, Grip, Input, Pick, ProjectMut, ProjectRef};

use super::{
    action::Action,
    gesture::{Editability, Gesture},
    overlay::Overlay,
    progress::Progress,
    state::{Mode, Session},
};
use crate::dimensions;

/// With more elements selected than this, their grips would hide the model.
const MOST_WITH_GRIPS: usize = 40;

impl Session {
    /// Brings the session up to date with changes made by anything else, the camera included.
    pub fn refresh(&mut self, project: &mut ProjectMut<'_>) {
        let view = project.view();
        // Once shown as active, a level stays so however levels are raised or added.
        self.scope.level = self.scope.active(view).map(|level| level.id);
        if self.camera.cut.is_some() {
            self.camera.cut = Some(self.plan_cut(view));
        }
        self.follow_cutaway(view);
        if mem::replace(&mut self.seen_revision, view.revision()) != view.revision() {
            self.clear_preview(project);
            self.review_question(project.view());
            self.selection.retain(|&id| project.view().contains(id));
            self.preview(project);
        }
        self.annotate(project.view());
    }

    /// Ends any tool or gesture, and keeps the selection.
    pub fn cancel(&mut self, project: &mut ProjectMut<'_>) {
        (self.mode, self.question) = (Mode::default(), None);
        self.typed.clear();
        self.clear_preview(project);
        self.preview(project);
    }

    /// Snapping and picking look at the model as it is stored.
    pub(super) fn clear_preview(&mut self, project: &mut ProjectMut<'_>) {
        project.end_preview();
        project.keep_up();
    }

    /// Shows what would happen if the gesture ended where the pointer is.
    pub(super) fn preview(&mut self, project: &mut ProjectMut<'_>) {
        self.overlay = Overlay::default();
        self.choose_depth(project.view());
        let mode = mem::take(&mut self.mode);
        let command = match &mode {
            _ if self.waiting.is_some() || self.question.is_some() => None,
            _ if let Some(command) = self.unnamed() => Some(Ok(command.clone())),
            Mode::Select(_) if self.nudging.is_pending() => self.preview_nudge(project.view()),
            Mode::Select(gesture) => self.preview_gesture(project, gesture),
            Mode::Tool(progress) => self.preview_tool(project.view(), progress),
        };
        self.mode = mode;
        match command.map(|command| project.preview(&command?)) {
            Some(Ok(outcome)) => self.overlay.previewed = outcome.created,
            Some(Err(problem)) => self.overlay.problem = Some(problem),
            None => {}
        }
        project.keep_up();
        self.annotate(project.view());
    }

    fn preview_tool(
        &mut self,
        project: ProjectRef<'_>,
        progress: &Progress,
    ) -> Option<Result<Command>> {
        let pointed = self.point_for(project, progress);
        if let Some(topology) = progress.topology() {
            // Showing the result would hide what is being picked from.
            let picks = if progress.is_open_ended() {
                &progress.picks[..]
            } else {
                &[]
            };
            self.highlight(project, &[picks, pointed.as_slice()].concat(), topology);
            return None;
        }
        if progress.action == Action::Measure {
            self.overlay.path = progress.picks.iter().map(|it| it.point).collect();
        }
        let pointed = pointed.filter(|_| !progress.is_finished)?;
        let anchor = (progress.anchor()).filter(|_| progress.action.by_degrees().is_none());
        let typed = anchor.and_then(|it| {
            self.typed_point_for(project, progress, [it, pointed.point])
                .ok()
        });
        let pick = typed.unwrap_or(pointed);
        let follows_element = progress.picks.len() == 1
            && matches!(
                progress.action.steps().first().map(|it| it.input),
                Some(Input::Element(_))
            );
        if let Some(anchor) = anchor.filter(|_| !follows_element) {
            self.show_stride(project, progress.action.subject(), [anchor, pick.point]);
        }
        let mut picks = progress.picks.clone();
        let closes = progress.is_open_ended() && self.is_on(picks.first(), pick);
        let is_new = !closes && !self.is_on(picks.last(), pick);
        picks.extend(is_new.then_some(pick));
        let steps = progress
            .action
            .steps()
            .iter()
            .map(Some)
            .chain(std::iter::repeat(None));
        let given = progress.picks.iter().chain([&pick]).zip(steps);
        let points =
            given.filter(|(_, step)| step.is_none_or(|it| !matches!(it.input, Input::Element(_))));
        self.overlay.path = points.map(|(pick, _)| pick.point).collect();
        let makes_command = picks.len() >= progress.needed() && progress.action != Action::Measure;
        makes_command.then(|| self.command(project, progress, &picks))
    }

    /// Shows the face or edge that each pick means.
    fn highlight(&mut self, project: ProjectRef<'_>, picks: &[Pick], topology: Topology) {
        for (_, points) in picks
            .iter()
            .filter_map(|&it| project.reference_at(it, topology).ok())
        {
            match topology {
                Topology::Edge => self.overlay.edges.extend(points.as_chunks::<2>().0),
                _ => self.overlay.faces.extend(points.as_chunks::<3>().0),
            }
        }
    }

    /// The first of the selected elements, but for those that a plan of another storey leaves out.
    fn selected_in_sight(&self, project: ProjectRef<'_>) -> Vec<Id> {
        let first = self.selection.iter().copied().take(MOST_WITH_GRIPS);
        first.filter(|&id| !self.is_off_plan(project, id)).collect()
    }

    /// Notes how the selection, or what is being placed, faces and can be flipped.
    fn annotate_flips(&mut self, project: ProjectRef<'_>) {
        let (flipped, drawn) = match &self.mode {
            Mode::Tool(tool) if matches!(tool.action, Action::Place(..)) => {
                let chain = tool
                    .chain
                    .iter()
                    .rev()
                    .flat_map(|link| link.1.iter().copied());
                (
                    self.overlay.previewed.clone(),
                    chain.take(MOST_WITH_GRIPS).collect(),
                )
            }
            Mode::Tool(_) => (Vec::new(), Vec::new()),
            Mode::Select(_) => (self.selected_in_sight(project), Vec::new()),
        };
        let editable = flipped.iter().filter(|_| project.revisited().is_none());
        let flips = editable.flat_map(|&id| project.flips(id).into_iter().map(move |it| (id, it)));
        self.overlay.flips = flips.collect();
        let marked =
            (flipped.iter().chain(&drawn)).filter(|_| self.selection.len() <= MOST_WITH_GRIPS);
        self.overlay.outsides = marked.filter_map(|&id| project.outside(id)).collect();
    }

    fn annotate(&mut self, project: ProjectRef<'_>) {
        // This runs every frame, so a large selection is judged by a few.
        self.editability = Editability::of(
            project,
            self.selection.iter().copied().take(MOST_WITH_GRIPS),
        );
        let selecting = matches!(self.mode, Mode::Select(_));
        let in_sight = self.selected_in_sight(project);
        let with_grips = in_sight
            .iter()
            .filter(|_| selecting && self.selection.len() <= MOST_WITH_GRIPS);
        let grips = with_grips.flat_map(|&id| {
            project
                .grips(id)
                .into_iter()
                .enumerate()
                .map(move |(n, it)| (id, n, it))
        });
        let is_usable =
            |grip: &Grip| self.camera.cut.is_none() || grip.along.is_none_or(|it| it.z.abs() < 0.5);
        self.overlay.grips = grips.filter(|(.., grip)| is_usable(grip)).collect();

        self.annotate_flips(project);

        let measured: Vec<Id> = match (&self.mode, &self.overlay.previewed[..]) {
            (Mode::Tool(progress), _) if progress.action == Action::Measure => Vec::new(),
            (Mode::Select(Gesture::Reshaping { grips, .. }), _) => {
                grips.iter().map(|it| it.0).take(4).collect()
            }
            (Mode::Tool(progress), previewed) if matches!(progress.action, Action::Place(..)) => {
                previewed.iter().copied().take(2).collect()
            }
            _ if self.selection.len() == 1 => in_sight,
            _ => Vec::new(),
        };
        self.overlay.dimensions.clear();
        for &id in &measured {
            let all = match measured.len() {
                1 => dimensions::of(project, &self.scope, id, self.measure_to),
                _ => project.dimensions(id),
            };
            let is_upright = |it: &Dimension| (it.to - it.from).normalize_or_zero().z.abs() > 0.9;
            let shown = all.into_iter().filter(|it| {
                !is_upright(it) || selecting && measured.len() == 1 && self.camera.cut.is_none()
            });
            self.overlay
                .dimensions
                .extend(shown.map(|dimension| (id, dimension)));
        }
        self.hover(project);
    }
}
