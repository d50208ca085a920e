// Labeled compact routing in the fixed-port model (section 6 of the paper).
#pragma once

#include <optional>
#include <spancover/oracle.hpp>

namespace spancover::routing {

/// A vertex's own name for one of its edges.
using Port = std::uint32_t;

/// The address of a vertex. Two labels alone tell which tree is best for them.
struct Label {
  struct Separator {
    int id = 0;
    double distance = 0;
    friend bool operator==(const Separator&, const Separator&) = default;
  };
  struct Part {
    int timestamp = 0;                    ///< The vertex's place in the tree's depth-first order.
    std::vector<Separator> separators{};  ///< Its centroids, from the whole tree's down to itself.
    friend bool operator==(const Part&, const Part&) = default;
  };

  std::vector<Part> trees{};

  friend bool operator==(const Label&, const Label&) = default;
};

/// The timestamps of a subtree.
struct Interval {
  int first = 0;
  int last = -1;

  [[nodiscard]] bool holds(int timestamp) const { return first <= timestamp && timestamp <= last; }
  friend bool operator==(const Interval&, const Interval&) = default;
};

/// What a vertex knows of one tree.
struct TreeTable {
  struct Branch {
    Interval subtree{};
    Port port = 0;
    friend bool operator==(const Branch&, const Branch&) = default;
  };

  Interval own{};
  std::optional<Branch> parent{};
  std::vector<Branch> children{};  ///< Those with the lightest edges.
  std::vector<Branch> siblings{};  ///< The next heavier ones, with the parent's ports for them.

  friend bool operator==(const TreeTable&, const TreeTable&) = default;
};

struct Table {
  std::vector<TreeTable> trees{};

  friend bool operator==(const Table&, const Table&) = default;
};

/// What a packet carries besides its target's label.
struct Header {
  int tree = 0;
  std::optional<Port> hint{};  ///< A port for the next vertex to take.

  friend bool operator==(const Header&, const Header&) = default;
};

struct Hop {
  Port port = 0;
  Header header{};
};

/// The first header of a packet; none if the two are not connected.
std::optional<Header> make_header(const Label& source, const Label& target);

/// One routing decision; none on arrival. These see no graph and no other vertex's table.
std::optional<Hop> step(const Table& table, const Header& header, const Label& target);
std::optional<Hop> step(const TreeTable& table, const Header& header, const Label& target);

/// Packed into bits. Reading throws InputError for bytes that are not a label, table or header.
std::string to_bytes(const Label& label);
std::string to_bytes(const Table& table);
std::string to_bytes(const Header& header);
Label label_from_bytes(std::string_view bytes);
Table table_from_bytes(std::string_view bytes);
Header header_from_bytes(std::string_view bytes);

struct SchemeOptions {
  /// Routes are at most (1 + slack) times as long as in their tree. With 0, tables list all
  /// children.
  double slack = 0;
  /// The port at `from` of its spanner edge to `to`; distinct at each vertex. By default neighbours
  /// are numbered from 0 in order.
  std::function<Port(Vertex from, Vertex to)> port_of{};
  int threads = 0;
};

struct Route {
  double length = std::numeric_limits<double>::infinity();
  std::vector<Vertex> vertices{};  ///< As visited; empty if the target cannot be reached.
};

struct Sizes {
  std::size_t largest_label_bits = 0;
  double mean_label_bits = 0;
  std::size_t largest_table_bits = 0;
  double mean_table_bits = 0;
};

/// Makes labels and tables on demand. Immutable, cheap to copy, safe from many threads.
class Scheme {
 public:
  explicit Scheme(const TreeCover& cover, const SchemeOptions& options = {});

  [[nodiscard]] Label label(Vertex vertex) const;
  [[nodiscard]] Table table(Vertex vertex) const;

  /// The network's part: where a port leads.
  [[nodiscard]] Vertex neighbour(Vertex vertex, Port port) const;

  /// Forwards a packet with make_header() and step().
  [[nodiscard]] Route route(Vertex source, Vertex target) const;

  /// Of all vertices' serialised labels and tables.
  [[nodiscard]] Sizes sizes() const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace spancover::routing
