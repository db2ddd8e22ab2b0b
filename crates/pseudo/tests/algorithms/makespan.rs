//! `makespan.pseudo` against the greedy rule, and against the best of all schedules.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_testkit::{all_inputs, random_input};

use crate::back_ends::number;
use crate::subject::{Case, Outputs, Subject};

#[derive(Debug)]
struct Jobs {
    durations: Vec<u64>,
    width: usize,
    machines: usize,
    k: u64,
}

impl Jobs {
    /// The jobs with their greedy makespan for k, and with one more.
    fn at_threshold(durations: &BitSlice, width: usize, machines: usize) -> [Self; 2] {
        [0, 1].map(|excess| {
            let jobs = Self { durations: durations.chunks(width).map(number).collect(), width, machines, k: 0 };
            Self { k: jobs.greedy().1 + excess, ..jobs }
        })
    }

    /// Each job's machine, and the makespan.
    fn greedy(&self) -> (Vec<u64>, u64) {
        let mut loads = vec![0; self.machines];
        let place = |duration: &u64| {
            let machine = (0..self.machines).min_by_key(|&machine| loads[machine]).unwrap();
            loads[machine] += duration;
            machine as u64
        };
        (self.durations.iter().map(place).collect(), loads.into_iter().max().unwrap())
    }
}

/// The least makespan over all ways to add these jobs to the loads.
fn shortest(durations: &[u64], loads: &mut [u64]) -> u64 {
    let Some((first, rest)) = durations.split_first() else { return *loads.iter().max().unwrap() };
    let on_each = (0..loads.len()).map(|machine| {
        loads[machine] += first;
        let makespan = shortest(rest, loads);
        loads[machine] -= first;
        makespan
    });
    on_each.min().unwrap()
}

impl Case for Jobs {
    fn input(&self, subject: &Subject) -> BitVec {
        subject.with_threshold(&self.durations, self.width, self.k)
    }

    fn judge(&self, outputs: Outputs<'_>) {
        let places = (0..self.durations.len()).map(|job| outputs.number(&format!("machine[{job}]")));
        let makespan = outputs.number("makespan");
        assert_eq!((places.collect(), makespan), self.greedy(), "{self:?}");
        assert_eq!(outputs.w(), makespan >= self.k, "{self:?}");
        let (best, m) = (shortest(&self.durations, &mut vec![0; self.machines]), self.machines as u64);
        assert!(best <= makespan && makespan * m <= best * (2 * m - 1), "Graham's bound fails: {self:?}");
    }
}

fn subject(n: usize, machines: usize, width: usize) -> Subject {
    Subject::new("makespan", &[("n", n), ("m", machines), ("W", width)])
}

fn random_jobs(n: usize, machines: usize, width: usize, count: u64) -> Vec<Jobs> {
    (0..count).flat_map(|seed| Jobs::at_threshold(&random_input(seed, n * width), width, machines)).collect()
}

#[test]
fn all_small_instances() {
    for (n, machines, width) in [(1, 1, 1), (3, 1, 3), (2, 5, 2), (4, 2, 3), (5, 3, 2)] {
        let all = all_inputs(n * width).flat_map(|durations| Jobs::at_threshold(&durations, width, machines));
        subject(n, machines, width).check(&all.collect::<Vec<_>>(), usize::MAX);
    }
}

#[test]
fn random_instances() {
    for (n, machines, width) in [(5, 2, 4), (10, 2, 50), (7, 3, 5), (6, 4, 3)] {
        subject(n, machines, width).check(&random_jobs(n, machines, width, 1000), usize::MAX);
    }
}

#[test]
fn direct_method() {
    subject(3, 2, 2).check_direct(&random_jobs(3, 2, 2, 4));
}
