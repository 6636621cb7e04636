from contextlib import contextmanager

from django.db import connection
from django.test.utils import CaptureQueriesContext


@contextmanager
def expect_queries(count):
    """Counts what reaches the database. Django also logs, with no text, each query that `sql_of` stops."""
    with CaptureQueriesContext(connection) as logged:
        yield
    sent = [query["sql"] for query in logged if query["sql"] not in (None, "None")]
    assert len(sent) == count, "\n".join(sent)
