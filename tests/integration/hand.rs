//! Drives a [`Session`] as a hand on a mouse would, with no window.

use corbel::{
    authoring::{Action, Event, Session, Snapped},
    prelude::*,
};
use glam::{dvec2, dvec3};

use crate::site::Site;

pub(crate) struct Hand {
    pub site: Site,
    pub session: Session,
}

impl Hand {
    /// A plan of the ground level, at about 2 cm a pixel.
    pub(crate) fn over(mut site: Site) -> Self {
        let mut session = Session::default();
        (session.camera.cut, session.camera.distance) = (Some(0.0), 28.0);
        session.types.insert("wall_type", site.id("plain"));
        session.refresh(&mut site.0.project_mut());
        Self { site, session }
    }

    pub(crate) fn in_3d(mut self) -> Self {
        self.session.camera.cut = None;
        self
    }

    pub(crate) fn send(&mut self, event: Event) -> &mut Self {
        self.session.handle(&mut self.site.0.project_mut(), event);
        self
    }

    pub(crate) fn start(&mut self, action: Action) -> &mut Self {
        self.session.start(&mut self.site.0.project_mut(), action);
        self
    }

    pub(crate) fn tool(&mut self, name: &str) -> &mut Self {
        let tools = self.site.0.project().tools();
        let &(kind, tool) = tools.iter().find(|(_, tool)| tool.name == name).unwrap();
        self.start(Action::Place(kind, tool))
    }

    pub(crate) fn select(&mut self, marks: &[&str]) -> &mut Self {
        self.session.selection = marks.iter().map(|mark| self.site.id(mark)).collect();
        self.session.refresh(&mut self.site.0.project_mut());
        self
    }

    pub(crate) fn point_at(&mut self, point: DVec3) -> &mut Self {
        self.send(Event::Move(self.session.camera.pixel(point).unwrap()))
    }

    /// Points at the work plane.
    pub(crate) fn hover(&mut self, x: f64, y: f64) -> &mut Self {
        let elevation = self.session.elevation(self.site.0.project());
        self.point_at(dvec3(x, y, elevation))
    }

    pub(crate) fn press(&mut self) -> &mut Self {
        self.send(Event::Press).send(Event::Release)
    }

    pub(crate) fn click(&mut self, x: f64, y: f64) -> &mut Self {
        self.hover(x, y).press()
    }

    /// Leaves the button down.
    pub(crate) fn pull(&mut self, from: [f64; 2], to: [f64; 2]) -> &mut Self {
        let middle = dvec2(from[0], from[1]).midpoint(to.into());
        self.hover(from[0], from[1])
            .send(Event::Press)
            .hover(middle.x, middle.y)
            .hover(to[0], to[1])
    }

    pub(crate) fn enter(&mut self, text: &str) -> &mut Self {
        text.chars()
            .for_each(|letter| _ = self.send(Event::Text(letter)));
        self.send(Event::Enter)
    }

    pub(crate) fn snapped(&self) -> Snapped {
        self.session.overlay().snapped.clone().unwrap()
    }

    /// The lengths of the dimensions on show, in millimetres.
    pub(crate) fn dimensions(&self) -> Vec<f64> {
        let dimensions = self.session.overlay().dimensions.iter();
        dimensions
            .map(|(_, it)| (it.from.distance(it.to) * 1e3).round())
            .collect()
    }

    /// The stored elements of a kind, by the sum of their bounds.
    pub(crate) fn stored(&mut self, kind: &str) -> Vec<corbel::scene::ElementReport> {
        let stored = self.site.0.project().document().ids();
        let mut found = self.site.report().elements;
        found.retain(|it| it.kind == kind && stored.contains(&it.id));
        let place = |it: &corbel::scene::ElementReport| {
            it.bounds.unwrap().as_flattened().iter().sum::<f64>()
        };
        found.sort_by(|a, b| place(a).total_cmp(&place(b)));
        found
    }
}
