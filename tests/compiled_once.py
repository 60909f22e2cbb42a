"""Hundreds of apps and databases are opened, and each would compile the same routes and SQL.

Each process that a test starts still compiles its own.
"""

import sqlalchemy
from sqlalchemy.util import LRUCache
from werkzeug.routing import Rule

_compile_builder = Rule._compile_builder
_builders = {}


def url_builder(rule, append_unknown=True):
    """A builder is given its rule when it is called, so rules with one pattern can share it."""
    if rule.defaults:
        return _compile_builder(rule, append_unknown)
    key = (*rule._trace, append_unknown)
    if key not in _builders:
        _builders[key] = _compile_builder(rule, append_unknown)
    return _builders[key]


class Statements:
    """SQLAlchemy's key starts with the engine's own dialect, for which its kind stands here."""

    def __init__(self):
        self.compiled = LRUCache(2000)

    def get(self, key):
        return self.compiled.get((type(key[0]), *key[1:]))

    def __setitem__(self, key, statement):
        self.compiled[(type(key[0]), *key[1:])] = statement


_statements = Statements()


def create_engine(url, **options):
    shared = {"compiled_cache": _statements} if url.get_backend_name() == "sqlite" else {}
    return sqlalchemy.create_engine(url, execution_options=shared, **options)
