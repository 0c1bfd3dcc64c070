"""The site in $STEPS_SITE, as a reader uses it. Each load of a page builds the search index, so there are few."""

import os
import re
import threading
import unittest
from pathlib import Path

from book.server import Server
from browser import SIZES, Browser, chromium
from lib.scripting.project import ROOT, chapters

TAB = ".tabbed-set .tabbed-block"


def brightness(color: str) -> float:
    return sum(float(channel) for channel in re.findall(r"[\d.]+", color)[:3]) / 3 / 255


class Reader(unittest.TestCase):
    browser: Browser
    url: str

    @classmethod
    def setUpClass(cls) -> None:
        server = cls.enterClassContext(Server(Path(os.environ["STEPS_SITE"]), 0))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        cls.addClassCleanup(server.shutdown)
        cls.url = server.url
        cls.browser = cls.enterClassContext(chromium())

    def tearDown(self) -> None:
        requests, errors = self.browser.requests(), self.browser.errors()
        self.browser.value("localStorage.clear()")
        self.assertTrue(any(url.endswith("book.css") for url in requests), "the log of requests is not kept")
        self.assertEqual([url for url in requests if not url.startswith((self.url, "data:"))], [])
        self.assertEqual(errors, [])

    def open(self, page: str, size: str, scheme: str = "light") -> None:
        self.browser.emulate(size, scheme)
        self.browser.open(self.url + page)
        self.check_width(size)

    def follow(self, selector: str, page: str, size: str) -> None:
        self.browser.click(selector)
        self.browser.wait_for(f"location.pathname == '/{page}' && document.readyState == 'complete'")
        self.check_width(size)

    def check_width(self, size: str) -> None:
        self.assertLessEqual(self.browser.value("document.documentElement.scrollWidth"), SIZES[size][0])

    def style(self, selector: str, name: str) -> str:
        return str(self.browser.value(f"getComputedStyle(one({selector!r})).{name}"))

    def search(self, words: str, page: str, size: str) -> None:
        self.browser.type(".md-search__input", words)
        self.follow(f".md-search-result__link[href*='{page}']", page, size)

    def test_desktop_gallery_search_tabs_copy_and_next(self) -> None:
        browser = self.browser
        self.open("", "desktop")
        self.assertEqual(browser.value("all('.gallery a').map(card => card.getAttribute('href'))"),
                         [f"chapters/{name}.html"
                          for name in ["example_triangle", "example_compute", "example_cube", *chapters(ROOT)]])
        browser.value("all('img').forEach(image => image.loading = 'eager')")
        browser.wait_for("all('img').every(image => image.naturalWidth > 0)")
        self.search("vkCreateSwapchainKHR", "chapters/06_swapchain.html", "desktop")

        self.assertIn("physicalDevice.getSurfaceFormatsKHR", browser.value(f"one('{TAB}').textContent"))
        browser.click(".tabbed-labels label:nth-child(2)")
        code = browser.value(f"one('{TAB} code').textContent")
        self.assertIn("vkGetPhysicalDeviceSurfaceFormatsKHR(", code)
        browser.devtools("Browser.grantPermissions", permissions=["clipboardReadWrite"])
        browser.click(f"{TAB} pre button")
        self.assertEqual(browser.value("navigator.clipboard.readText()").strip(), code.strip())

        self.follow(".md-footer__link--next", "chapters/07_commands.html", "desktop")

    def test_desktop_dark_follows_the_system_until_the_reader_chooses(self) -> None:
        self.open("builds-on.html", "desktop", "dark")
        self.assertLess(brightness(self.style("body", "backgroundColor")), 0.3)
        self.assertGreater(brightness(self.style(".chapter-map text", "fill"))
                           - brightness(self.style(".chapter-map .node path", "fill")), 0.5)
        self.assertGreater(brightness(self.style(".chapter-map .edge path", "stroke")), 0.5)
        self.browser.click("[title='Switch to light mode']")
        self.follow(".chapter-map a[*|href$='22_blending.html'] text", "chapters/22_blending.html", "desktop")
        self.assertGreater(brightness(self.style("body", "backgroundColor")), 0.9)

    def test_phone_menu_index_tabs_and_previous(self) -> None:
        browser = self.browser
        self.open("calls.html", "phone", "dark")
        browser.value("all('td code').find(code => code.textContent == 'vkCmdPipelineBarrier2')"
                      ".closest('tr').id = 'wanted'")
        self.follow("#wanted a", "chapters/08_synchronization.html", "phone")
        self.assertGreater(browser.value("scrollY"), 0)
        browser.click(".tabbed-labels label:nth-child(2)")
        self.assertIn("sType", browser.value(f"one('{TAB}').textContent"))
        self.assertGreater(browser.value("one('article img[src$=svg]').width"), SIZES["phone"][0])
        self.follow(".md-footer__link--prev", "chapters/07_commands.html", "phone")
        browser.click(".md-header__button[for=__drawer]")
        browser.wait_for("one('.md-sidebar--primary').getBoundingClientRect().left == 0")
        self.follow(".md-nav--primary a[href='09_frame_loop.html']", "chapters/09_frame_loop.html", "phone")

    def test_phone_gallery_search_and_a_wide_table(self) -> None:
        self.open("", "phone")
        self.browser.click(".md-header__button[for=__search]")
        self.browser.wait_for("getComputedStyle(one('.md-search__inner')).opacity == 1")
        self.search("mmdebstrap", "testing.html", "phone")
        self.assertTrue(self.browser.value("all('.md-typeset__scrollwrap').some(box => box.scrollWidth > 500)"))
