"""An author's own picture: what is refused, what a release keeps, and where it shows."""

import base64
import io
import re
import zipfile

import pytest
from PIL import Image
from pypdf import PdfReader

import grader
from grader.bank.files.library import Library
from grader.course.course_folder import CourseFolder
from grader.course.release import ReleaseFolder
from grader.course.release_file import load_release
from grader.workflows.course.assignment_files import rebuild_file
from tests.web.visitors import Campus

PROBLEM = Library().path("propped-midspan-force").read_text("utf-8")
SVG = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 90 30">{}</svg>'  # noqa: E501


def raster(colour, kind="PNG", size=(60, 20), **options):
    Image.new("RGB", size, colour).save(saved := io.BytesIO(), kind, **options)
    return saved.getvalue()


def problem(room, picture, **files):
    path = room.write_problem("mine", f"{PROBLEM}picture: {picture}\n")
    for name, content in files.items():
        (path.parent / name.replace("_", ".")).write_bytes(content)
    return path


def test_a_picture_is_frozen_once_and_shows_everywhere(room):
    red, blue = raster("red"), raster("blue")
    alt = "'A wall on the {{ left }} <b>'"
    path = problem(room, f"{{file: a.png, mirrored: b.png, alt: {alt}}}", a_png=red, b_png=blue)
    room.set(["mine"]).enrol(2).generate(formats=["html", "pdf", "ipynb"], solutions="none")
    sheets = room.release / "students"
    assert [i.image.size for i in PdfReader(sheets / "s000.pdf").pages[0].images] == [(60, 20)]
    assert "Picture for problem 1" in (sheets / "s000.ipynb").read_text("utf-8")
    assert "data:image/png" in Campus(room).student("s000").get("/").text

    (path.parent / "a.png").write_bytes(raster("green"))
    with pytest.raises(grader.InputError, match="another sheet"):
        room.enrol(8).generate(formats=["html"])
    for file in path.parent.iterdir():
        file.unlink()
    room.generate(formats=["html"])
    shown = set()
    for sheet in sheets.glob("*.html"):
        page = sheet.read_text("utf-8")
        data = base64.b64decode(re.search('href="data:image/png;base64,([^"]+)', page)[1])
        shown.add((data, re.search(r"<desc>A wall on the (\w+) &lt;b&gt;", page)[1]))
    assert shown == {(red, "left"), (blue, "right")}
    stored = (room.release / "instructor" / "release.jsonl").read_bytes()
    assert [stored.count(base64.b64encode(own)) for own in (red, blue)] == [1, 1]

    grader.export(room.release, "qti", room.folder / "quiz.zip", variants=1)
    with zipfile.ZipFile(room.folder / "quiz.zip") as quiz:
        assert any(b"A wall on the" in quiz.read(name) for name in quiz.namelist())


def test_a_photograph_is_turned_upright_and_loses_its_notes(room):
    notes = Image.Exif()
    notes.update({0x0112: 6, 0x013B: "The owner"})
    photo = raster("grey", "JPEG", (2000, 1000), exif=notes)
    path = problem(room, "{file: a.jpg, alt: A pier, mirrored: same}", a_jpg=photo)
    picture = grader.show(path).picture
    assert (picture.width, picture.height) == (800, 1600)
    assert b"The owner" not in base64.b64decode(picture.data)


def test_a_drawing_may_refer_to_itself_and_loses_its_style_sheet(room):
    inside = '<g id="a" fill="url(#b)"/><use xlink:href="#a"/><style>g { fill: url("#b") }</style>'
    drawing = '<?xml-stylesheet href="more.css"?>' + SVG.format(inside + '<text y="20">Deck</text>')
    path = problem(room, "{file: a.svg, alt: A pier, mirrored: same}", a_svg=drawing.encode())
    picture = grader.show(path).picture
    assert (picture.width, picture.height) == (90, 30)
    assert b"more.css" not in base64.b64decode(picture.data)
    room.set(["mine"]).enrol(1).generate(formats=["pdf"], solutions="none")
    assert "Deck" in PdfReader(room.release / "students" / "s000.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SVG.format("<script>1</script>"), "has a <script>"),
        (SVG.format('<g onclick="1"/>'), "script in 'onclick'"),
        (SVG.format("<foreignObject/>"), "has a <foreignObject>"),
        (SVG.format('<image xlink:href="other.png"/>'), "refers to 'other.png'"),
        (SVG.format('<a href="javascript:1"/>'), "refers to"),
        (SVG.format('<g style="fill: url( other.svg#a)"/>'), "refers to 'other.svg#a'"),
        (SVG.format("<style>@import 'more.css';</style>"), "imports a style sheet"),
        ('<!DOCTYPE svg [<!ENTITY a "b">]>' + SVG.format("&a;"), "declares entities"),
        (SVG.format("<g>"), "not valid SVG"),
        ('<svg xmlns="http://www.w3.org/2000/svg"/>', "has no size"),
    ],
    ids=lambda text: text[-28:],
)
def test_a_drawing_that_is_not_plain_is_refused(room, content, message):
    path = problem(room, "{file: a.svg, alt: A pier, mirrored: same}", a_svg=content.encode())
    with pytest.raises(grader.InputError, match=message):
        grader.show(path)


@pytest.mark.parametrize(
    ("picture", "message"),
    [
        ("a.png", "its text alternative"),
        ("{file: a.png, mirrored: same}", "alt"),
        ("{file: a.png, alt: A pier}", "mirror images"),
        ("{file: a.png, alt: A pier on the left, mirrored: same}", "wrong in a mirrored variant"),
        ("{file: ../out.png, alt: A pier, mirrored: same}", "not within the problem's folder"),
        ("{file: link.png, alt: A pier, mirrored: same}", "not within the problem's folder"),
        ("{file: b.png, alt: A pier, mirrored: same}", "there is no file 'b.png'"),
        ("{file: cut.png, alt: A pier, mirrored: same}", "is damaged"),
        ("{file: mine.yaml, alt: A pier, mirrored: same}", "not a PNG, JPEG or SVG"),
    ],
)
def test_a_faulty_picture_is_refused_with_its_line(room, picture, message):
    path = problem(room, picture, a_png=raster("red"), cut_png=raster("red")[:50])
    (room.folder / "out.png").write_bytes(raster("red"))
    (path.parent / "link.png").symlink_to(room.folder / "out.png")
    with pytest.raises(grader.InputError, match=rf"line \d+: .*{message}"):
        grader.show(path)


def test_a_course_restores_a_picture_with_its_problem(room):
    drawing = SVG.format("<g/>").encode()
    path = problem(room, "{file: a.svg, alt: A pier, mirrored: same}", a_svg=drawing)
    room.set(["mine"]).enrol(1).generate(solutions="none")
    for file in path.parent.iterdir():
        file.unlink()
    rebuild_file(CourseFolder(room.folder), "release", load_release(ReleaseFolder(room.release)))
    assert sorted(file.name for file in path.parent.iterdir()) == ["a.svg", "mine.yaml"]
    assert len(room.enrol(2).generate().added) == 1
