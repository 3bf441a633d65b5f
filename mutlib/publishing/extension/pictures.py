"""Pictures that the extension writes into the site itself."""

from pathlib import Path
from typing import Any


def publish(env: Any, name: str, png: bytes) -> str:
    """Write a picture into the site, and return its address from the page that is being read."""
    folder = Path(env.app.outdir, "_static", "showcase")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.png").write_bytes(png)
    depth = 0 if env.app.builder.name == "singlehtml" else env.docname.count("/")
    return f"{'../' * depth}_static/showcase/{name}.png"
