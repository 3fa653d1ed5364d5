"""What the tests share."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
PUBLIC_DATA = Path(os.environ.get("KARZANOV_PUBLIC_DATA", ROOT.parent / "shared" / "data"))

needs_public_data = pytest.mark.skipif(
    not PUBLIC_DATA.is_dir(),
    reason="the public network files are not here; KARZANOV_PUBLIC_DATA names their folder",
)


def karzanov(*arguments, **options):
    """Run the command in a process of its own, as a user does."""
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 300} | options
    return subprocess.run([sys.executable, "-m", "karzanov", *map(str, arguments)], **options)


def write_json(path, data):
    path.write_text(json.dumps(data), encoding="utf-8")
    return path
