"""The files that `generate` writes, keeps and removes, and the content of their PDFs."""

import io

import pytest
from pypdf import PdfReader

import grader
from grader.errors import InputError
from grader.publishing import pdf
from grader.workflows.generate import class_pages
from tests.classroom import Classroom, visible_text, write_csv

DIAGRAMS = "Shear force, bending moment and deflected shape"


@pytest.fixture
def course(tmp_path):
    return Classroom(tmp_path).set(["propped-uniform"]).enrol(2)


def pages(path):
    return [page.extract_text() for page in PdfReader(io.BytesIO(path.read_bytes())).pages]


def written(course, pattern):
    return {path: path.stat().st_ino for path in course.release.rglob(pattern)}


def test_pdf_sheets_solutions_and_the_merged_file(course):
    course.generate(formats=["pdf"])
    students, instructor = course.release / "students", course.release / "instructor"
    names = sorted(path.name for path in students.iterdir())
    assert names == ["s000.pdf", "s000.txt", "s001.pdf", "s001.txt"]
    (sheet,), solution = pages(students / "s001.pdf"), pages(instructor / "solutions" / "s001.pdf")
    for row in (entry for entry in course.key() if entry.student == "s001"):
        amount = f"{abs(float(row.answer.split()[0])):.4g}"
        assert amount in " ".join(solution)
        assert len(amount) < 4 or amount not in sheet
    assert DIAGRAMS in " ".join(solution)
    assert all("Student 1 · s001" in page for page in (sheet, *solution))
    assert pages(instructor / "print.pdf") == [*pages(students / "s000.pdf"), "", sheet, ""]


def test_pdfs_are_tagged_and_repeatable(course, tmp_path):
    course.generate(formats=["pdf"], solutions="none")
    again = tmp_path / "again"
    grader.generate(course.assignment, course.roster, again, formats=["pdf"], solutions="none")
    for name in ("students/s000.pdf", "instructor/print.pdf"):
        assert (again / name).read_bytes() == (course.release / name).read_bytes()

    def alternatives(node):
        node = node.get_object()
        if isinstance(node, list):
            return [text for child in node for text in alternatives(child)]
        if not isinstance(node, dict):
            return []
        return [node.get("/Alt", ""), *(alternatives(node["/K"]) if "/K" in node else [])]

    tags = alternatives(PdfReader(again / "students/s000.pdf").root_object["/StructTreeRoot"])
    assert "R_B" in tags
    assert any("roller" in tag for tag in tags)


@pytest.mark.parametrize(
    ("units", "paper", "width"), [("si", None, 595), ("us", None, 612), ("us", "a4", 595)]
)
def test_paper(course, units, paper, width):
    course.set(["propped-uniform"], units=units).enrol(1)
    course.generate(formats=["pdf"], solutions="none", paper=paper)
    page = PdfReader(course.release / "students" / "s000.pdf").pages[0]
    assert round(page.mediabox.width) == width


def test_names_and_titles_stay_text(course):
    name = '#panic("x") $x$ *b* ] <i> & \\u{41}'
    write_csv(course.roster, ("id", "name"), [("s1", name)])
    course.set(["propped-uniform"], title='Work #panic() $\\text{#panic() ]} \\frac{a} #b "$')
    course.generate(formats=["pdf"], solutions="none")
    (page,) = pages(course.release / "students" / "s1.pdf")
    assert name in page
    assert "Work #panic()" in page


@pytest.mark.parametrize(
    ("name", "font"),
    [("学生", "Noto Sans CJK"), ("นักเรียน", "Thai"), ("छात्र", "Devanagari"), ("A 🦫", "Emoji")],
)
def test_a_missing_font_is_named_each_time(course, monkeypatch, name, font):
    plain = pdf.Typesetter
    monkeypatch.setattr(pdf, "Typesetter", lambda *given: plain(*given, system_fonts=False))
    write_csv(course.roster, ("id", "name"), [("s1", name), ("s2", "Ученик Şá")])
    for _ in range(2):
        (note,) = course.generate(formats=["pdf"], solutions="none").notes
        assert all(word in note for word in (name, "s1", font, f"U+{ord(name[-1]):04X}", "--fonts"))
    assert "? · s1" in pages(course.release / "students" / "s1.pdf")[0]
    assert "Ученик Şá" in pages(course.release / "students" / "s2.pdf")[0]


def test_fonts_from_a_folder_are_used(course, tmp_path):
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    letter, pen, font = "\U00016fe1", TTGlyphPen(None), FontBuilder(1000)
    pen.moveTo((0, 0))
    pen.lineTo((200, 600))
    pen.lineTo((400, 0))
    pen.closePath()
    font.setupGlyphOrder([".notdef", "mark"])
    font.setupCharacterMap({ord(letter): "mark"})
    font.setupGlyf(dict.fromkeys([".notdef", "mark"], pen.glyph()))
    font.setupHorizontalMetrics({".notdef": (500, 0), "mark": (500, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Sample", "styleName": "Regular", "psName": "Sample"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "sample.ttf")
    write_csv(course.roster, ("id", "name"), [("s1", f"A {letter}")])
    assert course.generate(formats=["pdf"], solutions="none", fonts=tmp_path).notes == ()
    assert letter in pages(course.release / "students" / "s1.pdf")[0]


def test_a_second_run_writes_only_what_changed(course):
    course.generate()
    before = written(course, "*.html")
    damaged = course.release / "students" / "s000.html"
    damaged.write_text("", "utf-8")
    course.enrol(3).generate()
    after = written(course, "*.html")
    assert len(after) == 6
    assert all(after[path] == before[path] for path in before if path != damaged)
    assert "10 points" in visible_text(damaged)
    course.set([{"id": "propped-uniform", "points": 7}]).generate()
    assert "7 points" in visible_text(damaged)


def test_pages_that_no_longer_match_the_key_are_removed(course):
    course.generate(formats=["html", "pdf"])
    assert course.generate(formats=["html"], solutions="none").notes == ()
    assert len(written(course, "*.pdf")) == 5
    own = course.release / "students" / "s001.pdf"
    own.write_bytes(b"the instructor's own")
    notes = course.set(["propped-uniform"], units="us").generate(force=True, solutions="none").notes
    assert list(written(course, "*.pdf")) == [own]
    assert not list((course.release / "instructor" / "solutions").iterdir())
    assert "Removed 6" in notes[-1]


def test_a_large_class_gets_solutions_on_request(course, monkeypatch):
    monkeypatch.setattr(class_pages, "MOST_SOLUTIONS", 1)
    solutions = course.release / "instructor" / "solutions"
    assert "--solutions all" in course.generate().notes[0]
    assert not solutions.exists()
    assert course.generate(solutions="all").notes == ()
    assert DIAGRAMS in visible_text(solutions / "s001.html")


@pytest.mark.parametrize("reveal", ["answers", "solutions"])
def test_feedback_has_the_solution_only_if_the_policy_says_so(course, reveal):
    course.set(["propped-uniform"], reveal=reveal).generate(solutions="none")
    course.grade(course.key())
    assert (DIAGRAMS in course.feedback("s000")) == (reveal == "solutions")


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"formats": ["pfd"]}, "not a format"),
        ({"solutions": "some"}, "all or none"),
        ({"paper": "legal"}, "a4 or letter"),
        ({"fonts": "no-such-folder"}, "no such folder"),
    ],
)
def test_a_bad_option_is_refused_before_anything_is_written(course, option, message):
    with pytest.raises(InputError, match=message):
        course.generate(**option)
    assert not course.release.exists()
