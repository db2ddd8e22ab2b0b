//! Builds a multiplier, and factors a number by solving its LP for the inputs.
//!
//! Run it with `cargo run --example factor`.

use circ2lp::{Builder, Circuit, Encoding, Error, Options, Wire};

const WIDTH: usize = 4;
const PRODUCT: u128 = 143;

fn main() -> Result<(), Error> {
    let question = Options::new().encoding(Encoding::Compact).set(&format!("p={PRODUCT}")).minimize("a").integer();
    let lp = multiplier()?.encode(&question)?;
    let solution = lp.solve()?;
    match (solution.value("a"), solution.value("b")) {
        (Some(a), Some(b)) => println!("{PRODUCT} = {a} * {b}, from {} rows", lp.rows()),
        _ => println!("{PRODUCT} is no product of two {WIDTH}-bit numbers"),
    }
    Ok(())
}

/// p = a * b, by adding up shifted copies of a.
fn multiplier() -> Result<Circuit, Error> {
    let mut builder = Builder::new();
    let [a, b] =
        ["a", "b"].map(|bus| -> Vec<Wire> { (0..WIDTH).map(|bit| builder.input(&format!("{bus}[{bit}]"))).collect() });
    let mut product = [builder.constant(false); 2 * WIDTH];
    for (shift, &b_bit) in b.iter().enumerate() {
        let mut carry = builder.constant(false);
        for (sum, &a_bit) in product[shift..].iter_mut().zip(&a) {
            let term = builder.and(a_bit, b_bit);
            (*sum, carry) = full_adder(&mut builder, *sum, term, carry);
        }
        product[shift + WIDTH] = carry;
    }
    for (bit, wire) in product.into_iter().enumerate() {
        builder.output(&format!("p[{bit}]"), wire);
    }
    builder.finish()
}

/// The sum and the carry.
fn full_adder(builder: &mut Builder, a: Wire, b: Wire, c: Wire) -> (Wire, Wire) {
    let either = builder.xor(a, b);
    let (both, passed_on) = (builder.and(a, b), builder.and(either, c));
    (builder.xor(either, c), builder.or(both, passed_on))
}

#[test]
fn the_multiplier_multiplies() {
    let multiplier = multiplier().unwrap();
    for (a, b) in (0..16).flat_map(|a| (0..16).map(move |b| (a, b))) {
        let solution = multiplier.encode(&Options::new().input(&format!("a={a},b={b}"))).unwrap().solve().unwrap();
        assert_eq!(solution.value("p"), Some(a * b));
    }
    main().unwrap();
}
