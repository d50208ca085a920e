// Constants that trade time against trees. The stretch holds whatever their values.
#pragma once
#include <cstdlib>
namespace spancover::tuning {
inline double knob(const char* n, double d){ const char* s=std::getenv(n); return s?std::atof(s):d; }

/// The share of the slack t - 1 that the spanner may use: in the plane, for other points, and for graphs.
/// A tighter spanner saves trees, but across a hollow it makes them heavy.
inline const double planar_spanner_share = knob("SS",0.4);
inline const double spanner_share = 0.5;
inline const double graph_spanner_share = knob("GS",0.1);

/// The cover's spanner may be heavier than greedy, since each tree takes little of it.
inline const double spanner_haste = knob("HASTE",3);

/// Clusters make a demand when their radii add up to at most this share of their distance: with
/// boxes at stretch 1.25, and without them as a share of the value at which any hub would do.
inline const double box_separation = knob("BS",0.15);
inline const double ball_separation = knob("PS",1.05);

/// Large clusters are few, so they can afford to be separated better, down to this share.
inline const double finest_separation = knob("FS",0.6);
inline const double separation_power = knob("SP",0.25);

/// Hubs that are tried for one demand.
inline const int hub_candidates = int(knob("HC",2));

inline const int sparse_below=int(knob("SB",30)), sparse_hub_candidates=int(knob("H2",6));
/// Hubs lie within this share of the path's length from its middle, and reach the second share.
inline const double site_spread = knob("CP",0.2);
inline const double hub_reach = knob("HR",1);

/// When the open demands have fallen to this share, each is split this many times over.
inline const double refine_at = knob("R0",0.15);
inline const int refinement = int(knob("RT",3));

/// A cluster is a blob to a hub if it has this many points, and `blob_detour` times its radius is at
/// most `blob_share` of the slack of the hub's demand.
inline const int blob_size = int(knob("BZ",16));
inline const double blob_detour = knob("BD",8);
inline const double blob_share = knob("BH",0.08);

/// The hierarchy method: its growth, the distance between portals as a share of the longest demand,
/// and how many demands' middles are offered as portals.
inline const double hierarchy_growth = knob("HG",32);
inline const double portal_spacing = knob("HP",1.5);
inline const int seeded_portals = int(knob("HS",32));

/// Seeds of one length are divided among at most this many streams.
inline const int most_streams = int(knob("MS",64));

}  // namespace spancover::tuning
