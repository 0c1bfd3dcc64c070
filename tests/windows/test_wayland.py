"""Real windows, under Weston with no screen."""
import os
import subprocess

from desktop import BUILD, DRAWING, TRIANGLE, DesktopTest, png_size

PINNED = bool(os.environ["STEPS_TOOLCHAIN"])


class Wayland(DesktopTest):
    def start_weston(self, scale):
        self.start("weston", "--backend=headless-backend.so", "--use-pixman", "--no-config", "--idle-time=0",
                   "--socket=steps", "--width=1024", "--height=768", f"--scale={scale}")
        self.wait_until((self.folder / "steps").exists, "Weston")
        self.environment["WAYLAND_DISPLAY"] = "steps"
        self.environment["LD_LIBRARY_PATH"] = os.environ["STEPS_WAYLAND_GLFW"]
        if PINNED:
            # Its lavapipe cannot draw in these windows. With nothing set, the system's has to be found and chosen,
            # as a user's own GPU would be.
            del self.environment["VK_DRIVER_FILES"], self.environment["VK_LAYER_PATH"]

    def test_x11_serves_where_the_driver_cannot_draw_on_wayland(self):
        self.start_weston(scale=1)
        server = self.start("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", stdout=subprocess.PIPE)
        self.environment |= {"DISPLAY": ":" + server.stdout.readline().decode().strip(), "XDG_SESSION_TYPE": "wayland",
                             "VK_DRIVER_FILES": os.environ["STEPS_DRIVER_MANIFEST"]}
        self.assert_ends_cleanly(self.start_chapter(TRIANGLE, "--frames", "3"))
        self.assertRegex(str(self.calls("vkCreateInstance")), "VK_KHR_(xcb|xlib)_" if PINNED else "VK_KHR_wayland_")
        self.assertEqual(self.start(BUILD / "bin/c" / TRIANGLE, "--frames", "3").wait(timeout=60), 0)

    def test_every_chapter_draws_and_shuts_down(self):
        self.start_weston(scale=1)
        self.assertIn(TRIANGLE, DRAWING)
        for chapter in DRAWING:
            with self.subTest(chapter):
                self.assert_ends_cleanly(self.start_chapter(chapter, "--frames", "8", "--size", "201x151"))
                self.assertIn("VK_KHR_wayland_surface", str(self.calls("vkCreateInstance")))
                self.assertEqual(self.presented_sizes(), [(201, 151)] * 8)
                self.assertEqual(png_size(self.screenshot), (201, 151))

    def test_chapters_that_only_print_end_by_themselves(self):
        self.start_weston(scale=1)
        for chapter in ["03_surface", "04_physical_device", "05_device", "06_swapchain"]:
            with self.subTest(chapter):
                self.assert_ends_cleanly(self.start_chapter(chapter, traced=False))

    def test_the_swapchain_follows_a_dense_screen_without_being_told(self):
        # A window learns its scale only once it is on a screen, and no call reports out-of-date.
        self.start_weston(scale=2)
        self.assert_ends_cleanly(self.start_chapter(TRIANGLE, "--frames", "60", "--size", "200x150"))
        self.assertEqual(self.presented_sizes()[-1], (400, 300))
