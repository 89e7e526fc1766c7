//! Leaves out of a cutter whatever is far from what it cuts, such as a floor's other holes.

use glam::DAffine3;

use super::{Node, Operation, Recipe};
use crate::boxes::BoxIndex;
use crate::tolerance::WELD;

/// With fewer operands than this, looking at each is as quick as an index.
const FEWEST_INDEXED: usize = 16;

/// Operands may be shared, so measuring them could take far longer than making the recipe did. They
/// are measured only while their mean size is at most this.
const LARGEST_INDEXED: usize = 256;

/// Whether it is a boolean of many small operands.
pub(super) fn is_worth_indexing(node: &Node, size: usize) -> bool {
    let count = node.children().len();
    count >= FEWEST_INDEXED && size <= count * LARGEST_INDEXED
}

impl Recipe {
    /// A smaller recipe for the same solid, if this is a cut and its cutters have many parts of
    /// which some are elsewhere. Finding it takes time with the parts that are kept.
    pub(crate) fn without_far_parts(&self) -> Option<Self> {
        let Node::Boolean(Operation::Difference, operands) = self.node() else {
            return None;
        };
        let (stock, cutters) = operands.split_first()?;
        cutters.iter().any(|it| it.0.has_index).then_some(())?;
        let near = cutters.iter().map(|it| it.near(stock, DAffine3::IDENTITY));
        let operands = [stock.clone()].into_iter().chain(near).collect();
        Some(Self::new(Node::Boolean(Operation::Difference, operands)))
    }

    /// A recipe whose solid is the same as this one's within the box around `stock`.
    fn near(&self, stock: &Self, local_from_stock: DAffine3) -> Self {
        let node = match self.node() {
            _ if !self.0.has_index => return self.clone(),
            Node::Placed(child, placement) => {
                let child = child.near(stock, placement.inverse() * local_from_stock);
                Node::Placed(child, *placement)
            }
            Node::Labelled(child, label) => {
                Node::Labelled(child.near(stock, local_from_stock), label.clone())
            }
            Node::Boolean(operation, operands) => {
                let kept = self.operands_near(stock, local_from_stock);
                let kept = kept.unwrap_or_else(|| (0..operands.len()).collect());
                let near = |index: usize| operands[index].near(stock, local_from_stock);
                Node::Boolean(*operation, kept.into_iter().map(near).collect())
            }
            _ => return self.clone(),
        };
        Self::new(node)
    }

    /// The boxes of its operands, if it is worth indexing and each of them surely has a box.
    fn operand_boxes(&self) -> Option<&BoxIndex> {
        is_worth_indexing(self.node(), self.size()).then_some(())?;
        let index = self.0.operand_boxes.get_or_init(|| {
            let boxes = (self.node().children().iter()).map(|it| it.bounds_in(DAffine3::IDENTITY));
            let boxes = boxes.collect::<Option<Vec<_>>>()?;
            Some(BoxIndex::new(boxes.into_iter().enumerate()).into())
        });
        index.as_deref()
    }

    /// Which operands of an indexed boolean can matter to `stock`, in order.
    fn operands_near(&self, stock: &Self, local_from_stock: DAffine3) -> Option<Vec<usize>> {
        let index = self.operand_boxes()?;
        let mut near = index.meeting(stock.bounds_in(local_from_stock)?.grown(2.0 * WELD));
        match self.node() {
            Node::Boolean(Operation::Union, _) => {}
            Node::Boolean(Operation::Difference, _) if near.first() == Some(&0) => {}
            Node::Boolean(Operation::Difference, _) => near.insert(0, 0),
            _ => return None,
        }
        Some(near)
    }
}
