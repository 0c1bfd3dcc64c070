import tempfile
import unittest
from pathlib import Path

from dev.mutants.enums import Enums
from dev.mutants.equivalents import equivalents_of
from dev.mutants.operators import mutants_of
from dev.mutants.tally import fate_of
from dev.mutants.trial import Outcome
from lib.scripting.project import ROOT, ToolError
from lib.scripting.solution import Blank

ENUMS = Enums("enum class Filter { eNearest = 0, eLinear = 1, eCubicEXT = 2 };"
              "enum class Use : int { eA = 1, eB = 2 };")


def changes(code: str) -> list[str]:
    lines = ["using enum vk::Use;", *code.splitlines(), "outside(1 + 1);"]
    mutants = mutants_of(Blank("a.cpp", "f", range(1, len(lines) - 1)), lines, ENUMS)
    assert len({mutant.name for mutant in mutants}) == len(mutants)
    return [mutant.name.partition(" => ")[2] for mutant in mutants]


class Mutants(unittest.TestCase):
    def test_each_kind_of_change_is_made_within_the_blank(self) -> None:
        self.assertCountEqual(changes("return std::min(a + 2, 0.5f);"),
                              ["return std::max(a + 2, 0.5f);", "return std::min(a - 2, 0.5f);",
                               "return std::min(a + 3, 0.5f);", "return std::min(a + 2, 0.25f);"])
        self.assertCountEqual(changes("blit(vk::Filter::eLinear, eA | x);"),
                              ["(dropped)", "blit(vk::Filter::eNearest, eA | x);", "blit(vk::Filter::eLinear, eB | x);",
                               "blit(vk::Filter::eLinear, x);", "blit(vk::Filter::eLinear, eA);"])

    def test_statements_and_fields_are_dropped_whole_and_declarations_never(self) -> None:
        code = "const Info info{\n    .size = size,\n};\n" + "use(info,\n    more);\n" * 2
        self.assertEqual(changes(code), ["(dropped)"] * 3)

    def test_texts_comments_and_templates_are_left_alone(self) -> None:
        self.assertEqual(changes('const std::vector<vec3*> a = f("1 + 2"); // 3 < 4'), [])

    def test_an_equivalent_mutant_has_to_pass_and_no_verdict_is_no_catch(self) -> None:
        for verdict, message, is_equivalent, fate in [
                ("failed", "why", False, "caught"), ("failed", "why", True, "refused"),
                ("passed", "", False, "survived"), ("passed", "", True, "equivalent"),
                ("passed", "a note", False, "wasteful"),
                ("broke", "why", False, "survived"), ("rejected", "why", False, "rejected")]:
            self.assertEqual(fate_of(Outcome(verdict, [], message), is_equivalent), fate)

    def test_every_list_of_equivalents_can_be_read_and_needs_its_reasons(self) -> None:
        for file in ROOT.glob("tests/mutants/*.toml"):
            self.assertTrue(equivalents_of(ROOT, file.stem), file)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "tests/mutants").mkdir(parents=True)
            for text in "version = 2", "version = 1\n[[equivalent]]\nmutants = ['a']\nreason = ' '", "[":
                Path(folder, "tests/mutants/a.toml").write_text(text)
                self.assertRaises(ToolError, equivalents_of, Path(folder), "a")
