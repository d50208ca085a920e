find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS builders.cpp inputs.cpp module.cpp queries.cpp routing.cpp)
set_target_properties(_core PROPERTIES UNITY_BUILD ${SPANCOVER_UNITY})
spancover_internal(_core)
target_link_libraries(_core PRIVATE spancover)
install(TARGETS _core DESTINATION spancover)
