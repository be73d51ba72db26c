"""The models and suites that come with the package."""

from pathlib import Path


def shipped_folder(name: str) -> Path:
    """Return `models` or `ground_motions`: at the top of a checkout, or inside an installed wheel."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parents[1] / name
