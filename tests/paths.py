"""Where the tests find the project's files."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
SAMPLES = ROOT.parent / "shared" / "samples"  # real public files, which are not ours to ship

needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the public sample files are absent")
