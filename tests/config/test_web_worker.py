"""Slow clients hold up nobody while a process has a thread free."""

import socket
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

from config.launcher.roles import WEB_THREADS
from tests.serving import PATIENCE_SECONDS, Served, migrated


def test_one_process_answers_while_other_requests_hang_half_sent(tmp_path):
    with (
        Served(migrated(tmp_path / "data"), TAKADAI_WEB_PROCESSES="1").running() as served,
        ExitStack() as stack,
    ):
        address = urlsplit(served.url)
        hanging = [
            stack.enter_context(socket.create_connection((address.hostname, address.port), PATIENCE_SECONDS))
            for _ in range(WEB_THREADS - 1)
        ]
        for client in hanging:
            client.sendall(b"GET /login/ HTTP/1.1\r\n")

        with closing(HTTPConnection(address.netloc, timeout=PATIENCE_SECONDS)) as connection:
            connection.request("GET", "/login/")
            response = connection.getresponse()
            assert (response.status, response.getheader("Connection")) == (200, "close")

        for client in hanging:
            client.sendall(b"Host: localhost\r\n\r\n")
            assert client.recv(12, socket.MSG_WAITALL) == b"HTTP/1.1 200"
            client.close()
