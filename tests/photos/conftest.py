import pytest


@pytest.fixture
def data(settings, tmp_path):
    """A data folder of the test's own."""
    settings.MUSTER_DATA = tmp_path / "data"
    settings.MUSTER_DATA.mkdir()
    return settings.MUSTER_DATA


@pytest.fixture
def stored(data):
    """Gives the names of the files in one of its folders."""
    return lambda folder: sorted(path.name for path in (data / folder).glob("*"))


@pytest.fixture
def call(scene, data):
    """Engine 1 is in command, and Medic 1 has the patient with tag 1."""
    scene.led("medic1").triage("1", user="medic1")
    return scene
