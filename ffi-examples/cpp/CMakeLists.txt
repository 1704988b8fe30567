# cmake -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(plr_example CXX)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -pedantic -Werror)

find_package(plr 1.0 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)

add_executable(count count.cpp)
target_link_libraries(count PRIVATE plr::plr PkgConfig::GMP)

add_executable(count-static count.cpp)
target_link_libraries(count-static PRIVATE plr::static PkgConfig::GMP)
