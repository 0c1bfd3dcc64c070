# Each run makes its island anew, which unoptimized is a third of the time that grading takes.
set_source_files_properties("${CMAKE_CURRENT_LIST_DIR}/program/islands.cpp" PROPERTIES
    COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
