#include "io/tables/end_names.hpp"

#include <algorithm>
#include <charconv>

#include "core/task.hpp"

namespace spancover::io {
namespace {

/// Programs that print a whole number as a real one give it a point, or a sign in its exponent.
/// Without either, 12E2 is a name.
std::optional<std::int64_t> as_written_integer(std::string_view text) {
  const bool is_real = text.find_first_of(".+") != std::string_view::npos;
  return is_plain_integer(text) || is_real ? parse_integer(text) : std::nullopt;
}

bool is_padded(std::string_view text) {
  return is_plain_integer(text) && !as_printed_integer(text);
}

}  // namespace

std::optional<std::int64_t> as_printed_integer(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  const bool has_leading_zero = text.size() > 1 && text[text[0] == '-' ? 1 : 0] == '0';
  return has_leading_zero ? std::nullopt : std::optional{value};
}

std::int64_t EndNames::number_of(std::string name) {
  const auto [known, is_new] = numbers_.try_emplace(std::move(name), names_.size());
  if (is_new) names_.push_back(known->first);
  return known->second;
}

Dataset EndNames::graph(std::vector<NamedArc> arcs, const ReadOptions& options) && {
  std::vector<std::int64_t> ids;
  std::unordered_map<std::int64_t, std::string_view> spellings;
  for (const std::string& name : names_) {
    const auto id = as_written_integer(name);
    if (!id) return make_graph(arcs, VertexIds::named(std::move(names_)), options);
    const auto [first, is_new] = spellings.try_emplace(*id, name);
    if (!is_new && (is_padded(name) || is_padded(first->second))) {
      warn(options.warn, fmt::format("{} and {} spell one number, but are read as two vertices",
                                     quote(first->second), quote(name)));
      return make_graph(arcs, VertexIds::named(std::move(names_)), options);
    }
    ids.push_back(*id);
  }
  for (NamedArc& arc : arcs) arc = {ids[arc.u], ids[arc.v], arc.weight};
  Dataset dataset = make_graph(arcs, options);
  if (std::ranges::none_of(names_, is_padded)) return dataset;
  VertexIds& vertex_ids = std::get<Graph>(dataset.input).ids;
  Names texts;
  for (const std::int64_t id : vertex_ids.list())
    texts.push_back(is_padded(spellings[id]) ? std::string{spellings[id]} : std::to_string(id));
  vertex_ids = vertex_ids.spelt(std::move(texts));
  return dataset;
}

}  // namespace spancover::io
