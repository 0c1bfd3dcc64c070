"""A course of one chapter that needs no GPU and builds in a moment, for testing the tools on."""

import io
import subprocess
import tempfile
import unittest
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from dev.mistakes.command import main as mistakes_main
from lib.scripting.project import ROOT, ToolError, write_if_changed

SOURCE = "chapters/01_sum/sum.cpp"
HEADER = "chapters/01_sum/terms.hpp"

FILES = {
    "CMakeLists.txt": """\
cmake_minimum_required(VERSION 3.25)
project(Tiny C)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Werror)
include_directories(chapters)
set_source_files_properties(chapters/01_sum/sum.cpp PROPERTIES LANGUAGE C)
add_library(steps_01_sum STATIC chapters/01_sum/sum.cpp)
set(records "${PROJECT_BINARY_DIR}/exercises/01_sum")
function(record target kind property folder)
    file(MAKE_DIRECTORY "${folder}")
    set_property(TARGET ${target} PROPERTY ${property} sh "${PROJECT_SOURCE_DIR}/record.sh" "${folder}" ${kind} env)
endfunction()
function(add_program name source folder compiled linked)
    add_executable(${name} ${source})
    target_link_libraries(${name} steps_01_sum)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${folder})
    record(${name} compile C_COMPILER_LAUNCHER "${records}/${compiled}")
    record(${name} link C_LINKER_LAUNCHER "${records}/${linked}")
endfunction()
record(steps_01_sum compile C_COMPILER_LAUNCHER "${records}")
add_program(01_sum chapters/01_sum/c_api.c bin main .)
add_program(01_sum_test tests/chapters/01_sum_test.c tests test test)
# The course's own helper serves here too.
add_custom_target(vksteps_helper)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
file(CREATE_LINK "$ENV{VKSTEPS_BUILD_DIR}/tests/vksteps_helper" "${PROJECT_BINARY_DIR}/tests/vksteps_helper" SYMBOLIC)
enable_testing()
add_test(NAME 01_sum.lavapipe COMMAND sh "${PROJECT_SOURCE_DIR}/tests/sum.sh" $<TARGET_FILE:01_sum_test>)
set_tests_properties(01_sum.lavapipe PROPERTIES SKIP_RETURN_CODE 77)
""",
    "record.sh": (ROOT / "cmake/record_command.sh").read_text(),
    "tests/sum.sh": """\
echo "checking the sum"
sum=$("$STEPS_PROGRAM" | head -n 1)
[ "$sum" = "sum 0" ] && exit 77
[ "$sum" = "sum 5" ] || { printf 'expected 5,\\n  got %s\\n' "$sum"; exit 1; }
"$1"
""",
    "tests/chapters/helper.h": '#include "01_sum/terms.hpp"\n',
    "tests/chapters/01_sum_test.c": r"""#include "helper.h"
#include <stdio.h>
int sum(int a, int b);
int main(void) {
    printf("twice the term is %d\n", sum(TERM, TERM));
    return sum(TERM, TERM) != 8;
}
""",
    HEADER: "#define TERM 4\n",
    "chapters/01_sum/chapter.toml": "",
    "shaders/01_sum/unused.glsl": "",
    SOURCE: """\
int sum(int a, int b) {
    // [begin outer]
    int total = a;
    // [begin inner]
    total += b;
    // [end inner]
    // [end outer]
    return total;
}
""",
    "chapters/01_sum/c_api.c": r"""#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int sum(int a, int b);
int main(int argc, char** argv) {
    static const char png[] = "\x89PNG\r\n\x1a\n\0\0\0\x08IDAT\x78\x9c\3\0\0\0\0\1crc.";
    printf("sum %d\n", sum(2, 3));
    printf("%s at 0x55d0c0ffee00 under %s: VUID-Renumbered-00001\n", argv[0],
           getenv("VK_LAYER_PATH") ? strrchr(getenv("VK_LAYER_PATH"), '/') : "");
    for (int i = 1; i < argc; ++i) {
        if (strcmp(argv[i], "--screenshot") == 0) {
            fwrite(png, 1, sizeof png - 1, fopen(argv[i + 1], "wb"));
        }
    }
    return getenv("TINY_BROKEN") || strcmp(argv[argc - 1], "--fail") == 0 ? 3 : 0;
}
""",
}


class TinyCourse(unittest.TestCase):
    files = FILES

    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="tiny course "))).resolve()
        for name, text in self.files.items():
            self.write(name, text)

    def write(self, name: str, text: str) -> None:
        write_if_changed(self.root / name, text.encode())

    def read(self, name: str) -> str:
        return (self.root / name).read_text()

    def edit(self, name: str, old: str, new: str) -> None:
        self.assertIn(old, self.read(name))
        self.write(name, self.read(name).replace(old, new, 1))

    def configure(self) -> None:
        subprocess.run(["cmake", "-S", self.root, "-B", self.root / "build"], check=True, stdout=subprocess.DEVNULL)

    def call(self, main: Callable[[list[str], Path], int], *arguments: str) -> tuple[int, str]:
        output = io.StringIO()
        with redirect_stdout(output), redirect_stderr(output):
            try:
                code = main(list(arguments), self.root)
            except ToolError as error:
                code = 1
                print(error)
        return code, output.getvalue()

    def assert_passes(self, result: tuple[int, str]) -> None:
        self.assertEqual(result[0], 0, result[1])

    def assert_fails(self, result: tuple[int, str], words: str) -> None:
        self.assertIn(words, result[1])
        self.assertEqual(result[0], 1, result[1])

    def new_mistake(self, slug: str, new: str, expect: str = "expected 5, got") -> None:
        self.assert_passes(self.call(mistakes_main, "new", f"01_sum/{slug}", "--title", slug, "--expect", expect,
                                     "--edit", SOURCE, "total += b;", new))
