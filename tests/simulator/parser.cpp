#include "simulator/parser.hpp"

#include <algorithm>
#include <cstring>
#include <set>

#include "simulator/fault.hpp"

namespace spancover::simulator {
namespace {

using Tokens = std::vector<std::string>;

template <class T>
T read_at(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof(T));
  return value;
}

/// The container is a header and a list of entries, each with its kind and its sizes.
std::string_view find_ptx(const char* container) {
  constexpr std::uint16_t ptx_kind = 1;
  const char* entry = container + read_at<std::uint16_t>(container + 6);
  for (const char* end = entry + read_at<std::uint64_t>(container + 8); entry < end;) {
    const std::string_view body{entry + read_at<std::uint32_t>(entry + 4),
                                read_at<std::uint64_t>(entry + 8)};
    const bool is_compressed = read_at<std::uint32_t>(entry + 16) != 0;
    if (read_at<std::uint16_t>(entry) == ptx_kind && !is_compressed) return body;
    entry = body.end();
  }
  throw Fault{"the object holds no uncompressed PTX"};
}

Tokens tokenise(std::string_view text) {
  constexpr std::string_view marks = "{}[](),;|@!+=<>";
  Tokens tokens;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = at + 1;
    if (text.substr(at).starts_with("//")) {
      end = text.find('\n', at);
    } else if (marks.find(text[at]) != std::string_view::npos) {
      tokens.emplace_back(1, text[at]);
    } else if (text[at] > ' ') {
      end = text.find_first_of("{}[](),;|@!+=<> \t\n", at);
      tokens.emplace_back(text.substr(at, end - at));
    }
    at = end;
  }
  return tokens;
}

class Parser {
 public:
  explicit Parser(std::string_view text) : tokens_{tokenise(text)} {}

  Variable variable() {
    Variable found;
    int width = 1;
    while (peek().starts_with('.')) {
      const std::string word = take();
      if (word == ".align") {
        found.alignment = std::stoi(take());
      } else if (word.size() > 2 && std::isdigit(word[2]) != 0) {
        width = std::stoi(word.substr(2)) / 8;
      } else if (found.space.empty() && word != ".visible" && word != ".weak") {
        found.space = word.substr(1);
      }
    }
    found.name = take();
    found.size = width;
    found.alignment = std::max(found.alignment, width);
    if (accept("[") && !accept("]")) {
      found.size *= std::stoi(take());
      accept("]");
    }
    if (!accept("=")) return found;
    for (const std::string& number : operand().names) {
      const std::uint64_t value = std::strtoull(number.c_str(), nullptr, 0);
      for (int byte = 0; byte < width; ++byte) found.initial.push_back(value >> (8 * byte));
    }
    return found;
  }

  Function function() {
    while (peek().starts_with('.')) take();
    if (peek() == "(") function_.results = variable_list();
    take();
    if (peek() == "(") function_.parameters = variable_list();
    while (peek() != "{") take();
    for (Tokens labels; at_ < tokens_.size();) {
      if (accept("{")) {
        scopes_.push_back({"#" + std::to_string(at_), {}});
      } else if (accept("}")) {
        scopes_.pop_back();
      } else if (peek().ends_with(':')) {
        labels.push_back(take());
        labels.back().pop_back();
      } else if (peek().starts_with('.')) {
        declaration();
      } else {
        function_.statements.push_back(statement());
        std::swap(function_.statements.back().labels, labels);
      }
    }
    return std::move(function_);
  }

 private:
  struct Scope {
    std::string suffix;
    std::set<std::string> names;
  };

  [[nodiscard]] const std::string& peek() const { return tokens_.at(at_); }
  const std::string& take() { return tokens_.at(at_++); }

  bool accept(std::string_view token) {
    const bool is_next = at_ < tokens_.size() && peek() == token;
    at_ += is_next ? 1 : 0;
    return is_next;
  }

  std::vector<Variable> variable_list() {
    std::vector<Variable> list;
    for (take(); !accept(")"); accept(",")) list.push_back(variable());
    return list;
  }

  [[nodiscard]] std::string resolve(const std::string& name) const {
    for (std::size_t depth = scopes_.size(); depth > 1; --depth) {
      if (scopes_[depth - 1].names.contains(name)) return name + scopes_[depth - 1].suffix;
    }
    return name;
  }

  void declaration() {
    if (peek() == ".param" || peek() == ".local" || peek() == ".shared") {
      Variable found = variable();
      scopes_.back().names.insert(found.name);
      found.name = resolve(found.name);
      function_.variables.push_back(std::move(found));
    }
    // What is left declares registers, or is advice to the assembler.
    while (!accept(";")) scopes_.back().names.insert(take());
  }

  Operand operand() {
    Operand found;
    if (accept("[")) {
      found.names.push_back(resolve(take()));
      if (accept("+")) found.offset = std::stoll(take());
      accept("]");
    } else if (accept("{") || accept("(")) {
      for (; !accept("}") && !accept(")"); accept(",")) found.names.push_back(resolve(take()));
    } else {
      do {
        found.names.push_back(resolve(take()));
      } while (accept("|"));
    }
    return found;
  }

  Statement statement() {
    Statement found;
    const std::size_t first = at_;
    if (accept("@")) {
      found.is_negated = accept("!");
      found.guard = resolve(take());
    }
    found.opcode = take();
    for (; !accept(";"); accept(",")) found.operands.push_back(operand());
    for (std::size_t i = first; i + 1 < at_; ++i) found.text += tokens_[i] + ' ';
    return found;
  }

  Tokens tokens_;
  std::size_t at_ = 0;
  std::vector<Scope> scopes_;
  Function function_;
};

std::string name_in_heading(std::string_view line) {
  const Tokens tokens = tokenise(line);
  return *std::find_if(tokens.rbegin(), tokens.rend(),
                       [](const std::string& token) { return token != "(" && token != ")"; });
}

}  // namespace

Module::Module(const void* fat_binary) {
  const std::string_view text = find_ptx(static_cast<const char*>(fat_binary));
  std::size_t heading = 0;
  std::string name;
  int depth = 0;
  for (std::size_t at = 0, end = 0; (end = text.find('\n', at)) != std::string_view::npos;
       at = end + 1) {
    std::string_view line = text.substr(at, end - at);
    line = line.substr(0, line.find("//"));
    const auto has = [&](std::string_view word) { return line.find(word) != line.npos; };
    if (depth == 0 && (has(".entry") || has(".func"))) {
      heading = at;
      name = name_in_heading(line);
    } else if (depth == 0 && (has(".global ") || has(".const ") || has(".shared ")) && has(";")) {
      Variable variable = Parser{line}.variable();
      variables_[variable.name] = variable;
    } else if (has("{") || has("}")) {
      depth += static_cast<int>(std::ranges::count(line, '{') - std::ranges::count(line, '}'));
      if (depth == 0) texts_[name] = text.substr(heading, end - heading);
    }
  }
}

Function Module::function(const std::string& name) const {
  const auto found = texts_.find(name);
  if (found == texts_.end()) throw Fault{"unknown function " + name};
  return Parser{found->second}.function();
}

}  // namespace spancover::simulator
