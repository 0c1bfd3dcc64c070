"""Each form of report, from marks that the test makes up, and the merging of shards."""

import csv
import io
import json
from html.parser import HTMLParser
from xml.etree import ElementTree

from classroom import TeachingTest, write

MARKUP = '<script>alert("x")</script> & ]]>'
NAMES = [MARKUP, "=1+1", " @SUM(A1)", "../../up", 'Doe, "J"\n\x1b[2J\x9b', "王小明", "same", "SAME"]


class Page(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.tags: list[tuple[str, dict[str, str]]] = []
        self.text = ""
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tags.append((tag, {name: value or "" for name, value in attrs}))

    def handle_data(self, data: str) -> None:
        self.text += data


class Reports(TeachingTest):
    def setUp(self) -> None:
        super().setUp()
        write(self.folder, {"pictures/a.actual.png": b"picture"})
        lost = {"blur": {"message": MARKUP + "\x00\uffff", "pictures": ["pictures/a.actual.png"]},
                "edges": {"message": "the seed is 4711", "hidden": True}}
        self.marks = self.marks_file([{"student": name, "lost": lost} for name in NAMES] + [{"student": "best"}])

    def printed(self, form: str, marks: str = "", code: int = 0) -> str:
        return self.vksteps("merge", marks or self.marks, "--format", form, code=code).stdout

    def test_the_table_has_a_line_for_each_and_no_control_characters(self) -> None:
        table = self.printed("table")
        self.assertEqual(len(table.split("\n")), len(NAMES) + 3)
        self.assertRegex(table, r"\nbest +100/100\n")
        self.assertNotRegex(table, "[\x1b\x9b]")

    def test_csv_has_no_formula(self) -> None:
        rows = list(csv.DictReader(io.StringIO(self.printed("csv"))))
        self.assertEqual([row["student"] for row in rows[:5]],
                         [MARKUP, "'=1+1", "' @SUM(A1)", "../../up", 'Doe, "J" ?[2J?'])
        self.assertEqual([rows[-1][key] for key in ("score", "max_score", "blur", "edges")], ["100", "100", "75", "25"])

    def test_junit_is_xml_and_keeps_hidden_tests_hidden(self) -> None:
        xml = self.printed("junit")
        suites = ElementTree.fromstring(xml.encode())
        self.assertEqual([suite.get("failures") for suite in suites], ["2"] * len(NAMES) + ["0"])
        self.assertEqual((suites[0].get("name"), suites[0][0].findtext("failure")), (MARKUP, MARKUP + "??"))
        self.assertNotIn("4711", xml)

    def test_pages(self) -> None:
        self.vksteps("merge", self.marks, "--output", "out")
        index = Page((self.folder / "out/index.html").read_text())
        self.assertIn("9 graded, out of 100 points. The median is 0, and the mean 11.1.", index.text)
        self.assertIn("The blur8", index.text)
        links = [attributes["href"] for tag, attributes in index.tags
                 if tag == "a" and attributes["href"].startswith("students/")]
        self.assertEqual(len({link.lower() for link in links}), len(NAMES) + 1)
        self.assertEqual(len(list((self.folder / "out/students").iterdir())), len(NAMES) + 1)
        page = Page((self.folder / "out" / links[0]).read_text())
        self.assertEqual(page.text.count(MARKUP), 3)
        self.assertIn("hidden input", page.text)
        self.assertNotIn("4711", page.text)
        review = Page((self.folder / "out" / links[0].replace("students", "review")).read_text())
        self.assertIn("the seed is 4711", review.text)
        self.assertNotIn("script", [tag for tag, _ in index.tags + page.tags + review.tags])
        self.assertEqual([attributes["src"] for tag, attributes in page.tags if tag == "img"],
                         ["data:image/png;base64,cGljdHVyZQ=="])

    def test_the_output_folder_is_ours_or_is_left_alone(self) -> None:
        write(self.folder / "site", {"index.html": b"mine"})
        self.refuses("merge", self.marks, "--output", "site", saying="holds something other")
        self.assertEqual((self.folder / "site/index.html").read_text(), "mine")
        self.vksteps("merge", self.marks, "--output", "out")
        write(self.folder / "out", {"grades-filled.csv": b""})
        self.assertIn("grades-filled.csv is from an earlier run",
                      self.vksteps("merge", self.marks, "--output", "out").stderr)

    def test_the_platforms_results(self) -> None:
        one = self.marks_file([{"student": "a", "lost": {"edges": {"message": "4711", "hidden": True}}}], "one.json")
        gradescope, prairielearn = (self.printed(form, one) for form in ("gradescope", "prairielearn"))
        self.assertNotIn("4711", gradescope + prairielearn)
        self.assertEqual([(test["score"], test["status"]) for test in json.loads(gradescope)["tests"]],
                         [(75, "passed"), (0, "failed")])
        self.assertEqual((json.loads(gradescope)["score"], json.loads(prairielearn)["score"]), (75, 0.75))
        write(self.folder, {"pictures/large.actual.png": bytes(1 << 20)})
        lost = {"blur": {"message": MARKUP, "pictures": ["pictures/a.actual.png"]},
                "edges": {"message": "x" * (1 << 20), "pictures": ["pictures/large.actual.png"]}}
        one = self.marks_file([{"student": "a", "lost": lost}], "one.json")
        self.assertIn(MARKUP, Page(json.loads(self.printed("gradescope", one))["tests"][0]["output"]).text)
        self.assertLess(len(self.printed("prairielearn", one)), 1_000_000)

    def test_what_was_not_graded_has_no_score_in_any_form(self) -> None:
        lost = dict.fromkeys(("blur", "edges"), {"message": "Not graded: the disk is full"})
        none = self.marks_file([{"student": "a", "score": None, "lost": lost}], "none.json")
        self.assertIn("every line:\n    Not graded: the disk is full", self.printed("table", none, code=1))
        self.assertEqual(next(csv.DictReader(io.StringIO(self.printed("csv", none, code=1))))["score"], "")
        self.assertIn('failures="0" errors="2"', self.printed("junit", none, code=1))
        self.assertIsNone(json.loads(self.printed("json", none, code=1))["submissions"][0]["score"])
        for platform in ("gradescope", "prairielearn"):
            self.assertNotIn("score", json.loads(self.printed(platform, none, code=1)))

    def test_merge_wants_each_shard_of_one_class_once(self) -> None:
        first = self.marks_file([{"student": "a"}, {"student": "c"}], "1.json", shards=2)
        second = self.marks_file([{"student": "b"}], "2.json", shard=2, shards=2)
        merged = json.loads(self.vksteps("merge", second, first, "--format", "json").stdout)
        self.assertEqual([each["student"] for each in merged["submissions"]], ["a", "b", "c"])
        self.refuses("merge", first, saying="shard 2 is missing", code=1)
        self.refuses("merge", first, first, second, saying="given twice", code=1)
        self.refuses("merge", first, self.marks_file([], "x.json", shard=2, shards=2, fingerprint="g"),
                     saying="differ in unit, seed", code=1)
        self.refuses("merge", self.marks_file([], "x.json", version=2), saying="has version 2", code=1)
        self.refuses("merge", self.marks_file([{"student": "a", "score": 50}]), saying="not the sum", code=1)
        (self.folder / second).write_text("")
        self.refuses("merge", first, second, saying="Grade that part again", code=1)
