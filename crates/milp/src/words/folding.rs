//! A flag that is added up, such as a comparison or an XOR, looks like half of an adder whose other half never comes.
//! Its carry then stays in the normal form, which is simpler with the flag itself.

use circ2lp_circuit::Node;
use dashu_int::IBig;

use super::Words;
use crate::Form;

impl Words {
    /// The same sum, with any of the `replaced` nodes back in it that leaves fewer carries.
    pub fn folded(&self, mut form: Form, replaced: &[Node]) -> Form {
        let mut candidates = replaced.to_vec();
        candidates.sort_unstable();
        for node in candidates.into_iter().rev() {
            let mut parts = self.identities.value(node).into_iter().flat_map(|value| value.terms.keys().rev());
            let Some(carry) = parts.find(|&&part| self.is_carry(part) && form.terms.contains_key(&part)) else {
                continue;
            };
            let own = Form::unknown(node);
            let zero = own.plus(&self.normal(&own).form, -1);
            let Some(weight) = zero.terms.get(carry).filter(|&weight| (&form.terms[carry] % weight).is_zero()) else {
                continue;
            };
            let factor = -&form.terms[carry] / weight;
            let change = |(part, weight): (&Node, &IBig)| match form.terms.get(part) {
                None => 1,
                Some(old) => -isize::from((old + weight * &factor).is_zero()),
            };
            if zero.terms.iter().filter(|(part, _)| self.is_carry(**part)).map(change).sum::<isize>() < 0 {
                form.add(&zero, &factor);
            }
        }
        form
    }
}
