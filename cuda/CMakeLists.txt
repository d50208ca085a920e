# For callers of <spancover/device_metric.hpp>, who compile the pipeline themselves.
add_library(spancover_device INTERFACE)
add_library(spancover::device ALIAS spancover_device)
set_target_properties(spancover_device PROPERTIES EXPORT_NAME device)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/spancover)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/spancover/cuda SYMBOLIC)
target_include_directories(spancover_device INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
target_include_directories(spancover_device SYSTEM INTERFACE $<$<COMPILE_LANGUAGE:CXX>:${THRUST_INCLUDE_DIR}>)
target_compile_options(spancover_device INTERFACE
  "$<$<COMPILE_LANGUAGE:CXX>:${SPANCOVER_CXX_ARITHMETIC}>"
  "$<$<COMPILE_LANGUAGE:CUDA>:${SPANCOVER_NVCC_FLAGS}>")
target_link_libraries(spancover_device INTERFACE spancover TBB::tbb)

add_library(spancover_cpu OBJECT cpu.cpp)
if(SPANCOVER_SANITIZE)
  # Thrust binds an empty tag to a null pointer. ASan still sees any access through one.
  target_compile_options(spancover_cpu PRIVATE -fno-sanitize=null)
endif()
spancover_internal(spancover_cpu)
target_include_directories(spancover_cpu SYSTEM PRIVATE ${THRUST_INCLUDE_DIR})
target_sources(spancover PRIVATE $<TARGET_OBJECTS:spancover_cpu>)

if(SPANCOVER_HAS_CUDA)
  add_library(spancover_gpu OBJECT gpu.cu)
  spancover_internal(spancover_gpu)
  spancover_describe_architectures(definitions)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/architectures.hpp CONTENT "${definitions}")
  target_include_directories(spancover_gpu PRIVATE ${PROJECT_BINARY_DIR}/generated)
  set(report ${CMAKE_COMMAND} -DREPORT=${PROJECT_BINARY_DIR}/kernels.md -P ${PROJECT_SOURCE_DIR}/cmake/KernelReport.cmake --)
  set_target_properties(spancover_gpu PROPERTIES CUDA_COMPILER_LAUNCHER "${report};${CMAKE_CUDA_COMPILER_LAUNCHER}")
  target_sources(spancover PRIVATE $<TARGET_OBJECTS:spancover_gpu>)
  # The static runtime lets the program start without a driver.
  get_target_property(cuda_runtime CUDA::cudart_static IMPORTED_LOCATION)
  target_link_libraries(spancover PRIVATE ${cuda_runtime} ${CMAKE_DL_LIBS} rt pthread)
else()
  target_sources(spancover PRIVATE no_gpu.cpp)
endif()
