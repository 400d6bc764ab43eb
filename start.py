"""Start the course: python start.py [COMMAND ...]

Makes a private environment in .venv beside this file, installs what the command needs if that
is missing or stale, and runs `kinlib COMMAND`. With no command it runs `lab`. Two commands are
this file's own: `test` runs pytest, and `bench [NAME]` runs the benchmarks, or one of them.

It uses the standard library alone, and syntax old enough for any Python to say it is too old.
Annotations are in comments for that reason.
"""

import contextlib
import glob
import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time

if sys.version_info >= (3, 11):
    from collections.abc import Iterator  # noqa: F401

ROOT = os.path.dirname(os.path.abspath(__file__))
VENV = os.path.join(ROOT, ".venv")
PYTHON = os.path.join(VENV, *(("Scripts", "python.exe") if os.name == "nt" else ("bin", "python")))
STAMP = os.path.join(VENV, "kinlib-install.json")
LOG = os.path.join(VENV, "kinlib-install.log")
EXTRAS = {
    "lecture": ["teach"],
    "book": ["teach"],
    "refresh": ["teach"],
    "handout": ["teach"],
    "grade": ["teach"],
    "worksheet": ["teach"],
    "test": ["dev", "teach"],
    "bench": ["bench", "teach"],
}


def main(words):
    # type: (list[str]) -> int
    if sys.version_info < (3, 11):
        sys.exit(
            "The course needs Python 3.11 or later, and this is Python %d.%d.\n"
            "Install a newer one from python.org, and run start.py with it." % sys.version_info[:2]
        )
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help")):
        words = ["lab"] + words
    try:
        with one_at_a_time():
            install(set(EXTRAS.get(words[0], [])))
    except KeyboardInterrupt:
        sys.exit("\nThe install was interrupted. Run the same command again to finish it.")
    except OSError as error:
        sys.exit(
            "Could not set up %s: %s\nMove the course to a folder of your own." % (VENV, error)
        )
    return run(words[0], words[1:])


@contextlib.contextmanager
def one_at_a_time():
    # type: () -> Iterator[None]
    """A second start waits for the first one's install, where the system can lock a file."""
    with open(VENV + ".lock", "w") as file:
        with contextlib.suppress(ImportError, OSError):
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def install(extras):
    # type: (set[str]) -> None
    stamp = read_stamp()
    works = os.path.exists(PYTHON) and succeeds([PYTHON, "-c", "import sys"])
    ready = works and stamp.get("state") == "ready" and stamp.get("recipe") == recipe()
    if ready and extras <= set(stamp.get("extras", [])):
        return
    print("Installing the course into %s. This takes a few minutes, once." % VENV)
    sys.stdout.flush()
    ours = stamp.get("ours", False)
    # An install that was cut short can leave half a package, which pip would take for whole.
    cut_short = ours and stamp.get("state") == "installing"
    if not works or cut_short or not succeeds([PYTHON, "-m", "pip", "--version"]):
        make_environment()
        ours = True
    wanted = sorted(extras | set(stamp.get("extras", [])))
    write_stamp(dict(stamp, state="installing", ours=ours))
    target = ".[%s]" % ",".join(wanted) if wanted else "."
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check"]
    status = call_showing_progress(pip + ["-c", "constraints.txt", "-e", target])
    if status != 0:
        if status > 0:
            write_stamp(dict(stamp, state="failed", ours=ours))
        sys.exit(
            "The install failed; pip's reason is above. It needs the network and about 1 GB of "
            "disk.\nMend that, and run the same command again. Your notebooks are untouched."
        )
    write_stamp({"state": "ready", "recipe": recipe(), "extras": wanted, "ours": ours})


def call_showing_progress(pip):
    # type: (list[str]) -> int
    """Run pip, with a line for each step in place of its hundreds. Its errors still show."""
    earlier, shown, on_screen = installed(), "", sys.stdout.isatty()
    with open(LOG, "w") as log, subprocess.Popen(pip, cwd=ROOT, stdout=log) as process:
        running = True
        while running:
            time.sleep(0.3)
            running = process.poll() is None
            with open(LOG, errors="replace") as file:
                step, count = progress(file.read(), len(installed() - earlier))
            if on_screen:
                # The cursor is left at the line's start, where an error's longer line covers it.
                sys.stdout.write("\n" * (shown not in ("", step)) + (step + count).ljust(60) + "\r")
            elif step != shown:
                print(step)
            sys.stdout.flush()
            shown = step
    sys.stdout.write("\n" * on_screen)
    return process.returncode


def progress(log, done):
    # type: (str, int) -> tuple[str, str]
    """The step that pip is at, and how far along, from what it has said and has installed."""
    listed = re.search(r"^Installing collected packages: (.+)\n", log, re.MULTILINE)
    if listed:
        total = len(listed.group(1).split(","))
        done = total if "\nSuccessfully installed" in log else min(done, total)
        bar = ("#" * (20 * done // total)).ljust(20, ".")
        return "  2 of 2: unpacking", " [%s] %d of %d" % (bar, done, total)
    names = re.findall(r"^Collecting ([\w.-]+)", log, re.MULTILINE)
    count = " package %d, %.25s" % (len(names), names[-1]) if names else ""
    return "  1 of 2: downloading", count


def installed():
    # type: () -> set[str]
    library = "Lib" if os.name == "nt" else "lib/*"
    return set(glob.glob(os.path.join(glob.escape(VENV), library, "site-packages", "*.dist-info")))


def make_environment():
    # type: () -> None
    if os.path.isdir(VENV):
        shutil.rmtree(VENV)
    os.mkdir(VENV)
    write_stamp({"state": "installing", "ours": True})
    if subprocess.call([sys.executable, "-m", "venv", VENV]) != 0:
        sys.exit(
            "Python could not make an environment in %s; its reason is above.\n"
            "On Debian or Ubuntu: sudo apt install python3-venv. Then start again." % VENV
        )


def recipe():
    # type: () -> str
    """Changes when the install must be made again: new pins, or a moved folder."""
    digest = hashlib.sha256(os.fsencode(ROOT))
    for name in ("pyproject.toml", "constraints.txt"):
        with open(os.path.join(ROOT, name), "rb") as file:
            digest.update(file.read())
    return digest.hexdigest()


def read_stamp():
    # type: () -> dict
    try:
        with open(STAMP) as file:
            return dict(json.load(file))
    except (OSError, ValueError, TypeError):
        return {}


def write_stamp(stamp):
    # type: (dict) -> None
    with open(STAMP, "w") as file:
        json.dump(stamp, file)


def succeeds(command):
    # type: (list[str]) -> bool
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def run(command, rest):
    # type: (str, list[str]) -> int
    # PYTHONPATH finds kinlib even where Python misreads an accent in the path that pip recorded.
    os.environ["PYTHONPATH"] = ROOT
    os.environ["PATH"] = os.path.dirname(PYTHON) + os.pathsep + os.environ.get("PATH", "")
    if command in ("test", "bench"):
        os.chdir(ROOT)
    if command == "test":
        os.environ.setdefault("OMP_NUM_THREADS", "1")
        arguments = ["pytest", "-n", "auto", "--maxprocesses", "4"] + rest
    elif command == "bench":
        names = sorted(os.path.basename(path)[:-3] for path in glob.glob("benchmarks/[a-z]*.py"))
        if rest and rest[0] not in names:
            sys.exit("Run `python start.py bench` for all, or add one of: " + ", ".join(names))
        arguments = [".".join(["benchmarks"] + rest[:1])] + rest[1:]
    else:
        arguments = ["kinlib", command] + rest
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(PYTHON, [PYTHON, "-m"] + arguments)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the command to answer.
    return subprocess.call([PYTHON, "-m"] + arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
