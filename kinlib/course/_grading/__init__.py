"""`kinlib grade`. Start at `command.py`.

Finding the work: `listing`, `naming`, `notebook`, with the instructor's side in `chapter`.
Running it: `marking` drives a `session` in a `sandbox`; `worker` and `outline` run inside.
Recording it: `store`, `results`, `gradebook`, with `roster` and `overrides` read by `sheets`.
Showing it: `reports` writes the tables, `feedback` and `summary`; the last two share `pages`.
"""
