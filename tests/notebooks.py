"""Shared by the tests: filling in a notebook as a student would."""

import json
import re


def load(room, student):
    return json.loads((room.release / "students" / f"{student}.ipynb").read_text("utf-8"))


def save(notebook, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook), "utf-8")
    return path


def cell_for(notebook, problem, part):
    marker = f"# Answer to [{problem}] {part}\n"
    return next(item for item in notebook["cells"] if "".join(item["source"]).startswith(marker))


def put(notebook, problem, part, code, *outputs):
    """In place of the empty quotes."""
    cell = cell_for(notebook, problem, part)
    cell["source"] = re.sub(r"(?m)^answer = .*", lambda _: code, "".join(cell["source"]))
    cell["outputs"] = list(outputs)
    return cell


def typed(room, student, key):
    notebook = load(room, student)
    for row in key:
        if row.student == student:
            put(notebook, row.problem, row.part, f'answer = "{row.answer}"')
    return notebook


def result(plain, latex=None, kind="execute_result"):
    data = {"text/plain": plain} | ({"text/latex": latex} if latex else {})
    return {"output_type": kind, "data": data, "metadata": {}}


def printed(text, name="stdout"):
    return {"output_type": "stream", "name": name, "text": text}


def error(name):
    return {"output_type": "error", "ename": name, "evalue": "", "traceback": []}
