//! Several diagrams with their nodes shared, in which two neighbouring variables can change places.
//!
//! The crate's diagrams stand alone and have a fixed order, so they are copied in here to be reordered.

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable};
use hashbrown::HashMap;

/// A node's place in the table. 0 and 1 are the constants.
type Id = u32;

/// The variable of a constant.
const NO_VARIABLE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Decision {
    variable: u32,
    /// Where the variable is 0, and where it is 1.
    children: [Id; 2],
    references: u32,
}

pub struct Table {
    nodes: Vec<Decision>,
    vacant: Vec<Id>,
    /// For each variable, its nodes by their children.
    unique: Vec<HashMap<[Id; 2], Id>>,
    steps: u64,
}

impl Table {
    pub fn new(variables: usize) -> Self {
        let constant = Decision { variable: NO_VARIABLE, children: [0, 0], references: 1 };
        Self { nodes: vec![constant; 2], vacant: Vec::new(), unique: vec![HashMap::new(); variables], steps: 0 }
    }

    pub fn size(&self) -> usize {
        self.nodes.len() - self.vacant.len()
    }

    /// How many nodes a variable has.
    pub fn width(&self, variable: usize) -> usize {
        self.unique[variable].len()
    }

    /// The nodes that swaps have visited.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Copies a diagram that is not constant, and gives its root. That keeps its number and its function.
    pub fn add(&mut self, diagram: &Bdd) -> Id {
        let mut ids = vec![0, 1];
        for pointer in diagram.pointers().skip(2) {
            let children = [diagram.low_link_of(pointer), diagram.high_link_of(pointer)];
            ids.push(self.refer_to(diagram.var_of(pointer).to_index(), children.map(|child| ids[child.to_index()])));
        }
        let root = ids.pop().expect("it has nodes");
        for &id in &ids[2..] {
            self.release(id);
        }
        root
    }

    /// Copies a diagram out, with each variable renamed to its level.
    pub fn diagram(&self, root: Id, levels: &[usize]) -> Bdd {
        let count = levels.len() as u16;
        let mut nodes = vec![BddNode::mk_zero(count), BddNode::mk_one(count)];
        let mut pointers: HashMap<Id, BddPointer> = [(0, BddPointer::zero()), (1, BddPointer::one())].into();
        let mut path = vec![root];
        while let Some(&id) = path.last() {
            let Decision { variable, children, .. } = self.nodes[id as usize];
            match children.map(|child| pointers.get(&child).copied()) {
                [None, _] => path.push(children[0]),
                [_, None] => path.push(children[1]),
                [Some(low), Some(high)] => {
                    pointers.insert(id, BddPointer::from_index(nodes.len()));
                    nodes.push(BddNode::mk_node(BddVariable::from_index(levels[variable as usize]), low, high));
                    path.pop();
                }
            }
        }
        Bdd::from_nodes(&nodes).expect("the levels are the table's order")
    }

    /// Puts `lower`, which is just below `upper`, just above it.
    pub fn swap(&mut self, upper: usize, lower: usize) {
        self.steps += 1 + self.width(upper) as u64;
        let is_lower = |id: Id| self.nodes[id as usize].variable as usize == lower;
        let reads_lower = |children: &[Id; 2], _: &mut Id| is_lower(children[0]) || is_lower(children[1]);
        let entangled: Vec<([Id; 2], Id)> = self.unique[upper].extract_if(reads_lower).collect();
        for (old, id) in entangled {
            let [if_zero, if_one] = old.map(|child| self.cofactors(child, lower));
            let children = [0, 1].map(|value| self.refer_to(upper, [if_zero[value], if_one[value]]));
            let node = &mut self.nodes[id as usize];
            node.variable = lower as u32;
            node.children = children;
            self.unique[lower].insert(children, id);
            for child in old {
                self.release(child);
            }
        }
        // A pass over a map takes the time of its capacity.
        for variable in [upper, lower] {
            let map = &mut self.unique[variable];
            if map.capacity() > 8 * map.len() + 16 {
                map.shrink_to(2 * map.len());
            }
        }
    }

    fn cofactors(&self, id: Id, variable: usize) -> [Id; 2] {
        let node = &self.nodes[id as usize];
        if node.variable as usize == variable { node.children } else { [id, id] }
    }

    /// Finds or makes a node, and counts one more reference to it.
    fn refer_to(&mut self, variable: usize, children: [Id; 2]) -> Id {
        let id = if children[0] == children[1] {
            children[0]
        } else {
            *self.unique[variable].entry(children).or_insert_with(|| {
                for child in children {
                    self.nodes[child as usize].references += 1;
                }
                let node = Decision { variable: variable as u32, children, references: 0 };
                let Some(id) = self.vacant.pop() else {
                    self.nodes.push(node);
                    return self.nodes.len() as Id - 1;
                };
                self.nodes[id as usize] = node;
                id
            })
        };
        self.nodes[id as usize].references += 1;
        id
    }

    /// Drops one reference. The children of a node that dies in a swap have other parents by then.
    fn release(&mut self, id: Id) {
        let node = &mut self.nodes[id as usize];
        node.references -= 1;
        let Decision { variable, children, references: 0 } = *node else { return };
        self.unique[variable as usize].remove(&children);
        self.vacant.push(id);
        for child in children {
            self.nodes[child as usize].references -= 1;
        }
    }
}
