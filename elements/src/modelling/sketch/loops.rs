//! Finds the closed loops among a solved sketch's curves.

use corbel_kernel::{Side, tolerance};
use corbel_model::{Error, Result};
use glam::DVec2;

use super::{Curve, Solution};

impl Solution {
    /// A curve as a side of a loop, run through forward or backward, and where it then ends.
    pub(super) fn side(&self, name: &str, is_forward: bool) -> (Side, DVec2) {
        let at = |point: &String| self.points[point];
        let ends = |from, to| {
            if is_forward {
                (at(from), at(to))
            } else {
                (at(to), at(from))
            }
        };
        match &self.curves[name] {
            Curve::Line([from, to]) => {
                let (from, to) = ends(from, to);
                (Side::line(name, from), to)
            }
            Curve::Arc([from, centre, to]) => {
                let (from, to) = ends(from, to);
                (Side::arc(name, from, at(centre), is_forward), to)
            }
            Curve::Circle(centre, radius) => {
                let start = corbel_kernel::plan::rounded(at(centre) + DVec2::X * radius);
                (Side::arc(name, start, at(centre), true), start)
            }
        }
    }

    /// Points along a curve, from its start to its end.
    pub(super) fn stroke(&self, name: &str) -> Vec<DVec2> {
        let (side, end) = self.side(name, true);
        side.points(end).into_iter().chain([end]).collect()
    }

    /// The closed loops. Curves join where their ends meet, and those that lead nowhere are left out.
    pub(crate) fn loops(&self) -> Result<Vec<Vec<Side>>> {
        let (mut loops, mut nodes) = (Vec::new(), Vec::<&String>::new());
        let mut links = Vec::<(&str, [usize; 2])>::new();
        for (name, curve) in &self.curves {
            let Some(ends) = curve.ends() else {
                loops.push(vec![self.side(name, true).0]);
                continue;
            };
            links.push((
                name,
                ends.map(|end| {
                    let is_here = |it: &&String| {
                        self.points[*it].distance(self.points[end]) <= tolerance::LENGTH
                    };
                    nodes.iter().position(is_here).unwrap_or_else(|| {
                        nodes.push(end);
                        nodes.len() - 1
                    })
                }),
            ));
        }
        let mut degrees = vec![0; nodes.len()];
        links
            .iter()
            .flat_map(|it| it.1)
            .for_each(|node| degrees[node] += 1);
        let loose_end = degrees
            .iter()
            .position(|&it| it == 1)
            .map(|node| nodes[node]);
        while let Some(loose) = links
            .iter()
            .position(|it| it.1.iter().any(|&node| degrees[node] == 1))
        {
            links
                .remove(loose)
                .1
                .into_iter()
                .for_each(|node| degrees[node] -= 1);
        }
        if let Some(node) = degrees.iter().position(|&it| it > 2) {
            let fault = format!(
                "more than two curves of its sketch meet at {:?}",
                nodes[node]
            );
            return Err(Error::invalid(fault + "; keep each loop to itself"));
        }
        while let Some(&(_, [mut node, _])) = links.first() {
            let mut sides = Vec::new();
            while let Some(next) = links.iter().position(|it| it.1.contains(&node)) {
                let (name, [from, to]) = links.remove(next);
                sides.push(self.side(name, from == node).0);
                node = if from == node { to } else { from };
            }
            loops.push(sides);
        }
        match (&loops[..], loose_end) {
            ([], Some(end)) => Err(Error::invalid(format!(
                "its sketch has no closed loop; close the gap at {end:?}"
            ))),
            ([], None) => Err(Error::invalid(
                "its sketch is empty; draw a closed loop in it",
            )),
            _ => Ok(loops),
        }
    }
}
