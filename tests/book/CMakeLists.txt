# The site that `vksteps book` makes. The slow tests need MkDocs and Chromium, which `vksteps test --full` installs.
if(NOT Python3_FOUND)
    message(STATUS "The tests of the book are left out: they need Python 3.11 or later.")
    return()
endif()

set(offline "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/offline.py")
add_test(NAME book.pages COMMAND ${offline} test_pages dot)
add_test(NAME book.command COMMAND ${offline} test_command dot mkdocs CONFIGURATIONS Full)
add_test(NAME book.site COMMAND ${offline} test_site dot mkdocs CONFIGURATIONS Full)
add_test(NAME book.browser COMMAND ${offline} test_browser dot mkdocs chromium chromedriver CONFIGURATIONS Full)

set(environment "PYTHONPATH=${PROJECT_SOURCE_DIR}/tools" "STEPS_SITE=${CMAKE_CURRENT_BINARY_DIR}/site")
set_tests_properties(book.pages book.command book.site book.browser PROPERTIES
    LABELS tools TIMEOUT 600 SKIP_RETURN_CODE 77 ENVIRONMENT "${environment}")
set_property(TEST book.command book.site book.browser APPEND PROPERTY LABELS slow)
set_tests_properties(book.site PROPERTIES FIXTURES_SETUP bookSite)
set_tests_properties(book.browser PROPERTIES FIXTURES_REQUIRED bookSite)
