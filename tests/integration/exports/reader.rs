//! Just enough of a reader of IFC text to follow references, which shares nothing with the importer.

use std::collections::BTreeMap;

use corbel::prelude::*;

use crate::site::Site;

/// Each entity's class and attributes, by its name such as `#12`.
pub(super) struct Parsed(BTreeMap<String, (String, Vec<String>)>);

/// The members of a list in brackets.
pub(super) fn members(list: &str) -> Vec<String> {
    let (mut all, mut depth, mut is_text) = (vec![String::new()], 0, false);
    for letter in list[1..list.len() - 1].chars() {
        match letter {
            '\'' => is_text = !is_text,
            '(' if !is_text => depth += 1,
            ')' if !is_text => depth -= 1,
            _ => {}
        }
        match letter == ',' && depth == 0 && !is_text {
            true => all.push(String::new()),
            false => all.last_mut().unwrap().push(letter),
        }
    }
    all
}

impl Parsed {
    pub(super) fn of(site: &mut Site) -> Self {
        let entity = |line: &str| {
            let (name, rest) = line.strip_suffix(';')?.split_once('=')?;
            let (class, attributes) = rest.split_at(rest.find('(')?);
            Some((name.to_owned(), (class.to_owned(), members(attributes))))
        };
        let text = site.exported_text("ifc");
        Self(text.lines().filter_map(entity).collect())
    }

    pub(super) fn all<'a>(&'a self, class: &'a str) -> impl Iterator<Item = &'a str> {
        (self.0.iter()).filter_map(move |(name, it)| (it.0 == class).then_some(&**name))
    }

    #[track_caller]
    pub(super) fn at(&self, entity: &str, place: usize) -> &str {
        &self.0[entity].1[place]
    }

    /// The product whose `Tag` is this mark.
    #[track_caller]
    pub(super) fn product(&self, mark: &str) -> &str {
        let tag = format!("'{mark}'");
        let mut all = self.0.iter().filter(|it| !it.1.0.ends_with("TYPE"));
        all.find(|it| it.1.1.get(7) == Some(&tag)).expect(mark).0
    }

    #[track_caller]
    pub(super) fn class(&self, entity: &str) -> &str {
        &self.0[entity].0
    }

    /// The solids of a product's body.
    #[track_caller]
    pub(super) fn solids(&self, mark: &str) -> Vec<String> {
        let shapes = members(self.at(self.at(self.product(mark), 6), 2));
        let body = shapes.iter().find(|it| self.at(it, 1) == "'Body'");
        members(self.at(body.expect(mark), 3))
    }

    /// What the relationships of a class tie an object to.
    fn related<'a>(&'a self, class: &'a str, object: &'a str) -> impl Iterator<Item = &'a str> {
        let lists = move |it: &&str| members(self.at(it, 4)).iter().any(|it| it == object);
        self.all(class).filter(lists).map(|it| self.at(it, 5))
    }

    #[track_caller]
    pub(super) fn type_of(&self, mark: &str) -> &str {
        let mut types = self.related("IFCRELDEFINESBYTYPE", self.product(mark));
        types.next().expect(mark)
    }

    /// The properties or quantities in one of a product's sets, each as its class and attributes.
    pub(super) fn set(&self, mark: &str, name: &str) -> Vec<String> {
        let sets = self.related("IFCRELDEFINESBYPROPERTIES", self.product(mark));
        let sets = sets.filter(|it| self.at(it, 2) == format!("'{name}'"));
        let all = sets.flat_map(|it| members(self.0[it].1.last().unwrap()));
        all.map(|it| format!("{}({})", self.0[&it].0, self.0[&it].1.join(",")))
            .collect()
    }

    /// One of a product's base quantities, which it must have just once.
    #[track_caller]
    pub(super) fn quantity(&self, mark: &str, stem: &str, name: &str) -> f64 {
        let mut all = self.set(mark, &format!("Qto_{stem}BaseQuantities"));
        all.retain(|it| it.contains(&format!("('{name}',")));
        assert_eq!(all.len(), 1, "{name}: {all:?}");
        all[0].split(',').nth(3).unwrap().parse().unwrap()
    }

    /// Where an `IfcLocalPlacement` is in the model.
    pub(super) fn frame(&self, placement: &str) -> DAffine3 {
        if placement == "$" {
            return DAffine3::IDENTITY;
        }
        let [origin, z, x] = [0, 1, 2].map(|place| {
            let numbers = members(self.at(self.at(self.at(placement, 1), place), 0));
            DVec3::from_array([0, 1, 2].map(|it| numbers[it].parse().unwrap()))
        });
        self.frame(self.at(placement, 0)) * DAffine3::from_cols(x, z.cross(x), z, origin)
    }
}
