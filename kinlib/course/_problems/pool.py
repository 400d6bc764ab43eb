"""The draws of a sheet for marks, and which of them a student's id picks.

A pool's file is gzip of {"format": 1, "problems": {name: [what `Question.asked` gives, ...]}}.
"""

from __future__ import annotations

import gzip
import hashlib
import json
import unicodedata
import zlib
from functools import lru_cache
from typing import Any

FORMAT = 1
Pool = dict[str, list[dict[str, Any]]]


def plain_id(typed: object) -> str:
    """The id's letters and digits alone, so that `AB-123` and `ab 123` are one student."""
    text = unicodedata.normalize("NFKD", typed[:100]).casefold() if isinstance(typed, str) else ""
    return "".join(filter(str.isalnum, text))


def index_for(typed_id: str, name: str, size: int) -> int:
    """Each problem is picked by itself, so that two students all but never share a whole sheet."""
    digest = hashlib.sha256(f"{name} {plain_id(typed_id)}".encode()).digest()
    return int.from_bytes(digest) % size


def pack_pool(pool: Pool) -> bytes:
    """The same bytes for the same pool."""
    text = json.dumps({"format": FORMAT, "problems": pool}, ensure_ascii=False)
    return gzip.compress(text.encode(), mtime=0)


@lru_cache(maxsize=2)
def unpack_pool(content: bytes) -> Pool:
    """Raises ValueError, with what is wrong with the file."""
    try:
        stored = json.loads(gzip.decompress(content))
        if stored["format"] == FORMAT:
            return dict(stored["problems"])
    except (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError):
        raise ValueError("it is damaged") from None
    raise ValueError("it was written for a newer kinlib")
