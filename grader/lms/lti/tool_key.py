"""The key with which the course signs what it sends to an LMS."""

from functools import lru_cache
from typing import Any

from cryptography.hazmat.primitives import serialization
from pylti1p3.dynamic_registration import generate_key_pair
from pylti1p3.registration import Registration


def new_key() -> str:
    return generate_key_pair(2048)[0]


@lru_cache(maxsize=4)
def public_half(private_key: str) -> str:
    public = serialization.load_pem_private_key(private_key.encode(), None).public_key()
    form = serialization.PublicFormat.SubjectPublicKeyInfo
    return public.public_bytes(serialization.Encoding.PEM, form).decode()


def key_set(private_key: str) -> dict[str, Any]:
    return {"keys": [Registration.get_jwk(public_half(private_key))]}
