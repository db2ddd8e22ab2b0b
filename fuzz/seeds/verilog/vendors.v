module m(input c, a, output y, q);
  tri1 devoe;
  cycloneive_lcell_comb l(.dataa(a), .datab(q), .combout(n));
  // synopsys translate_off
  defparam l.lut_mask = 16'h6666;
  // synopsys translate_on
  dffeas r(.clk(c), .d(n), .q(q));
  cycloneive_io_obuf p(.i(n), .oe(1'b1), .devoe(devoe), .o(t));
  OBUF o(.I(t), .O(y));
endmodule
`celldefine
module OBUF(output O, input I); tri0 off = glbl.GTS; bufif0 (O, I, off); endmodule
`endcelldefine
