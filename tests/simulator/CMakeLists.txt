# A program that links these objects finds the CUDA runtime in them, and not in the toolkit.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(simulator OBJECT)
spancover_sources_by_folder(simulator ${sources})
spancover_internal(simulator)
target_include_directories(simulator PRIVATE ..)
target_include_directories(simulator SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
# It runs where it is built, and its loops over lanes gain much from wide vectors.
target_compile_options(simulator PRIVATE -O2 -ftree-vectorize -march=native)

add_executable(spancover-simulated $<TARGET_OBJECTS:spancover_cli>)
target_link_libraries(spancover-simulated PRIVATE simulator spancover_commands)

foreach(name faulty_kernels library_calls)
  add_executable(simulated_${name} programs/${name}.cu)
  target_link_libraries(simulated_${name} PRIVATE simulator spancover::device)
  target_compile_options(simulated_${name} PRIVATE -Xcompiler=-O0)
  set_target_properties(simulated_${name} PROPERTIES CUDA_ARCHITECTURES 75-virtual)
endforeach()

# The Python module of this build is only for the tests. The wheel has its own.
if(SPANCOVER_PYTHON)
  target_link_libraries(_core PRIVATE simulator)
endif()
