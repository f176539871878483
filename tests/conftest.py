import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support import DATA

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "thorough", settings.get_profile("seeded"), derandomize=False, max_examples=2000
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture(scope="session")
def data():
    """The folder that holds netlib/ and netlib-infeasible/."""
    if not (DATA / "netlib").is_dir():
        reason = f"no Netlib files in {DATA}: set EXACTLP_DATA to the folder that holds netlib/"
        if os.environ.get("EXACTLP_NO_SKIPS"):
            pytest.fail(reason)
        pytest.skip(reason)
    return DATA


@pytest.fixture
def cli(capsys):
    """Run the command line in this process, giving (status, stdout, stderr)."""
    from exactlp.cli import main

    def run(*args):
        status = main([str(arg) for arg in args])
        return (status, *capsys.readouterr())

    return run
