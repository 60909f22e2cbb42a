"""The rules for the staff's usernames and passwords."""

import re
import secrets
from dataclasses import replace
from functools import cache

from werkzeug.security import check_password_hash, generate_password_hash

from grader.database.accounts import ROLES, Account
from grader.errors import InputError

SHORTEST, LONGEST = 10, 200
_USERNAME = re.compile(r"[\w.@+-]{1,80}")


def plain_username(typed: str) -> str:
    return typed.strip().casefold()


def new_account(username: str, name: str, role: str, password: str) -> Account:
    """With a new stamp, so that saving it ends any sessions of that username."""
    username, name = plain_username(username), " ".join(name.split())
    if not _USERNAME.fullmatch(username):
        raise InputError("a username is 1 to 80 letters, digits and . @ + - _, with no spaces.")
    if role not in ROLES:
        raise InputError("choose a role.")
    if len(name) > 80 or not name.isprintable():
        raise InputError("a name can have at most 80 characters, all printable.")
    shown = f"{name} ({username})" if name else username
    return Account(username, shown, role, _checked_hash(password), secrets.token_hex(8))


def with_password(account: Account, password: str) -> Account:
    """With a new stamp too."""
    if not account.password:
        raise InputError(f"{account.name} comes from an LMS, and signs in only from there.")
    return replace(account, password=_checked_hash(password), stamp=secrets.token_hex(8))


def _checked_hash(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise InputError(f"a password needs {SHORTEST} to {LONGEST} characters.")
    return _hashed(password)


def _hashed(password: str) -> str:
    return generate_password_hash(password, "scrypt")


def is_password_of(account: Account | None, typed: str) -> bool:
    """It takes as long without an account, so that the time tells no usernames."""
    stored = account.password if account and account.password else _stand_in()
    return check_password_hash(stored, typed[: LONGEST + 1])


@cache
def _stand_in() -> str:
    return _hashed(secrets.token_hex())
