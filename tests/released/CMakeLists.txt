if(TARGET vksteps AND Python3_FOUND)
    steps_add_python_test(released test_released SLOW TIMEOUT 1800)
endif()
