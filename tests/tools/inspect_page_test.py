"""The pages of vksteps inspect, in a browser."""

import base64
import re
import shutil
import unittest
from pathlib import Path

from browser import Browser, chromium
from command_support import REPO
from inspect_support import BUILD, HOSTILE, InspectTest, journal_of

LEFT, UP, DOWN, END = "\ue012", "\ue013", "\ue015", "\ue010"

# What the page has to say first of each, and whether the draw is to blame.
BLACK_SCREENS = {
    "culling": ("Culling may have removed every triangle", True),
    "depth": ("It is LESS, and depth was cleared to 0", True),
    "viewport": ("With a negative height, y has to be the bottom edge", True),
    "scissor": ("The scissor is empty", True),
    "mask": ("The color write mask is empty", True),
    "count": ("2 vertices, too few", True),
    "matrix": ("In the push constants, transform is all zeros", True),
    "behind": ("outside the view", True),
    "discard": ("discarded every fragment", True),
    "dark": ("In the uniform block light (set 0, binding 0), brightness is 0", False),
    "alpha": ("If the shader's alpha is 0", False),
    "wiped": ("load operation is CLEAR", False),
}


class PageTest(InspectTest):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        if not shutil.which("chromium") or not shutil.which("chromedriver"):
            raise unittest.SkipTest("it needs Chromium and ChromeDriver. Run ./vksteps setup --full.")
        cls.browser = cls.enterClassContext(chromium())

    def tearDown(self) -> None:
        self.assertEqual(self.browser.errors(), [])

    def show(self, page: Path, size: str = "desktop", scheme: str = "light", anchor: str = "") -> None:
        self.browser.emulate(size, scheme)
        self.browser.open(page.as_uri() + anchor)
        self.browser.wait_for("one('body[data-ready]')")

    def text(self, selector: str) -> str:
        return str(self.browser.wait_for(f"one({selector!r})?.innerText"))

    def texts(self, selector: str) -> list[str]:
        return list(self.browser.value(f"all({selector!r}).map(each => each.textContent)"))

    def open_every_fold(self) -> None:
        self.browser.value("all('#images details').forEach(each => each.open = true)")
        self.browser.wait_for("all('#images > details').every(each => each.children.length > 1)")


class Pages(PageTest):
    def test_each_black_screen_has_its_cause_named_first(self) -> None:
        for case, (cause, blames_draw) in BLACK_SCREENS.items():
            with self.subTest(case):
                self.show(self.page_of_case(case))
                self.assertIn("The picture is all black.", self.text("#notes"))
                (box,) = self.texts("#notes .problem")
                items = self.texts("#notes .problem li")
                self.assertIn(cause, items[0] if blames_draw else box)
                self.assertEqual(("left no pixels" in box, "no pixels" in self.texts(".row .mark")),
                                 (blames_draw, blames_draw))

    def test_a_draw_from_descriptor_heaps_shows_its_push_data(self) -> None:
        if not (BUILD / "exercises" / "44_descriptor_heaps").exists():
            self.skipTest("this build has no chapter 44.")
        self.vksteps("inspect", "44", "--", "--size", "40x30", "--strategy", "array", "--blocks", "2")
        self.show(self.folder / "frame.html")
        self.browser.value("all('.row.draw').pop().click()")
        shown = self.text("body")
        self.assertIn("page: mapped to a descriptor heap", shown)
        self.assertRegex(shown, r"element\s+uint\s+1\b")
        self.assertNotIn("no descriptor set is bound", shown)

    def test_no_draw_that_left_pixels_is_blamed(self) -> None:
        self.show(self.page_of_case("mixed"))
        self.assertEqual(self.texts(".row.draw .mark"), ["", "no pixels"] * 3 + [""])
        first_reasons = self.texts("#notes .problem li:first-child")
        self.assertEqual([reason.split()[:3] for reason in first_reasons],
                         [["The", "depth", "test"], ["Culling", "may", "have"], ["The", "color", "write"]])
        self.show(self.page_of_case("plain"))
        self.assertIn("Nothing was found wrong, and every draw left pixels.", self.text("#notes"))

    def test_a_draw_has_its_line_state_descriptors_and_constants(self) -> None:
        self.show(self.page_of_case("plain"))
        self.browser.click(".row.draw")
        details = self.text("#details")
        for expected in ("vkCmdDraw(commands, shape.vertices, 1, 0, 0);", "inspect/subject.cpp:",
                         "back faces; the front is clockwise", "LESS, and writes depth", "64 × 48 at (0, 0) (dynamic)",
                         "plus a dynamic offset of 256", "writes RGBA; no blending"):
            self.assertIn(expected, details)
        self.assertRegex(details, r"color vec4\s+1, 0.6, 0.2, 1\s+stripes int\s+0\s")
        self.assertRegex(details, r"transform mat4\s+1 0 0 0\n0 1 0 0")
        self.assertRegex(details, r"brightness float\s+1\s")

    def test_a_draw_with_shader_objects_has_them_too(self) -> None:
        self.show(self.page_of("43", "--", "--boat", "--size", "64x48"))
        self.browser.click(".row.draw")
        details = self.text("#details")
        for expected in "none, but shader objects", "64 × 48 at (0, 0)", "writes RGBA", "Set 0, binding 0":
            self.assertIn(expected, details)
        self.assertRegex(details, r"Shaders\s+vertex.* and fragment")
        self.assertRegex(details, r" mat4\s")
        self.assertNotRegex(details, "not known|never set|not used by these shaders")

    def test_a_pixel_is_read_by_pointer_and_by_key(self) -> None:
        self.show(self.page_of_case("plain"))
        self.browser.wait_for("all('#details figure[data-ready]').length == 2")
        self.browser.click("#summary canvas")
        self.assertRegex(self.text("#summary output"), r"^\(3[12], 2[34]\): RGBA 255, 153, 51, 255")
        self.browser.type("#details figure:last-of-type canvas", UP)
        self.assertEqual(self.text("#details figure:last-of-type output"), "(32, 23): depth 0.25")
        self.browser.type("#details figure:last-of-type canvas", LEFT * 40)
        self.assertEqual(self.text("#details figure:last-of-type output"), "(0, 23): depth 1")

    def test_both_sides_of_a_hazard_are_pinned_in_any_frame(self) -> None:
        for frame in "1", "3":
            self.show(self.page_of_case("hazard", flags=("--frame", frame)))
            self.assertEqual(self.texts(".row.transfer .mark"), ["", "finding", "finding"])
            self.browser.click("#findings a[href='#command-2']")
            self.browser.wait_for("one('#details h3').innerText.startsWith('2. Fill')")
            self.assertIn("the earlier command that it conflicts with", self.text("#details .finding"))

    def test_the_timeline_joins_semaphores_and_fences(self) -> None:
        self.show(self.page_of("09", "--frame", "3", "--", "--size", "64x48"))
        self.assertEqual([len(self.texts(f".arrow.{kind}")) for kind in ("semaphore", "fence", "submit")], [10, 3, 5])
        self.assertRegex(self.text(".told"), r"Frame 3: Queue 0 .* waits for semaphore \d+ \(before .*\), then runs 1 "
                                             r"command buffer, then signals semaphore \d+ and fence \d+")
        self.browser.type(".scroller", LEFT * 60)
        self.assertRegex(self.text(".told"), "^Frame 1: The CPU")

    def test_barriers_of_both_forms_are_sentences(self) -> None:
        self.show(self.page_of("08", "--", "--size", "64x48"))
        self.open_every_fold()
        self.assertRegex(self.text("#images"), "Layouts: UNDEFINED → .* → PRESENT_SRC")
        self.assertIn("from UNDEFINED to TRANSFER_DST_OPTIMAL, and may throw away what it held", self.text("#images"))
        self.show(self.page_of_case("clears", "1"), anchor="#command-1")
        self.assertIn("All stages in earlier commands must finish before all stages in later commands can start. "
                      "It makes all writes visible to all reads and all writes.", self.text("#details"))

    def test_each_mip_level_and_each_queue(self) -> None:
        self.show(self.page_of("20", "--", "--size", "64x48"))
        self.open_every_fold()
        self.assertRegex("\n".join(self.texts("#images option")), r"mip level 0, .*\n(.*\n)+mip level \d+, 1 × 1")
        self.show(self.page_of("29", "--simulate", "discrete", "--", "--size", "64x48"))
        self.assertGreater(len({text.split(" to ")[1] for text in self.texts(".batch")}), 1)
        self.open_every_fold()
        self.assertIn("from queue family", self.text("#images"))

    def test_names_stay_text(self) -> None:
        self.show(self.page_of_case("named", HOSTILE))
        self.open_every_fold()
        self.assertIn(f'Label "{HOSTILE}"', self.texts(".row.label")[0])
        self.assertIn(HOSTILE, self.texts("#images summary")[0])
        self.assertEqual(self.browser.value("[all('img').length, document.title]"), [0, "Frame 1 of inspect_subject"])

    def test_past_the_limits_it_says_what_is_left_out(self) -> None:
        self.show(self.page_of_case("draws", "100500"))
        self.assertIn("506 commands: the limit is 100000 in a frame", self.text("#left-out"))
        self.browser.type(".row[aria-current]", END)
        self.assertEqual(self.text("#details h3"), "100001. 506 more commands, left out")
        self.assertEqual(len(self.texts("#summary canvas")), 1)
        self.show(self.page_of_case("clears", "1010"))
        self.assertIn("10 pictures: the limit is 1000 in a command buffer", self.text("#left-out"))

    def test_the_keyboard_a_phone_and_the_dark(self) -> None:
        page = self.page_of_case("mixed")
        self.show(page, "phone", "dark", "#command-1")
        self.browser.type(".row[aria-current]", DOWN + DOWN)
        self.assertEqual(self.text("#details h3"), "11. Draw 3 vertices")
        self.open_every_fold()
        self.assertEqual(self.browser.value("document.documentElement.scrollWidth"), 390)
        dark = self.browser.value("getComputedStyle(document.body).backgroundColor")
        self.show(page)
        light = self.browser.value("getComputedStyle(document.body).backgroundColor")
        self.assertEqual([int(color[4:].split(",")[0]) > 128 for color in (dark, light)], [False, True])


class Programs(PageTest):
    """The page's picture, as its canvas shows it, against that of a run with no inspector."""

    def assert_shows(self, page: Path, picture: Path) -> None:
        self.show(page)
        self.browser.wait_for("one('#summary figure[data-ready]')")
        png = base64.b64encode(picture.read_bytes()).decode()
        differing = self.browser.send("/execute/async", args=[png], script="""
            const [png, done] = arguments, ours = document.querySelector("#summary canvas"), image = new Image();
            const bytesOf = canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
            image.onload = () => {
                const theirs = new OffscreenCanvas(image.width, image.height);
                theirs.getContext("2d").drawImage(image, 0, 0);
                const [a, b] = [ours, theirs].map(bytesOf);
                done([a.length - b.length, a.filter((byte, index) => byte !== b[index]).length]);
            };
            image.src = `data:image/png;base64,${png}`;""")
        self.assertEqual(differing, [0, 0])

    def read_everything(self) -> None:
        """One command of each name and line, and every image."""
        seen = self.browser.value("""[...new Map(
            all('a.row').map(row => [row.textContent.replace(/^\\d+/, ''), row.hash])).values()]
            .map(hash => (one(`.row[href='${hash}']`).click(), one('#details').innerText)).join()""")
        self.open_every_fold()
        self.browser.wait_for("all('#images figure').every(each => 'ready' in each.dataset || each.innerText"
                              ".includes('compressed'))")
        self.assertNotRegex(seen + self.text("main"), r"undefined(?! (contents|after))|\[object|NaN")

    def test_every_chapter(self) -> None:
        for chapter in sorted(folder.name for folder in (REPO / "chapters").glob("[0-9][0-9]_*")):
            with self.subTest(chapter):
                program = [str(BUILD / "bin" / chapter), "--headless", "--size", "160x120", "--frames"]
                picture = self.folder / f"{chapter}.png"
                page = self.page_of("--", *program, "4")
                journal = journal_of(page)
                self.assertEqual((journal["findings"], journal["run"]["badEnding"]), ([], ""))
                self.show(page)
                self.read_everything()
                if journal["run"]["framesShown"] > 0:
                    self.vksteps("simulate", "plain", "--frames", "3", "--screenshot", picture, "--", *program, "6")
                    self.assert_shows(self.page_of("--frame", "3", "--", *program, "6"), picture)
                self.assertEqual(self.browser.errors(), [])

    def assert_works_on(self, *program: str) -> None:
        if not shutil.which(re.findall("vkcube|mpv", " ".join(program))[0]):
            self.skipTest("it needs vkcube and mpv. Run ./vksteps setup --full.")
        self.vksteps("simulate", "plain", "--frames", "3", "--screenshot", "own.png", "--", *program, code=None)
        self.assert_shows(self.page_of("--frame", "3", "--", *program), self.folder / "own.png")
        self.assertNotIn("no pixels", self.texts(".row .mark"))
        self.read_everything()

    def test_vkcube(self) -> None:
        self.assert_works_on("vkcube")

    def test_mpv(self) -> None:
        """The video stands still, since mpv shows a frame now once and now twice."""
        self.assert_works_on("sh", "-c", """
            gpu=$(mpv --no-config --vulkan-device=help | sed -n "s/^ *'\\(.*\\)' (GPU .*/\\1/p" | tail -n 1)
            exec mpv --no-config --load-scripts=no --osc=no --msg-level=all=error --ao=null --vo=gpu --gpu-api=vulkan \\
                --gpu-context=x11vk --gpu-sw --vulkan-device="$gpu" --untimed av://lavfi:smptebars=size=160x120""")
