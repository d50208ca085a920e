find_package(Catch2 REQUIRED)

# The builders once more, with their assertions. A program that links these objects takes none of
# their twins from the library.
set(builders core cover graph hierarchy hubs proof space spanner surface swaps transport)
list(TRANSFORM builders PREPEND ${PROJECT_SOURCE_DIR}/host/)
list(TRANSFORM builders APPEND /*.cpp)
file(GLOB builder_sources CONFIGURE_DEPENDS ${builders})
add_library(asserting_builders OBJECT)
spancover_sources_by_folder(asserting_builders ${builder_sources} ${PROJECT_SOURCE_DIR}/cuda/cpu.cpp)
spancover_internal(asserting_builders)
target_compile_options(asserting_builders PRIVATE -O2 -ftree-vectorize PUBLIC -UNDEBUG)
target_include_directories(asserting_builders SYSTEM PRIVATE
  ${THRUST_INCLUDE_DIR} ${NANOFLANN_INCLUDE_DIR} ${LEMON_INCLUDE_DIR})

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp cuda/*.cpp host/*/*.cpp)
add_executable(spancover_tests ${sources})
set_target_properties(spancover_tests PROPERTIES UNITY_BUILD ${SPANCOVER_UNITY} UNITY_BUILD_BATCH_SIZE 8)
spancover_internal(spancover_tests)
target_compile_options(spancover_tests PRIVATE -O1)
target_include_directories(spancover_tests PRIVATE .)
target_include_directories(spancover_tests SYSTEM PRIVATE ${THRUST_INCLUDE_DIR})
target_compile_definitions(spancover_tests PRIVATE SPANCOVER_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_link_libraries(spancover_tests PRIVATE asserting_builders spancover ZLIB::ZLIB)

if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_link_libraries(spancover_tests PRIVATE Catch2::Catch2WithMain)
else()
  add_library(catch_main OBJECT catch2_main.cpp)
  target_compile_options(catch_main PRIVATE -O0)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
  target_link_libraries(spancover_tests PRIVATE catch_main)
endif()

include(Catch)
catch_discover_tests(spancover_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:" TIMEOUT 300)

add_test(NAME "the tests run with assertions, under cuda/ too"
         COMMAND grep --quiet "count + 1 < scratch_.page_room" $<TARGET_FILE:spancover_tests>)

# Each public header must compile alone, with nothing but the standard library.
file(GLOB headers ${PROJECT_SOURCE_DIR}/include/spancover/*.hpp ${PROJECT_SOURCE_DIR}/include/spancover/hierarchy/*.hpp)
list(FILTER headers EXCLUDE REGEX device_metric)
add_test(NAME "public headers compile alone"
         COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -I${PROJECT_SOURCE_DIR}/include -x c++-header ${headers})
set_tests_properties("public headers compile alone" PROPERTIES COST 100)  # The longest test starts first.

if(SPANCOVER_HAS_CUDA AND SPANCOVER_CLI)
  add_subdirectory(simulator)
endif()
