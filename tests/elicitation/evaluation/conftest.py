import pytest

from solver.files.formats.document import read_document
from tests.tenders import tender


@pytest.fixture
def bids(stored):
    """Stores the tender in which A scores 0.76, B 0.80 and C 0.70, with any changes."""
    return lambda **changes: stored(read_document(tender(**changes)).project)


@pytest.fixture
def row(bids):
    return bids()
