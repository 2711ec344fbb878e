"""Builds docs/ as HTML with MkDocs."""

from __future__ import annotations

import re
import shutil
import subprocess
import tempfile
from functools import lru_cache
from pathlib import Path

from checkout import ROOT


@lru_cache
def manual_files() -> dict[str, bytes]:
    """Return each file of the manual by its path in the plugin."""
    if not shutil.which("mkdocs") and shutil.which("apt-get"):
        subprocess.run([ROOT / "scripts" / "setup", "package"], check=True, stdout=2)
    if not shutil.which("mkdocs"):
        raise SystemExit("The manual needs MkDocs. Install it with: pip install mkdocs")
    with tempfile.TemporaryDirectory() as site:
        subprocess.run(["mkdocs", "build", "--quiet", "--site-dir", site], cwd=ROOT, check=True)
        return {
            f"manual/{file.relative_to(site).as_posix()}": file.read_bytes()
            for file in sorted(Path(site).rglob("*.*"))
            if not file.name.startswith("sitemap")
        }


def linked_to_manual(page: bytes) -> bytes:
    """Let the links of a page beside docs/ lead into the built manual."""
    return re.sub(rb"(\]\(docs/[^)]*)\.md", rb"\1.html", page).replace(b"](docs/", b"](manual/")
