//! Three to five copies, whose steps reach each other late, twice and out of order.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
    thread,
};

use corbel::{
    model::replication::{Ledger, Step},
    prelude::*,
    sync::{Address, Server, Settings, sync},
};
use fastrand::Rng;
use proptest::prelude::*;
use tempfile::TempDir;

use crate::{
    random_commands::{Author, MORE_TYPES},
    site::*,
};

pub(super) struct Network {
    random: Rng,
    copies: Vec<Site>,
    ledgers: Vec<Ledger>,
    paths: Vec<PathBuf>,
    /// Each step with the copy that it is for.
    post: Vec<(usize, Step)>,
    room: Address,
    _folder: TempDir,
}

impl Network {
    pub(super) fn of(mut site: Site, seed: u64) -> Self {
        let (folder, mut random) = (TempDir::new().unwrap(), Rng::with_seed(seed));
        let names = &["a", "b", "c", "d", "e"][..random.usize(3..=5)];
        let paths = Vec::from_iter(
            names
                .iter()
                .map(|it| folder.path().join(format!("{it}.corbel"))),
        );
        let server = Server::bind(
            &folder.path().join("rooms"),
            "127.0.0.1:0",
            Settings::default(),
        );
        let server = server.unwrap();
        let room = format!("ws://{}/house", server.address()).parse().unwrap();
        thread::spawn(|| server.run(|_| {}));
        Self {
            random,
            copies: names
                .iter()
                .map(|it| site.copy_for(it, folder.path()))
                .collect(),
            ledgers: paths.iter().map(|it| Ledger::open(it).unwrap()).collect(),
            paths,
            post: Vec::new(),
            room,
            _folder: folder,
        }
    }

    pub(super) fn anyone(&mut self) -> usize {
        self.random.usize(..self.copies.len())
    }

    /// Runs a command, and posts its steps to each other copy once or twice. One that combines
    /// earlier edits may go before its own.
    pub(super) fn run(&mut self, copy: usize, command: &Command) -> Option<Vec<Id>> {
        let before = self.copies[copy].0.project().document().last_step();
        let created = self.copies[copy].0.execute(command).ok()?.created;
        let ledger = &mut self.ledgers[copy];
        ledger.refresh().unwrap();
        for step in ledger.read(before + 1..=ledger.last_step()).unwrap() {
            for other in (0..self.copies.len()).filter(|&other| other != copy) {
                (self.post).extend(vec![(other, step.clone()); self.random.usize(1..=2)]);
            }
        }
        Some(created)
    }

    /// Delivers any one step. One that comes too early goes back in the post.
    fn deliver(&mut self) {
        let letter = self.post.swap_remove(self.random.usize(..self.post.len()));
        self.hand_over(letter);
    }

    fn hand_over(&mut self, (copy, step): (usize, Step)) {
        let intake = self.ledgers[copy].take(&[std::slice::from_ref(&step)]);
        let intake = intake.unwrap().remove(0);
        assert_eq!(intake.refusal, None);
        self.post.extend(intake.came_early.then_some((copy, step)));
        self.copies[copy].0.project_mut().catch_up().unwrap();
    }

    /// Moves some steps: by post, by merging two files, or through the server.
    pub(super) fn stir(&mut self) {
        let [one, other] = [self.anyone(), self.anyone()];
        match (
            self.random.u8(..10),
            self.copies.get_disjoint_mut([one, other]),
        ) {
            (0, Ok([one, other])) => one.take_from(other),
            (1, _) => {
                sync(&self.paths[one], &self.room).unwrap();
                self.copies[one].0.project_mut().catch_up().unwrap();
            }
            _ => (0..self.random.usize(..=self.post.len().min(8))).for_each(|_| self.deliver()),
        }
    }

    /// Delivers all that is left, and checks that all copies agree, as does a new one from the server.
    pub(super) fn settle(&mut self) -> &mut Site {
        while !self.post.is_empty() {
            let round = std::mem::take(&mut self.post).into_iter();
            round.for_each(|letter| self.hand_over(letter));
        }
        let newcomer = self.paths[0].with_file_name("new.corbel");
        for path in [&self.paths[0], &newcomer] {
            sync(path, &self.room).unwrap();
        }
        let mut newcomer = Site(Engine::new(
            CorbelPlugins,
            Document::open(&newcomer).unwrap(),
        ));
        for copy in &mut self.copies {
            copy.assert_sound();
            assert_eq!(copy.report(), newcomer.report());
            assert_eq!(copy.lost(), newcomer.lost());
        }
        &mut self.copies[0]
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn copies_that_have_the_same_steps_are_the_same_and_sound(seed: u64) {
        let mut site = Site::room();
        site.0.project_mut().run(&Script::parse(MORE_TYPES).unwrap()).unwrap();
        let (mut network, mut author) = (Network::of(site, seed), Author::new(seed));
        for _ in 0..70 {
            let copy = network.anyone();
            author.look_at(&network.copies[copy].report());
            let created = network.run(copy, &author.command());
            author.remember(created.unwrap_or_default());
            network.copies[copy].assert_sound();
            network.stir();
        }
        network.settle();
    }

    #[test]
    fn every_value_is_in_force_or_was_knowingly_replaced_or_is_listed(seed: u64) {
        let mut network = Network::of(Site::room(), seed);
        let mut standing: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
        for number in 0..50 {
            let (copy, mark) = (network.anyone(), ["south", "north"][network.random.usize(..2)]);
            let (names, name) = (standing.entry(mark).or_default(), format!("{mark} {number}"));
            names.remove(network.copies[copy].param(mark, "name").as_str().unwrap_or_default());
            network.run(copy, &Command::set(mark).with("name", &*name)).unwrap();
            names.insert(name);
            network.stir();
        }
        let copy = network.settle();
        let mut found = Vec::from_iter(copy.lost().into_iter().map(|it| it.lost));
        prop_assert!(!found.is_empty());
        found.extend(standing.keys().map(|mark| copy.param(mark, "name")));
        let found = BTreeSet::from_iter(found.iter().map(|it| it.as_str().unwrap().to_owned()));
        prop_assert_eq!(found, standing.into_values().flatten().collect());
    }
}
