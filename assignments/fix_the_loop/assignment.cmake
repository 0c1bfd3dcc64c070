# A headless window has no events, so program/closing.cpp stands in for three functions of Window.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(fix_the_loop PRIVATE
        LINKER:--wrap=_ZNK5steps6Window6isOpenEv
        LINKER:--wrap=_ZN5steps6Window10pollEventsEv
        LINKER:--wrap=_ZN5steps6Window13waitForEventsEv)
endif()
