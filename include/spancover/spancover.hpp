// All of the library that needs neither nvcc nor Thrust.
#pragma once

// IWYU pragma: begin_exports
#include <spancover/draw.hpp>
#include <spancover/error.hpp>
#include <spancover/generate.hpp>
#include <spancover/graph.hpp>
#include <spancover/hierarchy/labelled_family.hpp>
#include <spancover/io.hpp>
#include <spancover/on_device.hpp>
#include <spancover/options.hpp>
#include <spancover/oracle.hpp>
#include <spancover/points.hpp>
#include <spancover/routing.hpp>
#include <spancover/searches.hpp>
#include <spancover/selftest.hpp>
#include <spancover/short_routing.hpp>
#include <spancover/spanner.hpp>
#include <spancover/surface.hpp>
#include <spancover/transport.hpp>
#include <spancover/tree_cover.hpp>
#include <spancover/verify.hpp>
#include <spancover/version.hpp>
// IWYU pragma: end_exports
