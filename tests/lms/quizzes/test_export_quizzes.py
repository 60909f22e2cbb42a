"""Exported quizzes are sat by small readers of the cloze syntax and of QTI's conditions."""

import base64
import html
import io
import re
from fractions import Fraction
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from text2qti.config import Config
from text2qti.qti import QTI
from text2qti.quiz import Quiz

import grader
from grader.answers.number_key import NumberKey
from grader.answers.rules import Rules
from grader.cli import main
from grader.course.policy import PartPolicy
from grader.course.variant import Mistake, Part
from grader.lms.quizzes.answer_fields import answer_field

BOX = re.compile(r"\{(\d+):(NUMERICAL|MULTICHOICE):(.*?)(?<!\\)\}")
ANSWER = re.compile(r"(?:(=)|%(\d+)%)([^#]+)(?:#(.*))?")
NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
SIZES = {"kN": 1e3, "N": 1, "kN·m": 1e3, "N·m": 1, "mm": 1e-3, "rad": 1, "mrad": 1e-3}

OWN = {
    "title": "Own {1:MC:=a~b} <b> ]]>",
    "structure": {
        "points": {"A": 0, "B": "L"},
        "beams": [{"through": ["A", "B"], "EI": "E*I"}],
        "supports": {"A": "fixed", "B": "roller"},
        "loads": [{"type": "distributed", "from": "A", "to": "B", "down": "q"}],
    },
    "parameters": {
        "q": {"si": "10 to 14 kN/m by 1"},
        "L": {"si": "4 m"},
        "E": {"si": "200 GPa"},
        "I": {"si": "100e6 mm^4"},
    },
    "statement": "It spans {{ L }} and carries {{ q }}.",
    "parts": {"R_B": {"quantity": "B.Fy", "positive": "up"}, "shape": "A-B.M.diagram"},
}


def export(room, to, source=None, variants=3):
    out = room.folder / ("quiz.xml" if to == "moodle" else "quiz.zip")
    return grader.export(source or room.assignment, to, out, variants=variants)


def textbook(text):
    """Of a propped cantilever under a uniform load (Gere, example 10-1), in newtons and metres."""
    given = dict(re.findall(r"\\\((\w) = ([\d.]+)", text))
    q, span = float(given["q"]) * 1e3, float(given["L"])
    rigidity = float(given["E"]) * 1e9 * float(given["I"]) * 1e-6
    turn = -1 if "right end" in text else 1
    return [
        3 * q * span / 8,
        5 * q * span / 8,
        turn * q * span**2 / 8,
        9 * q * span**2 / 128,
        turn * q * span**3 / (48 * rigidity),
        0.005416 * q * span**4 / rigidity,
    ]


def clozes(made):
    found = {}
    for question in ElementTree.parse(made.path).getroot():
        if question.get("type") == "category":
            category = found.setdefault(question.findtext("category/text"), [])
        else:
            category.append(question)
    return found


def texts(made):
    return [q.findtext("questiontext/text") for cloze in clozes(made).values() for q in cloze]


def cloze_mark(box, typed):
    """Moodle takes the first answer that fits."""
    for alternative in box[3].split("~"):
        right, percent, answer, feedback = ANSWER.fullmatch(alternative).groups()
        if box[2] == "NUMERICAL":
            value, margin = map(float, re.fullmatch(f"({NUMBER}):({NUMBER})", answer).groups())
        if abs(typed - value) <= margin if box[2] == "NUMERICAL" else typed == answer:
            return 1 if right else int(percent) / 100, feedback or ""
    return 0, ""


def unit_after(text, start):
    return SIZES[re.compile(r"\\text\{(.*?)\}").search(text, start)[1]]


def plain(xml):
    root = ElementTree.fromstring(xml)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def qti_files(content):
    with ZipFile(io.BytesIO(content)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    manifest = plain(files["imsmanifest.xml"])
    quiz, meta = (plain(files[file.get("href")]) for file in manifest.findall(".//file")[:2])
    return files, manifest, meta, quiz


def groups_of(made):
    return qti_files(made.path.read_bytes())[3].findall("assessment/section/section")


def holds(condition, typed):
    if condition.tag in ("or", "and"):
        return (any if condition.tag == "or" else all)(holds(child, typed) for child in condition)
    value = type(typed)(condition.text)
    return {"varequal": typed == value, "vargte": typed >= value, "varlte": typed <= value}[
        condition.tag
    ]


def qti_score(item, typed):
    met = (rule for rule in item.iter("respcondition") if holds(rule[0][0], typed))
    return max((int(rule.findtext("setvar", "0")) for rule in met), default=0)


def test_the_textbooks_answers_earn_full_marks_in_moodle(room):
    room.set(["propped-uniform"], tolerance="2%", credit={"sign": "50%", "fixed-as-pinned": "25%"})
    found = texts(export(room, "moodle", variants=6))
    assert len({re.search(r"Variant (\w{6})", text)[1] for text in found}) == 6
    for text in found:
        boxes = list(BOX.finditer(text))
        answers = [
            a / unit_after(text, b.end()) for a, b in zip(textbook(text), boxes, strict=True)
        ]
        for box, answer in zip(boxes, answers, strict=True):
            assert 0.01 <= abs(answer) < 1e5
            credits = [
                cloze_mark(box, answer * factor)[0] for factor in (1, 1.019, 0.981, 1.021, -1)
            ]
            assert credits == [1, 1, 1, 0, 0.5]
        credit, feedback = cloze_mark(boxes[0], answers[0] * 4 / 3)  # qL/2, of a simple beam.
        assert credit == 0.25
        assert "free to rotate" in feedback


def test_the_textbooks_answers_earn_full_marks_in_qti(room):
    made = export(room.set(["propped-uniform"], credit={"sign": "50%"}), "qti")
    groups = groups_of(made)
    assert [len(group.findall("item")) for group in groups] == [3] * 6
    assert sum(Fraction(group.findtext(".//points_per_item")) for group in groups) == 10
    for place, group in enumerate(groups):
        for item in group.findall("item"):
            text = item.findtext("presentation/material/mattext")
            answer = textbook(text)[place] / unit_after(text, text.index("Unit:"))
            scores = [qti_score(item, round(answer * factor, 4)) for factor in (1, 0.995, 1.02, -1)]
            assert scores == [100, 100, 0, 0]
            value, low, high = (Fraction(e.text) for e in item.iter() if e.tag.startswith("var"))
            assert value - low == high - value
    assert any("Partial credit for sign" in limit for limit in made.limits)


def test_a_formula_becomes_a_choice_whose_right_option_is_the_textbooks(room):
    made = export(room.set(["propped-uniform"], form="symbolic"), "qti", variants=4)
    assert any("multiple choice" in limit and "propped-uniform" in limit for limit in made.limits)
    assert not any("Units" in limit or "Follow-through" in limit for limit in made.limits)
    for item in groups_of(made)[0].findall("item"):
        alt = re.search(r'alt="B?(.*?)"', item.findtext("presentation/material/mattext"))[1]
        span = re.search(r"is (\d*)L(?:/(\d))? to", alt).groups()
        load = re.search(r"intensity (\d*)q", alt)[1]
        wanted = Fraction(3, 8) * int(load or 1) * Fraction(int(span[0] or 1), int(span[1] or 1))
        options = item.findall(".//response_label")
        (right,) = (option for option in options if qti_score(item, option.get("ident")) == 100)
        numbers = [re.findall(r"\d+", s) for s in right.findtext(".//mattext").split("}{")]
        assert Fraction(*(int(number[0]) if number else 1 for number in numbers)) == wanted


def test_figures_diagrams_and_an_authors_braces_in_moodle(room):
    room.write_problem("own", OWN)
    made = export(room.set([{"id": "own", "parts": {"R_B": {"weight": 2}}}], title="A/B"), "moodle")
    ((category, questions),) = clozes(made).items()
    assert re.fullmatch(r"\$course\$/top/A-B \([0-9a-f]{6}\)/01 own", category)
    assert "maximum mark of 10" in made.steps[1]
    for question in questions:
        text = question.findtext("questiontext/text")
        assert re.findall(r"\{(\d*):([A-Z]+)", text) == [("2", "NUMERICAL"), ("1", "MULTICHOICE")]
        assert OWN["title"] in html.unescape(text)
        files = {file.get("name"): base64.b64decode(file.text) for file in question.iter("file")}
        shown = re.findall(r'src="@@PLUGINFILE@@/(.*?)" alt="(.+?)"', text)
        assert {name for name, _ in shown} == set(files)
        assert {plain(file).tag for file in files.values()} == {"svg"}
        box = list(BOX.finditer(text))[1]
        (right,) = (n for n, letter in enumerate("ABCD", 1) if cloze_mark(box, letter)[0] == 1)
        # Hogging at the wall, nothing at the prop, and sagging between.
        assert re.search(r"curves from .1 to 0, passing .*, 0\.5\d?, ", shown[right][1])


def shape(root):
    def paths(element, above):
        here = f"{above}/{element.tag}"
        yield here, *sorted(element.attrib)
        for child in element:
            yield from paths(child, here)

    return set(paths(root, ""))


def test_qti_has_the_structure_that_text2qti_writes(room):
    room.write_problem("own", OWN)
    files, *ours = qti_files(export(room.set(["own"]), "qti").path.read_bytes())
    images = {name: content for name, content in files.items() if name.startswith("images/")}
    (room.folder / "beam.png").write_bytes(next(iter(images.values())))
    source = (
        "GROUP\npick: 1\npoints per question: 5\n\n"
        f"1. ![A beam]({(room.folder / 'beam.png').as_posix()})\n= 12.5 +- 0.125\n\n"
        "2. Which?\n*a) This\nb) That\n... No.\n\nEND_GROUP\n"
    )
    _, *theirs = qti_files(QTI(Quiz(source, config=Config())).zip_bytes())
    assert shape(ours[2]) == shape(theirs[2])
    for own, other in zip(ours, theirs, strict=True):
        assert {piece[0] for piece in shape(own)} <= {piece[0] for piece in shape(other)}
        for path, attribute in (
            ("resource", "type"),
            ("fieldlabel", ""),
            ("render_fib", "fibtype"),
        ):
            own_words, words = (
                {e.get(attribute, e.text) for e in r.iter(path)} for r in (own, other)
            )
            assert own_words == words
    shown = {s for e in ours[2].iter("mattext") for s in re.findall(r'FILEBASE%24/(.*?)"', e.text)}
    assert shown == set(images) == {e.get("href") for e in ours[0].iter("resource")} & set(images)
    assert all(image.startswith(b"\x89PNG") for image in images.values())
    idents = [e.get("ident") for e in ours[2].iter() if e.get("ident") not in (None, "answer1")]
    assert len(idents) - idents.count("response1") == len(set(idents) - {"response1"})


def test_points_add_up_when_picked_problems_differ_in_their_parts(room):
    room.write_problem("own", OWN)
    made = export(room.set([{"pick": 1, "from": ["own", "propped-uniform"], "points": 7}]), "qti")
    groups = groups_of(made)
    assert [group.findtext(".//points_per_item") for group in groups] == ["3.5", "3.5"]
    assert sum(len(group.findall("item")) for group in groups) == 3 * (2 + 6)
    assert any("equal worth" in limit for limit in made.limits)


def test_a_part_that_refers_to_an_earlier_one_brings_it_along(room):
    made = export(room.set(["tie-rod-sizing"]), "qti", variants=1)
    found = (group.findtext("item/presentation/material/mattext") for group in groups_of(made))
    (text,) = (
        text for text in found if "<strong>Find" in text.partition("that diameter")[0][-120:]
    )
    assert "least diameter" in text


def test_a_pool_from_a_release_has_none_of_its_students_variants(room):
    room.write_problem("own", OWN)
    room.set(["own"]).enrol(3).generate(solutions="none")
    (room.folder / "problems" / "own.yaml").unlink()
    room.policy.with_name("overrides.yaml").write_text("drop: [own.shape]", "utf-8")
    # R_B is 3qL/8, and L is 4 m.
    graded = {float(row.answer.split()[0]) / 1.5 for row in room.key() if row.part == "R_B"}
    made = export(room, "moodle", room.release, variants=5)
    pool = [float(re.search(r"q = (\d+)", text)[1]) for text in texts(made)]
    assert sorted(pool) == sorted({10, 11, 12, 13, 14} - graded)
    assert [box[1] for box in BOX.finditer(texts(made)[0])] == ["10"]
    assert f"Only {len(pool)} of 5" in made.notes[0]
    assert "shape" in made.notes[1]


@pytest.mark.parametrize("to", ["moodle", "qti"])
def test_an_export_is_the_same_every_time_even_without_a_secret(room, to):
    room.assignment.write_text("{title: T, problems: [propped-uniform]}", "utf-8")
    assert len({export(room, to, variants=1).path.read_bytes() for _ in range(2)}) == 1


@pytest.mark.parametrize(
    ("reference", "scale", "allowance", "unit", "value", "margin"),
    [
        ("12.5 kN", None, (), r"\text{kN}", "12.5", "0.125"),
        ("0.002 rad", None, (), r"\text{mrad}", "2", "0.02"),
        ("0.004 kip*ft", None, (), r"\text{lb·ft}", "4", "0.04"),
        ("250000 psi", None, (), r"\text{ksi}", "250", "2.5"),
        ("-0.0003 in", None, (), r"\times 10^{-3}\,\text{in}", "-0.3", "0.003"),
        ("0 kN", "40 kN", (), r"\text{kN}", "0", "0.4"),
        ("2 mm", None, ("0.01 cm", "5 kN"), r"\text{mm}", "2", "0.1"),
        ("2", None, (), "", "2", "0.02"),
    ],
)
def test_units_and_margins(reference, scale, allowance, unit, value, margin):
    part = Part("a", "", "", NumberKey(reference, scale=scale))
    box = answer_field(part, Fraction(1), PartPolicy(Rules(absolute_tolerance=allowance)))
    right = box.outcomes[0]
    assert (box.unit, right.value, right.margin) == (unit, Fraction(value), Fraction(margin))


def test_of_two_close_mistakes_the_nearer_counts():
    mistakes = (Mistake("load-lumped", "100 kN"), Mistake("gap-ignored", "100.5 kN"))
    box = answer_field(
        Part("a", "", "", NumberKey("50 kN"), mistakes=mistakes), Fraction(1), PartPolicy()
    )
    bands = [(float(o.value - o.margin), float(o.value + o.margin)) for o in box.outcomes[1:3]]
    assert bands == [(99, 100.25), (100.25, 101.505)]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"significant_figures": 3}, "Significant figures"),
        ({"due": "2027-03-14", "time_zone": "UTC"}, "Deadlines"),
        ({"credit": {"unit-factor": "50%"}}, "unit-factor"),
        ({"credit": {"sign": "12.5%"}}, "whole percentage"),
        ({"reveal": "solutions"}, "Worked solutions"),
    ],
)
def test_a_limit_is_printed_only_where_it_applies(room, capsys, settings, said):
    for own in ({}, settings):
        room.set(["propped-uniform"], **own)
        out = str(room.folder / "quiz.xml")
        assert (
            main(["export", str(room.assignment), "--to=moodle", "--out", out, "--variants=1"]) == 0
        )
        assert (said in capsys.readouterr().out) == bool(own)


@pytest.mark.parametrize(
    ("source", "flags", "said"),
    [
        ("assignment.yaml", "--to moodel --out a.xml", "Did you mean 'moodle'"),
        ("assignment.yaml", "--to qti --out assignment.yaml", "ends in .zip"),
        ("assignment.yaml", "--to qti --out a.zip --variants 0", "1 to 500"),
        ("assignment.yaml", "--to gradescope --out a.zip", "needs a release"),
        ("none.yaml", "--to qti --out a.zip", "no such"),
        (".", "--to qti --out a.zip", "not a release"),
        (".", "--to qti --out students/a.zip", "handed out"),
    ],
)
def test_mistakes_are_explained(room, capsys, monkeypatch, source, flags, said):
    monkeypatch.chdir(room.set(["propped-uniform"]).folder)
    assert main(["export", source, *flags.split()]) == 2
    assert said in capsys.readouterr().err
    assert [path.name for path in room.folder.iterdir()] == ["assignment.yaml"]
