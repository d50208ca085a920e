// Routing with labels of about a thousand bits. The source's table chooses the tree.
#pragma once

#include <spancover/routing.hpp>

namespace spancover::routing {

struct ShortLabel {
  int rank = 0;                   ///< The vertex's place in an order that keeps near ones together.
  std::vector<int> timestamps{};  ///< One for each tree.

  friend bool operator==(const ShortLabel&, const ShortLabel&) = default;
};

struct ShortTable {
  /// The ranks from the end of the cell before up to `end`, and a tree that serves them all.
  struct Cell {
    int end = 0;
    int tree = -1;  ///< -1 if they cannot be reached.
    friend bool operator==(const Cell&, const Cell&) = default;
  };

  Table forwarding{};
  std::vector<Cell> cells{};

  friend bool operator==(const ShortTable&, const ShortTable&) = default;
};

/// The first header of a packet; none if the two are not connected.
std::optional<Header> make_header(const ShortTable& source, const ShortLabel& target);

/// One routing decision; none on arrival.
std::optional<Hop> step(const ShortTable& table, const Header& header, const ShortLabel& target);

std::string to_bytes(const ShortLabel& label);
std::string to_bytes(const ShortTable& table);
ShortLabel short_label_from_bytes(std::string_view bytes);
ShortTable short_table_from_bytes(std::string_view bytes);

/// As Scheme. A route keeps the cover's stretch, but its tree need not be the best one.
class ShortScheme {
 public:
  /// Throws InputError for the loaded cover of a custom metric, whose distances are gone.
  explicit ShortScheme(const TreeCover& cover, const SchemeOptions& options = {});

  [[nodiscard]] ShortLabel label(Vertex vertex) const;
  /// Takes some milliseconds.
  [[nodiscard]] ShortTable table(Vertex vertex) const;
  [[nodiscard]] Vertex neighbour(Vertex vertex, Port port) const;
  [[nodiscard]] Route route(Vertex source, Vertex target) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace spancover::routing
