# A project that enables only CXX. With SPANCOVER_SOURCE it uses add_subdirectory.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(SPANCOVER_SOURCE)
  add_subdirectory(${SPANCOVER_SOURCE} spancover)
else()
  find_package(spancover 0.1 REQUIRED)
endif()

add_executable(cover ../../examples/cover.cpp)
target_link_libraries(cover PRIVATE spancover::spancover)

set_source_files_properties(../../examples/device_metric.cu PROPERTIES LANGUAGE CXX COMPILE_OPTIONS -xc++)
add_executable(device_metric ../../examples/device_metric.cu)
target_link_libraries(device_metric PRIVATE spancover::device)
