"""What a sheet imports.

- Exercises in code: `check` judges an answer, and `score` adds up the points.
- Problems for pencil: an author makes one with `problem`, and a sheet shows it with `ask`.
"""

from kinlib.course._check import check, score
from kinlib.course._problems.calls import ask, problem
from kinlib.course._result import CheckResult, Score

__all__ = ["CheckResult", "Score", "ask", "check", "problem", "score"]
