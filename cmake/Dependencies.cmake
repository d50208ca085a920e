# scripts/setup installs all of these from Debian's or Ubuntu's packages.

find_package(TBB 2021 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
find_path(LZF_INCLUDE_DIR lzf.h PATH_SUFFIXES liblzf REQUIRED)
find_path(LEMON_INCLUDE_DIR lemon/network_simplex.h REQUIRED)
find_library(LEMON_LIBRARY lemon REQUIRED)
find_library(LZF_LIBRARY lzf REQUIRED)

# The CPU back end takes the system's Thrust where there is one, and otherwise the toolkit's.
find_path(THRUST_INCLUDE_DIR thrust/version.h NO_SYSTEM_ENVIRONMENT_PATH
          PATHS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl REQUIRED)

if(SPANCOVER_CLI OR SPANCOVER_PYTHON)
  find_path(CLI11_INCLUDE_DIR CLI/CLI.hpp REQUIRED)
endif()
