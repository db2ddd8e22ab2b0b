//! Buses whose nets are numbered without square brackets: `a_3`, `a3`, `a<3>`, `a(3)`, `top^a~3`.

use circ2lp_circuit::Bus;
use circ2lp_source::listed;
use hashbrown::HashMap;

/// What stands before and after the number.
const STYLES: [(&str, &str); 7] = [("", ""), ("_", ""), ("_", "_"), ("<", ">"), ("(", ")"), ("~", ""), (".", "")];

/// A net that may belong to the bus.
struct Member {
    index: usize,
    position: usize,
}

/// The numbered nets, by each name and cycle that their bus may go by.
pub struct NumberedNets(HashMap<(String, String), Vec<Member>>);

impl NumberedNets {
    pub fn among(names: &[&str]) -> Self {
        let mut members = HashMap::<_, Vec<_>>::new();
        for (position, net) in names.iter().enumerate() {
            let (net, frame) = without_frame(net);
            let [head, number, tail] = around_number(net);
            let Ok(index) = number.parse() else { continue };
            let stems =
                STYLES.iter().filter(|(_, close)| *close == tail).filter_map(|(open, _)| head.strip_suffix(open));
            for stem in stems.flat_map(|stem| [Some(stem.to_owned()), without_module(stem)]).flatten() {
                if !stem.is_empty() {
                    let member = Member { index, position };
                    members.entry((stem, frame.to_owned())).or_default().push(member);
                }
            }
        }
        Self(members)
    }

    /// The bus called `name` among the first of the names, if some are numbered after it; or why they do not make one.
    pub fn bus(&self, name: &str, names: &[&str]) -> Result<Option<Bus>, String> {
        let (stem, frame) = without_frame(name);
        let Some(members) = self.0.get(&(stem.to_owned(), frame.to_owned())) else { return Ok(None) };
        let mut members: Vec<&Member> = members.iter().filter(|member| member.position < names.len()).collect();
        members.sort_by_key(|member| (member.index, member.position));
        members.dedup_by(|next, kept| names[next.position] == names[kept.position]);
        let [first, _, ..] = &members[..] else { return Ok(None) };
        let shown = |pair: [usize; 2]| listed(pair.map(|position| names[position]));
        let pattern = |member: &Member| {
            let [head, _, tail] = around_number(without_frame(names[member.position]).0);
            [head, tail]
        };
        if let Some(other) = members.iter().find(|other| pattern(other) != pattern(first)) {
            return Err(format!(
                "it could mean either of two buses, those of {}",
                shown([first.position, other.position])
            ));
        }
        if let Some(pair) = members.windows(2).find(|pair| pair[1].index != pair[0].index + 1) {
            return Err(format!(
                "the nets {} are not numbered as neighbours in a bus",
                shown([pair[0].position, pair[1].position])
            ));
        }
        Ok(Some(Bus {
            name: name.to_owned(),
            bits: members.iter().map(|member| member.position).enumerate().collect(),
            signed: false,
        }))
    }
}

/// `a<3>` as `a<`, `3` and `>`.
fn around_number(net: &str) -> [&str; 3] {
    let numbered = net.trim_end_matches(['>', ')', '_']);
    let head = numbered.trim_end_matches(|c: char| c.is_ascii_digit());
    [head, &numbered[head.len()..], &net[numbered.len()..]]
}

/// VTR puts the module before a name, which users leave out: `a` for `top^a`, and `other.a` for `other.top^a`.
fn without_module(name: &str) -> Option<String> {
    let (path, own) = name.split_once('^')?;
    let prefix = &path[..path.rfind('.').map_or(0, |dot| dot + 1)];
    Some([prefix, own].concat())
}

/// `a@2` as `a` and `2`.
fn without_frame(name: &str) -> (&str, &str) {
    let is_cycle = |(_, cycle): &(&str, &str)| !cycle.is_empty() && cycle.bytes().all(|byte| byte.is_ascii_digit());
    name.rsplit_once('@').filter(is_cycle).unwrap_or((name, ""))
}

#[cfg(test)]
mod tests {
    use super::NumberedNets;

    fn positions(name: &str, nets: &str) -> Result<Option<Vec<usize>>, String> {
        let nets: Vec<&str> = nets.split(' ').collect();
        Ok(NumberedNets::among(&nets)
            .bus(name, &nets)?
            .map(|bus| bus.bits.into_iter().map(|(_, position)| position).collect()))
    }

    #[test]
    fn every_style_is_found() {
        for nets in
            ["a_1 b a_0", "a10 b a9", "a<1> b a<0>", "top^a~1 b top^a~0", "a(2) b a(1)", "a_1_ b a_0_", "a01 b a00"]
        {
            assert_eq!(positions("a", nets), Ok(Some(vec![2, 0])), "{nets}");
        }
        assert_eq!(positions("a@1", "a0@0 a1@0 a0@1 a1@1"), Ok(Some(vec![2, 3])));
        let miter = "top^y~0 top^y~1 other.top^y~0 other.top^y~1";
        assert_eq!([positions("y", miter), positions("other.y", miter)], [Ok(Some(vec![0, 1])), Ok(Some(vec![2, 3]))]);
    }

    #[test]
    fn a_doubtful_bus_is_refused() {
        assert_eq!(positions("a", "a0 ab1 b2"), Ok(None));
        assert!(positions("a", "a0 a1 a_0 a_1").unwrap_err().contains("two buses"));
        assert!(positions("x", "x12 x13 x14 x23").unwrap_err().contains("`x14`, `x23`"));
    }
}
