"""A benchmark says whether it met a goal in one line, which the run of them all gathers."""

MET, MISSED = "Goal met: ", "Goal MISSED: "


def at_least(work: str, figure: float, goal: float, unit: str = "×") -> None:
    _say(figure >= goal, f"{work}: {figure:.1f}{unit}, against {goal:g}{unit} or more")


def at_most(work: str, figure: float, goal: float, unit: str = "×") -> None:
    _say(figure <= goal, f"{work}: {figure:.1f}{unit}, against {goal:g}{unit} or less")


def _say(met: bool, line: str) -> None:
    print((MET if met else MISSED) + line, flush=True)
