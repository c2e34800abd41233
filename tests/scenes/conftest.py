import pytest


@pytest.fixture
def mall(api):
    return api.open("shooting", "100 Mall Dr")


@pytest.fixture
def school(api, mall):
    """A second scene of the mall's event."""
    second = api.open("shooting", "7 School St")
    second.act("dispatch", "scene.link", other=mall.id, name="Mall shooting")
    api.work()
    return second
