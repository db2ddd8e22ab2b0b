// A 4-bit adder in the cells of cells.lib. Read it with --library cells.lib.
module mapped_adder(input [3:0] a, b, input cin, output [3:0] s, output cout);
  wire [3:1] carry;
  full_adder bit0(.a(a[0]), .b(b[0]), .cin(cin),      .s(s[0]), .cout(carry[1]));
  full_adder bit1(.a(a[1]), .b(b[1]), .cin(carry[1]), .s(s[1]), .cout(carry[2]));
  full_adder bit2(.a(a[2]), .b(b[2]), .cin(carry[2]), .s(s[2]), .cout(carry[3]));
  full_adder bit3(.a(a[3]), .b(b[3]), .cin(carry[3]), .s(s[3]), .cout(cout));
endmodule

module full_adder(input a, b, cin, output s, cout);
  wire half, not_both, not_passed;
  XOR2  x1(.A(a),        .B(b),          .Y(half));
  XOR2  x2(.A(half),     .B(cin),        .Y(s));
  NAND2 n1(.A(a),        .B(b),          .Y(not_both));
  NAND2 n2(.A(half),     .B(cin),        .Y(not_passed));
  NAND2 n3(.A(not_both), .B(not_passed), .Y(cout));
endmodule
