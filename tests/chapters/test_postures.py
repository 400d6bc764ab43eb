"""No slider flips a linkage to its mirror assembly. `postures.py` tells how that is seen."""

import json
import os
import re
import subprocess
import sys

import pytest

from tests.course_files import CHAPTERS, ROOT, cells

pytestmark = pytest.mark.browser
LOOPS = re.compile(r"FourBar|SliderCrank|RCCC|RSSR")


@pytest.mark.parametrize(
    "chapter",
    [c for c in CHAPTERS if any(LOOPS.search(x["source"]) for x in cells("notebooks", c, "code"))],
)
def test_every_step_of_every_slider_keeps_the_posture(chapter, browser):
    run = subprocess.run(
        [sys.executable, "-m", "tests.chapters.postures", chapter],
        cwd=ROOT / "notebooks",
        env=os.environ | {"PYTHONPATH": str(ROOT), "MPLBACKEND": "agg"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    found = json.loads(run.stdout)
    assert found["flips"] == []
    assert found["steps"] > 500 or not chapter.startswith("01")
