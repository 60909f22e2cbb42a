"""The bank as pages, and a problem copied out of it."""

import re
from pathlib import Path

import pytest

import grader
from grader.cli import main
from tests.classroom import visible_text


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_gallery_leads_to_each_problem_with_its_figure_parts_and_solution():
    text = grader.copy("propped-uniform", name="mine").read_text("utf-8")
    text = text.replace("propped-cantilever", "ours").replace("Propped cantilever", "<b>Ours</b>")
    text = re.sub(r"si: 4 to 48 kN/m by 0.5", "si: 12 kN/m", text)
    Path("problems/mine.yaml").write_text(re.sub(r"si: 2.4 to 9.6 m by 0.2", "si: 6 m", text))
    assert main(["gallery", "--out", "pages", "--family", "ours"]) == 0
    index = Path("pages/index.html").read_text("utf-8")
    assert index.count("<svg") == 1 and "<b>Ours" not in index
    (link,) = re.findall(r'href="([^#"]+)"', index)
    page = visible_text(Path("pages", link))
    assert "<b>Ours</b>" in page and "rests on a roller" in page and "worked solution" in page
    assert re.search(r"RB=27(\.0+)?\s*kN", page)  # 3qL/8


def test_a_copy_is_the_same_problem_and_overwrites_nothing(capsys):
    assert main(["copy", "propped-uniform"]) == 0
    path = Path("problems/propped-uniform.yaml")
    assert grader.show(path) == grader.show("propped-uniform")
    listed = grader.list_problems(["problems"], family="propped-cantilever")
    assert "propped-uniform" in [problem.id for problem in listed]
    path.write_text("edited")
    assert main(["copy", "fixed-offset-force", "--as", "Propped-Uniform"]) == 2
    assert "there already" in capsys.readouterr().err and path.read_text() == "edited"


def test_a_composed_problem_can_be_copied():
    original = grader.list_problems(family="fixed-fixed", difficulty=1, composed=True)[0]
    assert grader.show(grader.copy(original.id, name="mine")).title == original.title


@pytest.mark.parametrize("name", ["../up", "a/b", "", "_hidden", "nul", "a.b", "x" * 300])
def test_a_copy_needs_a_name_that_the_folder_will_list(name):
    with pytest.raises(grader.InputError, match="cannot name a problem"):
        grader.copy("propped-uniform", name=name)
    assert not list(Path().iterdir())
