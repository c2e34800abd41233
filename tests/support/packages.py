"""Installs the system's packages, where that needs no password."""

import os
import shutil
import subprocess
import sys

# A mirror that cannot be reached must not hold up the tests for long.
APT_GET = ["apt-get", "-qq", "-y", "-o", "Acquire::Retries=0", "-o", "Acquire::http::Timeout=15"]


def install(*choices):
    """Installs the first of these Debian packages that apt has, if this user may. It never prompts."""
    apt_get = _updated_apt_get(choices[0])
    for package in choices if apt_get else ():
        if succeeds(*apt_get, "install", package):
            return


def install_together(*needed):
    """Installs all of these, without the extras that they only recommend."""
    if apt_get := _updated_apt_get(", ".join(needed)):
        succeeds(*apt_get, "--no-install-recommends", "install", *needed)


def install_from_conda_forge(package, folder):
    """Puts a program that Debian lacks in `folder`/bin, if there is a micromamba."""
    if shutil.which("micromamba"):
        _announce(package)
        only_conda_forge = ["--override-channels", "--channel", "conda-forge"]
        succeeds("micromamba", "create", "--yes", "--prefix", folder, *only_conda_forge, package)


def _updated_apt_get(purpose):
    """The command, or None where this user cannot install."""
    sudo = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    if not shutil.which("apt-get") or (sudo and not succeeds(*sudo, "true")):
        return None
    _announce(purpose)
    apt_get = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", *APT_GET, "-o", "DPkg::Lock::Timeout=60"]
    succeeds(*apt_get, "update")  # One broken source fails this, and the rest may still serve.
    return apt_get


def _announce(what):
    print(f"Setting up: {what}", file=sys.stderr, flush=True)


def succeeds(*command):
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0
    except OSError:
        return False
