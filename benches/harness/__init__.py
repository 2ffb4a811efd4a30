"""What the measuring scripts share."""

from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

ROOT = Path(__file__).resolve().parents[2]
FONTS = ROOT / "assets/fonts"
# Vega-Lite's examples name their tables as data/NAME, which this folder has.
DATASETS = ROOT / "benches/node_modules/vega-datasets"

Json = dict[str, Any]
Floats = npt.NDArray[np.float64]
