"""Logs as one JSON object a line, each naming the request or job that it belongs to."""

import ipaddress
import json
import logging
import re
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import datetime

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase

request_id: ContextVar[str] = ContextVar("request_id", default="")
job_id: ContextVar[str] = ContextVar("job_id", default="")
access_log = logging.getLogger("takadai.access")
DENIED = (401, 403)


@contextmanager
def logged_as(variable: ContextVar[str], value: str) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def client_address(request: HttpRequest) -> str:
    """Behind the TLS proxy, the last forwarded address. Any before it are the client's own word."""
    if settings.SECURE_PROXY_SSL_HEADER:
        with suppress(ValueError):
            forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2]
            return str(ipaddress.ip_address(forwarded.strip()))
    return str(request.META.get("REMOTE_ADDR", ""))


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created).astimezone().isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
            # Django logs a refused request after the middleware has finished.
            "request_id": request_id.get() or getattr(getattr(record, "request", None), "id", ""),
            "job_id": job_id.get(),
            **getattr(record, "fields", {}),
            "exception": self.formatException(record.exc_info) if record.exc_info else "",
        }
        return json.dumps({key: value for key, value in entry.items() if value != ""}, ensure_ascii=False)


class RequestLogMiddleware:
    """Gives each request an id, or keeps the proxy's, and logs how it ended."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        offered = request.headers.get("X-Request-ID", "")
        identifier = offered if re.fullmatch(r"[A-Za-z0-9_-]{8,64}", offered) else uuid.uuid4().hex
        request.__dict__["id"] = identifier
        started = time.monotonic()
        with logged_as(request_id, identifier):
            response = self.get_response(request)
            response["X-Request-ID"] = identifier
            level = logging.WARNING if response.status_code in DENIED else logging.INFO
            if access_log.isEnabledFor(level):
                self._log(level, request, response, time.monotonic() - started)
        return response

    def _log(self, level: int, request: HttpRequest, response: HttpResponseBase, seconds: float) -> None:
        match = request.resolver_match
        # A password-reset link carries its secret in the path.
        path = f"/{match.route}" if match and "token" in match.kwargs else request.path
        fields = {"method": request.method, "path": path, "status": response.status_code}
        if response.status_code in DENIED:
            user = getattr(getattr(request, "user", None), "username", "")
            fields |= {"user": user, "address": client_address(request)}
        access_log.log(level, "request", extra={"fields": fields | {"duration_ms": round(seconds * 1000)}})
