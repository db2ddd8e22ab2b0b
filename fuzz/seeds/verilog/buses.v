module m(input a, b, input [1:0] s, inout pad, output y, z, w);
  tri1 up;
  tri0 down = s[0] ? a : 1'bz;
  bufif1 (y, a, s == 0);
  notif0 (y, b, s == 0);
  assign pad = 1'bz;
  pullup (z);
  assign z = pad ? down : 1'bz;
  pick #1 (w, up, b, s[1]);
endmodule
primitive pick(output o, input a, b, s);
  table 1?0:1; 0b0:0; ?11:1; ?01:0; 11x:1; endtable
endprimitive
