"""Who has 100 in `check` loses points in `grade` only for a wrong result, and a hang costs only its own lines."""

from classroom import Files, TeachingTest, write
from command_support import REPO, lost_lines

HEADERS = "#include <cstdio>\n#include <cstring>\n#include <iostream>\n#include <thread>\n"
PRINT = r"""std::cerr << "DEBUG " << __LINE__ << "\n"; std::cout << "answer: " << std::string(200, 'x') << "\n";"""
HANG = "for (; %s; std::this_thread::sleep_for(std::chrono::milliseconds{10})) {}"

# For each assignment: the start of its innermost loop; where a part hangs, and when; and the lines of that part.
PARTS = {
    "pick_gpu": ("index < families[family].queueCount; ++index) {", "// [begin queues]", "true",
                 "own_queues shared_queues device portable"),
    "swapchain_config": ("offer : surface.formats) {", "// [begin configure]", "families.graphics != families.present",
                         "portable"),
    "fix_the_loop": ("!show_.isOver()) {", "if (acquired.fit == Fit::outOfDate) {", "true", "out_of_date resizing"),
    "uploader": ("for (const Piece& piece : trip) {", "// [begin download]", "true",
                 "buffers_down images_down batched large valid portable"),
    "image_filter": ("// [begin commands]", "// [begin images]", "job.source.extent.width % 32 != 0", "any_size"),
    "instanced_city": ("++roofCorner) {", "// [begin show]", "city.buildings.size() >= 10'000",
                       "view few_draws valid portable"),
    "orrery": ("next = orrery.bodies[*next].parent) {", "// [begin show]", "orrery.bodies.size() >= 50",
               "offsets valid portable"),
    "from_scratch": ("for (const Object& object : scene.objects) {", "} catch (const vk::OutOfDateKHRError&) {", "true",
                     "resizing"),
    "terrain": ("for (int i = 0; i <= last.x; ++i) {", "// [begin show]", "terrain.heights.size() > 65'536", "large"),
    "shadow_map": ("for (const Block& block : yard.blocks) {", "// [begin show]", "yard.sunSpeed != 0",
                   "moving depth_pass valid portable"),
    "deferred_lights": ("for (const Block& block : blocks) {", "// [begin show]", "!gallery.panes.empty()",
                        "glass plan preserved on_chip valid portable"),
    "streaming": ("!stopping_; ++index) {", "failure_ = std::current_exception();", "true", "ends"),
    "frame_budget": ("[&](const glm::vec4& side) {", "const auto resize = [&](vk::Extent2D extent) {",
                     "extent.width != 120", "portable"),
    "radix_sort": ("++binding) {", "// [begin kernels]", "job.count >= 1'000'000", "million"),
    "culling": ("const Rectangle& from, Rectangle& to) {", "// [begin set-up]", "job.doorways.size() > job.roomCount",
                "loops"),
}


def with_code(unit: str, after: str, code: str) -> Files:
    texts = {file.name: file.read_text() for file in (REPO / "assignments" / unit / "solution").iterdir()}
    assert any(after in text for name, text in texts.items() if name.endswith(".cpp")), after
    return {name: (HEADERS + text.replace(after, f"{after}\n{code}\n") if name.endswith(".cpp") else text).encode()
            for name, text in texts.items()}


class Fairness(TeachingTest):
    def assert_agree(self, unit: str, files: Files, score: int) -> dict[str, str]:
        """Returns the messages of the lines that are lost."""
        self.vksteps("start", unit, "--dir", "a")
        write(self.folder / "a", files)
        self.assertIn(f"{unit}: {score}/100", self.vksteps("check", "a", code=int(score < 100)).stdout)
        result = self.grade(unit, "a", "--output", "out")["a"]
        self.assertEqual(result["score"], score, lost_lines(result))
        return lost_lines(result)


class EachAssignment(Fairness):
    def setUp(self) -> None:
        super().setUp()
        self.unit = self.environment["STEPS_UNIT"]

    def test_a_debug_print_in_the_innermost_loop_costs_nothing(self) -> None:
        files = with_code(self.unit, PARTS[self.unit][0], PRINT)
        if "blur.comp" in files:
            shader = files["blur.comp"].replace(b"450\n", b"450\n#extension GL_EXT_debug_printf : enable\n", 1)
            files["blur.comp"] = shader.replace(b"float weight", b'debugPrintfEXT("%d", i); float weight')
        result = self.grade(self.unit, write(self.folder / "a", files))["a"]
        self.assertEqual(result["score"], 100, lost_lines(result))

    def test_a_hang_in_one_part_loses_only_that_parts_lines(self) -> None:
        _, place, when, lines = PARTS[self.unit]
        self.environment["STEPS_RUN_SECONDS"] = "3"
        write(self.folder / "a", with_code(self.unit, place, HANG % when))
        lost = lost_lines(self.grade(self.unit, "a")["a"])
        self.assertEqual(list(lost), lines.split(), lost)
        self.assertIn("3 seconds", next(iter(lost.values())))


class Limits(Fairness):
    def test_a_hang_costs_the_same_in_both(self) -> None:
        self.environment["STEPS_RUN_SECONDS"] = "1"
        self.assert_agree("pick_gpu", with_code("pick_gpu", "// [begin queues]", HANG % "true"), 50)

    def test_an_answer_that_only_just_keeps_the_time_limit(self) -> None:
        self.environment["STEPS_RUN_SECONDS"] = "2"
        slow = "std::this_thread::sleep_for(std::chrono::milliseconds{5});"
        self.assert_agree("pick_gpu", with_code("pick_gpu", "// [begin pick]", slow), 100)

    def test_a_flood_of_output(self) -> None:
        flood = "std::cout << std::string(50'000, 'x'); std::cerr << std::string(50'000, 'x');"
        self.assert_agree("pick_gpu", with_code("pick_gpu", "// [begin pick]", flood), 100)

    def test_check_has_the_limit_on_memory_too(self) -> None:
        hog = "static const std::string hog(700 << 20, 'x');"
        lost = self.assert_agree("pick_gpu", with_code("pick_gpu", "// [begin device]", hog), 75)
        self.assertIn("512 MiB of memory", lost["device"])

    def test_the_page_names_a_limit_that_only_a_hidden_input_hits(self) -> None:
        self.environment["STEPS_RUN_SECONDS"] = "3"
        write(self.folder / "a", with_code("image_filter", "// [begin images]", HANG % "job.source.extent.height == 3"))
        self.assertEqual(list(lost_lines(self.grade("image_filter", "a", "--output", "out")["a"])), ["any_size"])
        self.assertIn("stopped at the limit of 6 seconds", (self.folder / "out/students/a.html").read_text())

    def test_a_missing_file_loses_what_its_starter_would(self) -> None:
        files = with_code("instanced_city", "// [begin show]", "")
        self.vksteps("start", "instanced_city", "--dir", "a")
        del files["city.frag"]
        checked = self.vksteps("check", write(self.folder / "a", files), code=1).stdout
        result = self.grade("instanced_city", write(self.folder / "b", files))["b"]
        self.assertTrue(result["compiled"])
        self.assertIn(f"instanced_city: {result['score'] or 0}/100", checked)
        self.assertIn("city.frag is missing", result["notes"][0])
