import json
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

pytest.register_assert_rewrite("tests.support")

from tests.support import remote  # noqa: E402
from tests.support.county import county  # noqa: E402
from tests.support.local import LocalApi  # noqa: E402
from tests.support.servers import muster  # noqa: E402

hypothesis_settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")


@pytest.fixture
def exits():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def under(db, exits):
    """Loads the county with Alder Fire on a given profile, and gives the API."""
    return lambda *args, **overrides: LocalApi(county(*args, **overrides), exits)


@pytest.fixture
def api(under):
    return under()


@pytest.fixture
def scene(api):
    return api.open()


@pytest.fixture(scope="session")
def template(tmp_path_factory):
    """A data folder with the county loaded, and its tokens."""
    folder = tmp_path_factory.mktemp("template")
    directory = county()
    directory["people"][1]["password"] = remote.PASSWORD
    (folder / "county.json").write_text(json.dumps(directory))
    loaded = muster(folder, "load", folder / "county.json", "--tokens")
    assert loaded.returncode == 0, loaded.stderr
    return folder, json.loads(loaded.stdout)["tokens"]


@pytest.fixture
def serve(template, tmp_path, exits):
    """Starts the real processes for one test."""
    return lambda county=None, **env: remote.serve(template, tmp_path / "data", exits, county, **env)


@pytest.fixture(scope="module")
def shared_server(template, tmp_path_factory):
    """The real processes, for a whole file of tests that break nothing."""
    with ExitStack() as stack:
        yield remote.serve(template, tmp_path_factory.mktemp("server") / "data", stack)


@pytest.fixture
def live(shared_server):
    """The shared server, which each test leaves with no incident open."""
    yield shared_server
    remote.close_everything(shared_server)
