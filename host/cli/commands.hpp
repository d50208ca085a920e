// Each returns the exit status.
#pragma once

#include "cli/arguments.hpp"

namespace spancover::cli {

int run_spanner(const Arguments& arguments);
int run_cover(const Arguments& arguments);
int run_generate(const Arguments& arguments);

int run_transport(const Arguments& arguments);
int run_family(const Arguments& arguments);

int run_info(const Arguments& arguments);
int run_verify(const Arguments& arguments);
int run_selftest(const Arguments& arguments);

int run_export(const Arguments& arguments);
int run_draw(const Arguments& arguments);

int run_query(const Arguments& arguments);
int run_route(const Arguments& arguments);

int run_nearest(const Arguments& arguments);
int run_within(const Arguments& arguments);
int run_sample(const Arguments& arguments);
int run_distances(const Arguments& arguments);
int run_distance_table(const Arguments& arguments);

}  // namespace spancover::cli
