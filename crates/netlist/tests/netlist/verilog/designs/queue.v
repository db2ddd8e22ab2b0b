// A queue of words, each stored with a checksum.
module checksum #(parameter WIDTH = 8, parameter [3:0] TAPS = 4'b0011) (input [WIDTH-1:0] word, output [3:0] sum);
  function [3:0] shifted(input [3:0] state, input next);
    shifted = {state[2:0], 1'b0} ^ (state[3] ^ next ? TAPS : 4'b0);
  endfunction
  genvar i;
  generate
    for (i = 0; i < WIDTH; i = i + 1) begin : stage
      wire [3:0] state;
      if (i == 0) assign state = shifted(4'hf, word[i]);
      else assign state = shifted(stage[i-1].state, word[i]);
    end
  endgenerate
  assign sum = stage[WIDTH-1].state;
endmodule

module m #(parameter DEPTH = 4, parameter STYLE = "counted") (
  input clock, reset_n, push, pop,
  input [5:0] in,
  output [9:0] out,
  output full,
  output reg [2:0] highest
);
  function integer bits_for(input integer count);
    for (bits_for = 0; 2 ** bits_for < count; bits_for = bits_for + 1) begin end
  endfunction
  localparam BITS = bits_for(DEPTH);

  reg [9:0] words [0:DEPTH-1];
  reg [BITS:0] head = 0, tail = 0;
  wire [3:0] sum;
  integer k;
  initial for (k = 0; k < DEPTH; k = k + 1) words[k] = 37 * k;

  checksum #(.WIDTH(6)) check(in, sum);
  always @(posedge clock) if (push && !full) words[tail[BITS-1:0]] <= {sum, in};
  always @(posedge clock or negedge reset_n)
    if (!reset_n) begin
      head <= 0;
      tail <= 0;
    end else begin
      casez ({push, full})
        2'b10: tail <= tail + 1;
        2'b?1: ;
      endcase
      if (pop && head != tail) head <= head + 1;
    end
  assign out = words[head[BITS-1:0]];

  generate
    case (STYLE)
      "counted": assign full = (tail ^ head) == DEPTH;
      default: assign full = 0;
    endcase
  endgenerate

  always @* begin
    highest = 0;
    for (k = 0; k < 6; k = k + 1) if (out[k]) highest = k + 1;
  end
endmodule
