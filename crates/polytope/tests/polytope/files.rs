//! Hand-written `.ine` and `.ext` files.

use circ2lp_polytope::{Budget, Extension, count_inputs, is_polytope_file};
use circ2lp_source::Result;
use circ2lp_testkit::shipped;

use crate::{parsed, shown};

fn vertices(text: &str) -> Result<Vec<String>> {
    Ok(parsed(text)?.vertices(&mut Budget::FULL.clone())?.iter().map(|vertex| shown(vertex)).collect())
}

fn d0(text: &str) -> Result<String> {
    let polytope = parsed(text)?;
    let inputs = count_inputs(&polytope, polytope.dimension - 1, Budget::FULL)?;
    let threshold = Extension::new(&polytope, inputs, inputs, Budget::FULL)?.threshold()?;
    Ok(threshold.map_or("inf".to_owned(), |found| format!("{} at {}", found.d0, shown(&found.vertex))))
}

fn points(rows: &[&str]) -> String {
    let columns = 1 + rows[0].split(' ').count();
    format!("V-representation\nbegin\n{} {columns} rational\n1 {}\nend\n", rows.len(), rows.join("\n1 "))
}

#[test]
fn the_papers_q2_has_a_threshold_of_a_quarter() {
    let text = std::fs::read_to_string(shipped("q2.ext")).unwrap();
    assert_eq!(vertices(&text).unwrap(), ["0 0 0", "1 1 1", "1/4 1 1/2"]);
    assert_eq!(d0(&text).unwrap(), "1/4 at 1/4 1 1/2");
}

#[test]
fn the_threshold_weighs_a_vertex_by_its_w() {
    assert_eq!(d0(&points(&["0 0", "1 1", "1/8 1/2"])).unwrap(), "1/4 at 1/8 1/2");
    assert_eq!(d0(&points(&["0 0", "1 0", "1/2 1/8"])).unwrap(), "4 at 1/2 1/8");
    assert_eq!(d0(&points(&["0 0", "1 0"])).unwrap(), "inf");
    assert_eq!(d0(&points(&["0 1", "1 1", "1/2 0"])).unwrap(), "inf");
}

#[test]
fn a_polytope_that_is_no_extension_is_refused() {
    for (rows, cause) in [
        (&["0 0", "0 1/2", "1 1"][..], "at x = (0), w can be anything from 0 to 1/2"),
        (&["0 0", "1 1/2"], "at x = (1), w is 1/2"),
        (&["0 0", "2 1"], "column 1 reaches 2"),
    ] {
        let error = d0(&points(rows)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn points_inside_the_hull_are_not_vertices() {
    assert_eq!(vertices(&points(&["0 0", "1 0", "0.25 0.25", "0 1", "1 0"])).unwrap(), ["0 0", "0 1", "1 0"]);
    assert_eq!(vertices(&points(&["1/3 2"])).unwrap(), ["1/3 2"]);
}

#[test]
fn reads_equations_options_and_comments() {
    let text = "segment\r\n* a comment with begin in it\r\nlinearity 1 1\r\nnonnegative\r\nbegin\r\n\
                1 3 integer\r\n 1 -2 -1 # the only row\r\nend\r\nprintcobasis\r\n";
    assert_eq!(vertices(text).unwrap(), ["0 1", "1/2 0"]);
    assert!(is_polytope_file("-", text.as_bytes()));
    assert!(!is_polytope_file("a.pseudo", b"begin\nx = 1\nend\n"));
}

#[test]
fn empty_and_unbounded_rows_are_told_apart() {
    let (empty, ray) = ("begin\n2 2 integer\n-1 1\n0 -1\nend", "begin\n1 2 integer\n0 1\nend");
    assert_eq!(vertices(empty).unwrap(), [""; 0]);
    assert!(d0(empty).unwrap_err().to_string().contains("empty"));
    assert!(vertices(ray).unwrap_err().to_string().contains("do not bound"));
}

#[test]
fn mistakes_are_located() {
    for (text, message) in [
        ("", "f:1:1: the file has no `begin`"),
        ("begin\n1 2 integer\n1 1\n", "f:3:4: the file has no `end`"),
        ("begin\nend", "f:1:1: the sizes are missing"),
        ("begin\nx 2 integer\nend", "f:2:1: expected a count"),
        ("begin\n1 1 integer\n1\nend", "f:2:3: a row needs"),
        ("begin\n1 2 1 1\nend", "f:2:5: expected `rational`"),
        ("begin\n1 2 integer\n1 1/0\nend", "f:3:3: `1/0` is not a number"),
        ("begin\n2 2 integer\n1 1\n1\nend", "f:5:1: expected 2 rows of 2 numbers, but found 3"),
        ("begin\n18446744073709551615 2 integer\nend", "f:3:1: expected 18446744073709551615 rows"),
        ("begin\n0 2 integer\nend", "f:3:1: there are no rows"),
        ("begin\n1 99999999999 integer\nend", "the limit is 1000 columns"),
        ("linearity 1 2\nbegin\n1 2 integer\n1 1\nend", "f:1:13: there is no row 2"),
        ("linearity 3 1\nbegin\n1 2 integer\n1 1\nend", "f:1:1: expected a count and then"),
        ("V-representation\nbegin\n1 2 integer\n0 1\nend", "f:4:1: this row is not a point"),
    ] {
        let error = parsed(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}
