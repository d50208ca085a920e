// PTX text, cut into functions and statements. Nothing here knows what an instruction does.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace spancover::simulator {

/// One operand: a name or a number, a list in braces or parentheses, or an address in brackets.
struct Operand {
  std::vector<std::string> names;
  std::int64_t offset = 0;  ///< Of an address.
};

struct Variable {
  std::string space;  ///< "param", "local", "shared", "global" or "const".
  std::string name;
  int size = 0;
  int alignment = 1;
  std::vector<std::uint8_t> initial;
};

/// A name that is declared inside braces carries a suffix, so each name has one meaning in its
/// function.
struct Statement {
  std::vector<std::string> labels;
  std::string guard;  ///< The predicate, if there is one.
  bool is_negated = false;
  std::string opcode;  ///< With its modifiers, as in "ld.global.u32".
  std::vector<Operand> operands;
  std::string text;
};

struct Function {
  std::vector<Variable> parameters;
  std::vector<Variable> results;
  std::vector<Variable> variables;
  std::vector<Statement> statements;
};

/// The PTX of one translation unit. A function is parsed only when it is asked for.
class Module {
 public:
  /// Takes the PTX from nvcc's uncompressed container.
  explicit Module(const void* fat_binary);

  [[nodiscard]] Function function(const std::string& name) const;
  [[nodiscard]] const std::map<std::string, Variable>& variables() const { return variables_; }

 private:
  std::map<std::string, std::string_view> texts_;
  std::map<std::string, Variable> variables_;
};

}  // namespace spancover::simulator
