import pytest

import callout


@pytest.fixture
def enabled():
    callout.enable()
    yield
    callout.disable()
