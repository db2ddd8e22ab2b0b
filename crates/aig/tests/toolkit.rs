//! The toolkit against plain evaluation, one input at a time.

use circ2lp_aig::{
    Cones, Simulation, SmallCuts, TernaryCuts, TruthTable, WindowLimits, Windows, Word, find_adders, push_cubes,
    set_bits,
};
use circ2lp_circuit::{Builder, Circuit, Lit, Node};
use circ2lp_testkit::{bits, random_circuit};

/// The value of every node, at each point in turn.
fn every_value(circuit: &Circuit) -> Vec<Vec<bool>> {
    let width = circuit.inputs().len();
    (0..1 << width).map(|point| circuit.node_values(&bits(point, width))).collect()
}

fn is_function_of<const WORDS: usize>(node: Node, table: TruthTable<WORDS>, leaves: &[Node], values: &[bool]) -> bool {
    let point = leaves.iter().enumerate().map(|(bit, leaf)| usize::from(values[leaf.index()]) << bit).sum();
    table.at(point) == values[node.index()]
}

#[test]
fn simulation_cones_and_cubes_agree_on_twelve_inputs() {
    let circuit = random_circuit(1, 12, 150, 1);
    let values = every_value(&circuit);
    let inputs: Vec<Node> = circuit.inputs().lits().iter().map(|input| input.node()).collect();
    let mut simulation = Simulation::<TruthTable<64>>::new(circuit.node_count());
    for (variable, &input) in inputs.iter().enumerate() {
        simulation.set(input, TruthTable::variable(variable));
    }
    simulation.run(circuit.gate_nodes());
    assert_eq!(simulation.pattern(circuit.inputs().lits(), 2748), bits(2748, 12));
    let mut cones = Cones::new(&circuit, 200);
    for (node, _) in circuit.gate_nodes() {
        let table = simulation.value(node.lit());
        assert!(values.iter().all(|values| is_function_of(node, table, &inputs, values)));
        assert_eq!(cones.truth(node, &inputs), Some(table));
        let mut cubes = Vec::new();
        push_cubes(table, usize::MAX, &mut cubes);
        let mut union = TruthTable::FALSE;
        for cube in cubes {
            let literals =
                set_bits(cube.variables()).map(|bit| TruthTable::variable(bit) ^ (cube.zeros >> bit & 1 == 1));
            union = union | literals.fold(TruthTable::TRUE, |all, literal| all & literal);
        }
        assert_eq!(union, table);
    }
}

#[test]
fn cuts_and_windows_have_the_functions_of_their_nodes() {
    let limits = WindowLimits { volume: 100, growth: 10, nodes: 40, fanouts: 5 };
    let mut window_count = 0;
    for seed in 0..20 {
        let circuit = random_circuit(seed, 6, 60, 1);
        let values = every_value(&circuit);
        let order: Vec<Node> = circuit.gate_nodes().map(|(node, _)| node).collect();
        let ranks: Vec<u32> = (0..circuit.node_count() as u32).collect();
        let mut windows = Windows::<1>::new(&circuit, &order, &ranks, limits);
        let mut cuts = SmallCuts::<4>::new(circuit.node_count());
        for (node, gate) in circuit.gate_nodes() {
            assert!(!cuts.find(gate).is_empty());
            for cut in cuts.assign(node) {
                let leaves: Vec<Node> = cut.leaves().collect();
                assert!(values.iter().all(|values| is_function_of(node, cut.table(), &leaves, values)));
                let Some(window) = windows.around(node, &leaves) else { continue };
                window_count += 1;
                for &(inner, table) in window.nodes {
                    assert!(values.iter().all(|values| is_function_of(inner, table, window.leaves, values)));
                }
            }
        }
    }
    assert!(window_count > 1000);
}

#[test]
fn a_parity_forms_a_full_adder_with_the_eight_majorities_and_nothing_else() {
    let mut carries = Vec::new();
    for table in 0..=u8::MAX {
        let mut builder = Builder::sharing(usize::MAX);
        let inputs = ["a", "b", "c"].map(|name| builder.input(name));
        let sum = builder.parity(&mut inputs.clone());
        let mut branches: Vec<Lit> = (0..8).map(|point| Lit::constant(table.at(point))).collect();
        for input in inputs {
            branches = branches.chunks(2).map(|pair| builder.mux(input, pair[1], pair[0])).collect();
        }
        let circuit = builder.finish().unwrap();
        let roots = [sum, branches[0]];
        let cuts = TernaryCuts::new(&circuit, roots, 8, || false).unwrap();
        let parts = roots.iter().flat_map(|root| cuts.of(root.node()).iter().map(|&cut| (root.node(), cut)));
        let over_inputs = parts.filter(|(_, cut)| cut.leaves == inputs.map(Lit::node));
        if let [adder] = find_adders(over_inputs, circuit.node_count())[..] {
            assert_eq!((adder.sum, adder.carry), (sum, branches[0].node()));
            carries.push(table);
        }
    }
    assert_eq!(carries, [0x17, 0x2b, 0x4d, 0x71, 0x8e, 0xb2, 0xd4, 0xe8]);
}
