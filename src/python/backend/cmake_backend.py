"""Builds the wheel and the source archive for pip (PEP 517 and 660).

It needs CMake and the standard library and no Python package, so pip has nothing to download.
CMAKE_ARGS in the environment is added to CMake's command line.
"""

import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from io import BytesIO
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SOURCES = ["CMakeLists.txt", "pyproject.toml", "cmake", "include", "reductions", "src"]


def _name_and_metadata() -> tuple[str, bytes]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    [version] = re.findall(r'return "(.*)"', (ROOT / "include/pathcount/version.hpp").read_text())
    metadata = (f"Metadata-Version: 2.1\nName: {project['name']}\nVersion: {version}\n"
                f"Summary: {project['description']}\n"
                f"Requires-Python: {project['requires-python']}\n")
    return f"{project['name']}-{version}", metadata.encode()


def _wheel_tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    abi = "cp" + sysconfig.get_config_var("SOABI").split("-")[1]
    return f"{python}-{abi}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"


def _compile(build: Path) -> dict[str, bytes]:
    """The package's files, by their names in the wheel."""
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    ninja = ["-GNinja"] if shutil.which("ninja") and "CMAKE_GENERATOR" not in os.environ else []
    try:
        for arguments in (
            ["-S", str(ROOT), "-B", ".", *ninja, f"-DPython_EXECUTABLE={sys.executable}",
             "-DPATHCOUNT_BUILD_PYTHON=ON", "-DPATHCOUNT_BUILD_COMMAND=OFF", "-DBUILD_TESTING=OFF",
             "-DPATHCOUNT_INSTALL=OFF", *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
            ["--build", ".", "--config", "Release", "--parallel", jobs],
            ["--install", ".", "--component", "python", "--strip", "--prefix", f"{build}/wheel"],
        ):
            subprocess.run(["cmake", *arguments], cwd=build, check=True)
    except (FileNotFoundError, subprocess.CalledProcessError) as error:
        sys.exit(f"pathcount did not build: {error}\nOn Debian, `scripts/install-packages build "
                 "python` in the checkout installs the compiler, CMake and the libraries.")
    return {file.relative_to(build / "wheel").as_posix(): file.read_bytes()
            for file in sorted((build / "wheel").rglob("*")) if file.is_file()}


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def _package_files() -> dict[str, bytes]:
    # Beside the presets' folders relative paths are the same as theirs, so ccache can share work.
    try:
        (ROOT / "build").mkdir(exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix="wheel-", dir=ROOT / "build")
    except OSError:
        scratch = tempfile.TemporaryDirectory()
    with scratch as build:
        return _compile(Path(build))


def _write_wheel(wheel_directory: str, files: dict[str, bytes]) -> str:
    name, metadata = _name_and_metadata()
    info = f"{name}.dist-info"
    files[f"{info}/METADATA"] = metadata
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: pathcount\nRoot-Is-Purelib: false\n"
                              f"Tag: {_wheel_tag()}\n").encode()
    record = "".join(_record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()

    wheel_name = f"{name}-{_wheel_tag()}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    return _write_wheel(wheel_directory, _package_files())


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    """Puts the compiled module beside the Python sources, and those on the path."""
    sources = ROOT / "src/python"
    for name, content in _package_files().items():
        if name.endswith(".so"):
            (sources / name).unlink(missing_ok=True)  # a running program may have it mapped
            (sources / name).write_bytes(content)
    return _write_wheel(wheel_directory, {"pathcount.pth": os.fsencode(sources) + b"\n"})


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    name, metadata = _name_and_metadata()
    info = Path(metadata_directory, f"{name}.dist-info")
    info.mkdir()
    (info / "METADATA").write_bytes(metadata)
    return info.name


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def _unless_built(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
    return None if "__pycache__" in entry.name or entry.name.endswith(".so") else entry


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name, metadata = _name_and_metadata()
    with tarfile.open(Path(sdist_directory, f"{name}.tar.gz"), "w:gz") as archive:
        for source in [*SOURCES, "scripts/install-packages"]:
            archive.add(ROOT / source, f"{name}/{source}", filter=_unless_built)
        entry = tarfile.TarInfo(f"{name}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, BytesIO(metadata))
    return f"{name}.tar.gz"
