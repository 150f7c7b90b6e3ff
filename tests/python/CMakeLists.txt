find_package(Python REQUIRED COMPONENTS Interpreter)
add_test(NAME python
         COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}
                 ${PROJECT_SOURCE_DIR}/docs/python.md --doctest-glob=*.md)
set_tests_properties(python PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
