# Without fused multiply-add, every back end and processor makes the same decisions. The other two
# flags let lane loops vectorise, and change no result.
set(SPANCOVER_CXX_ARITHMETIC -ffp-contract=off -fno-math-errno -fno-trapping-math)
# CMake before 3.25.2 does not know C++20 for CUDA.
# With dependent launches, CUB's scan races where code for an older card runs on sm_90 or later:
# NVIDIA/cccl issue 9134.
set(SPANCOVER_NVCC_FLAGS -DCCCL_DISABLE_PDL -std=c++20 --extended-lambda --expt-relaxed-constexpr --fmad=false
    "SHELL:-Werror cross-execution-space-call")
if(SPANCOVER_COMPRESS_KERNELS)
  list(APPEND SPANCOVER_NVCC_FLAGS -Xfatbin=-compress-all)
else()
  list(APPEND SPANCOVER_NVCC_FLAGS -Xfatbin=-compress=false)
endif()

set(SPANCOVER_SANITIZER_FLAGS -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
    -D_GLIBCXX_ASSERTIONS)

if(SPANCOVER_SANITIZE)
  add_compile_options(${SPANCOVER_SANITIZER_FLAGS})
  add_link_options(-fsanitize=address,undefined)
endif()

# For the project's own targets: warnings, the private headers, and the libraries behind them.
function(spancover_internal target)
  set(warnings -Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion $<$<BOOL:${SPANCOVER_WERROR}>:-Werror>)
  target_compile_options(${target} PRIVATE
    "$<$<COMPILE_LANGUAGE:CXX>:${warnings};${SPANCOVER_CXX_ARITHMETIC}>"
    "$<$<COMPILE_LANGUAGE:CUDA>:${SPANCOVER_NVCC_FLAGS};SHELL:-Werror all-warnings>")
  target_include_directories(${target} PRIVATE
    ${spancover_SOURCE_DIR}/include ${spancover_SOURCE_DIR}/host ${spancover_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE TBB::tbb fmt::fmt)
endfunction()

# Compiles the files of a folder, or of a few related ones, as one unit. Most of the time goes into the
# same few headers, so this makes both the build and clang-tidy several times faster.
function(spancover_sources_by_folder target)
  target_sources(${target} PRIVATE ${ARGN})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SPANCOVER_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    string(REGEX REPLACE "/io/[a-z]+$" "/io" folder "${folder}")
    cmake_path(GET folder FILENAME name)
    string(REGEX REPLACE "^(cover|hierarchy|hubs|proof|swaps)$" "trees" name "${name}")
    string(REGEX REPLACE "^(core|graph|space|spanner|surface|transport)$" "graphs" name "${name}")
    string(REGEX REPLACE "^(draw|oracle|routing|verify)$" "queries" name "${name}")
    set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${name})
  endforeach()
endfunction()
