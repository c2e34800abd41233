import pytest

from tests.support import other_browsers

PROGRAMS = ["WebKitWebDriver", "Xvfb", "firefox-esr"]


@pytest.fixture(autouse=True)
def conda_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(other_browsers, "CONDA_FOLDER", tmp_path / "conda")
    (tmp_path / "conda/bin").mkdir(parents=True)
    return tmp_path / "conda"


def test_programs_that_are_there_are_used_and_nothing_is_installed(machine):
    for program in ("apt-get", "micromamba", "WebKitWebDriver", "Xvfb", "firefox", "geckodriver"):
        machine.add(program)
    other_browsers.install_what_is_missing()
    assert machine.log.read_text() == ""


def test_a_new_machine_gets_them_from_debian_and_conda_forge_once(machine, conda_folder):
    copies = "; ".join(f'cp "{machine.spare}" "{machine.bin / program}"' for program in PROGRAMS)
    machine.add("apt-get", f'case "$*" in *"install webkit2gtk-driver xvfb firefox-esr") {copies};; esac')
    machine.add("micromamba", f'cp "{machine.spare}" "$4/bin/geckodriver"')
    for _ in range(2):
        other_browsers.install_what_is_missing()
    assert other_browsers.find("geckodriver") == str(conda_folder / "bin/geckodriver")
    assert machine.calls("apt-get") + machine.calls("micromamba") == ["update", "firefox-esr", "geckodriver"]
    assert "--override-channels --channel conda-forge geckodriver" in machine.log.read_text()


def test_the_failure_names_only_what_could_not_be_had(machine):
    machine.add_apt()
    machine.add("Xvfb")
    with pytest.raises(other_browsers.Missing, match=r"install webkit2gtk-driver firefox-esr`.*micromamba"):
        other_browsers.install_what_is_missing()
    for program in PROGRAMS:
        machine.add(program)
    with pytest.raises(other_browsers.Missing, match=r"programs\. Put geckodriver on the PATH"):
        other_browsers.install_what_is_missing()
