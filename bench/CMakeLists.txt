# CGAL and Boost serve these programs alone.
find_path(CGAL_INCLUDE_DIR CGAL/version.h REQUIRED)

add_executable(bench_cgal cgal.cpp)
target_include_directories(bench_cgal SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
target_link_libraries(bench_cgal PRIVATE spancover gmp mpfr)

add_executable(bench_yao yao.cpp)
target_link_libraries(bench_yao PRIVATE spancover)

add_executable(bench_library library.cpp)
spancover_internal(bench_library)
target_link_libraries(bench_library PRIVATE spancover)
