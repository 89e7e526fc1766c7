//! Sorts numbered things into the groups that links between them make.

pub(crate) struct Groups(Vec<u32>);

impl Groups {
    pub(crate) fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub(crate) fn link(&mut self, a: u32, b: u32) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    /// Each group's members in order, and the groups in the order of their first members.
    pub(crate) fn finish(mut self) -> Vec<Vec<u32>> {
        let (mut groups, mut places) = (Vec::<Vec<u32>>::new(), vec![0; self.0.len()]);
        for member in 0..self.0.len() as u32 {
            let leader = self.leader(member);
            if leader == member {
                places[member as usize] = groups.len();
                groups.push(Vec::new());
            }
            groups[places[leader as usize]].push(member);
        }
        groups
    }

    /// The least member of a group.
    fn leader(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            let next = self.0[self.0[member as usize] as usize];
            self.0[member as usize] = next;
            member = next;
        }
        member
    }
}
