foreach(name cover custom_metric)
  add_executable(example_${name} ${name}.cpp)
  target_link_libraries(example_${name} PRIVATE spancover::spancover)
  add_test(NAME "example: ${name}" COMMAND example_${name})
endforeach()

# One source, for the GPU where nvcc is present and otherwise for TBB.
add_executable(example_device_metric device_metric.cu)
target_link_libraries(example_device_metric PRIVATE spancover::device)
if(NOT SPANCOVER_HAS_CUDA)
  set_source_files_properties(device_metric.cu PROPERTIES LANGUAGE CXX COMPILE_OPTIONS -xc++)
endif()
add_test(NAME "example: device_metric" COMMAND example_device_metric)
set_tests_properties("example: device_metric" PROPERTIES SKIP_REGULAR_EXPRESSION "no usable GPU")
