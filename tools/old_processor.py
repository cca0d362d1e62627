"""Run a command as on an x86 processor without AVX or FMA, which rounds differently.

python tools/old_processor.py python start.py test
"""

import os
import subprocess
import sys

import numpy as np


def old_processor() -> dict[str, str]:
    """Return this environment, with OpenBLAS, glibc and NumPy held to old instructions."""
    simd = np.show_config("dicts")["SIMD Extensions"]
    return os.environ | {
        "OPENBLAS_CORETYPE": "Nehalem",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-AVX512F",
        "NPY_DISABLE_CPU_FEATURES": " ".join(
            simd.get("found", []) + simd.get("not found", [])
        ),
    }


if __name__ == "__main__":
    sys.exit(
        subprocess.call(sys.argv[1:], env=old_processor()) if sys.argv[1:] else __doc__
    )
