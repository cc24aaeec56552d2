"""Makes Cubica's wheel and source archive for pip (PEP 517). The hooks run at the top of the checkout."""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Any

SOURCES = ("pyproject.toml", "CMakeLists.txt", "LICENSE", "README.md", "adapters", "algorithms", "cmake",
           "docs", "plugin", "samples", "scripts", "tests")


def _version() -> str:
    found = re.search(r"project\(cubica VERSION ([\d.]+)", Path("CMakeLists.txt").read_text("utf-8"))
    if not found:
        raise SystemExit("CMakeLists.txt gives no version.")
    return found[1]


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-" + re.sub(r"[-.]", "_", sysconfig.get_platform())


def _metadata() -> bytes:
    project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
    fields = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {_version()}",
        f"Summary: {project['description']}",
        f"License: {project['license']['text']}",
        f"Requires-Python: {project['requires-python']}",
        "Description-Content-Type: text/markdown",
    ]
    for extra, names in project["optional-dependencies"].items():
        fields += [f"Provides-Extra: {extra}"]
        fields += [f'Requires-Dist: {name}; extra == "{extra}"' for name in names]
    return "\n".join(fields).encode() + b"\n\n" + Path(project["readme"]).read_bytes()


def _cmake(*arguments: str | Path) -> None:
    if not shutil.which("cmake"):
        raise SystemExit("CMake was not found. docs/building.md lists the packages that a build needs.")
    if subprocess.run(["cmake", *arguments]).returncode != 0:
        raise SystemExit("CMake failed; see above. docs/building.md lists the packages that a build needs.")


def _compile(build: Path) -> None:
    generator = ["-GNinja"] if shutil.which("ninja") and "CMAKE_GENERATOR" not in os.environ else []
    _cmake("-S", ".", "-B", build, *generator, f"-DPython3_EXECUTABLE={sys.executable}",
           "-DCMAKE_REQUIRE_FIND_PACKAGE_Python3=ON", "-DCMAKE_REQUIRE_FIND_PACKAGE_pybind11=ON")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    _cmake("--build", build, "--parallel", jobs, "--target", "cubica_python")


def _package_files(build: Path) -> dict[str, bytes]:
    """The package and its libraries from a finished build, by their names in the wheel."""
    if not any((build / "python/cubica").glob("_cubica" + sysconfig.get_config_var("EXT_SUFFIX"))):
        raise SystemExit(f"{build} holds no module for Python {sysconfig.get_python_version()}. Build the "
                         "target cubica_python there for this Python, or unset CUBICA_PREBUILT.")
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder).resolve()
        _cmake("--install", build, "--component", "wheel", "--strip", "--prefix", stage)
        paths = sorted(path for path in stage.rglob("*") if path.is_file())
        # A wheel cannot hold links, so a library goes in once, under the link's name that the loader uses.
        linked = {path.resolve() for path in paths if path.is_symlink()}
        return {path.relative_to(stage).as_posix(): path.read_bytes() for path in paths if path not in linked}


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: dict[str, Any] | None = None) -> str:
    """Lets pip resolve the dependencies before the long build."""
    folder = Path(metadata_directory, f"cubica-{_version()}.dist-info")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "METADATA").write_bytes(_metadata())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: dict[str, Any] | None = None,
                metadata_directory: str | None = None) -> str:
    """Compiles from clean, unless CUBICA_PREBUILT names a finished build to take the files from."""
    if prebuilt := os.environ.get("CUBICA_PREBUILT"):
        files = _package_files(Path(prebuilt).resolve())
    else:
        # Beside build/, so that the relative paths, which ccache can go by, are the same.
        with tempfile.TemporaryDirectory(prefix="build-wheel-", dir=Path.cwd()) as build:
            _compile(Path(build))
            files = _package_files(Path(build))

    info = f"cubica-{_version()}.dist-info"
    files[f"{info}/LICENSE"] = Path("LICENSE").read_bytes()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: cubica\nRoot-Is-Purelib: false\nTag: {_tag()}\n".encode())
    record = "".join(_record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = Path(wheel_directory, f"cubica-{_version()}-{_tag()}.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: dict[str, Any] | None = None) -> str:
    top = f"cubica-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{top}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(source, f"{top}/{source}",
                        filter=lambda entry: None if entry.name.endswith("__pycache__") else entry)
        metadata = _metadata()
        description = tarfile.TarInfo(f"{top}/PKG-INFO")
        description.size = len(metadata)
        archive.addfile(description, io.BytesIO(metadata))
    return f"{top}.tar.gz"
