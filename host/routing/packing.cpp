// Labels, tables and headers as bytes. docs/formats.md has the layout.
#include <spancover/short_routing.hpp>
#include <utility>

#include "core/bits.hpp"
#include "core/numbers.hpp"

namespace spancover::routing {
namespace {

using Branch = TreeTable::Branch;

/// A distance is never negative, so its sign is left out.
constexpr int distance_bits = 63;

int width_of(std::uint64_t largest) { return static_cast<int>(std::bit_width(largest)); }

struct Widths {
  int timestamp;
  int port;
};

Widths widths_for(const Table& table) {
  int last = 0;
  Port port = 0;
  for (const TreeTable& tree : table.trees) {
    last = std::max(last, tree.parent ? tree.parent->subtree.last : tree.own.last);
    port |= tree.parent ? tree.parent->port : 0;
    for (const Branch& branch : tree.children) port |= branch.port;
    for (const Branch& branch : tree.siblings) port |= branch.port;
  }
  return {width_of(last), width_of(port)};
}

/// Each branch starts right after the one before it, so only its end is written.
void put_branches(BitWriter& out, const std::vector<Branch>& branches, Widths widths) {
  out.put_count(branches.size());
  for (const Branch& branch : branches) {
    out.put(branch.subtree.last, widths.timestamp);
    out.put(branch.port, widths.port);
  }
}

int get_timestamp(BitReader& in, int width) {
  const std::uint64_t value = in.get(width);
  if (value >= std::numeric_limits<int>::max()) throw InputError{"a timestamp is out of range"};
  return static_cast<int>(value);
}

std::vector<Branch> get_branches(BitReader& in, int before, Widths widths) {
  std::vector<Branch> branches;
  for (int left = in.get_size(); left > 0; --left) {
    const int last = get_timestamp(in, widths.timestamp);
    if (last <= before) throw InputError{"a table's intervals are out of order"};
    branches.push_back({{before + 1, last}, static_cast<Port>(in.get(widths.port))});
    before = last;
  }
  return branches;
}

void put_table(BitWriter& out, const Table& table) {
  const Widths widths = widths_for(table);
  for (const int count : {widths.timestamp, widths.port, count_of(table.trees)})
    out.put_count(count);
  const auto put_interval = [&](const Interval& interval) {
    out.put(interval.first, widths.timestamp);
    out.put(interval.last, widths.timestamp);
  };
  for (const TreeTable& tree : table.trees) {
    put_interval(tree.own);
    out.put(tree.parent ? 1 : 0, 1);
    if (tree.parent) {
      put_interval(tree.parent->subtree);
      out.put(tree.parent->port, widths.port);
    }
    put_branches(out, tree.children, widths);
    put_branches(out, tree.siblings, widths);
  }
}

Table get_table(BitReader& in) {
  const Widths widths{in.get_count(31), in.get_count(32)};
  const auto get_interval = [&] {
    return Interval{get_timestamp(in, widths.timestamp), get_timestamp(in, widths.timestamp)};
  };
  Table table;
  for (int trees = in.get_size(); trees > 0; --trees) {
    TreeTable& tree = table.trees.emplace_back(TreeTable{get_interval()});
    if (in.get(1) != 0)
      tree.parent = Branch{get_interval(), static_cast<Port>(in.get(widths.port))};
    tree.children = get_branches(in, tree.own.first, widths);
    tree.siblings = get_branches(in, tree.own.last, widths);
  }
  return table;
}

}  // namespace

std::string to_bytes(const Label& label) {
  int largest = 0;
  for (const Label::Part& part : label.trees) {
    largest |= part.timestamp;
    for (const Label::Separator& separator : part.separators) largest |= separator.id;
  }
  const int width = width_of(largest);
  BitWriter out;
  out.put(tags::label, 8);
  out.put_count(width);
  out.put_count(label.trees.size());
  for (const Label::Part& part : label.trees) {
    out.put(part.timestamp, width);
    out.put_count(part.separators.size());
    for (const Label::Separator& separator : part.separators) {
      out.put(separator.id, width);
      out.put(std::bit_cast<std::uint64_t>(separator.distance), distance_bits);
    }
  }
  return std::move(out).bytes();
}

Label label_from_bytes(std::string_view bytes) {
  BitReader in{bytes};
  in.expect_tag(tags::label);
  const int width = in.get_count(31);
  Label label;
  for (int trees = in.get_size(); trees > 0; --trees) {
    Label::Part& part = label.trees.emplace_back(Label::Part{get_timestamp(in, width)});
    for (int left = in.get_size(); left > 0; --left) {
      part.separators.push_back(
          {get_timestamp(in, width), std::bit_cast<double>(in.get(distance_bits))});
      if (!(part.separators.back().distance < infinity))
        throw InputError{"a distance is not finite"};
    }
  }
  in.expect_end();
  return label;
}

std::string to_bytes(const Table& table) {
  BitWriter out;
  out.put(tags::table, 8);
  put_table(out, table);
  return std::move(out).bytes();
}

Table table_from_bytes(std::string_view bytes) {
  BitReader in{bytes};
  in.expect_tag(tags::table);
  Table table = get_table(in);
  in.expect_end();
  return table;
}

std::string to_bytes(const ShortLabel& label) {
  int largest = 0;
  for (const int timestamp : label.timestamps) largest |= timestamp;
  BitWriter out;
  out.put(tags::short_label, 8);
  for (const int count : {label.rank, width_of(largest | 1), count_of(label.timestamps)})
    out.put_count(count);
  for (const int timestamp : label.timestamps) out.put(timestamp, width_of(largest | 1));
  return std::move(out).bytes();
}

ShortLabel short_label_from_bytes(std::string_view bytes) {
  BitReader in{bytes};
  in.expect_tag(tags::short_label);
  ShortLabel label{in.get_count()};
  const int width = in.get_count(31);
  for (int trees = in.get_size(); trees > 0; --trees)
    label.timestamps.push_back(get_timestamp(in, width));
  in.expect_end();
  return label;
}

std::string to_bytes(const ShortTable& table) {
  BitWriter out;
  out.put(tags::short_table, 8);
  put_table(out, table.forwarding);
  out.put_count(table.cells.size());
  int before = 0;
  for (const auto& [end, tree] : table.cells) {
    // A size is never 0, so its highest bit is left out.
    const int size = end - std::exchange(before, end);
    out.put_count((width_of(size) - 1) / 4);
    out.put((width_of(size) - 1) % 4, 2);
    out.put(size, width_of(size) - 1);
    out.put(tree + 1, width_of(table.forwarding.trees.size()));
  }
  return std::move(out).bytes();
}

ShortTable short_table_from_bytes(std::string_view bytes) {
  BitReader in{bytes};
  in.expect_tag(tags::short_table);
  ShortTable table{get_table(in)};
  const std::size_t trees = table.forwarding.trees.size();
  std::uint64_t end = 0;
  for (int left = in.get_size(); left > 0; --left) {
    const int fours = in.get_count(7);
    const int width = 4 * fours + static_cast<int>(in.get(2));
    end += std::uint64_t{1} << width | in.get(width);
    const std::uint64_t tree = in.get(width_of(trees));
    if (end > std::numeric_limits<int>::max() || tree > trees)
      throw InputError{"a cell is out of range"};
    table.cells.push_back({static_cast<int>(end), static_cast<int>(tree) - 1});
  }
  in.expect_end();
  return table;
}

std::string to_bytes(const Header& header) {
  BitWriter out;
  out.put(tags::header, 8);
  out.put_count(header.tree);
  out.put(header.hint ? 1 : 0, 1);
  if (header.hint) {
    out.put_count(width_of(*header.hint));
    out.put(*header.hint, width_of(*header.hint));
  }
  return std::move(out).bytes();
}

Header header_from_bytes(std::string_view bytes) {
  BitReader in{bytes};
  in.expect_tag(tags::header);
  Header header{in.get_count()};
  if (in.get(1) != 0) header.hint = static_cast<Port>(in.get(in.get_count(32)));
  in.expect_end();
  return header;
}

}  // namespace spancover::routing
