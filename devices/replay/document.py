"""A job, its player's script and its style, bound into one HTML file."""

import base64
import hashlib
import json
from html import escape
from pathlib import Path
from string import Template
from typing import Any

_SCRIPTS = ("reel.js", "ink.js", "looks.js", "stage.js", "player.js")


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def as_json(value: object) -> str:
    """Return JSON in which no user's text can close the element that holds it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def document(job: dict[str, Any]) -> bytes:
    """Return the page. Its policy lets it run its own script and no other."""
    script = "\n".join(['"use strict";', *map(_asset, _SCRIPTS)])
    page = Template(_asset("page.html")).substitute(
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        title=escape(job["title"]),
        device=escape(job["device"]),
        look=job["look"],
        style=_asset("style.css"),
        job=as_json(job),
        script=script,
    )
    return page.encode(errors="replace")
