import os
import shutil
import unittest
from pathlib import Path
from unittest import mock

from dev.lessons import programs
from dev.lessons.command import installed_registry, main
from dev.lessons.names import ALLOWED, MANUAL
from dev.lessons.registry import Registry
from dev.lessons.transcript import WIDTH, normalize, shorten
from lib.scripting.build import Build
from lib.scripting.project import ROOT
from tiny_course import SOURCE, TinyCourse

LESSON = "docs/chapters/01_sum.md"
PAGE = "docs/page.md"
TEXT = f"""\
# Sums

<!-- diagram -->
```text
a -> b
```

## The `sum`, in full

<!-- code {SOURCE} outer -->

Prose between blocks.

<!-- output 01 exit=3 --fail -->

<!-- picture sum alt="Nothing much" -->

<!-- mistake 01_sum/minus show=output,picture -->

<!-- mistake 01_sum/times show=test from=expected lines=1 -->
"""

# Reading the registry takes longer than all else, so the tests share one.
REGISTRY = Registry(installed_registry(Path(os.environ.get("VKSTEPS_BUILD_DIR", ROOT / "build"))))


class Lessons(TinyCourse):
    def setUp(self) -> None:
        super().setUp()
        self.write(ALLOWED, "VK_LOADER_*  loader variables\n")
        self.enterContext(mock.patch("dev.lessons.command.Registry", return_value=REGISTRY))

    def check(self, *arguments: str) -> tuple[int, str]:
        return self.call(main, "--check", *arguments)

    def check_page(self, text: str, name: str = PAGE) -> tuple[int, str]:
        self.write(name, text + "\n")
        return self.check("--no-run", name)


class WholeLesson(Lessons):
    def test_refresh_and_then_each_kind_of_drift(self) -> None:
        self.new_mistake("minus", "total -= b;")
        self.new_mistake("times", "total *= b;")
        self.write(LESSON, TEXT)
        self.configure()
        self.assert_fails(self.check(), "out of date")
        self.assertEqual(self.read(LESSON), TEXT)

        self.assert_passes(self.call(main))
        fresh = self.read(LESSON)
        for words in ["```cpp\nint total = a;\ntotal += b;\n```", "\nProse between blocks.\n",
                      "$ ./vksteps run 01_sum --fail\nsum 5\nbuild/bin/01_sum at 0xa1 under /layers",
                      "[exit code 3]", "![Nothing much](pictures/01_sum.png)", "-total += b;\n+total -= b;",
                      "sum -1", "(pictures/01_sum-mistake-minus.png)", "01_sum\nexpected 5,\n[...]"]:
            self.assertIn(words, fresh)
        self.assert_passes(self.check())
        self.assertNotIn("making", self.call(main, "--stale")[1])
        self.assert_passes(self.call(main, "01"))
        self.assertEqual(self.read(LESSON), fresh)

        for file, old, new, words in [
                (SOURCE, "int total", "long total", "this code is out of date"),
                (LESSON, "sum 5", "sum 6", "this output is out of date"),
                (LESSON, "exit=3 --fail", "exit=3 --other", "this output is out of date"),
                (LESSON, "sum -1", "sum -2", "this mistake is out of date"),
                ("tests/mistakes/01_sum/minus.patch", "-= b", "-= a", "this mistake is out of date"),
                (LESSON, "# Sums", '<!-- picture 01 alt="Again" --frames 2 -->', "Give this a name="),
                (LESSON, "mistake 01_sum/times", "mistake 01_sum/minus", "2 different"),
                (LESSON, "<!-- diagram -->", "", "needs a diagram")]:
            with self.subTest(old):
                before = self.read(file)
                self.edit(file, old, new)
                self.assert_fails(self.check(), words)
                self.write(file, before)
        with mock.patch.dict(os.environ, TINY_BROKEN="1"):
            self.assert_fails(self.check(), "expected exit code 0, got exit code 3")
            self.assert_passes(self.check("--no-run"))
        (self.root / "docs/chapters/pictures/01_sum.png").unlink()
        self.assert_fails(self.check(), "no pictures/01_sum.png")
        self.assertIn("making the picture", self.call(main, "--stale")[1])
        self.assert_passes(self.check())


class Environments(Lessons):
    def test_lessons_run_without_drawing_threads_and_benchmarks_with_the_callers(self) -> None:
        self.configure()
        build = Build(self.root / "build")
        with mock.patch.dict(os.environ, LP_NUM_THREADS="4"):
            self.assertEqual(programs.tests_environment(build, "lavapipe")["LP_NUM_THREADS"], "0")
            self.assertEqual(programs.timing_environment(build)["LP_NUM_THREADS"], "4")
            del os.environ["LP_NUM_THREADS"]
            self.assertNotIn("LP_NUM_THREADS", programs.timing_environment(build))


class Checks(Lessons):
    def test_chapter_without_lesson(self) -> None:
        self.assert_fails(self.check("--no-run"), "chapters/01_sum has no lesson")
        self.assert_fails(self.check("01"), "there is no lesson '01'")

    def test_code_that_nothing_compiles(self) -> None:
        for language in "cpp", "c", "glsl":
            self.assert_fails(self.check_page(f"```{language}\nx\n```", LESSON), "01_sum.md:1: nothing compiles")
        self.assertNotIn("nothing compiles", self.check_page("<!-- sketch -->\n```cpp\nx\n```", LESSON)[1])
        self.assert_fails(self.check_page("<!-- sketch -->\nText\n```cpp\nx\n```", LESSON), "nothing compiles")

    def test_c_is_folded(self) -> None:
        directive = "<!-- code chapters/01_sum/c_api.c -->"
        self.assert_fails(self.check_page(f"<details>\n</details>\n{directive}", LESSON), "inside <details>")
        self.assertNotIn("inside", self.check_page(f"<details>\n{directive}\n</details>", LESSON)[1])

    def test_bad_directives(self) -> None:
        for text, words in [
                (f"<!-- code {SOURCE} gone -->", "It has: inner, outer"), ("<!-- code gone.cpp -->", "not a C"),
                ("<!-- cdoe x -->", "begins with one of"), ("<!-- end -->", "no directive"),
                ("<!-- output -->", "needs a subject"), ("<!-- output 99 -->", "no chapter"),
                ("<!-- output 01 line=3 -->", "not an option"), ("<!-- output 01 lines=x -->", "a number"),
                ("<!-- output 01 match=( -->", "regular expression"), ("<!-- picture 01 -->", "needs alt="),
                ("<!-- mistake 01_sum/gone -->", "there is no"), ("```text", "never closed"),
                ("<!-- output 01 'x -->", "cannot read")]:
            with self.subTest(text):
                self.assert_fails(self.check_page(text), words)
        self.assert_passes(self.check_page("````markdown\n<!-- code gone.cpp -->\n```\n````"))

    def test_refresh_never_swallows_prose(self) -> None:
        text = f"<!-- code {SOURCE} inner -->\nMy own words.\n<!-- end -->\n"
        self.write(PAGE, text)
        self.assert_fails(self.call(main), "no directive")
        self.assertEqual(self.read(PAGE), text)

    def test_code_in_a_list_keeps_its_indent(self) -> None:
        self.write(PAGE, f"- item\n\n  <!-- code {SOURCE} inner -->\n")
        self.assert_passes(self.call(main))
        self.assertIn("  ```cpp\n  total += b;\n  ```", self.read(PAGE))
        self.assert_passes(self.check(PAGE))

    def test_links(self) -> None:
        self.write(LESSON, TEXT)
        self.assert_passes(self.check_page("# A\n# A\n[a](#a-1) [b](chapters/01_sum.md#the-sum-in-full) `[c](d)`"))
        for text in ["[a](gone.md)", "[a](#gone)", "[a](chapters/01_sum.md#gone)", "![a](gone.png)",
                     '<img src="gone.png">', "[a]: gone.md", "[a][gone]", "[a](../..)"]:
            with self.subTest(text):
                self.assert_fails(self.check_page(text), "dead link")

    def test_real_names(self) -> None:
        self.assert_passes(self.check_page(
            "vkCreateInstance PFN_vkCreateDevice VkImage VK_SUCCESS VK_KHR_swapchain VK_NULL_HANDLE `vkCmd*` "
            "VK_FORMAT_ VK_ERROR_OUT_OF_DATE_KHR VK_LOADER_DEBUG VUID-vkCreateDevice-pCreateInfo-parameter. "
            "vk::Format::eR8G8B8A8Srgb vk::raii vk::raii::Context vk::raii::Device::waitIdle vk::StructureChain "
            "vk::OutOfDateKHRError vk::ImageUsageFlags vk::to_string vk::Extent2D::width vk::Result::eSuccess "
            "vk::raii::CommandBuffers vk::PipelineStageFlagBits2KHR::eBlit vk::ArrayProxy vk::DeviceSize"))

    def test_made_up_names(self) -> None:
        for name in ["vkCreateInstanse", "VkPicture", "VK_SUCCES", "vk::Picture", "vk::raii::Extent2D", "vkZap*",
                     "vk::Format::eBlit", "vk::eSuccess", "vk::raii::Fence::waitIdle", "vk::Extent2D::depth",
                     "VUID-vkCreateDevice-pCreateInfo-99999", "**vkCreate**", "```text\nvkZap\n```"]:
            with self.subTest(name):
                self.assert_fails(self.check_page(name), " has no ")

    def test_older_headers_do_not_judge_a_newer_chapter(self) -> None:
        self.write(LESSON, TEXT + "\nvkZap\n")
        for version, is_judged in ("1.3.239", True), ("1.99.0", False):
            self.write("chapters/01_sum/needs.cmake", f"# It needs {version}.\n")
            self.assertEqual("has no vkZap" in self.check("--no-run")[1], is_judged)

    def test_allowed_names_need_a_reason(self) -> None:
        self.write(ALLOWED, "VK_MINE\n")
        self.assert_fails(self.check_page("VK_MINE"), "say why")

    def test_specification_links(self) -> None:
        self.assert_passes(self.check_page(f"[a]({MANUAL}vkQueueSubmit2.html) <{MANUAL}VK_KHR_swapchain.html>"))
        self.assert_fails(self.check_page(f"[a]({MANUAL}VK_SUCCESS.html)"), "no reference page")
        for link in ["https://docs.vulkan.org/spec/latest/chapters/memory.html",
                     "https://registry.khronos.org/vulkan/specs/1.3/html/vkspec.html#memory"]:
            self.assert_fails(self.check_page(f"[a]({link})"), "link to the specification as")

    def test_markers(self) -> None:
        for text, words in [("// [begin a]", "has no [end a]"), ("// [end a]", "has no [begin a]"),
                            ("// [begin a]\n// [begin b]\n// [end a]\n// [end b]", "must come before"),
                            ("// [begin a]\n// [end a]\n// [begin a]", "already"), ("x; // [end a]", "of its own")]:
            with self.subTest(text):
                self.write("shaders/01_sum/a.comp", text)
                self.assert_fails(self.check("--no-run"), words)

    def test_headings_that_tests_cite(self) -> None:
        self.write(LESSON, TEXT)
        self.write("tests/a.cpp", 'readLesson("01_sum",\n "The sum, " "in full");\n// readLesson("01_sum", "No")')
        self.assertNotIn("no heading", self.check("--no-run")[1])
        self.edit(LESSON, "in full", "in part")
        self.assert_fails(self.check("--no-run"), "tests/a.cpp:1: docs/chapters/01_sum.md has no heading")
        self.write("tests/a.cpp", 'auto chapter = "01_sum";\nreadLesson(chapter, "Gone");\nreadLesson(id, "Sums");')
        self.assert_fails(self.check("--no-run"), "tests/a.cpp:2: docs/chapters/01_sum.md has no heading 'Gone'")
        self.assert_fails(self.check("--no-run"), "tests/a.cpp:3: give readLesson strings")

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_diagrams(self) -> None:
        dot = "docs/chapters/diagrams/a.dot"
        self.write(dot, "digraph { a [fillcolor=gpu] }")
        self.assert_fails(self.check_page("![a](chapters/diagrams/a.svg)"), "SVG is out of date")
        self.assert_passes(self.call(main))
        self.assertRegex(self.read("docs/chapters/diagrams/a.svg"), '(?s)fill="(white|#ffffff)".*fill="#dafbe1"')
        self.assert_passes(self.check(PAGE))
        self.write(dot, "digraph { a -> }")
        self.assert_fails(self.check(PAGE), "SVG is out of date")
        self.assert_fails(self.call(main), "syntax error in line 1")
        (self.root / dot).unlink()
        self.assert_fails(self.check(PAGE), "kept as text")

    def test_figures(self) -> None:
        source = "docs/chapters/figures/a.py"
        self.write(source, "from lib.pages.canvas import Canvas\ndef draw():\n    canvas = Canvas(50)\n"
                           "    canvas.text((9, 9), 'a < b', 'red', size=13)\n    return canvas\n")
        self.assert_fails(self.check_page("![a](chapters/figures/a.svg)"), "SVG is out of date")
        self.assert_passes(self.call(main))
        self.assertRegex(self.read("docs/chapters/figures/a.svg"),
                         r"(?s)fill-red\{fill:#cf222e.*scheme:dark.*fill-red\{fill:#ff8a82.*>a &lt; b<")
        self.assert_passes(self.check(PAGE))
        self.edit(source, "size=13", "size=9")
        self.assert_fails(self.check(PAGE), "SVG is out of date")
        self.assert_fails(self.call(main), "line 4: ValueError: 'a < b' cannot be read on a phone")
        self.edit(source, "'red', size=9", "'rose'")
        self.assert_fails(self.call(main), "there is no color 'rose'")
        self.write(source, "")
        self.assert_fails(self.call(main), "it needs a function draw()")

    def test_a_lesson_of_two_pages(self) -> None:
        second = LESSON.replace(".md", "-more.md")
        drawn = "<!-- diagram -->\n```text\na\n```\n\n"
        self.write(LESSON, drawn + "<!-- mistake 01_sum/minus -->\n")
        self.write(second, drawn + "[a](nowhere.md)\n")
        output = self.check("--no-run", "01")[1]
        self.assertIn("01_sum-more.md:6", output)
        self.assertEqual(output.count("a lesson needs 2 different"), 1)
        self.write(second, drawn + "<!-- mistake 01_sum/times -->\n")
        self.assertNotIn("a lesson needs", self.check("--no-run", "01")[1])


class Transcripts(unittest.TestCase):
    def test_handles_stay_apart_and_masks_stay(self) -> None:
        self.assertEqual(normalize("0x5500aabbcc01 0x30000000003 0x5500aabbcc01 0x0000001f 0xffffffffffffffff", {}),
                         "0xa1 0xa2 0xa1 0x0000001f 0xffffffffffffffff")

    def test_wrapping_and_filters(self) -> None:
        self.assertLessEqual(max(map(len, shorten("word " * 90, None, None, None).split("\n"))), WIDTH)
        self.assertEqual(shorten("a1\nb\na2\nc\na3", "a", "b", 1), "a2\n[...]")
