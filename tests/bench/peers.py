"""The programs that refcarbon is measured beside. Each is put into the build folder once."""
import os
import shutil
import subprocess

from measure import CORES, SCRATCH

RELEASE_COMMIT = "461cbe3"


def release():
    """The command of release 0.1.0, or None outside a git checkout. RELEASE names one."""
    if os.environ.get("RELEASE"):
        return os.path.abspath(os.environ["RELEASE"])
    folder = os.path.join(SCRATCH, "release")
    command = os.path.join(folder, "build", "refcarbon")
    if os.path.exists(command):
        return command
    archive = shutil.which("git") and subprocess.run(["git", "archive", RELEASE_COMMIT], capture_output=True).stdout
    if not archive:
        print(f"  release 0.1.0 is left out: it needs a git checkout with commit {RELEASE_COMMIT}, or RELEASE=its command")
        return None
    print(f"  building release 0.1.0 in {folder}", flush=True)
    os.makedirs(folder, exist_ok=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    # The variables of the make that runs the benchmark must not reach this one.
    make = ["make", "-s", f"-j{CORES}", "-C", folder, "BUILD=build", "CFLAGS=-O2 -g", "build/refcarbon"]
    subprocess.run(make, env={**os.environ, "MAKEFLAGS": ""}, check=True)
    return command


def polars_python():
    """A Python that has Polars, or None. Debian has no package of it. POLARS_PYTHON names one."""
    if os.environ.get("POLARS_PYTHON"):
        return os.environ["POLARS_PYTHON"]
    folder = os.path.join(SCRATCH, "polars")
    python = os.path.join(folder, "bin", "python")
    if os.path.exists(python):
        return python
    if not shutil.which("micromamba"):
        print("  Polars is left out: it needs micromamba to fetch it, or POLARS_PYTHON=a Python that has it")
        return None
    print(f"  installing Polars from conda-forge into {folder}", flush=True)
    install = ["micromamba", "create", "-q", "-y", "-p", folder, "-c", "conda-forge", "python", "polars"]
    subprocess.run(install, stdout=subprocess.DEVNULL, check=True)
    return python
