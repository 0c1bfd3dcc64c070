"""Real windows, under Xvfb with a window manager."""
import os
import struct
import subprocess
import time
from pathlib import Path

from desktop import DRAWING, TRIANGLE, DesktopTest, png_size


class X11(DesktopTest):
    def setUp(self):
        super().setUp()
        # Xvfb picks a free display, and writes its number once it is ready.
        server = self.start("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1024x768x24",
                            "-fbdir", self.folder, stdout=subprocess.PIPE)
        self.environment["DISPLAY"] = ":" + server.stdout.readline().decode().strip()
        self.start("openbox", "--startup", "touch ready")
        self.wait_until(lambda: (self.folder / "ready").exists(), "the window manager")

    def tool(self, *words):
        return subprocess.run(words, env=self.environment, capture_output=True, text=True, timeout=60).stdout

    def window_of(self, process):
        def find():
            rows = [line.split() for line in self.tool("wmctrl", "-lp").splitlines()]
            return next((row[0] for row in rows if row[2] == str(process.pid)), None)
        return self.wait_until(find, "the window")

    def wait_for_frames(self, size):
        """Several, so that the next resize cannot fall between the program's query and validation's own."""
        before = len(self.presented_sizes())
        self.wait_until(lambda: self.presented_sizes()[before:][-3:] == [size] * 3, f"frames of {size}")

    def minimize(self, window):
        def stopped():
            before = len(self.presented_sizes())
            time.sleep(0.5)
            return len(self.presented_sizes()) == before
        self.tool("xdotool", "windowminimize", "--sync", window)
        self.wait_until(stopped, "drawing to stop")

    def screen_pixel(self, window, x, y):
        """Red, green and blue, from the XWD file that Xvfb draws into."""
        lines = self.tool("xwininfo", "-id", window).splitlines()
        left, top = (int(line.split()[-1]) for line in lines if "Absolute upper-left" in line)
        screen = (self.folder / "Xvfb_screen0").read_bytes()
        header = struct.unpack_from(">25I", screen)
        header_bytes, row_bytes, colors = header[0], header[12], header[19]
        blue, green, red = struct.unpack_from("3B", screen,
                                              header_bytes + 12 * colors + (top + y) * row_bytes + 4 * (left + x))
        return red, green, blue

    def test_resize_minimize_restore_close(self):
        self.assertIn(TRIANGLE, DRAWING)
        for chapter in DRAWING:
            with self.subTest(chapter):
                process = self.start_chapter(chapter, "--size", "200x150")
                window = self.window_of(process)
                self.wait_for_frames((200, 150))
                for width, height in [(333, 111), (120, 1), (161, 257)]:
                    self.tool("xdotool", "windowsize", window, str(width), str(height))
                    self.wait_for_frames((width, height))
                self.minimize(window)
                self.tool("wmctrl", "-ia", window)
                self.wait_for_frames((161, 257))
                self.tool("wmctrl", "-ic", window)
                self.assert_ends_cleanly(process)
                self.assertEqual(png_size(self.screenshot), (161, 257))

    def test_a_minimized_window_sleeps_and_can_be_closed(self):
        process = self.start_chapter(TRIANGLE, "--size", "200x150")
        window = self.window_of(process)
        self.wait_for_frames((200, 150))
        self.minimize(window)

        def cpu_seconds():
            fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
            return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
        before = cpu_seconds()
        time.sleep(2)
        self.assertLess(cpu_seconds() - before, 0.2, "the program spins while it is minimized")
        self.tool("wmctrl", "-ic", window)
        self.assert_ends_cleanly(process)

    def test_an_ordinary_run_reaches_the_screen_without_the_simulator(self):
        self.check_on_screen()

    def test_a_simulated_display_copies_its_frames_to_the_screen(self):
        for profile in "lagging", "mobile", "split-present":
            with self.subTest(profile):
                self.check_on_screen("--simulate", profile)

    def check_on_screen(self, *simulate):
        process = self.start_chapter(TRIANGLE, "--size", "200x150", *simulate, traced=False)
        window = self.window_of(process)

        def shows_triangle(width, height):
            # Just inside the red, the green and the blue corner.
            corners = [(0.5, 0.2), (0.25, 0.82), (0.75, 0.82)]
            pixels = [self.screen_pixel(window, int(x * width), int(y * height)) for x, y in corners]
            return all(pixel[index] > 220 and sorted(pixel)[1] < 110 for index, pixel in enumerate(pixels))
        self.wait_until(lambda: shows_triangle(200, 150), "the triangle")
        self.assertEqual("STEPS_simulator" in Path(f"/proc/{process.pid}/maps").read_text(), bool(simulate))

        self.tool("xdotool", "windowsize", window, "400", "300")
        self.wait_until(lambda: shows_triangle(400, 300), "the triangle at its new size")
        self.tool("xdotool", "windowactivate", "--sync", window, "key", "Escape")
        self.assert_ends_cleanly(process)

    def test_the_mouse_and_the_keys_do_what_their_flags_do(self):
        def last_frame(process):
            self.assertEqual(process.wait(timeout=60), 0, self.errors())
            return self.screenshot.read_bytes()

        def with_flags(*flags):
            return last_frame(self.start_chapter("19_textures", "--size", "200x150", "--frames", "1", *flags))
        process = self.start_chapter("19_textures", "--size", "200x150", "--distance", "4")
        window = self.window_of(process)
        self.wait_for_frames((200, 150))
        # The first move is no drag. Button 4 is one notch of the wheel, and S is pressed twice.
        self.tool("xdotool", "windowactivate", "--sync", window, "mousemove", "--window", window, "10", "10",
                  "mousemove", "--window", window, "50", "50", "mousedown", "1",
                  "mousemove", "--window", window, "150", "100", "mouseup", "1", "click", "4", "key", "f", "s", "s")
        self.wait_for_frames((200, 150))
        self.wait_for_frames((200, 150))
        self.tool("xdotool", "key", "Escape")
        by_hand = last_frame(process)
        self.assertEqual(by_hand, with_flags("--yaw", "-30.000002", "--pitch", "15.000001", "--distance", "3.6",
                                             "--filter", "on"))
        self.assertNotEqual(by_hand, with_flags("--distance", "4"))

    def test_a_drag_on_a_slider_moves_it_and_not_the_camera(self):
        process = self.start_chapter("37_renderer", "--size", "200x150", "--samples", "1")
        window = self.window_of(process)
        self.wait_for_frames((200, 150))
        # To the far left of the bearing's slider. The interface looks at the mouse once in each frame.
        for step in (["windowactivate", "--sync", window, "mousemove", "--window", window, "70", "44"],
                     ["mousedown", "1"], ["mousemove", "--window", window, "2", "44"], ["mouseup", "1"], ["key", "i"]):
            self.tool("xdotool", *step)
            self.wait_for_frames((200, 150))
        self.tool("xdotool", "key", "Escape")
        self.assert_ends_cleanly(process)
        by_hand = self.screenshot.read_bytes()
        self.assert_ends_cleanly(self.start_chapter("37_renderer", "--size", "200x150", "--samples", "1", "--frames",
                                                    "1", "--interface", "off", "--bearing", "-180"))
        self.assertEqual(by_hand, self.screenshot.read_bytes())

    def test_chapters_that_only_print_end_by_themselves(self):
        for chapter in ["03_surface", "04_physical_device", "05_device", "06_swapchain"]:
            with self.subTest(chapter):
                self.assert_ends_cleanly(self.start_chapter(chapter, traced=False))

    def test_a_size_past_the_limit_is_refused(self):
        process = self.start_chapter(TRIANGLE, "--size", "65536x65536", traced=False)
        self.assertEqual(process.wait(timeout=60), 1, self.errors())
        self.assertRegex(self.errors(), r"\Aerror: the size 65536x65536 is past the limit[^\n]*\n\Z")
