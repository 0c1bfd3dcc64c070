# What all chapter binaries share: flags, exit codes, and their answers to bad input.
steps_add_test(program SOURCES flags_test.cpp bad_input_test.cpp DEPENDS ${STEPS_CHAPTERS} LABELS common)
steps_add_test(common SOURCES common_test.cpp LABELS common VULKAN_HPP)
steps_add_test(faults SOURCES faults_test.cpp DEPENDS 14_graphics_pipeline LABELS 14_graphics_pipeline SLOW)
