"""Run every sh and python block of the README and the manual, each page in a fresh clone.

A toml block that starts with ``# NAME.toml`` is saved under that name first. ``make test`` is left to the caller.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = os.environ | {
    "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    "MPLBACKEND": "agg",
}


def run_page(page, folder):
    text, script, count = page.read_text(encoding="utf-8"), "", 0
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists(), f"{page.name} links to {target}, which is missing"
    for language, code in re.findall(r"^```(sh|python|toml)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if named := re.match(r"# (\S+\.(?:toml|py))\n", code):
            (folder / named[1]).write_text(code, encoding="utf-8")
            continue
        if language == "toml":
            continue
        if language == "python":
            script += code
            command = [sys.executable, "-c", script]
        else:
            command = ["bash", "-ec", re.sub(r"^make test.*", "", code, flags=re.MULTILINE)]
        result = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
        assert result.returncode == 0, (
            f"{page.name}:\n{code}\n{result.stdout[-2000:]}\n{result.stderr[-2000:]}"
        )
        count += 1
    print(f"{page.relative_to(ROOT)}: {count} snippets ran", flush=True)


if __name__ == "__main__":
    for page in [Path(name).resolve() for name in sys.argv[1:]] or [
        ROOT / "README.md",
        *sorted(ROOT.glob("docs/**/*.md")),
    ]:
        with tempfile.TemporaryDirectory() as clone:
            subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
            run_page(page, Path(clone))
