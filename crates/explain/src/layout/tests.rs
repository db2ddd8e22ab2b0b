//! What must hold of every drawing, checked on its geometry alone.

use circ2lp_testkit::random_circuit;

use super::*;

type Segment = [Position; 2];

fn random_parts(seed: u64) -> Vec<Part> {
    let circuit = random_circuit(seed, 2 + seed as usize % 7, 3 + seed as usize % 40, 3);
    let part = |shape, name: &str, fanins: &[circ2lp_circuit::Lit]| {
        let fanins = fanins.iter().map(|lit| lit.node().index().checked_sub(1)).collect();
        Part { shape, name: name.to_owned(), fanins }
    };
    let inputs = circuit.inputs().names().map(|name| part(Shape::Input, name, &[]));
    let gates = circuit.gates().iter().map(|gate| part(Shape::Gate, "a rather long name for a gate", &gate.fanins));
    let outputs = circuit.outputs().iter().map(|(name, lit)| part(Shape::Output, name, &[lit]));
    inputs.chain(gates).chain(outputs).collect()
}

/// Each with its least corner first.
fn segments(wire: &Wire) -> Vec<Segment> {
    wire.lines
        .iter()
        .flat_map(|line| line.windows(2))
        .map(|ends| [ends[0].min(ends[1]), ends[0].max(ends[1])])
        .collect()
}

fn meet(a: Segment, b: Segment) -> bool {
    (0..2).all(|axis| a[0][axis] <= b[1][axis] && b[0][axis] <= a[1][axis])
}

#[test]
fn each_wire_joins_its_driver_to_its_readers() {
    for parts in (0..60).map(random_parts) {
        let Drawing { places, wires, .. } = draw(&parts);
        for (part, place) in parts.iter().zip(&places) {
            for (fanin, offset) in part.fanins.iter().zip(&place.ports) {
                let Some(driver) = *fanin else { continue };
                let mut reached = vec![[[places[driver].x, places[driver].y]; 2]];
                let mut rest = segments(&wires[driver]);
                while let Some(next) = rest.iter().position(|&a| reached.iter().any(|&b| meet(a, b))) {
                    reached.push(rest.swap_remove(next));
                }
                assert!(rest.is_empty(), "a wire is in pieces");
                assert!(reached.iter().any(|segment| segment[1] == [place.x, place.y + offset]));
            }
        }
    }
}

#[test]
fn wires_only_cross_at_right_angles_and_keep_clear_of_other_parts() {
    for parts in (0..60).map(random_parts) {
        let Drawing { places, wires, width, height } = draw(&parts);
        let room = |(part, place): (&Part, &Place)| {
            let reach = if part.shape == Shape::Gate { 39 } else { 17 };
            [[place.x - place.width / 2, place.y - reach], [place.x + place.width / 2, place.y + reach]]
        };
        let boxes: Vec<Segment> = parts.iter().zip(&places).map(room).collect();
        for (index, &own) in boxes.iter().enumerate() {
            assert!(own[0][0] >= 0 && own[0][1] >= 0 && own[1][0] <= width && own[1][1] <= height);
            assert!(!boxes[..index].iter().any(|&other| meet(own, other)), "two parts overlap");
        }
        let wires: Vec<Vec<Segment>> = wires.iter().map(segments).collect();
        for (net, own) in wires.iter().enumerate().flat_map(|(net, all)| all.iter().map(move |&one| (net, one))) {
            for &other in wires[..net].iter().flatten().filter(|&&other| meet(own, other)) {
                let ends_on = |a: Segment, b: Segment| a.iter().any(|&end| meet([end; 2], b));
                let hidden = places.iter().any(|place| {
                    [own, other].iter().any(|s| s[1] == [place.x, place.y])
                        && meet(own, [[place.x, place.y]; 2])
                        && meet(other, [[place.x, place.y]; 2])
                });
                assert!(hidden || !ends_on(own, other) && !ends_on(other, own), "{own:?} touches {other:?}");
            }
            for part in (0..parts.len()).filter(|&part| meet(own, boxes[part])) {
                assert!(part == net || parts[part].fanins.contains(&Some(net)), "a wire runs through a part");
            }
        }
    }
}
