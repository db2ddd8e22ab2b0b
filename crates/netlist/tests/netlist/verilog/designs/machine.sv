// An accumulator that takes an instruction in two cycles.
package isa;
  typedef enum logic [1:0] {ADD, SUBTRACT, SWAP = 3} operation_t;
  typedef struct packed {
    logic [1:0] operation;
    logic [3:0] operand;
  } instruction_t;
endpackage

module unit(input logic [1:0] operation, input logic [3:0] a, b, output logic [3:0] result);
  always_comb
    unique case (operation)
      isa::ADD: result = a + b;
      isa::SUBTRACT: result = a - b;
      isa::SWAP: result = {a[1:0], a[3:2]};
      default: result = '1;
    endcase
endmodule

module m(input logic clock, start, input logic [5:0] code, output logic [3:0] total, output logic [2:0] ones);
  typedef enum logic [2:0] {IDLE = 1, FETCH = 2, EXECUTE = 4} state_t;
  state_t state;
  isa::instruction_t instruction;
  logic [3:0] a = '0, b = 4'd3, result;
  logic [1:0] operation = '0;
  initial state = IDLE;

  assign instruction = code;
  unit arithmetic(.*);
  always_ff @(posedge clock)
    case (state)
      IDLE: if (start) state <= FETCH;
      FETCH: {state, operation, b} <= {EXECUTE, instruction.operation, instruction.operand};
      default: {state, a} <= {IDLE, result};
    endcase
  assign total = a;

  always_comb begin
    ones = '0;
    for (int i = 0; i < $bits(a); i++) ones += 3'(a[i]);
  end
endmodule
