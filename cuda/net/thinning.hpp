#pragma once

#include "../device/tuning.hpp"
#include "../spatial/packs.hpp"
#include "clusters.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// One warp's work: thins a cell of neighbouring net points. One after the other, a point leaves
/// the net if each point of its cluster lies within `radius` of another net point of the cell.
template <class Metric>
struct ThinCell {
  static constexpr int pack_count = 8;
  static constexpr int cell_size = pack_count * lane_count;

  PointsView<Metric> points;
  View<NetCluster> clusters;
  View<int> members;
  BatchView batch;      ///< Of the members.
  View<int> receivers;  ///< Scratch, by point.
  double radius;

  struct Cell {
    View<int> vertices;
    std::array<Pack<Metric>, pack_count> centres;
    std::array<LaneMask, pack_count> in_net;
    Cost cost;
  };

  SPANCOVER_HD Cost operator()(int /*worker*/, Count index) const {
    const CloudPiece piece = batch.piece(index, cell_size);
    const int size = piece.size();
    if (size <= 0) return 50;
    Cell cell;
    cell.vertices = members.from(piece.first);
    cell.cost = 0;
    for (int pack = 0; pack < pack_count; ++pack) {
      const int first = pack * lane_count;
      cell.in_net[pack] = warp::ballot([&](int lane) { return first + lane < size; });
      warp::each([&](int lane) {
        const int vertex = cell.vertices[lesser(first + lane, size - 1)];
        cell.centres[pack].set(points.metric, lane, clusters[vertex].point);
      });
    }
    for (int i = 0; i < size; ++i) {
      const LaneMask own = LaneMask{1} << i % lane_count;
      NetCluster& cluster = clusters[cell.vertices[i]];
      cell.in_net[i / lane_count] &= ~own;
      if (find_receivers(cell, cluster.point)) {
        hand_over(cluster);
      } else {
        cell.in_net[i / lane_count] |= own;
      }
    }
    return cell.cost;
  }

  /// Returns whether every point of the cluster has one.
  SPANCOVER_HD bool find_receivers(Cell& cell, int centre) const {
    const double scale = 1 / radius;
    std::uint32_t near_packs = (1U << pack_count) - 1;
    for (int point = centre; point >= 0; point = points.next[point]) {
      float best = 1 - margin::single;
      int receiver = -1;
      for (std::uint32_t left = near_packs; left != 0; left &= left - 1) {
        const int pack = lowest_bit(left);
        PerLane<float> gaps;
        estimate(cell.centres[pack], points.metric, point, scale, gaps);
        const LaneMask in_net = cell.in_net[pack];
        warp::each(
            [&](int lane) { gaps[lane] = has_lane(in_net, lane) ? gaps[lane] : float_infinity; });
        const float nearest = warp::least([&](int lane) { return gaps[lane]; });
        cell.cost += 70;
        if (point == centre && nearest > 2) near_packs &= ~(1U << pack);
        if (nearest >= best) continue;
        best = nearest;
        const LaneMask there = warp::ballot([&](int lane) { return gaps[lane] == nearest; });
        receiver = cell.vertices[pack * lane_count + lowest_bit(there)];
      }
      if (receiver < 0) return false;
      warp::only(0, [&] { receivers[point] = receiver; });
    }
    return true;
  }

  SPANCOVER_HD void hand_over(NetCluster& cluster) const {
    warp::sync();
    warp::only(0, [&] {
      for (int point = cluster.point, next = 0; point >= 0; point = next) {
        NetCluster& receiver = clusters[receivers[point]];
        next = points.next[point];
        points.next[point] = points.next[receiver.point];
        points.next[receiver.point] = point;
        receiver.checked = lesser(receiver.checked, cluster.checked);
      }
      cluster.is_net = false;
    });
    warp::sync();
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
