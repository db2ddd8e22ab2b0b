//! Random procedural code. It gives no x and has no races, so every tool must agree on it.

use circ2lp_testkit::rng;
use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

/// Besides the clock. They have 17 bits.
pub const INPUTS: &str = "input [3:0] a, input signed [4:0] b, input [0:5] c, input [1:0] s";
pub const OUTPUT_WIDTH: usize = 60;

/// Every variable has the bits 0 to 3, and perhaps more.
struct Writer<'a, R> {
    rng: &'a mut R,
    readable: &'a [&'a str],
    /// Each with its assignment's sign.
    writable: &'a [(&'a str, &'a str)],
    /// Whether it may use the function, the task and the memory.
    is_outermost: bool,
    /// The indices of the loops that are open, and the names of the blocks.
    indices: Vec<String>,
    labels: Vec<String>,
    label_count: usize,
}

impl<R: Rng> Writer<'_, R> {
    fn pick<'t>(&mut self, choices: &[&'t str]) -> &'t str {
        choices.choose(self.rng).unwrap()
    }

    fn variable(&mut self) -> String {
        self.pick(self.readable).to_owned()
    }

    /// From 0 to 3.
    fn index(&mut self) -> String {
        match self.indices.choose(self.rng).cloned() {
            Some(index) if self.rng.random_bool(0.6) => index,
            _ if self.rng.random_bool(0.3) => self.rng.random_range(0..4).to_string(),
            _ => format!("{}[{}]", self.variable(), self.pick(&["1 +: 2", "1 -: 2"])),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return match self.rng.random_range(0..8) {
                0 => format!("4'd{}", self.rng.random_range(0..16)),
                1 => format!("{}[{}]", self.variable(), self.index()),
                2 if self.is_outermost => format!("memory[{}]", self.index()),
                3 if self.is_outermost => format!("rom[{{{}[0 +: 2], s}}]", self.variable()),
                _ => self.variable(),
            };
        }
        let [x, y] = [(); 2].map(|()| self.expression(depth - 1));
        match self.rng.random_range(0..8) {
            0 => format!("({} ? {x} : {y})", self.condition()),
            1 if self.is_outermost => format!("f({x}, {y})"),
            2 => x,
            _ => format!("({x} {} {y})", self.pick(&["+", "-", "^", "&", "|", "*", ">>>", "<<"])),
        }
    }

    fn condition(&mut self) -> String {
        let [x, y] = [(); 2].map(|()| self.expression(0));
        match self.rng.random_range(0..5) {
            0 => format!("{} == {}", self.index(), self.index()),
            1 => format!("^{x}"),
            2 => format!("{x} > {y} {} {}[0]", self.pick(&["&&", "||"]), self.variable()),
            _ => format!("{x} {} {y}", self.pick(&["<", ">="])),
        }
    }

    fn assignment(&mut self) -> String {
        let &(name, sign) = self.writable.choose(self.rng).unwrap();
        let target = match self.rng.random_range(0..6) {
            0 if name == "memory" => format!("memory[{}][{}]", self.index(), self.index()),
            _ if name == "memory" => format!("memory[{}]", self.index()),
            0 => format!("{name}[{}]", self.index()),
            1 => format!("{name}[{} +: 2]", self.index()),
            2 => format!("{{{name}[0], {name}[2 +: 2]}}"),
            3 if self.is_outermost && sign == "=" => return format!("t({}, {name});\n", self.expression(1)),
            _ => name.to_owned(),
        };
        format!("{target} {sign} {};\n", self.expression(2))
    }

    fn case(&mut self, depth: usize) -> String {
        let (keyword, digits) = *[("case", "01"), ("casez", "01?"), ("casex", "01xz")].choose(self.rng).unwrap();
        let is_reversed = self.rng.random_bool(0.2);
        let selector = if is_reversed { "1'b1".to_owned() } else { format!("{}[0 +: 3]", self.variable()) };
        let (mut text, arms) = (format!("{keyword} ({selector})\n"), self.rng.random_range(1..5));
        let default = self.rng.random_range(0..2 * arms);
        for arm in 0..arms {
            let mut labels = Vec::new();
            for _ in 0..self.rng.random_range(1..4) {
                let digits: String = (0..3).map(|_| char::from(*digits.as_bytes().choose(self.rng).unwrap())).collect();
                labels.push(if is_reversed { format!("({})", self.condition()) } else { format!("3'b{digits}") });
            }
            let labels = if arm == default { "default".to_owned() } else { labels.join(", ") };
            text += &format!("{labels}: {}", self.block(depth));
        }
        text + "endcase\n"
    }

    fn block(&mut self, depth: usize) -> String {
        self.label_count += 1;
        self.labels.push(format!("block{}", self.label_count));
        let statements: String = (0..self.rng.random_range(1..4)).map(|_| self.statement(depth)).collect();
        format!("begin : {}\n{statements}end\n", self.labels.pop().unwrap())
    }

    fn statement(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.assignment() };
        match self.rng.random_range(0..11) {
            0 => format!("if ({}) {}", self.condition(), self.block(depth)),
            1 | 2 => format!("if ({}) {}else {}", self.condition(), self.block(depth), self.block(depth)),
            3 | 4 => self.case(depth.min(1)),
            5 | 6 if self.indices.len() < 2 => {
                let index = ["i", "j"][self.indices.len()];
                let stop = if self.rng.random_bool(0.3) { format!(" && {index} <= s") } else { String::new() };
                self.indices.push(index.to_owned());
                let body = self.block(depth.min(1));
                self.indices.pop();
                format!("for ({index} = 0; {index} < 4{stop}; {index} = {index} + 1) {body}")
            }
            7 => format!("repeat ({}) {}", self.pick(&["s", "2"]), self.block(0)),
            8 | 9 if !self.labels.is_empty() => {
                format!("if ({}) disable {};\n", self.condition(), self.labels.choose(self.rng).unwrap())
            }
            _ => self.assignment(),
        }
    }
}

/// A module `m` with a clock, [`INPUTS`] and the output `y`.
pub fn random_module(seed: u64) -> String {
    let mut rng = rng(seed);
    let mut code = |readable: &[&str], writable: &[(&str, &str)], is_outermost, first_label| {
        let (indices, labels) = (Vec::new(), Vec::new());
        let mut writer =
            Writer { rng: &mut rng, readable, writable, is_outermost, indices, labels, label_count: first_label };
        (0..if is_outermost { 4 } else { 1 })
            .map(|_| writer.statement(2 + usize::from(is_outermost)))
            .collect::<String>()
    };
    let function = code(&["p", "q", "u", "f"], &[("u", "="), ("f", "=")], false, 1000);
    let task = code(&["p", "r"], &[("r", "=")], false, 2000);
    let logic = code(&["a", "b", "c", "n0", "n1", "w0", "w1"], &[("w0", "="), ("w1", "=")], true, 3000);
    let writable = [("n0", "<="), ("n1", "<="), ("k0", "="), ("k1", "="), ("k1", "<="), ("memory", "<=")];
    let clocked = code(&["a", "b", "c", "n0", "n1", "k0", "k1", "w0", "w1"], &writable, true, 4000);
    format!(
        "module m(input clock, {INPUTS}, output [{}:0] y);
reg [5:0] n0 = 5, k0 = 9;
reg signed [0:7] n1 = -3, k1 = 77;
reg [6:0] w0;
reg signed [4:0] w1;
reg [4:0] memory [0:3];
reg [4:0] rom [15:0];
integer i, j;
initial for (i = 0; i < 16; i = i + 1) begin
  rom[i] = i * i + {seed};
  if (i < 4) memory[i] = 3 * i;
end
function signed [5:0] f(input [4:0] p, input signed [3:0] q);
  reg [0:4] u;
  integer i, j;
  reg [1:0] s;
  begin f = p; u = q; s = p;\n{function}end
endfunction
task automatic t;
  input [5:0] p;
  inout [4:0] r;
  integer i, j;
  reg [1:0] s;
  begin s = p;\n{task}end
endtask
always @* begin : logic_block
integer i, j;
w0 = a; w1 = b ^ s ^ c;\n{logic}end
always @(posedge clock) begin\n{clocked}end
assign y = {{n0, n1, k0, k1, w0, w1, memory[0], memory[1], memory[2], memory[3]}};
endmodule
",
        OUTPUT_WIDTH - 1
    )
}
