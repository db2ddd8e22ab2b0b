//! "Did you mean" for mistyped names.

/// Edit distance is quadratic, and nobody types a longer name.
const LONGEST_TYPED: usize = 200;

/// The known name nearest to `typed`, if it is near enough to be a slip of the finger.
pub fn closest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if typed.len() > LONGEST_TYPED {
        return None;
    }
    let typed = typed.to_lowercase();
    let allowed = typed.chars().count().div_ceil(3);
    known
        .into_iter()
        .filter(|name| name.len().abs_diff(typed.len()) <= allowed)
        .map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed && distance < typed.len())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_only_near_names() {
        assert_eq!(closest("cni", ["a", "cout", "cin"]), Some("cin"));
        assert_eq!(closest("A", ["b", "a"]), Some("a"));
        assert_eq!(closest("z", ["a", "b"]), None);
        assert_eq!(closest("reset", ["a", "cout"]), None);
    }
}
