#include "simulator/linker.hpp"

#include <cstring>
#include <span>

#include "simulator/fault.hpp"
#include "simulator/instructions.hpp"

namespace spancover::simulator {
namespace {

std::size_t place(std::size_t& size, const Variable& variable) {
  const std::size_t offset =
      (size + variable.alignment - 1) / variable.alignment * variable.alignment;
  size = offset + variable.size;
  return offset;
}

std::uint64_t parse_literal(const std::string& text) {
  const bool is_float =
      text.size() > 2 && text[0] == '0' && std::strchr("fFdD", text[1]) != nullptr;
  return is_float ? std::stoull(text.substr(2), nullptr, 16) : std::stoull(text, nullptr, 0);
}

bool is_special(const std::string& name) {
  return name.find('.') != std::string::npos || name.starts_with("%lane");
}

const Operand& callee_of(const Statement& call) {
  return call.operands[call.operands[0].names[0].starts_with("retval") ? 1 : 0];
}

/// Where a caller finds a function. Its arguments and its result lie in local memory.
struct Callee {
  int entry = 0;
  int return_register = 0;
  std::vector<std::size_t> parameters;
  std::vector<std::size_t> results;
};

class Linker {
 public:
  Linker(const Module& module, Memory& memory) : module_{module}, memory_{memory} {}

  Kernel link(const std::string& name) && {
    kernel_.entry = add_function(name, true).entry;
    kernel_.local_size = (kernel_.local_size + 15) / 16 * 16;
    return std::move(kernel_);
  }

 private:
  const Callee& add_function(const std::string& name, bool is_kernel) {
    if (const auto known = callees_.find(name); known != callees_.end()) return known->second;
    const Function function = module_.function(name);
    for (const Statement& statement : function.statements) {
      if (statement.opcode.starts_with("call")) add_function(callee_of(statement).names[0], false);
    }
    names_.clear();
    is_kernel_ = is_kernel;
    own_ = {static_cast<int>(kernel_.code.size()), kernel_.register_count++, {}, {}};
    lay_out(function);

    std::map<std::string, int> labels;
    int address = own_.entry;
    for (const Statement& statement : function.statements) {
      for (const std::string& label : statement.labels) labels[label] = address;
      ++address;
    }
    for (const Statement& statement : function.statements) {
      Instruction step = decode(statement);
      if (step.flow == Flow::branch) step.target = labels.at(statement.operands[0].names[0]);
      kernel_.code.push_back(step);
      kernel_.texts.push_back(statement.text);
      kernel_.mixes.push_back(Mix::of(Opcode{statement.opcode}));
    }
    return callees_[name] = own_;
  }

  void lay_out(const Function& function) {
    for (const Variable& variable : function.parameters) {
      const std::size_t offset =
          place(is_kernel_ ? kernel_.parameter_size : kernel_.local_size, variable);
      names_[variable.name] = constant(offset);
      own_.parameters.push_back(offset);
      if (is_kernel_) kernel_.parameters.push_back({offset, static_cast<size_t>(variable.size)});
    }
    for (const Variable& variable : function.results) {
      own_.results.push_back(place(kernel_.local_size, variable));
      names_[variable.name] = constant(own_.results.back());
    }
    for (const Variable& variable : function.variables) {
      if (variable.space != "param") names_[variable.name] = allocate(variable);
    }
    // What a call passes is the callee's own parameter under another name.
    for (const Statement& statement : function.statements) {
      if (!statement.opcode.starts_with("call")) continue;
      const Callee& callee = callees_.at(callee_of(statement).names[0]);
      if (!callee.results.empty())
        names_[statement.operands[0].names[0]] = constant(callee.results[0]);
      for (std::size_t i = 0; i < callee.parameters.size(); ++i) {
        names_[statement.operands.back().names.at(i)] = constant(callee.parameters[i]);
      }
    }
  }

  int allocate(const Variable& variable) {
    if (variable.space == "local") return constant(place(kernel_.local_size, variable));
    const auto [known, is_new] = addresses_.try_emplace(variable.name);
    if (is_new && variable.space == "shared") {
      known->second = place(kernel_.shared_size, variable);
    } else if (is_new) {
      known->second = memory_.allocate(variable.size, 0);
      char* bytes = memory_.at(known->second, variable.size);
      std::fill_n(bytes, variable.size, 0);
      std::ranges::copy(variable.initial, bytes);
    }
    return constant(known->second);
  }

  template <class Key>
  int register_in(std::map<Key, int>& registers, const Key& key) {
    const auto [known, is_new] = registers.try_emplace(key, kernel_.register_count);
    kernel_.register_count += is_new ? 1 : 0;
    return known->second;
  }

  int constant(std::uint64_t value) { return register_in(kernel_.constants, value); }

  int operand(const std::string& name) {
    if (name[0] == '-' || std::isdigit(name[0]) != 0) return constant(parse_literal(name));
    if (name == "WARP_SZ") return constant(warp_size);
    if (is_special(name)) return register_in(kernel_.specials, name);
    const auto variable = module_.variables().find(name);
    return variable != module_.variables().end() ? allocate(variable->second)
                                                 : register_in(names_, name);
  }

  /// Fills `registers` from these operands, and returns how many it filled.
  template <std::size_t size>
  int take(std::span<const Operand> operands, std::array<int, size>& registers) {
    int count = 0;
    for (const Operand& each : operands) {
      for (const std::string& name : each.names) registers.at(count++) = operand(name);
    }
    return count;
  }

  void decode_access(const Opcode& op, std::span<const Operand> operands, Instruction& step) {
    const bool has_result = op.name() == "ld" || op.name() == "atom";
    const int outputs = take(operands.first(has_result ? 1 : 0), step.out);
    const int inputs = take(operands.subspan(has_result ? 1 : 0), step.in);
    const Operand& address = operands[has_result ? 1 : 0];
    step.width = op.name() == "ld" ? outputs : inputs - 1;
    step.offset = address.offset;
    step.is_atomic =
        op.has("volatile") || op.has("relaxed") || op.has("acquire") || op.has("release");
    if (op.has("global") || op.has("const")) step.space = Space::global;
    if (op.has("shared")) step.space = Space::shared;
    if (op.has("local")) step.space = Space::local;
    if (op.has("param")) {
      const bool is_passed = address.names[0].find('#') != std::string::npos;
      step.space = is_kernel_ && !is_passed ? Space::parameter : Space::local;
    }
    kernel_.polls |= op.name() == "ld" && step.is_atomic && step.space != Space::shared;
    step.action = find_access(op);
  }

  /// Returns whether the opcode is one that steers a thread.
  bool decode_flow(const Opcode& op, const Statement& statement, Instruction& step) {
    if (op.name() == "bra") {
      step.flow = Flow::branch;
    } else if (op.name() == "call") {
      const Callee& callee = callees_.at(callee_of(statement).names[0]);
      step.flow = Flow::call;
      step.target = callee.entry;
      step.out[0] = callee.return_register;
    } else if (op.name() == "ret" || op.name() == "exit") {
      step.flow = op.name() == "ret" && !is_kernel_ ? Flow::back : Flow::exit;
      step.in[0] = own_.return_register;
    } else if (statement.opcode == "bar.sync" && statement.operands.size() == 1) {
      step.flow = Flow::barrier;
    } else if (statement.opcode == "bar.red.or.pred" || statement.opcode == "bar.red.and.pred") {
      step.flow = Flow::barrier;
      step.out[0] = operand(statement.operands[0].names[0]);
      step.in[0] = operand(statement.operands.back().names[0]);
      step.needs_all = op.has("and");
    } else {
      return false;
    }
    return true;
  }

  Instruction decode(const Statement& statement) {
    const Opcode op{statement.opcode};
    const std::string& name = op.name();
    const std::span<const Operand> operands = statement.operands;
    Instruction step;
    step.guard = statement.guard.empty() ? Instruction::none : operand(statement.guard);
    step.is_negated = statement.is_negated;
    if (decode_flow(op, statement, step)) return step;
    if (name == "ld" || name == "st" || name == "atom" || name == "red") {
      decode_access(op, operands, step);
    } else if (name == "membar" || name == "fence" || name == "nanosleep") {
      step.action = [](const Instruction&, Warp&, Lanes) {};  // Memory here is always in order.
    } else if (name == "trap") {
      step.action = [](const Instruction&, Warp&, Lanes) { throw Fault{"a trap"}; };
    } else if (name == "shfl" || name == "vote" || statement.opcode == "bar.warp.sync") {
      const std::size_t results = name == "bar" ? 0 : 1;
      take(operands.first(results), step.out);
      step.mask = step.in.at(take(operands.subspan(results), step.in) - 1);
      step.flow = Flow::collective;
      step.action = find_collective(op);
    } else if (!operands.empty()) {
      step.action = find_arithmetic(op, take(operands.first(1), step.out),
                                    take(operands.subspan(1), step.in));
    }
    if (step.action == nullptr) throw Fault{"an unknown instruction: " + statement.text};
    return step;
  }

  const Module& module_;
  Memory& memory_;
  Kernel kernel_;
  std::map<std::string, Callee> callees_;
  std::map<std::string, std::uint64_t> addresses_;

  // Of the function in hand.
  std::map<std::string, int> names_;
  Callee own_;
  bool is_kernel_ = false;
};

}  // namespace

Kernel link(const Module& module, const std::string& name, Memory& memory) {
  return Linker{module, memory}.link(name);
}

}  // namespace spancover::simulator
