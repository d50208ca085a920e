foreach(kind html js)
  file(READ draw/viewer.${kind} viewer_${kind})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS draw/viewer.${kind})
endforeach()
configure_file(draw/viewer_files.hpp.in ${PROJECT_BINARY_DIR}/generated/viewer_files.hpp @ONLY)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp io/*/*.cpp)
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(REMOVE_ITEM sources ${cli_sources})
list(FILTER cli_sources EXCLUDE REGEX "/main.cpp$")
spancover_sources_by_folder(spancover ${sources})
target_include_directories(spancover SYSTEM PRIVATE
  ${PROJECT_BINARY_DIR}/generated ${NANOFLANN_INCLUDE_DIR} ${FAST_FLOAT_INCLUDE_DIR} ${LZF_INCLUDE_DIR}
  ${LEMON_INCLUDE_DIR})
target_link_libraries(spancover PRIVATE
  ZLIB::ZLIB ${LZF_LIBRARY} ${LEMON_LIBRARY} $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

if(SPANCOVER_CLI OR SPANCOVER_PYTHON)
  add_library(spancover_commands OBJECT)
  spancover_sources_by_folder(spancover_commands ${cli_sources})
  spancover_internal(spancover_commands)
  target_include_directories(spancover_commands SYSTEM PRIVATE ${CLI11_INCLUDE_DIR})
  target_link_libraries(spancover_commands PUBLIC spancover PRIVATE nlohmann_json::nlohmann_json)
  # Optimising the argument parser and the JSON library any further is slow and gains nothing.
  target_compile_options(spancover_commands PRIVATE -O1)
endif()

if(SPANCOVER_CLI)
  add_executable(spancover_cli cli/main.cpp)
  spancover_internal(spancover_cli)
  target_link_libraries(spancover_cli PRIVATE spancover_commands)
  set_target_properties(spancover_cli PROPERTIES OUTPUT_NAME spancover)
endif()
