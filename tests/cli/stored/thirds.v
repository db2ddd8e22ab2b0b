// The same with a gated clock, and the high bit stored inverted.
module thirds(input clk, rst, seed, enable, output reg low, output high);
  reg not_high, open;
  assign high = !not_high;
  wire gated = clk & open;
  always @* if (!clk) open = enable | rst;
  always @(posedge gated) begin
    low <= rst ? seed : !low & !high;
    not_high <= rst | !low;
  end
endmodule
