# For add_subdirectory() or FetchContent. It gives:
#
#   glasswork::bench          the static library, and glasswork::bench_shared
#   glasswork::arduino        Arduino's core for the host, on top of it (needs C++)
#   glasswork_add_sketch()    compiles an .ino file into a target
cmake_minimum_required(VERSION 3.16)
project(glasswork LANGUAGES C CXX)

set(GLASSWORK_PROFILE release CACHE STRING "Cargo's profile: release or dev")
set(GLASSWORK_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
find_program(GLASSWORK_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
if(NOT GLASSWORK_CARGO)
    message(FATAL_ERROR "Glasswork's library is built with cargo, which is missing: install Rust")
endif()
find_package(Threads REQUIRED)

string(REGEX REPLACE "^dev$" debug folder "${GLASSWORK_PROFILE}")
set(static "${GLASSWORK_TARGET_DIR}/${folder}/libglasswork_c.a")
set(shared "${GLASSWORK_TARGET_DIR}/${folder}/libglasswork_c${CMAKE_SHARED_LIBRARY_SUFFIX}")
add_custom_target(glasswork_cargo
    COMMAND "${GLASSWORK_CARGO}" build --quiet --package glasswork-c --profile "${GLASSWORK_PROFILE}"
        --target-dir "${GLASSWORK_TARGET_DIR}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    BYPRODUCTS "${static}" "${shared}"
    VERBATIM)

add_library(glasswork::bench STATIC IMPORTED GLOBAL)
set_target_properties(glasswork::bench PROPERTIES IMPORTED_LOCATION "${static}")
target_link_libraries(glasswork::bench INTERFACE m ${CMAKE_THREAD_LIBS_INIT} ${CMAKE_DL_LIBS})
add_library(glasswork::bench_shared SHARED IMPORTED GLOBAL)
set_target_properties(glasswork::bench_shared PROPERTIES IMPORTED_LOCATION "${shared}" IMPORTED_NO_SONAME TRUE)
foreach(library glasswork::bench glasswork::bench_shared)
    target_include_directories(${library} INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")
    add_dependencies(${library} glasswork_cargo)
endforeach()

add_library(glasswork_arduino STATIC EXCLUDE_FROM_ALL
    arduino/src/buses.cpp arduino/src/clock.cpp arduino/src/pins.cpp arduino/src/text.cpp)
add_library(glasswork::arduino ALIAS glasswork_arduino)
target_link_libraries(glasswork_arduino PUBLIC glasswork::bench)
target_include_directories(glasswork_arduino PUBLIC arduino/include)
target_compile_features(glasswork_arduino PUBLIC cxx_std_11)
target_compile_definitions(glasswork_arduino PUBLIC ARDUINO=10819)
# The Arduino IDE is this lenient, and libraries count on it.
target_compile_options(glasswork_arduino INTERFACE
    "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fpermissive>" "$<$<COMPILE_LANGUAGE:CXX>:-Wno-narrowing>")

set(GLASSWORK_SKETCH_SCRIPT "${CMAKE_CURRENT_SOURCE_DIR}/arduino/sketch.cmake" CACHE INTERNAL "")

# glasswork_add_sketch(TARGET SKETCH.ino [LIBRARY_FOLDER...])
function(glasswork_add_sketch target sketch)
    get_filename_component(sketch "${sketch}" ABSOLUTE)
    get_filename_component(folder "${sketch}" DIRECTORY)
    file(GLOB tabs "${folder}/*.ino")
    set(source "${CMAKE_CURRENT_BINARY_DIR}/${target}.ino.cpp")
    add_custom_command(OUTPUT "${source}"
        COMMAND "${CMAKE_COMMAND}" "-DSKETCH=${sketch}" "-DOUT=${source}" -P "${GLASSWORK_SKETCH_SCRIPT}"
        DEPENDS "${sketch}" ${tabs} "${GLASSWORK_SKETCH_SCRIPT}"
        VERBATIM)
    target_sources(${target} PRIVATE "${source}")
    target_include_directories(${target} PRIVATE "${folder}")
    target_link_libraries(${target} PRIVATE glasswork::arduino)
    foreach(library IN LISTS ARGN)
        get_filename_component(library "${library}" ABSOLUTE)
        if(NOT IS_DIRECTORY "${library}")
            message(FATAL_ERROR "${library} is not a library's folder")
        elseif(IS_DIRECTORY "${library}/src")
            set(library "${library}/src")
            file(GLOB_RECURSE sources "${library}/*.c" "${library}/*.cpp")
        else()
            file(GLOB sources "${library}/*.c" "${library}/*.cpp" "${library}/utility/*.c" "${library}/utility/*.cpp")
        endif()
        target_sources(${target} PRIVATE ${sources})
        target_include_directories(${target} PRIVATE "${library}")
    endforeach()
endfunction()
