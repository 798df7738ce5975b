"""Builds the command with the .NET SDK, and puts it in a wheel for this platform.

LINDISC_PUBLISHED may name a folder that `dotnet publish` has made already.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]


def publish(folder: str) -> None:
    if shutil.which("dotnet") is None:
        raise SystemExit("Building lindisc needs the .NET 10 SDK: https://dotnet.microsoft.com/download")
    project = str(ROOT / "src" / "Lindisc.Cli")
    subprocess.run(["dotnet", "publish", project, "-c", "Release", "-o", folder, "--disable-build-servers"], check=True)


class BuildWithCommand(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        bundle = Path(self.build_lib) / "lindisc" / "_command"
        shutil.rmtree(bundle, ignore_errors=True)
        with tempfile.TemporaryDirectory() as scratch:
            published = os.environ.get("LINDISC_PUBLISHED")
            if not published:
                publish(scratch)
            symbols = shutil.ignore_patterns("*.pdb", "*.dbg", "*.dSYM")
            shutil.copytree(published or scratch, bundle, ignore=symbols)
        bundle.chmod(0o755)


class NativeDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """The command is native code, but no extension of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version"),
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithCommand, "bdist_wheel": WheelForAnyPython},
)
