"""Middleware that checks the Host, Origin and token of every request, and turns errors into problem documents."""

import hashlib
import hmac

import anyio
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from anchorbim.service.bodies import has_body
from anchorbim.service.config import Config, is_loopback
from anchorbim.service.problems import ProblemError, problem_for
from anchorbim.support.patterns import regex

_PUBLIC = regex(r"/|/healthz|/openapi\.json|/page/[^/]+")
_AUTHORITY = regex(r"(?:\[(?P<address>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::\d{1,5})?")
_LINGER_SECONDS = 10
_RESPONSE_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'; sandbox",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    def __init__(self, app: ASGIApp, config: Config) -> None:
        self._app = app
        self._names = {name.lower() for name in config.allowed_hosts}
        self._any_host = not is_loopback(config.host) and not config.allowed_hosts
        self._token = config.token and _digest(config.token)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        exchange = _Exchange(headers, receive, send)
        try:
            self._require_own_address(headers.get("host", "").lower(), headers.get("origin"))
            if not _PUBLIC.fullmatch(scope["path"]):
                self._require_token(headers.get("authorization", ""))
            await self._app(scope, exchange.receive, exchange.send)
        except Exception as error:
            if exchange.answering:
                raise
            await problem_for(error).response()(scope, exchange.receive, exchange.send)

    def _require_own_address(self, host: str, origin: str | None) -> None:
        """Host shows DNS rebinding, and Origin shows a form that another site posts to this service."""
        name = _name_in(host)
        if not (self._any_host or is_loopback(name) or name in self._names):
            raise ProblemError("forbidden", f"the host {host!r} is not this service's; --allow-host adds a name")
        if origin is not None:
            scheme, _, authority = origin.lower().partition("://")
            if scheme not in ("http", "https") or not (authority == host or _name_in(authority) in self._names):
                raise ProblemError("forbidden", f"a page from {origin!r} may not call this service")

    def _require_token(self, authorization: str) -> None:
        scheme, _, token = authorization.partition(" ")
        if self._token and not (
            scheme.lower() == "bearer" and hmac.compare_digest(_digest(token.strip()), self._token)
        ):
            raise ProblemError("unauthorized", "send the service's token as `Authorization: Bearer TOKEN`")


class _Exchange:
    """Adds our headers to the response, and lets a client that is still sending read an early refusal."""

    def __init__(self, headers: Headers, receive: Receive, send: Send) -> None:
        self._receive, self._send = receive, send
        self._body_pending = has_body(headers)
        self.answering = False

    async def receive(self) -> Message:
        message = await self._receive()
        if not message.get("more_body"):
            self._body_pending = False
        return message

    async def send(self, message: Message) -> None:
        if message["type"] == "http.response.start":
            self.answering = True
            headers = MutableHeaders(scope=message)
            for name, value in _RESPONSE_HEADERS.items():
                headers.setdefault(name, value)
            if self._body_pending:
                headers["Connection"] = "close"
        elif self._body_pending and not message.get("more_body"):
            # Closing a socket that has unread data resets it, and the client would never see the answer.
            await self._send({**message, "more_body": True})
            with anyio.move_on_after(_LINGER_SECONDS):
                while self._body_pending:
                    await self.receive()
            message = {"type": "http.response.body"}
        await self._send(message)


def _name_in(authority: str) -> str:
    match = _AUTHORITY.fullmatch(authority)
    return (match["address"] or match["name"]) if match else ""


def _digest(token: str) -> bytes:
    """Tokens are compared as digests, so that the time of a comparison does not reveal the token's length."""
    return hashlib.sha256(token.encode("utf-8")).digest()
