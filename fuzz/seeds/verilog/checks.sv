package p; typedef enum logic [1:0] {A, B} state; typedef struct packed {state s; logic v;} pair; endpackage
module m import p::*; (input logic clk, rst, a, output pair q);
  logic [1:0] words [2];
  function automatic logic odd(input logic [2:0] x); odd = 0; for (int i = 0; i < 3; i++) odd ^= x[i]; endfunction
  for (genvar i = 0; i < 2; i++) begin : each always_ff @(posedge clk) words[i] <= {a, odd(q)}; end
  always_ff @(posedge clk) unique case (q.s) inside A: q <= '{s: B, v: words[a][0]}; default: q <= '0; endcase
  assert property (@(posedge clk) disable iff (rst) a |=> $past(a));
endmodule
