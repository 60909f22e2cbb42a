from functools import cache

import pytest

import grader


@pytest.fixture(scope="module")
def key_of(tmp_path_factory):
    @cache
    def variant(text, form):
        path = tmp_path_factory.mktemp("problem") / "own.yaml"
        path.write_text(text, "utf-8")
        return grader.show(path, form=form)

    def key(text, part, way="", form="numeric"):
        parts = variant(text % {"way": way}, form).parts
        return next(own.key for own in parts if own.id == part)

    return key
