"""Word files, OpenDocument texts and PDFs are read as they are displayed."""

import io
import zipfile
from html import escape

import pypdf
import pytest
import typst

import grader
from grader.errors import InputError
from grader.handins.formatted.document_text import document_text
from grader.handins.formatted.package import MAX_XML_BYTES
from grader.handins.formatted.pdf_pages import MAX_PAGES, pdf_text
from tests.handins.forms.filling import DATA, outcomes

SCHEMAS = "http://schemas.openxmlformats.org"


def packed(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text, 0 if name == "mimetype" else zipfile.ZIP_DEFLATED)
    return data.getvalue()


def run(text, looks=""):
    return f'<w:r><w:rPr>{looks}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def raised(text):
    return run(text, '<w:vertAlign w:val="superscript"/>')


def lowered(text):
    return run(text, '<w:vertAlign w:val="subscript"/>')


def maths(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


def docx(text, prologue=""):
    """A line that starts with a tag is markup already."""
    body = "".join(
        line
        if line.startswith("<w:tbl>")
        else f"<w:p>{line if line[:1] == '<' else run(line)}</w:p>"
        for line in text.splitlines()
    )
    document = (
        f'{prologue}<w:document xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" '
        f'xmlns:m="{SCHEMAS}/officeDocument/2006/math"><w:body>{body}</w:body></w:document>'
    )
    return packed({"[Content_Types].xml": "<Types/>", "word/document.xml": document})


def odt(text):
    body = "".join(
        f"<p>{line if '<span' in line else escape(line)}</p>" for line in text.split("\n")
    )
    style = '<style name="up"><text-properties text-position="super 58%"/></style>'
    content = f"<document-content>{style}<body>{body}</body></document-content>"
    return packed({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content})


def pdf(text, page=""):
    """A line that starts with a backslash is Typst's markup."""
    lines = (
        line[1:] if line[:1] == "\\" else '#"{}"'.format(line.replace('"', '\\"'))
        for line in text.splitlines()
        if line
    )
    source = "\n\n".join([f"#set page({page})", *lines])
    return typst.compile(source.encode(), ignore_system_fonts=True)


def row(*cells):
    return "<w:tr>" + "".join(f"<w:tc><w:p>{run(cell)}</w:p></w:tc>" for cell in cells) + "</w:tr>"


SQUARED = f"<m:sSup><m:e>{maths('L')}</m:e><m:sup>{maths('2')}</m:sup></m:sSup>"
FRACTION = f"<m:f><m:num>{maths('q')}{SQUARED}</m:num><m:den>{maths('8')}</m:den></m:f>"
WAYS = {
    "word": {},
    "word scripts": {
        "prop.R_B": run("R") + lowered("B") + run(" = 2.25 × 10") + raised("4") + run(" N"),
        "prop.theta_B": run("θ") + lowered("B") + run(" = 1.667×10") + raised("-") + raised("3"),
        "spans.M_B": run("M_B = –qL") + raised("2") + run("/8"),
    },
    "word equation": {"spans.M_B": f"{run('M_B = ')}<m:oMath>{maths('-')}{FRACTION}</m:oMath>"},
    "word changes": {
        "prop.R_B": run("R_B = ") + run("20", "<w:strike/>") + run("22.5 kN"),
        "prop.R_A": f"{run('R_A = ')}<w:del>{run('1')}</w:del><w:ins>{run('37.5 kN')}</w:ins>",
    },
    "word symbol font": {
        "prop.theta_B": run("q", '<w:rFonts w:ascii="Symbol"/>') + lowered("B") + run(" = 0.001667")
    },
    "word table": {
        "prop.R_B": f"<w:tbl>{row('Part', 'Answer')}{row('R_B', '22.5 kN')}</w:tbl>",
    },
    "odt": {"save": odt, "spans.M_B": 'M_B = -qL<span style-name="up">2</span>/8'},
    "pdf": {"save": pdf},
    "pdf on small numbered pages": {"save": lambda text: pdf(text, '"a7", numbering: "1"')},
    "pdf formulas": {
        "save": pdf,
        "prop.R_B": '\\$R_B = 2.25 times 10^4 "N"$',
        "prop.R_A": "\\R#sub[A] = #strike[30 kN] 37.5 kN",
        "spans.R_B": "\\$R_B = (5 q L)/4$",
        "spans.M_B": "\\$ M_B = -(q L^2)/8 $",
    },
}
OTHERS = {
    "picture": {"prop.R_B": run("R_B = ") + "<w:r><w:drawing/></w:r>"},
    "raised digit": {"prop.M_A": run("M_A = 3") + raised("0") + run(" kN*m")},
}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    def save(text, way):
        write = way.get("save", docx)
        return {docx: ".docx", odt: ".odt"}.get(write, ".pdf"), write(text)

    return outcomes(tmp_path_factory.mktemp("documents"), WAYS | OTHERS, save)


@pytest.mark.parametrize("way", WAYS)
def test_a_document_gets_full_marks_and_no_notice(marked, way):
    assert (marked[way].lost, marked[way].notices) == ({}, [])


def test_a_picture_of_an_answer_is_reported(marked):
    assert list(marked["picture"].lost) == ["prop.R_B"]
    assert "picture" in marked["picture"].lost["prop.R_B"]
    assert marked["picture"].flagged


def test_a_raised_digit_is_a_power(marked):
    assert marked["raised digit"].lost == {"prop.M_A": "3^0 kN*m"}


def test_a_text_form_counts_before_a_document_beside_it(room):
    room.write_problem("prop", (DATA / "prop.yaml").read_text("utf-8"))
    room.set(["prop"]).enrol(1).generate(solutions="none")
    (folder := room.folder / "in").mkdir()
    (folder / "a.pdf").write_bytes(pdf("Student ID: s000\nR_B = 22.5 kN\nR_A = 37.5 kN"))
    (folder / "b.txt").write_text("Student ID: s000\nR_B = 20 kN")
    graded = grader.grade(room.release, folder)
    assert [mark.answer for mark in graded.students[0].marks[:2]] == ["20 kN", "37.5 kN"]
    (extra,) = (notice for notice in graded.notices if notice.code == "extra-answer")
    assert "'22.5 kN'" in extra.message


def rewritten(pages, password=""):
    writer, data = pypdf.PdfWriter(), io.BytesIO()
    for _ in range(pages):
        writer.add_blank_page(100, 100)
    if password:
        writer.encrypt(password)
    writer.write(data)
    return data.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rewritten(1), "has no text"),
        (lambda: rewritten(1, "word"), "is locked"),
        (lambda: rewritten(MAX_PAGES + 1), "limit of 100 pages"),
        (lambda: b"%PDF-1.4 and no more", "PDF is damaged"),
        (lambda: docx("R_B = 5")[:-30], "document is damaged"),
        (lambda: docx("<w:r>"), "document is damaged"),
        (lambda: docx("R_B = 5", '<!DOCTYPE d [<!ENTITY a "b">]>'), "document is damaged"),
        (lambda: docx(" " * MAX_XML_BYTES), "past the limit"),
    ],
)
def test_a_document_that_cannot_be_read_says_why(make, message):
    with pytest.raises(InputError, match=message):
        document_text(make(), "answers")


@pytest.mark.parametrize("sides", [[(44, 0)], [(42, 0), (16, 90)]], ids=["rows", "boxes"])
def test_the_border_between_two_cells_of_a_pdf_is_no_fraction_bar(sides):
    rows = [["R_B", "22.5", "kN"], ["R_A", "37.5", "kN"]]
    source = "".join(
        f"#place(dx: {x + shift}pt, dy: {y}pt, line(length: {length}pt, angle: {angle}deg))"
        for y in (0, 16)
        for x in (0, 44)
        for length, angle in sides
        for shift in ((0, 42) if angle else (0,))
    )
    source += "".join(
        f'#place(dx: {x}pt, dy: {y}pt, "{text}")'
        for y, (label, *answer) in zip((4, 20), rows, strict=True)
        for x, text in ((2, label), (47, " ".join(answer)))
    )
    text = pdf_text(typst.compile(source.encode(), ignore_system_fonts=True), "a.pdf")
    assert [line.split() for line in text.splitlines()] == rows
