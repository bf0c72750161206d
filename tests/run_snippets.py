"""Run every sh and python block of the manual, each page in an empty folder, and the README in a fresh clone.

python tests/run_snippets.py [--figures] [PAGE ...]

A block that starts with ``# NAME.toml`` or ``# NAME.py`` is saved under that name first. Each line of a ``console``
block must have been printed by the block before it. With ``--figures``, a page's pictures in ``images/runs/`` are
replaced by those that its commands drew. ``make test`` is left to the caller.
"""

import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    "MPLBACKEND": "agg",
}
NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e-?\d+)?")


def is_same_line(shown, printed):
    """Numbers may differ in their last digits from one machine to another, and error estimates by more."""
    words = [" ".join(NUMBER.sub("#", each).split()) for each in (shown.removesuffix("..."), printed)]
    pairs = zip(NUMBER.findall(shown), NUMBER.findall(printed), strict=False)
    return words[1].startswith(words[0]) and all(
        math.isclose(
            float(one), float(other), rel_tol=0.5 if "e" in one else 5e-3, abs_tol=0.11 * ("." in one)
        )
        for one, other in pairs
    )


def run_page(page, folder):
    text = page.read_text(encoding="utf-8")
    script = ""
    printed = ""
    count = 0
    for language, code in re.findall(
        r"^```(sh|python|toml|console)\n(.*?)^```", text, re.MULTILINE | re.DOTALL
    ):
        if named := re.match(r"# (\S+\.(?:toml|py))\n", code):
            (folder / named[1]).write_text(code, encoding="utf-8")
        elif language == "console":
            for line in filter(str.strip, code.splitlines()):
                found = any(is_same_line(line, each) for each in printed.splitlines())
                assert found, f"{page.name} shows\n{line}\nbut the command printed\n{printed}"
        elif language != "toml":
            if language == "python":
                script += code
                command = [sys.executable, "-c", script]
            else:
                command = ["bash", "-ec", re.sub(r"^make (test|docs).*", "", code, flags=re.MULTILINE)]
            result = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
            printed = result.stdout
            assert result.returncode == 0, f"{page.name}:\n{code}\n{printed[-2000:]}\n{result.stderr[-2000:]}"
            count += 1
    for picture in re.findall(r"images/runs/(\S+\.png)\)", text):
        assert (folder / picture).exists(), f"{page.name} shows {picture}, which none of its commands draws"
        if "--figures" in sys.argv:
            kept = ROOT / "docs/images/runs" / picture
            kept.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(folder / picture, kept)
    print(f"{page.relative_to(ROOT)}: {count} snippets ran", flush=True)


def run_alone(page):
    with tempfile.TemporaryDirectory() as folder:
        if page == ROOT / "README.md":
            subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
        run_page(page, Path(folder))


if __name__ == "__main__":
    named = [Path(name).resolve() for name in sys.argv[1:] if name != "--figures"]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run_alone, named or [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]))
