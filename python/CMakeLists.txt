find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# In nanobind's split mode one module serves CPython from 3.10 on. Other interpreters, and those
# without a GIL, have no such stable ABI.
if(Python_INTERPRETER_ID STREQUAL "Python" AND NOT Python_SOABI MATCHES "[0-9]t")
  set(split_mode BACKEND_MODULE nanobind_backend)
endif()
nanobind_add_module(_core NB_SUPPRESS_WARNINGS ${split_mode}
                    builders.cpp inputs.cpp module.cpp on_device.cpp queries.cpp routing.cpp)
set_target_properties(_core PROPERTIES UNITY_BUILD ${SPANCOVER_UNITY})
spancover_internal(_core)
target_link_libraries(_core PRIVATE spancover_commands)
if(SKBUILD)
  install(TARGETS _core DESTINATION spancover)
endif()
